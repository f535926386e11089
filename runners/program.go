package runners

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/wcnf"
)

const (
	instancePlaceholder = "{instance}"
	timeoutPlaceholder  = "{timeout}"
	seedPlaceholder     = "{seed}"

	// unlimitedSeconds stands for no limit. As milliseconds it still fits 32 bits.
	unlimitedSeconds = 2_000_000
)

// program is an Entry whose executable has been found.
type program struct {
	Entry
	path string
}

func (p *program) Name() string { return p.Entry.Name }

// Solve tries the legacy dialect first if the entry names none, since more solvers read it.
func (p *program) Solve(ctx context.Context, job Job) (Run, error) {
	if err := job.check(ctx); err != nil {
		return Run{}, err
	}
	run, err := p.solveIn(ctx, job, cmp.Or(p.Dialect, wcnf.Legacy))
	if err != nil || p.Dialect != "" || !mayHaveMisread(run, job.Formula) {
		return run, err
	}
	second, err := p.solveIn(ctx, job, wcnf.Dialect2022)
	if err != nil || second.Stopped || second.GaveUp || second.Model != nil {
		return second, err
	}
	return run, nil
}

// mayHaveMisread is true for a run that ended with nothing to say, or with a model that breaks a hard clause. A solver
// that skips the p line takes all clauses for soft.
func mayHaveMisread(run Run, formula wcnf.Formula) bool {
	if run.Stopped || run.GaveUp {
		return false
	}
	if run.Model == nil {
		return !run.CutOff && !run.HasCost && run.Claim != wcnf.Optimum
	}
	_, err := (&wcnf.Answer{Model: run.Model}).Check(formula)
	return err != nil
}

func (p *program) solveIn(ctx context.Context, job Job, dialect wcnf.Dialect) (Run, error) {
	scratch, err := proc.NewScratch()
	if err != nil {
		return Run{}, err
	}
	defer scratch.Close()
	instance := filepath.Join(scratch.Dir, "instance.wcnf")
	if err := writeScratch(ctx, instance, job.Formula, dialect); err != nil {
		return stoppedOr(ctx, err)
	}
	kept := keep.Folder(job.Keep)
	if err := kept.Instance(ctx, p.Name(), job.Formula, dialect, job.Header); err != nil {
		return stoppedOr(ctx, err)
	}
	ctx, cancel := job.limit(ctx)
	defer cancel()

	var run Run
	var readErr error
	var outTail, errTail tail
	outLog := kept.Log(p.Name() + ".out")
	errLog := kept.Log(p.Name() + ".err")
	log := cmp.Or(job.Log, io.Discard)
	usage, err := scratch.Run(ctx, proc.Command{
		Args: p.arguments(ctx, instance, job.Seed), Memory: job.Memory, Grace: cmp.Or(job.Grace, DefaultGrace),
		Processors: job.Processors,
		Stdout: func(r io.Reader) {
			logged := io.TeeReader(r, io.MultiWriter(outLog, &outTail, log))
			run.Answer, readErr = solverout.Read(logged, solverout.Options{
				Variables: job.Formula.Size().Variables, Format: solverout.Format(p.Output),
				OnLowerBound: job.OnLowerBound,
			})
		},
		Stderr: func(r io.Reader) { _, _ = io.Copy(io.MultiWriter(errLog, &errTail, log), r) },
	})
	if err != nil {
		return Run{}, errors.Join(fmt.Errorf("could not be started: %w", err), outLog.Close(), errLog.Close())
	}
	run.Stopped = usage.Stopped
	run.OutOfMemory = usage.OutOfMemory
	run.Suspended = usage.Suspended
	run.Wall = usage.Wall
	run.CPU = usage.CPU
	run.PeakMemory = usage.PeakMemory
	if readErr != nil && !errors.Is(readErr, os.ErrClosed) { // we close a pipe that a stranger holds open
		return Run{},
			errors.Join(fmt.Errorf("printed output that cannot be read: %w", readErr), outLog.Close(), errLog.Close())
	}
	if run.Model == nil && !run.Stopped && !run.GaveUp {
		run.Advice = p.advise(run.Answer, usage.Exit, &outTail, &errTail)
	}
	return run, errors.Join(outLog.Close(), errLog.Close())
}

func writeScratch(ctx context.Context, path string, formula wcnf.Formula, dialect wcnf.Dialect) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(wcnf.Write(ctx, file, formula, dialect, nil), file.Close())
}

func (p *program) arguments(ctx context.Context, instance string, seed uint64) []string {
	seconds := unlimitedSeconds
	if deadline, limited := ctx.Deadline(); limited {
		seconds = int(min(unlimitedSeconds, max(1, math.Ceil(time.Until(deadline).Seconds()))))
	}
	values := strings.NewReplacer(instancePlaceholder, instance,
		timeoutPlaceholder, strconv.Itoa(seconds), seedPlaceholder, strconv.FormatUint(seed, 10))
	arguments := []string{p.path}
	for _, argument := range p.Command[1:] {
		arguments = append(arguments, values.Replace(argument))
	}
	if !slices.ContainsFunc(p.Command, func(word string) bool { return strings.Contains(word, instancePlaceholder) }) {
		arguments = append(arguments, instance)
	}
	return arguments
}
