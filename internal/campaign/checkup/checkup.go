// Package checkup tries a solver on small instances of known optimum, and diagnoses a failure.
package checkup

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

type probe struct {
	text     string
	encoding encode.Encoding
	optimum  int
}

// The paper's example, and its words w_1 and w_2. The greedy parsing of each is larger.
var probes = []probe{
	{"aacbbbbaababbabbba", encode.Paper, 11},
	{"aaaabbbbabbbaabbb", encode.Compact, 9},
	{"aaaaaaaabbbbabbbaabbbaaabbbaaaabbbaaaaabbbaaaaaabbb", encode.Compact, 14},
}

var errTimedOut = errors.New("timed out")

var otherDialect = map[wcnf.Dialect]wcnf.Dialect{wcnf.Legacy: wcnf.Dialect2022, wcnf.Dialect2022: wcnf.Legacy}

// Check returns what is wrong with a solver and how to mend it. An anytime solver passes if it
// finds the optima, even if it proves none.
func Check(ctx context.Context, entry runners.Entry, timeout time.Duration) error {
	for _, p := range probes {
		if err := p.try(ctx, entry, timeout); err != nil {
			return p.diagnose(ctx, entry, timeout, err)
		}
	}
	return nil
}

// diagnose blames the dialect if the other one works. A solver that ran out of time may only be slow,
// so then the other must be far quicker, and the first must fail again.
func (p probe) diagnose(ctx context.Context, entry runners.Entry, timeout time.Duration, failure error) error {
	other := entry
	late := errors.Is(failure, errTimedOut)
	other.Dialect = otherDialect[entry.Dialect]
	allowed := timeout
	if late {
		allowed /= 4
	}
	if other.Dialect == "" || p.try(ctx, other, allowed) != nil || late && p.try(ctx, entry, timeout) == nil {
		return failure
	}
	return fmt.Errorf("wrong dialect: it fails on %s but solves %s; set `dialect: \"%s\"` in its entry", entry.Dialect,
		other.Dialect, other.Dialect)
}

func (p probe) try(ctx context.Context, entry runners.Entry, timeout time.Duration) error {
	solver, err := entry.Solver()
	if err != nil {
		return err
	}
	text, err := parsing.NewText([]byte(p.text), parsing.Bytes)
	if err != nil {
		return err
	}
	instance, err := encode.New(ctx, text, encode.Options{Encoding: p.encoding})
	if err != nil {
		return err
	}
	run, err := solver.Solve(ctx, runners.Job{Formula: instance, Timeout: timeout})
	if err != nil {
		return fmt.Errorf("it %w", err)
	}
	phrases, err := decode.Answer(ctx, text, parsing.End, instance, run.Answer)
	switch {
	case run.Stopped &&
		(errors.Is(err, wcnf.ErrNoModel) || err == nil && len(phrases) != p.optimum && run.Claim != wcnf.Optimum):
		return fmt.Errorf("%w: it did not solve a tiny instance in %s; raise --timeout if it is slow to start, "+
			"or check its flags", errTimedOut, timeout)
	case err != nil && run.Advice != "":
		return fmt.Errorf("it %w; %s", err, run.Advice)
	case err != nil:
		return fmt.Errorf("it %w; check its flags, and report this to its authors", err)
	case len(phrases) != p.optimum && run.Claim == wcnf.Optimum:
		return fmt.Errorf("wrong optimum: it reported %d for %s, whose optimum is %d; "+
			"remove any flag that makes it incomplete, and until then do not trust its proofs", len(phrases), p.text,
			p.optimum)
	case len(phrases) != p.optimum:
		return fmt.Errorf("it stopped at %s for %s, whose optimum is %d; does its command limit the search?",
			safe.Count(len(phrases), "phrase"), p.text, p.optimum)
	}
	return nil
}
