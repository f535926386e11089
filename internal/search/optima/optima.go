// Package optima lists the smallest parsings of a text, once one is known. Moving single ends finds many quickly, on a
// text of any size. The solver finds the rest, and is the only one that can tell that there are no more.
package optima

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// Trying to move an end takes this much work for each phrase, and a unit for so many symbols.
const (
	workPerPhrase  = 100
	symbolsPerWork = 16
)

// List holds different parsings of one size, each as its ends.
type List struct {
	found     [][]int32
	published atomic.Pointer[[][]int32]
	index     *index.Index
	most      int
	verify    func(ends []int32) error
	known     map[[sha256.Size]byte]bool
	moved     int // how many of them have had their ends moved
}

// New returns an empty list, which takes up to the given number of parsings. It verifies each as it comes, so that a
// list which is stopped is ready.
func New(x *index.Index, most int, verify func(ends []int32) error) *List {
	l := &List{index: x, most: most, verify: verify, known: map[[sha256.Size]byte]bool{}}
	l.published.Store(new(l.found))
	return l
}

// Found returns the parsings so far, which must not be changed. It may be called while the list grows.
func (l *List) Found() [][]int32 { return *l.published.Load() }

// IsFull reports whether the list has as many as it takes.
func (l *List) IsFull() bool { return len(l.found) >= l.most }

func keyOf(ends []int32) [sha256.Size]byte {
	bytes, _ := binary.Append(nil, binary.LittleEndian, ends) // integers cannot fail
	return sha256.Sum256(bytes)
}

// Add takes a parsing, unless it is known or the list is full. It fails if the parsing is not legal.
func (l *List) Add(ends []int32) error {
	key := keyOf(ends)
	if l.known[key] || l.IsFull() {
		return nil
	}
	if err := l.verify(ends); err != nil {
		return err
	}
	l.known[key] = true
	l.found = append(l.found, slices.Clone(ends))
	l.published.Store(new(l.found))
	return nil
}

// MoveEnds adds all that can be reached by moving one end at a time by one symbol.
func (l *List) MoveEnds(working pace.Func) {
	for ; l.moved < len(l.found); l.moved++ {
		ends := slices.Clone(l.found[l.moved])
		// Late ends come first, since they are the sources of fewest phrases.
		for i := len(ends) - 2; i >= 0; i-- {
			work := l.tryAt(ends, i, ends[i]-1) + l.tryAt(ends, i, ends[i]+1)
			if l.IsFull() || !working(work) {
				return
			}
		}
	}
}

func (l *List) tryAt(ends []int32, i int, position int32) (work int) {
	start := int32(0)
	if i > 0 {
		start = ends[i-1]
	}
	if position <= start || position >= ends[i+1] || !l.index.Fits(start, position) ||
		!l.index.Fits(position, ends[i+1]) {
		return workPerPhrase
	}
	before := ends[i]
	ends[i] = position
	_ = l.Add(ends) // Most moves are not legal.
	ends[i] = before
	return workPerPhrase*len(ends) + int(l.index.N)/symbolsPerWork
}

// Complete lets the solver add parsings until the list is full or it is stopped, or until it has proven that there are
// no more. It tells whether it has.
func (l *List) Complete(
	ctx context.Context, formula *compact.Formula, seed uint64, working pace.Func,
) (all bool, err error) {
	size := uint64(len(l.found[0]))
	others := &others{Formula: formula, list: l, working: working}
	_, status, err := maxsat.Run(ctx, others, maxsat.Options{
		Seed: seed, Guide: l.guide(),
		Pace:         func(work int) bool { return working(work) && !all },
		OnLowerBound: func(bound uint64, _ func() *veripb.Proof) { all = all || bound > size },
	})
	if others.err != nil {
		return false, others.err
	}
	return all || status == maxsat.Unsatisfiable, err
}

// guide tells the solver how often each position is an end in the parsings so far.
func (l *List) guide() []float32 {
	likely := make([]float32, l.index.N+1)
	for _, ends := range l.found {
		for _, e := range ends {
			likely[e] += 1 / float32(len(l.found))
		}
	}
	likely[0] = 1
	return likely
}

// others is the compact formulation without the parsings of a list. Each optimal model joins the list, and is then
// ruled out too.
type others struct {
	*compact.Formula
	list     *List
	working  pace.Func
	ruledOut int
	err      error
}

// EmitLazily makes it a maxsat.LazyFormula.
func (o *others) EmitLazily(sink wcnf.Sink) (refine func(model []bool) bool, err error) {
	addSources, err := o.Formula.EmitLazily(sink)
	o.ruleOutNew(sink)
	return func(model []bool) bool {
		if addSources(model) {
			return true
		}
		ends := compact.Ends(model, o.list.index.N)
		size := len(o.list.found[0])
		if len(ends) < size {
			o.err = fmt.Errorf("the optimum is said to be %d, but a parsing has %d phrases", size, len(ends))
		}
		if len(ends) != size {
			return false
		}
		if o.err = o.list.Add(ends); o.err != nil {
			return false
		}
		o.list.MoveEnds(o.working)
		o.ruleOutNew(sink)
		return !o.list.IsFull()
	}, err
}

// ruleOutNew forbids each parsing's ends together. Any other parsing that has them all is larger.
func (o *others) ruleOutNew(sink wcnf.Sink) {
	for ; o.ruledOut < len(o.list.found); o.ruledOut++ {
		ends := o.list.found[o.ruledOut]
		clause := []wcnf.Lit{-1} // a phrase always starts at the first symbol
		for _, e := range ends[:len(ends)-1] {
			clause = append(clause, -wcnf.Lit(e+1))
		}
		sink.Hard(clause)
	}
}
