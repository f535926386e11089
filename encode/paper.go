package encode

import (
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// paper is Section 4 of Bannai et al., with its equation numbers. Positions count from 1.
//
//	p(i)     a phrase starts at i
//	r(i, k)  position i refers to the k-th occurrence of its symbol, which lies before i
//	s(i, k)  one of the first k+1 choices for i is taken (Sinz's sequential counter)
//
// The constants c_i are substituted. For "aba" there are the units p1 and p2 (1), r3→1 (3),
// r3→1 ⇒ p3 (4) and r3→1 ⇒ p2 (6).
//
// Under KN the last symbol of each phrase is explicit, so "a phrase ends at i" takes the place
// of c_i in (3), and (6) applies one position before the end.
type paper struct {
	text        []int32
	kn          bool
	occurrences [][]int32 // by symbol
	earlier     []int32   // by position: |M_i|
	firstRef    []int64   // by position: the variable r(i, 0)
	size        wcnf.Size
}

// bytesPerSymbol bounds what newPaper allocates.
const bytesPerSymbol = 28

func newPaper(_ context.Context, text *parsing.Text, variant parsing.Variant, maxLiterals int64) (wcnf.Formula, error) {
	if err := memory.Check(bytesPerSymbol * int64(text.Len())); err != nil {
		return nil, fmt.Errorf("%w: measuring it %w; take a --prefix", wcnf.ErrTooLarge, err)
	}
	f := &paper{text: text.Ranks(), kn: variant == parsing.KN}
	f.earlier = make([]int32, f.n()+1)
	f.firstRef = make([]int64, f.n()+1)
	variables := int64(f.n())
	for i := 1; i <= f.n(); i++ {
		symbol := f.text[i-1]
		if int(symbol) == len(f.occurrences) {
			f.occurrences = append(f.occurrences, nil)
		}
		f.earlier[i] = int32(len(f.occurrences[symbol]))
		f.firstRef[i] = variables + 1
		f.occurrences[symbol] = append(f.occurrences[symbol], int32(i))
		variables += int64(len(f.targets(i)) + max(0, f.choices(i)-1))
	}
	f.measure()
	if f.size.Literals > maxLiterals || variables > wcnf.MaxVariables {
		return nil, fmt.Errorf("%w: the paper's formulation of %d symbols has %d variables, "+
			"%d clauses and %d literals, "+
			"and the limits are %d literals and %d variables; use --encoding compact, take a --prefix, "+
			"or raise --max-literals",
			wcnf.ErrTooLarge, f.n(), variables, f.size.Hard+f.size.Soft, f.size.Literals, maxLiterals,
			wcnf.MaxVariables)
	}
	f.size.Variables = int(variables)
	return f, nil
}

func (f *paper) n() int { return len(f.text) }

// targets is M_i. Under KN the text's last symbol is explicit and refers to nothing.
func (f *paper) targets(i int) []int32 {
	if f.kn && i == f.n() {
		return nil
	}
	return f.occurrences[f.text[i-1]][:f.earlier[i]]
}

// choices counts the literals of which (3) takes exactly one.
func (f *paper) choices(i int) int {
	if f.kn && i < f.n() {
		return len(f.targets(i)) + 1
	}
	return len(f.targets(i))
}

// startsPhrase reports whether (1) makes p(i) a unit.
func (f *paper) startsPhrase(i int) bool { return i == 1 || !f.kn && f.earlier[i] == 0 }

// nextStart is the position at which a phrase starts if a copy ends at i.
func (f *paper) nextStart(i int) int {
	if f.kn {
		return i + 2
	}
	return i + 1
}

func p(i int) wcnf.Lit               { return wcnf.Lit(i) }
func (f *paper) r(i, k int) wcnf.Lit { return wcnf.Lit(f.firstRef[i] + int64(k)) }
func (f *paper) s(i, k int) wcnf.Lit { return f.r(i, len(f.targets(i))+k) }

func (f *paper) Size() wcnf.Size { return f.size }

// paperWriter reuses one buffer, so that writing allocates nothing per clause.
type paperWriter struct {
	*paper
	sink    wcnf.Sink
	clause  []wcnf.Lit
	options []wcnf.Lit
}

func (w *paperWriter) hard(literals ...wcnf.Lit) {
	w.clause = append(w.clause[:0], literals...)
	w.sink.Hard(w.clause)
}

func (f *paper) Emit(sink wcnf.Sink) error {
	w := &paperWriter{paper: f, sink: sink}
	for i := 1; i <= f.n() && sink.Err() == nil; i++ {
		sink.Soft(1, []wcnf.Lit{-p(i)})
		if f.startsPhrase(i) { // (1)
			w.hard(p(i))
		}
		w.newOrOneReference(i)
		for k, j := range f.targets(i) {
			w.referenceContinuesOrStartsPhrase(i, k, int(j))
			w.copyEndsAtPhraseEnd(i, k, int(j))
		}
	}
	return sink.Err()
}

// newOrOneReference is (3). Where c_i = 1 there is nothing to choose.
func (w *paperWriter) newOrOneReference(i int) {
	w.options = w.options[:0]
	for k := range w.targets(i) {
		w.options = append(w.options, w.r(i, k))
	}
	if len(w.options) < w.choices(i) {
		w.options = append(w.options, p(i+1))
	}
	if len(w.options) > 0 {
		w.hard(w.options...)
	}
	for k, option := range w.options {
		last := k == len(w.options)-1
		if !last {
			w.hard(-option, w.s(i, k))
		}
		if k > 0 {
			w.hard(-option, -w.s(i, k-1))
		}
		if k > 0 && !last {
			w.hard(-w.s(i, k-1), w.s(i, k))
		}
	}
}

// referenceContinuesOrStartsPhrase is (4) and (5).
func (w *paperWriter) referenceContinuesOrStartsPhrase(i, k, j int) {
	if j == 1 || w.text[j-2] != w.text[i-2] {
		w.hard(-w.r(i, k), p(i))
	} else {
		w.hard(-w.r(i, k), p(i), w.r(i-1, int(w.earlier[j-1])))
	}
}

// copyEndsAtPhraseEnd is (6).
func (w *paperWriter) copyEndsAtPhraseEnd(i, k, j int) {
	if next := w.nextStart(i); next <= w.n() {
		w.hard(-w.r(i, k), -p(next), p(j+1))
	} else {
		w.hard(-w.r(i, k), p(j+1))
	}
}

// measure counts in linear time what Emit writes in quadratic time.
func (f *paper) measure() {
	n := int64(f.n())
	f.size = wcnf.Size{Soft: n, SoftWeight: n, Literals: n}
	add := func(clauses, literalsEach int) {
		f.size.Hard += int64(clauses)
		f.size.Literals += int64(clauses) * int64(literalsEach)
	}
	pairsSeen := map[uint64]int{}
	for i := 1; i <= f.n(); i++ {
		if f.startsPhrase(i) {
			add(1, 1)
		}
		choices := f.choices(i)
		targets := len(f.targets(i))
		add(min(choices, 1), choices)
		add(max(0, 3*choices-4), 2)
		continuing := 0
		if i > 1 {
			pair := uint64(f.text[i-2])<<32 | uint64(f.text[i-1])
			continuing = min(targets, pairsSeen[pair])
			pairsSeen[pair]++
		}
		add(targets-continuing, 2)
		add(continuing, 3)
		if f.nextStart(i) <= f.n() {
			add(targets, 3)
		} else {
			add(targets, 2)
		}
	}
}
