package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

func solverFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "solver", Usage: "run the solvers `NAME[,NAME…]`, as listed by lzend solvers"},
		&cli.StringSliceFlag{Name: "solver-cmd", Usage: "run `'CMD {instance}'`, without a shell; {timeout} and {seed} are filled in too"},
		&cli.StringFlag{Name: "dialect", Usage: "what --solver-cmd reads, `2022|legacy`", DefaultText: "legacy, then 2022"},
		&cli.StringFlag{Name: "config", Usage: "add the solvers in `FILE`", EnvVars: []string{"LZEND_CONFIG"}, TakesFile: true},
	}
}

// loadConfig never looks in the working directory, since the file names commands to run.
func loadConfig(c *cli.Context) (*runners.Config, error) {
	config, err := lzend.KnownSolvers()
	if err != nil {
		return nil, err
	}
	if path := c.String("config"); path != "" {
		return config, config.Load(path)
	}
	if folder, err := os.UserConfigDir(); err == nil && filepath.IsAbs(folder) {
		path := filepath.Join(folder, "lzend", "solvers.yaml")
		if _, err := os.Stat(path); err == nil {
			return config, config.Load(path)
		}
	}
	return config, nil
}

// chosenEntries returns what --solver, the further names and --solver-cmd ask for, each once.
func chosenEntries(c *cli.Context, config *runners.Config, further ...string) ([]runners.Entry, error) {
	var entries []runners.Entry
	taken := func(name string) bool {
		return slices.ContainsFunc(entries, func(e runners.Entry) bool { return e.Name == name })
	}
	for _, list := range slices.Concat(c.StringSlice("solver"), further) {
		for name := range strings.SplitSeq(list, ",") {
			entry, err := config.Entry(strings.TrimSpace(name))
			if err != nil {
				return nil, asUsage(err)
			}
			if !taken(entry.Name) {
				entries = append(entries, entry)
			}
		}
	}
	dialect := wcnf.Dialect(c.String("dialect"))
	if err := cmp.Or(dialect, wcnf.Legacy).Validate(); err != nil {
		return nil, asUsage(err)
	}
	if dialect != "" && !c.IsSet("solver-cmd") {
		return nil, asUsage(errors.New("--dialect goes with --solver-cmd; a named solver's is in solvers.yaml"))
	}
	for _, line := range c.StringSlice("solver-cmd") {
		entry, err := runners.ParseCommand(line)
		if err != nil {
			return nil, asUsage(fmt.Errorf("--solver-cmd: %w", err))
		}
		for program, number := entry.Name, 2; taken(entry.Name) || entry.Name == runners.BuiltinName; number++ {
			entry.Name = fmt.Sprintf("%s-%d", program, number)
		}
		entry.Dialect = dialect
		entries = append(entries, entry)
	}
	return entries, nil
}
