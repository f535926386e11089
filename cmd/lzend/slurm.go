package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/campaign/slurm"
	"github.com/lzend/lzend/internal/files/safe"
)

func slurmFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("slurm", "submit the runs with sbatch instead of making them here"),
		&cli.StringFlag{Name: "partition", Usage: "with --slurm, the partition `NAME`"},
		&cli.StringFlag{Name: "account", Usage: "with --slurm, the account `NAME`"},
		&cli.StringSliceFlag{Name: "sbatch-arg", Usage: "with --slurm, pass `FLAG` to sbatch, such as --exclusive"},
		countFlag("max-submit", 0, 1, math.MaxInt32, "with --slurm, submit at most `N` tasks at a time", "all"),
		switchFlag("wait", "with --slurm, wait for the runs and report"),
	}
}

func checkSlurmFlags(c *cli.Context) error {
	for _, flag := range slurmFlags()[1:] {
		if name := flag.Names()[0]; c.IsSet(name) && !c.Bool("slurm") {
			return usage("--" + name + " goes with --slurm")
		}
	}
	return nil
}

func runOnSlurm(ctx context.Context, c *cli.Context, campaign *bench.Campaign) error {
	queue, err := slurm.NewQueue(campaign)
	if err != nil {
		return err
	}
	// Asking the queue first keeps a run that ends in between from being submitted again.
	state, err := queue.Look(ctx)
	if err != nil {
		return err
	}
	tried := map[bench.Pair]bool{}
	for busy := state.Busy; ; busy = false {
		pending, err := campaign.Pending()
		if err != nil {
			return err
		}
		untried := slices.DeleteFunc(slices.Clone(pending), func(pair bench.Pair) bool { return tried[pair] })
		switch {
		case len(pending) == 0:
			return writeReport(campaign.Dir, "", "")
		case len(untried) == 0:
			return errors.Join(fmt.Errorf("%d of the tasks left no record; "+
				"their logs are in the results' slurm folder, "+
				"and the same command submits them again", len(pending)), writeReport(campaign.Dir, "", ""))
		case busy:
			note(fmt.Sprintf("%d of the runs are missing, but earlier tasks are still in the queue; "+
				"nothing was submitted", len(pending)))
		default:
			if err := submit(ctx, c, queue, untried, tried); err != nil {
				return err
			}
		}
		if !c.Bool("wait") {
			remarkOnQueue(ctx, queue)
			note("`lzend report` on the results folder shows how far they are")
			return nil
		}
		if err := queue.Wait(ctx, note); err != nil {
			return err
		}
	}
}

// remarkOnQueue is silent if squeue fails, since the tasks have been submitted all the same.
func remarkOnQueue(ctx context.Context, queue *slurm.Queue) {
	if state, err := queue.Look(ctx); err == nil {
		if err := queue.Explain(state, note); err != nil {
			note(err.Error())
		}
	}
}

func submit(
	ctx context.Context, c *cli.Context, queue *slurm.Queue, pairs []bench.Pair, tried map[bench.Pair]bool,
) error {
	jobs, tasks, err := queue.Submit(ctx, pairs[:min(len(pairs), cmp.Or(countOf(c, "max-submit"), len(pairs)))],
		slurm.Options{
			Partition: c.String("partition"), Account: c.String("account"), Jobs: countOf(c, "jobs"),
			Extra: c.StringSlice("sbatch-arg"),
		})
	for _, pair := range pairs[:tasks] {
		tried[pair] = true
	}
	if tasks > 0 {
		fmt.Printf("submitted job arrays %s for %s\n", strings.Join(jobs, ", "), safe.Count(tasks, "run"))
	}
	switch left := len(pairs) - tasks; {
	case err != nil && ctx.Err() == nil && !slurm.TooManyJobs(err):
		return fmt.Errorf("%w\n%d of the runs were not submitted", err, left)
	case err != nil && ctx.Err() == nil:
		return fmt.Errorf("%w\n%d of the runs were not submitted; if the cluster limits the number of jobs, "+
			"give --max-submit N", err, left)
	case left > 0 && !c.Bool("wait"):
		note(fmt.Sprintf("%d of the runs are not submitted yet; repeat the command once these are done, or add --wait",
			left))
	}
	return err
}

// benchTaskCommand is what a job script calls.
func benchTaskCommand() *cli.Command {
	return &cli.Command{
		Name: "bench-task", Hidden: true, Usage: "make one run of a campaign",
		ArgsUsage: "DIR SOLVER-NUMBER INSTANCE-NUMBER",
		Action: func(c *cli.Context) error {
			solver, solverErr := strconv.Atoi(c.Args().Get(1))
			instance, instanceErr := strconv.Atoi(c.Args().Get(2))
			if err := cmp.Or(expectArguments(c, 3, 3), asUsage(solverErr), asUsage(instanceErr)); err != nil {
				return err
			}
			campaign, err := bench.Open(c.Args().First())
			if err != nil {
				return err
			}
			if min(solver, instance) < 0 || solver >= len(campaign.Solvers) || instance >= len(campaign.Instances) {
				return usage("the campaign has no such run")
			}
			ctx := interruptible()
			pair := bench.Pair{Solver: solver, Instance: instance}
			return campaign.Run(ctx, []bench.Pair{pair}, 1, func(*bench.Record) {}, note)
		},
	}
}
