package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

func solverFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "solver", Usage: "run the solvers `NAME[,NAME…]`, as listed by lzend solvers"},
		&cli.StringSliceFlag{
			Name:  "solver-cmd",
			Usage: "run `'CMD {instance}'`, without a shell; {timeout} and {seed} are filled in too",
		},
		&cli.StringFlag{
			Name: "dialect", Usage: "what --solver-cmd reads, `2022|legacy`", DefaultText: "legacy, then 2022",
		},
		&cli.StringFlag{
			Name: "config", Usage: "add the solvers in `FILE`", EnvVars: []string{"LZEND_CONFIG"}, TakesFile: true,
		},
	}
}

// ownConfig is the path of the user's solvers.yaml, if there is one. It never looks in the
// working directory, since the file names commands to run.
func ownConfig(c *cli.Context) string {
	if path := c.String("config"); path != "" {
		return path
	}
	if folder, err := os.UserConfigDir(); err == nil && filepath.IsAbs(folder) {
		path := filepath.Join(folder, "lzend", "solvers.yaml")
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

func loadConfig(c *cli.Context) (*runners.Config, error) {
	config, err := lzend.KnownSolvers()
	if path := ownConfig(c); err == nil && path != "" {
		atomicfile.Protect(path)
		err = config.Load(path)
	}
	return config, err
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
		return nil, usage("--dialect goes with --solver-cmd; a named solver's is in solvers.yaml")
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

// chooseSolvers fills in the solvers that are named. If none is, it lets the search call on the installed ones.
func chooseSolvers(c *cli.Context, options *lzend.Options) error {
	load := sync.OnceValues(func() (*runners.Config, error) { return loadConfig(c) })
	options.Helpers = func() []runners.Solver {
		config, _ := load() // a user's file has been read by now
		return config.Helpers()
	}
	if ownConfig(c) == "" && !c.IsSet("solver") && !c.IsSet("solver-cmd") && !c.IsSet("dialect") {
		return nil // a small text is solved in less time than reading the known solvers takes
	}
	config, err := load()
	if err != nil {
		return err
	}
	entries, err := chosenEntries(c, config)
	if err != nil {
		return err
	}
	var missing []error
	for _, entry := range entries {
		if entry.Command != nil && options.Certificate != "" { // whether or not it is installed
			return usage(fmt.Sprintf("--certificate cannot go with the solver %s, "+
				"which gives its word but not its reasoning; name no solver, or builtin", entry.Name))
		}
		if solver, err := entry.Solver(); err == nil {
			options.Solvers = append(options.Solvers, solver)
		} else {
			missing = append(missing, err)
		}
	}
	if len(options.Solvers) == 0 {
		return errors.Join(missing...)
	}
	for _, err := range missing { // like any other failure, this does not end a race
		note(err.Error())
	}
	return nil
}
