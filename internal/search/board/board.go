// Package board decides what may be believed. Every method and solver posts to a [Board], which
// verifies each parsing, and holds each lower bound against the parsings. bounds.go takes those of
// lzend's own methods, with their evidence; the package judge examines what a solver has said.
package board

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/parsing"
)

// Bound is a lower bound and its origin.
type Bound = certify.Bound

// claim is a solver's bound. A smaller parsing refutes it.
type claim struct {
	Bound
	// An interim bound comes from a solver's progress lines. Options that users pass can make those wrong, so such a
	// bound never closes the interval.
	interim bool
}

// Standing is the best that a Board knows at some moment.
type Standing struct {
	Phrases parsing.Parsing // They have been verified.
	FoundBy string
	Lower   Bound
	// Contradicted tells that lzend has a bug. The lower bound is then the one from before the search.
	Contradicted bool
}

// Optimal reports whether the bounds meet.
func (s Standing) Optimal() bool { return s.Lower.Value == len(s.Phrases) }

// GainSince returns how far each bound has moved.
func (s Standing) GainSince(before Standing) stats.Gain {
	return stats.Gain{Lower: s.Lower.Value - before.Lower.Value, Upper: len(before.Phrases) - len(s.Phrases)}
}

// Board is where every method posts what it finds. It is safe for concurrent use.
type Board struct {
	Text    *parsing.Text
	Variant parsing.Variant
	Index   *index.Index
	Greedy  int
	Z, ZNo  int
	ZKN     int // It is 0 under the variant end.
	// GreedyTime is how long the greedy parsing took to make and to verify. Other times are estimated as multiples of
	// it.
	GreedyTime time.Duration

	certificate *certify.Folder  // It is nil if there is to be no certificate.
	fallback    certify.Evidence // The certificate goes back to this after a contradiction.

	mutex     sync.Mutex
	ends      []int32
	phrases   parsing.Parsing
	foundBy   string
	initial   Bound // This is the LZ77 bound, or that of a certificate which was checked.
	proven    Bound // This is the best of lzend's own bounds.
	certified Bound // This is the highest that the certificate was offered.
	claims    []claim
	faults    []error // There is one for each solver in blamed.
	blamed    []string
	bug       error
	changed   func(Standing)
}

// New starts from the greedy parsing and the LZ77 bound.
func New(ctx context.Context, text *parsing.Text, variant parsing.Variant, indexing index.Options) (*Board, error) {
	if err := variant.Validate(); err != nil {
		return nil, err
	}
	x, err := index.New(ctx, text, variant.Explicit(), indexing)
	if err != nil {
		return nil, err
	}
	b := &Board{Text: text, Variant: cmp.Or(variant, parsing.End), Index: x}
	b.proven = Bound{Value: x.Floor(), By: certify.ByFloor}
	b.initial = b.proven
	b.Z = x.LZ77()
	b.ZNo = b.proven.Value
	if x.Explicit > 0 {
		b.ZKN = b.proven.Value
		b.ZNo = x.LZ77NoOverlap()
	}
	began := time.Now()
	b.Offer(growing.Greedy(x), ByGreedy)
	b.GreedyTime = time.Since(began)
	b.Greedy = len(b.ends)
	return b, b.bug
}

// Watch sets the function that is told of each change. It must not call the board.
func (b *Board) Watch(changed func(Standing)) { b.update(func() { b.changed = changed }) }

func (b *Board) update(change func()) stats.Gain {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	before := b.standing()
	change()
	for _, claim := range b.claims {
		if claim.Value > len(b.ends) {
			b.blame(claim.By, fmt.Errorf("is wrong: it reported that the optimum is at least %d, "+
				"but a verified parsing has %d phrases",
				claim.Value, len(b.ends)))
		}
	}
	b.claims = slices.DeleteFunc(b.claims, func(c claim) bool { return slices.Contains(b.blamed, c.By) })
	if b.bug == nil {
		b.bug = cmp.Or(b.refute(b.proven), b.refute(b.certified))
	}
	after := b.standing()
	if b.changed != nil {
		b.changed(after)
	}
	return after.GainSince(before)
}

