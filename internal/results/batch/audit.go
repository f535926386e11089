package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

// Audit checks JSON lines on all cores.
type Audit struct {
	// Next returns an object, or io.EOF after the last.
	Next func() ([]byte, error)
	// Input has the lines that were solved. If it is nil, the objects must have their texts.
	Input *Input
	// CutterFor is how the line of a result was cut.
	CutterFor func(*lzend.Result) (Cutter, error)

	valid, failed int
	unconfirmed   atomic.Int64
}

// Run returns the first fault, or else says what was checked.
func (a *Audit) Run(ctx context.Context) (summary string, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for err == nil && ctx.Err() == nil {
		var object []byte
		if object, err = a.Next(); err == nil {
			err = a.start(ctx, group, object)
		}
	}
	if err := cmp.Or(group.Wait(), err); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	return a.summary(), nil
}

func (a *Audit) start(ctx context.Context, group *errgroup.Group, object []byte) error {
	stored, err := ReadStored(object)
	var text *parsing.Text
	switch {
	case err != nil && stored.Line < 1:
		return fmt.Errorf("object %d: %w", a.valid+a.failed+1, err)
	case err == nil && stored.Result == nil:
		a.failed++
		return nil
	case err == nil:
		text, err = a.textOf(stored)
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", stored.Line, err)
	}
	a.valid++
	group.Go(func() error {
		confirmed, err := stored.Result.Audit(ctx, text)
		if err != nil {
			return fmt.Errorf("line %d: %w", stored.Line, err)
		}
		if confirmed < stored.Result.LowerBound {
			a.unconfirmed.Add(1)
		}
		return nil
	})
	return nil
}

func (a *Audit) textOf(stored Stored) (*parsing.Text, error) {
	cut, err := a.CutterFor(stored.Result)
	switch {
	case err != nil:
		return nil, err
	case a.Input != nil:
		return a.Input.TextOf(stored, cut)
	case !stored.HasText:
		return nil, errors.New("it was written with --no-text; give the input too")
	}
	text, _, err := cut(stored.Text)
	return text, err
}

func (a *Audit) summary() string {
	summary := fmt.Sprintf("valid: %s\nchecked: each parsing, greedy, z_no and z\n", safe.Count(a.valid, "result"))
	open := int(a.unconfirmed.Load())
	summary += fmt.Sprintf("proven again: %s\n", safe.Count(a.valid-open, "lower bound"))
	leaveOut := func(format string, count int, noun string) {
		if count > 0 {
			summary += "not checked: " + fmt.Sprintf(format, safe.Count(count, noun)) + "\n"
		}
	}
	leaveOut("%s, which a brief search neither proved nor refuted", open, "lower bound")
	if a.Input != nil {
		leaveOut("the rest of %s, whose result is of a prefix", a.Input.prefixes, "line")
	}
	leaveOut("%s with an error instead of a result", a.failed, "line")
	if a.Input != nil && a.Input.hasMoreThan(a.valid+a.failed) {
		summary += "not checked: lines of the input that have no result\n"
	}
	return summary
}
