package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// evaluationStatus is the MaxSAT Evaluation's exit status for each claim.
var evaluationStatus = map[wcnf.Claim]exitStatus{wcnf.Satisfiable: 10, wcnf.Unsatisfiable: 20, wcnf.Optimum: 30}

func maxsatCommand() *cli.Command {
	return &cli.Command{
		Name: "maxsat", Usage: "run the built-in solver on any WCNF file", ArgsUsage: "INSTANCE.wcnf",
		Description: "Output and exit status are the MaxSAT Evaluation's: 30 optimum, 10 a model, 20 unsatisfiable, 0 unknown.\n\n" +
			examples(`lzend maxsat example.wcnf | lzend decode example.wcnf`),
		Flags:  []cli.Flag{seedFlag()},
		Action: solveInstance,
	}
}

func solveInstance(c *cli.Context) error {
	if err := expectArguments(c, 1, 1); err != nil {
		return err
	}
	file, name, err := openFile(c.Args().First())
	if err != nil {
		return err
	}
	defer file.Close()
	instance, err := maxsat.Load(catchSignalsUnlessPiped(c.Args().First()), file)
	if errors.Is(err, context.Canceled) {
		return solverout.Write(os.Stdout, wcnf.Answer{}, 0)
	} else if err != nil {
		return fmt.Errorf("instance %s: %w", name, err)
	}
	run, err := runners.Builtin().Solve(interruptible(), runners.Job{Formula: instance, Seed: uint64(countOf(c, "seed"))})
	if err != nil {
		return err
	}
	if err := solverout.Write(os.Stdout, run.Answer, instance.Declared); err != nil {
		return err
	}
	return evaluationStatus[run.Claim]
}