func (b *Board) refute(own Bound) error {
	if own.Value <= len(b.ends) {
		return nil
	}
	return fmt.Errorf("internal error: %s proved %d, but a verified parsing has %d phrases", own.By, own.Value,
		len(b.ends))
}

func (b *Board) standing() Standing {
	s := Standing{Phrases: b.phrases, FoundBy: b.foundBy, Lower: b.proven, Contradicted: b.bug != nil}
	if s.Contradicted {
		s.Lower = b.initial
		if s.Lower.Value >= len(b.ends) {
			s.Lower = Bound{By: uncertified}
		}
		return s
	}
	for _, claim := range b.claims {
		if claim.interim {
			claim.Value = min(claim.Value, len(b.ends)-1)
		}
		if claim.Value > s.Lower.Value || claim.Value == s.Lower.Value && !s.Lower.BySolver {
			s.Lower = claim.Bound
		}
	}
	return s
}

// Standing returns the best that is known.
func (b *Board) Standing() Standing {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.standing()
}

// BestEnds returns the ends of the smallest parsing. They must not be changed.
func (b *Board) BestEnds() []int32 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.ends
}

// Gap returns the number of phrases between the two bounds.
func (b *Board) Gap() int {
	s := b.Standing()
	return len(s.Phrases) - s.Lower.Value
}

// Offer verifies and takes a parsing that is smaller than the best.
func (b *Board) Offer(ends []int32, by string) stats.Gain { return b.offer(ends, by, false) }

// OfferModel is Offer for a solver. Its parsing also replaces a greedy one of the same size, so that
// a solver's own answer is the one shown.
func (b *Board) OfferModel(ends []int32, solver string) stats.Gain {
	return b.offer(ends, solver, true)
}

func (b *Board) offer(ends []int32, by string, bySolver bool) stats.Gain {
	wanted := func() bool {
		return b.foundBy == "" || len(ends) < len(b.ends) ||
			len(ends) == len(b.ends) && b.foundBy == ByGreedy && bySolver
	}
	b.mutex.Lock()
	promising := wanted()
	b.mutex.Unlock()
	if !promising {
		return stats.Gain{}
	}
	phrases, err := compact.Phrases(b.Index, b.Text, b.Variant, ends)
	return b.update(func() {
		if err != nil {
			b.bug = fmt.Errorf("internal error: the parsing from %s does not verify: %w", by, err)
		} else if wanted() {
			b.ends = ends
			b.phrases = phrases
			b.foundBy = by
		}
	})
}

// OfferPhrases is Offer for a parsing from outside.
func (b *Board) OfferPhrases(phrases parsing.Parsing, by string) {
	ends := make([]int32, len(phrases))
	for i, phrase := range phrases {
		ends[i] = int32(phrase.Start + phrase.Length)
	}
	b.Offer(ends, by)
}

// Claim posts a solver's lower bound, which is interim if it comes from a progress line.
func (b *Board) Claim(value int, solver string, interim bool) stats.Gain {
	return b.update(func() {
		known := slices.IndexFunc(b.claims, func(c claim) bool { return c.By == solver && c.interim == interim })
		if known < 0 {
			b.claims = append(b.claims, claim{Bound{Value: value, By: solver, BySolver: true}, interim})
		} else {
			b.claims[known].Value = max(b.claims[known].Value, value)
		}
	})
}

// Blame records a solver's fault, and drops its bound. The fault's text must fit after the solver's name.
func (b *Board) Blame(solver string, fault error) {
	b.update(func() { b.blame(solver, fault) })
}

func (b *Board) blame(solver string, fault error) {
	if !slices.Contains(b.blamed, solver) {
		b.blamed = append(b.blamed, solver)
		b.faults = append(b.faults, fmt.Errorf("%s %w", solver, fault))
	}
}

// HasBlamed reports whether a solver has a fault.
func (b *Board) HasBlamed(solver string) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Contains(b.blamed, solver)
}

// Faults lists what solvers have done wrong.
func (b *Board) Faults() []error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Clone(b.faults)
}

// Err is non-nil if lzend has contradicted itself. The search must then stop.
func (b *Board) Err() error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.bug != nil {
		return errors.Join(b.bug, errors.New("please report this with the text"))
	}
	return nil
}
