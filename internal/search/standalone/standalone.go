// Package standalone runs the built-in solver on any instance, as a program of the MaxSAT Evaluation, with a proof if
// one is wanted.
package standalone

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// Run describes one run of the solver.
type Run struct {
	// Open gives the instance and its name. It may block.
	Open        func() (instance io.ReadCloser, name string, err error)
	Output      io.Writer
	Seed        uint64
	Certificate string // It names a folder, or is empty for no proof.
	Note        func(string)
}

// Solve writes the solver's output, and returns its claim. A run that is stopped does not fail.
func (r Run) Solve(ctx context.Context) (wcnf.Claim, error) {
	options := maxsat.Options{
		Seed:         r.Seed,
		Anytime:      true,
		Pace:         func(int) bool { return ctx.Err() == nil },
		OnModel:      func(_ []bool, cost uint64) { fmt.Fprintln(r.Output, "o", cost) },
		OnLowerBound: func(bound uint64, _ func() *veripb.Proof) { fmt.Fprintln(r.Output, "c LB", bound) },
	}
	if r.Certificate == "" {
		return r.solve(ctx, options, nil)
	}
	folder, err := certify.OpenForInstance(r.Certificate, r.Note)
	if err != nil {
		return wcnf.Unknown, err
	}
	defer folder.Close()
	options.Proof = veripb.New(r.Certificate)
	defer options.Proof.Close()
	options.Pace = func(int) bool { return ctx.Err() == nil && options.Proof.Full() == nil }
	return r.solve(ctx, options, folder)
}

// solve runs the solver. The folder is nil if there is to be no proof.
func (r Run) solve(ctx context.Context, options maxsat.Options, folder *certify.InstanceFolder) (wcnf.Claim, error) {
	instance, err := parallel.Await(ctx, func() (*maxsat.Stored, error) { return r.load(ctx) })
	if err != nil {
		return wcnf.Unknown, r.fail(ctx, folder, err)
	}
	solver, status, err := maxsat.Run(ctx, instance, options)
	if err != nil {
		return wcnf.Unknown, r.fail(ctx, folder, err)
	}
	answer := solver.Answer(status)
	answer.HasCost = false // An earlier line has announced the cost.
	err = solverout.Write(r.Output, answer, instance.Declared)
	if folder != nil {
		if reason := options.Proof.Full(); reason != nil && status == maxsat.Stopped {
			r.Note("note: the solver gives up, since " + reason.Error())
		}
		err = errors.Join(err, folder.Save(instance, options.Proof, answer))
	}
	return answer.Claim, err
}

func (r Run) load(ctx context.Context) (*maxsat.Stored, error) {
	file, name, err := r.Open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	instance, err := maxsat.Load(ctx, file, func(remark string) { r.Note("note: instance " + name + ": " + remark) })
	if err != nil {
		return nil, fmt.Errorf("instance %s: %w", name, err)
	}
	return instance, nil
}

// fail answers UNKNOWN if the run was stopped. A refused instance leaves the folder as it was.
func (r Run) fail(ctx context.Context, folder *certify.InstanceFolder, err error) error {
	if ctx.Err() != nil {
		return solverout.Write(r.Output, wcnf.Answer{}, 0)
	}
	if folder != nil {
		return errors.Join(err, folder.Restore())
	}
	return err
}
