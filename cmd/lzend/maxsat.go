package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// evaluationStatus is the MaxSAT Evaluation's exit status for each claim.
var evaluationStatus = map[wcnf.Claim]exitStatus{wcnf.Satisfiable: 10, wcnf.Unsatisfiable: 20, wcnf.Optimum: 30}

func maxsatCommand() *cli.Command {
	return &cli.Command{
		Name: "maxsat", Usage: "run the built-in solver on any WCNF file", ArgsUsage: "[INSTANCE.wcnf|-]",
		Description: "Output and exit status are the MaxSAT Evaluation's: 30 optimum, 10 a model, 20 unsatisfiable, 0 unknown.\n\n" +
			examples(`lzend maxsat example.wcnf | lzend decode example.wcnf
lzend maxsat large.wcnf.xz --timeout 5m --memory 8G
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
	dir, err := certificateFolder(c)
	if err := cmp.Or(expectArguments(c, 0, 1), err); err != nil {
		return err
	}
	if c.NArg() == 0 && isTerminal(os.Stdin) {
		return usage("no instance; give its file, or pipe it in")
	}
	ctx, release := schedule.WithinMemory(interruptible(), memory.NewLimit(limitMemory(c), 0), note)
	defer release()
	if timeout := valueOf[*duration](c, "timeout").Duration; timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	instance, err := loadInstance(ctx, cmp.Or(c.Args().First(), "-"))
	if err != nil {
		return unknownIfStopped(ctx, err)
	}
	options := maxsat.Options{
		Seed: uint64(countOf(c, "seed")), Anytime: true, Pace: func(int) bool { return ctx.Err() == nil },
		OnModel: func(_ []bool, cost uint64) { fmt.Println("o", cost) },
	}
	if dir != "" {
		if err := certify.Prepare(dir); err != nil {
			return err
		}
		options.Proof = veripb.New(dir)
		defer options.Proof.Close()
	}
	solver, status, err := maxsat.Run(ctx, instance, options)
	if err != nil {
		return unknownIfStopped(ctx, err)
	}
	answer := solver.Answer(status)
	answer.HasCost = false // it has been announced
	if err = solverout.Write(os.Stdout, answer, instance.Declared); dir != "" {
		err = errors.Join(err, certify.SaveProof(dir, options.Proof))
	}
	if err != nil {
		return err
	}
	return evaluationStatus[answer.Claim]
}

func unknownIfStopped(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return err
	}
	return solverout.Write(os.Stdout, wcnf.Answer{}, 0)
}

// loadInstance returns when ctx ends, even if reading is blocked.
func loadInstance(ctx context.Context, path string) (*maxsat.Stored, error) {
	var instance *maxsat.Stored
	done := make(chan error, 1)
	go func() {
		file, name, err := openFile(path)
		if err == nil {
			defer file.Close()
			if instance, err = maxsat.Load(ctx, file); err != nil {
				err = fmt.Errorf("instance %s: %w", name, err)
			}
		}
		done <- err
	}()
	select {
	case err := <-done:
		return instance, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
