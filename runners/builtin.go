package runners

import (
	"context"
	"time"

	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// BuiltinName is the name of the built-in solver.
const BuiltinName = maxsat.Name

// Builtin returns the core-guided solver that runs inside this process. It ignores a Job's
// Memory, and measures only wall time.
func Builtin() Solver { return builtin{} }

type builtin struct{}

func (builtin) Name() string { return BuiltinName }

func (builtin) Solve(ctx context.Context, job Job) (Run, error) {
	if err := job.check(ctx); err != nil {
		return Run{}, err
	}
	if err := keep.Folder(job.Keep).Instance(ctx, BuiltinName, job.Formula, wcnf.Dialect2022, job.Header); err != nil {
		return stoppedOr(ctx, err)
	}
	ctx, cancel := job.limit(ctx)
	defer cancel()
	began := time.Now()
	options := maxsat.Options{Seed: job.Seed, Anytime: true, Pace: func(int) bool { return ctx.Err() == nil }}
	if job.OnLowerBound != nil {
		options.OnLowerBound = func(bound uint64, _ func() *veripb.Proof) { job.OnLowerBound(int64(bound)) }
	}
	solver, status, err := maxsat.Run(ctx, job.Formula, options)
	if err != nil {
		return stoppedOr(ctx, err)
	}
	run := Run{Answer: solver.Answer(status), Stopped: status == maxsat.Stopped, Wall: time.Since(began)}
	log := keep.Folder(job.Keep).Log(BuiltinName + ".out")
	_ = solverout.Write(log, run.Answer, 0) // Close reports the failure
	return run, log.Close()
}

// stoppedOr tells a failure from having been stopped before the solver began.
func stoppedOr(ctx context.Context, err error) (Run, error) {
	if ctx.Err() != nil {
		return Run{Stopped: true}, nil //nolint:nilerr // being stopped is no failure
	}
	return Run{}, err
}
