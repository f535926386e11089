package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/standalone"
	"github.com/lzend/lzend/wcnf"
)

// evaluationStatus is the MaxSAT Evaluation's exit status for each claim.
var evaluationStatus = map[wcnf.Claim]exitStatus{wcnf.Satisfiable: 10, wcnf.Unsatisfiable: 20, wcnf.Optimum: 30}

func maxsatCommand() *cli.Command {
	return &cli.Command{
		Name: "maxsat", Usage: "run the built-in solver on any WCNF file", ArgsUsage: "[INSTANCE.wcnf|- [SECONDS]]",
		Description: "Output and exit status are the MaxSAT Evaluation's: 30 optimum, 10 a model, 20 unsatisfiable, " +
			"0 unknown.\n\n" +
			examples(`lzend maxsat example.wcnf | lzend decode example.wcnf
lzend maxsat large.wcnf.xz --timeout 5m --memory 8G
lzend maxsat large.wcnf 300
lzend maxsat example.wcnf --certificate proof`),
		Flags: []cli.Flag{
			timeoutFlag(0, "stop after `TIME`, such as 30s, with the best model so far"),
			memoryFlag("stop when it uses more than `SIZE`, such as 8G"),
			certificateFlag("write a VeriPB proof of the lower bound into `DIR`"),
			seedFlag(),
		},
		Action: solveInstance,
	}
}

func solveInstance(c *cli.Context) error {
	dir, folderErr := certificateFolder(c)
	timeout, timeoutErr := instanceTimeout(c)
	if err := cmp.Or(expectArguments(c, 0, 2), folderErr, timeoutErr); err != nil {
		return err
	}
	if c.NArg() == 0 && isTerminal(os.Stdin) {
		return usage("no instance; give its file, or pipe it in")
	}
	ctx, release := schedule.WithinMemory(interruptible(), memory.NewLimit(limitMemory(c), 0), note)
	defer release()
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	path := cmp.Or(c.Args().First(), "-")
	if dir != "" {
		protectInput(path)
	}
	run := standalone.Run{
		Open:        func() (io.ReadCloser, string, error) { return openFile(path) },
		Output:      os.Stdout,
		Seed:        uint64(countOf(c, "seed")),
		Certificate: dir,
		Note:        note,
	}
	claim, err := run.Solve(ctx)
	if err != nil {
		return err
	}
	return evaluationStatus[claim]
}

// instanceTimeout also takes the limit from the second argument, which is how the MaxSAT Evaluation calls anytime
// solvers.
func instanceTimeout(c *cli.Context) (time.Duration, error) {
	if c.NArg() < 2 {
		return valueOf[*duration](c, "timeout").Duration, nil
	}
	if c.IsSet("timeout") {
		return 0, usage("give SECONDS or --timeout, not both")
	}
	var seconds duration
	if err := seconds.Set(c.Args().Get(1)); err != nil {
		return 0, usage(fmt.Sprintf("the argument after the instance is its time limit in seconds, not %q",
			c.Args().Get(1)))
	}
	return seconds.Duration, nil
}
