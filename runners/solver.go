// Package runners runs MaxSAT solvers: pick one from a [Config], or take [Builtin], and call its
// Solve with a formula. It reports what a solver said and believes none of it; see
// [wcnf.Answer.Check].
package runners

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/wcnf"
)

// DefaultGrace is the time between SIGTERM and SIGKILL.
const DefaultGrace = 2 * time.Second

// Solver is the built-in solver or a program.
type Solver interface {
	Name() string
	// Solve runs until the solver ends or is stopped, by ctx or by a limit; that is no error.
	Solve(ctx context.Context, job Job) (Run, error)
}

// Job is a formula and the terms on which it is solved.
type Job struct {
	Formula wcnf.Formula
	Header  *wcnf.Header  // for the instance that is kept; may be nil
	Timeout time.Duration // counted from the solver's own start; 0 for none
	Memory  int64         // resident bytes of a program and its descendants; 0 for no limit
	Grace   time.Duration // 0 for DefaultGrace
	Seed    uint64
	Keep    string // a folder in which to save the instance and the logs
	// Log, if not nil, gets both of a program's streams. It must be safe for concurrent use, and must not fail.
	Log io.Writer
	// Processors, unless empty, are the only ones that a program runs on, on Linux.
	Processors []int
	// OnLowerBound, if not nil, is told of each better bound that the solver announces.
	OnLowerBound func(bound int64)
}

// Run is what a solver said and used.
type Run struct {
	wcnf.Answer
	Stopped     bool // it did not end by itself
	OutOfMemory bool
	Suspended   bool // Wall includes a time in which this process did not run
	Wall, CPU   time.Duration
	PeakMemory  int64 // 0 if it is not known
	// Advice, when the solver ended without a model, says how it ended and what to try.
	Advice string
}

func (j *Job) check(ctx context.Context) error {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("job's formula", j.Formula)); err != nil {
		return err
	}
	if variables := j.Formula.Size().Variables; variables < 0 || variables > wcnf.MaxVariables {
		return fmt.Errorf("the formula has %s, not from 0 to %d", safe.Count(variables, "variable"), wcnf.MaxVariables)
	}
	return nil
}

func (j *Job) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.Timeout > 0 {
		return context.WithTimeout(ctx, j.Timeout)
	}
	return context.WithCancel(ctx)
}
