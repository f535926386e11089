package main

import (
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/checkup"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/runners"
)

func solversCommand() *cli.Command {
	return &cli.Command{
		Name: "solvers", Usage: "list the solvers, or check that they work", ArgsUsage: "[check [NAME…]]",
		Description: examples(`lzend solvers
lzend solvers check
lzend solvers check --solver-cmd 'mysolver --print-model {instance}'`),
		Flags: append(solverFlags(),
			timeoutFlag(20*time.Second, "allow each check `TIME`")),
		Action: func(c *cli.Context) error {
			config, err := loadConfig(c)
			switch {
			case err != nil:
				return err
			case !c.Args().Present():
				return listSolvers(config)
			case c.Args().First() == "check":
				return checkSolvers(c, config)
			}
			return expectArguments(c, 0, 0)
		},
	}
}

func listSolvers(config *runners.Config) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "SOLVER\tSTATE\tWHERE\n%s\tinstalled\tinside lzend\n", runners.BuiltinName)
	var missing strings.Builder
	for _, entry := range config.Entries() {
		if path, err := entry.Find(); err == nil {
			fmt.Fprintf(table, "%s\tinstalled\t%s\n", safe.Line(entry.Name), safe.Line(path))
		} else {
			fmt.Fprintf(&missing, "%s\tmissing\t%s\n", safe.Line(entry.Name), safe.Line(entry.URL))
		}
	}
	fmt.Fprint(table, missing.String())
	return table.Flush()
}

func checkSolvers(c *cli.Context, config *runners.Config) error {
	entries, err := chosenEntries(c, config, c.Args().Tail()...)
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		entries = append(entries, runners.Entry{Name: runners.BuiltinName})
		for _, entry := range config.Entries() {
			if _, err := entry.Find(); err == nil {
				entries = append(entries, entry)
			}
		}
	}
	ctx := interruptible()
	var status exitStatus
	for _, entry := range entries {
		verdict := "ok"
		if err := checkup.Check(ctx, entry, valueOf[*duration](c, "timeout").Duration); err != nil {
			verdict = "FAILED: " + err.Error()
			status = exitFailure
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		fmt.Printf("%-12s %s\n", safe.Line(entry.Name), safe.Lines(verdict))
	}
	return status
}
