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

var otherDialect = map[wcnf.Dialect]wcnf.Dialect{wcnf.Legacy: wcnf.Dialect2022, wcnf.Dialect2022: wcnf.Legacy}

// Check returns what is wrong with a solver and how to mend it. An anytime solver passes if it
// finds the optima, even if it proves none.
func Check(ctx context.Context, entry runners.Entry, timeout time.Duration) error {
	for _, p := range probes {
		err := p.try(ctx, entry, timeout)
		if err == nil {
			continue
		}
		other := entry
		other.Dialect = otherDialect[entry.Dialect]
		if other.Dialect != "" && p.try(ctx, other, timeout) == nil {
			return fmt.Errorf("wrong dialect: it fails on %s but solves %s; set `dialect: \"%s\"` in its entry",
				entry.Dialect, other.Dialect, other.Dialect)
		}
		return err
	}
	return nil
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
	case run.Stopped && errors.Is(err, wcnf.ErrNoModel):
		return fmt.Errorf("it printed no model for a tiny instance in %s; does its command need other flags?", timeout)
	case err != nil && run.Advice != "":
		return fmt.Errorf("it %w; %s", err, run.Advice)
	case err != nil:
		return fmt.Errorf("it %w; check its flags, and report this to its authors", err)
	case len(phrases) != p.optimum && run.Claim == wcnf.Optimum:
		return fmt.Errorf("wrong optimum: it reported %d for %s, whose optimum is %d; "+
			"remove any flag that makes it incomplete, and until then do not trust its proofs", len(phrases), p.text, p.optimum)
	case len(phrases) != p.optimum:
		return fmt.Errorf("it stopped at %s for %s, whose optimum is %d; does its command limit the search?",
			safe.Count(len(phrases), "phrase"), p.text, p.optimum)
	}
	return nil
}
