// Package optima lists the smallest parsings of a text, once one is known. Moving single ends finds many quickly, on a
// text of any size. The solver finds the rest, and is the only one that can tell that there are no more.
package optima

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// List holds different parsings of one size, each as its ends.
type List struct {
	Found [][]int32
	index *index.Index
	most  int
	known map[string]bool
	moved int // how many of them have had their ends moved
}

// New returns a list that starts with one parsing, and takes up to the given number.
func New(x *index.Index, optimal []int32, most int) *List {
	l := &List{index: x, most: most, known: map[string]bool{}}
	l.add(optimal)
	return l
}

// IsFull reports whether the list has as many as it takes.
func (l *List) IsFull() bool { return len(l.Found) >= l.most }

func keyOf(ends []int32) string {
	key, _ := binary.Append(nil, binary.LittleEndian, ends) // integers cannot fail
	return string(key)
}

func (l *List) add(ends []int32) {
	if key := keyOf(ends); !l.known[key] && !l.IsFull() {
		l.known[key] = true
		l.Found = append(l.Found, slices.Clone(ends))
	}
}

// MoveEnds adds all that can be reached by moving one end at a time by one symbol.
func (l *List) MoveEnds(ctx context.Context) {
	for ; l.moved < len(l.Found); l.moved++ {
		ends := slices.Clone(l.Found[l.moved])
		// Late ends come first, since they are the sources of fewest phrases.
		for i := len(ends) - 2; i >= 0; i-- {
			if l.IsFull() || ctx.Err() != nil {
				return
			}
			l.tryAt(ends, i, ends[i]-1)
			l.tryAt(ends, i, ends[i]+1)
		}
	}
}

func (l *List) tryAt(ends []int32, i int, position int32) {
	start := int32(0)
	if i > 0 {
		start = ends[i-1]
	}
	if position <= start || position >= ends[i+1] || !l.index.Fits(start, position) ||
		!l.index.Fits(position, ends[i+1]) {
		return
	}
	before := ends[i]
	ends[i] = position
	if _, err := l.index.Sources(ends); err == nil {
		l.add(ends)
	}
	ends[i] = before
}

// Complete lets the solver add parsings until the list is full or ctx ends, or until it has proven that there are no
// more. It tells whether it has.
func (l *List) Complete(ctx context.Context, formula *compact.Formula, seed uint64) (all bool, err error) {
	size := uint64(len(l.Found[0]))
	others := &others{Formula: formula, list: l, ctx: ctx}
	_, status, err := maxsat.Run(ctx, others, maxsat.Options{
		Seed: seed, Guide: l.guide(),
		Pace:         func(int) bool { return ctx.Err() == nil && !all },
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
	for _, ends := range l.Found {
		for _, e := range ends {
			likely[e] += 1 / float32(len(l.Found))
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
	ctx      context.Context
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
		size := len(o.list.Found[0])
		if len(ends) < size {
			o.err = fmt.Errorf("the optimum is said to be %d, but a parsing has %d phrases", size, len(ends))
		}
		if len(ends) != size {
			return false
		}
		o.list.add(ends)
		o.list.MoveEnds(o.ctx)
		o.ruleOutNew(sink)
		return !o.list.IsFull()
	}, err
}

// ruleOutNew forbids each parsing's ends together. Any other parsing that has them all is larger.
func (o *others) ruleOutNew(sink wcnf.Sink) {
	for ; o.ruledOut < len(o.list.Found); o.ruledOut++ {
		ends := o.list.Found[o.ruledOut]
		clause := []wcnf.Lit{-1} // a phrase always starts at the first symbol
		for _, e := range ends[:len(ends)-1] {
			clause = append(clause, -wcnf.Lit(e+1))
		}
		sink.Hard(clause)
	}
}
