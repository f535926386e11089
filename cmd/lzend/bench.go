package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/runners"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name: "bench", Usage: "run solvers on instances, and report", ArgsUsage: "DIR|FILE… --solver NAME,… -o DIR",
		Description: "Each run is saved as it ends. The same command resumes, and may add solvers or instances.\n\n" +
			examples(`lzend bench suite --solver builtin,clasp,rc2 --timeout 10s -o results
lzend bench suite --solver clasp,rc2 --timeout 1h --memory 32G \
    --slurm --partition long -o results`),
		Flags: slices.Concat(solverFlags(),
			limitFlags(time.Minute, "allow each run `TIME`", "stop a solver that uses more than `SIZE`, such as 8G"),
			[]cli.Flag{
				outputFlag("keep the results in `DIR`"),
				countFlag("jobs", 0, 1, mostJobs, "make `N` runs at a time", "one per core; no limit with --slurm"),
				seedFlag(),
			}, slurmFlags()),
		Action: runBench,
	}
}

func runBench(c *cli.Context) error {
	if err := cmp.Or(expectArguments(c, 1, math.MaxInt), requireOutputFolder(c), checkSlurmFlags(c)); err != nil {
		return err
	}
	limits := bench.Limits{
		Timeout: valueOf[*duration](c, "timeout").Seconds(), Memory: valueOf[*byteSize](c, "memory").bytes,
		Grace: cmp.Or(valueOf[*duration](c, "grace").Duration, runners.DefaultGrace).Seconds(),
		Seed:  uint64(countOf(c, "seed")),
	}
	if limits.Timeout == 0 {
		return usage("bench needs a --timeout above 0")
	}
	solvers, err := benchSolvers(c)
	if err != nil {
		return err
	}
	instances, err := bench.Gather(c.Args().Slice())
	if err != nil {
		return err
	}
	for _, instance := range instances {
		atomicfile.Protect(instance.Path)
	}
	unlock, err := bench.Lock(c.String("output"), note)
	if err != nil {
		return err
	}
	defer unlock()
	campaign, err := bench.Extend(c.String("output"), limits, solvers, instances)
	if err != nil {
		return err
	}
	if err := campaign.SetStaleRunsAside(solvers, note); err != nil {
		return err
	}
	ctx := interruptible()
	if c.Bool("slurm") {
		return runOnSlurm(ctx, c, campaign)
	}
	return runHere(ctx, campaign, cmp.Or(countOf(c, "jobs"), runtime.GOMAXPROCS(0)))
}

func benchSolvers(c *cli.Context) ([]bench.Solver, error) {
	config, err := loadConfig(c)
	if err != nil {
		return nil, err
	}
	entries, err := chosenEntries(c, config)
	if err != nil || len(entries) == 0 {
		return nil, cmp.Or(err, usage("bench needs --solver NAME,… or --solver-cmd; see `lzend solvers`"))
	}
	solvers := make([]bench.Solver, len(entries))
	for i, entry := range entries {
		if solvers[i], err = bench.NewSolver(entry); err != nil {
			return nil, err
		}
	}
	return solvers, nil
}

func runHere(ctx context.Context, campaign *bench.Campaign, jobs int) error {
	pending, err := campaign.Pending()
	if err != nil {
		return err
	}
	if cores := runtime.GOMAXPROCS(0); min(jobs, len(pending)) > cores {
		note(fmt.Sprintf("note: --jobs %d is more than the %s here, so the solvers slow each other down", jobs,
			safe.Count(cores, "core")))
	}
	total := len(campaign.Solvers) * len(campaign.Instances)
	var done atomic.Int64
	done.Store(int64(total - len(pending)))
	if len(pending) < total {
		note(fmt.Sprintf("resuming, with %d of %s already recorded", total-len(pending), safe.Count(total, "run")))
	}
	err = campaign.Run(ctx, pending, jobs, func(r *bench.Record) {
		line := fmt.Sprintf("[%d/%d] %s on %s: %s in %.2f s", done.Add(1), total, r.Solver, r.Instance, r.Status,
			r.Wall)
		if r.Message != "" {
			line += "; it " + r.Message
		}
		note(line)
	}, note)
	if ctx.Err() != nil {
		return errors.New("interrupted; the same command resumes")
	}
	return errors.Join(err, writeReport(campaign.Dir, "", ""))
}
