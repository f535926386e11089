// Package beam finds parsings by beam search over legal ends. It is made for long texts of few phrases, in which an end
// is of use only with a chain of sources through every scale. Methods that move one end at a time miss such chains.
//
// A state is the ends of a parsing so far. Level k keeps the best few states of k phrases, and the first level that
// reaches the text's end gives the parsing. A state is the better the further it has come. But the last phrase needs a
// source that may have to be prepared from the start, so a state is also pulled towards ends that could serve it.
package beam

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/pace"
)

const (
	// longestTail is how many ends may be in doubt. Earlier ones are settled as the best state has them, so a level's
	// time does not grow with the phrases.
	longestTail = 128

	// A run holds at most about this much for each state of its width.
	bytesPerState = 8 << 10

	workPerChild  = 150
	workPerServed = 150
)

// Worth is the part of a beam's gains that can be expected to last, on a text of so many phrases. It can keep its
// choices open for some thousands of them. On a longer parsing its gains are those that any method makes at once.
func Worth(phrases int) float64 {
	const openPhrases = 2000
	return min(1, openPhrases/float64(phrases))
}

// Run describes one run.
type Run struct {
	Width   int     // states of a level
	PerEnd  int     // of those, the most that may have the same last end
	Sources int     // the most that the copies of a length may have; phrases with more are mostly passed over
	Pull    float64 // what serving the last phrase counts, where coming further counts 1
	Seed    uint64  // breaks ties
	// Promising, unless nil, is told how far the best state has come, and gives the run up by returning false.
	Promising func(phrases int, end int32) bool
}

// Vary returns the runs that are worth trying, one for each turn. They differ, since no pull suits every word, and get
// ever wider within some bytes of memory.
func Vary(turn int, seed uint64, memory int64) Run {
	const firstWidth = 4
	const widest = 1 << 11
	pulls := [...]float64{0, 1, 0.3}
	perEnds := [...]int{4, 1, 4, 16}
	round := turn / len(pulls)
	width := math.Min(firstWidth*math.Pow(float64(1+round), 2), widest)
	return Run{
		Width: int(max(1, min(int64(width), memory/bytesPerState))), PerEnd: perEnds[round%len(perEnds)],
		Sources: 16 << (round % 3), Pull: pulls[turn%len(pulls)], Seed: seed,
	}
}

type state struct {
	tail   []int32 // the ends that are not settled
	serves int32   // the most symbols of the last phrase that one of its ends could give
}

// child is a state with one more end.
type child struct {
	score               float64
	parent, end, serves int32
}

type searcher struct {
	Run
	index      *index.Index
	working    pace.Func
	random     *rand.Rand
	successors *growing.Successors
	settled    *growing.Parsing
	states     []state // the best first
	children   []child
	serving    map[int32]int32 // by end of this level
}

// Search returns the ends of a legal parsing, or nil if it was stopped or given up.
func Search(x *index.Index, run Run, working pace.Func) []int32 {
	b := &searcher{
		Run: run, index: x, working: working, random: rand.New(rand.NewPCG(run.Seed, 0)),
		successors: growing.NewSuccessors(x, run.Sources), settled: growing.New(x, 0), states: []state{{}},
		serving: map[int32]int32{},
	}
	for {
		finished, going := b.expand()
		switch {
		case finished != nil:
			return slices.Concat(b.settled.Ends, finished.tail, []int32{x.N})
		case !going:
			return nil
		}
		b.keepBest()
		best := b.states[0].tail
		if run.Promising != nil && !run.Promising(len(b.settled.Ends)+len(best), best[len(best)-1]) {
			return nil
		}
		b.settle()
	}
}

// expand lists the children of all states, unless it meets one that a phrase finishes.
func (b *searcher) expand() (finished *state, going bool) {
	b.children = b.children[:0]
	clear(b.serving)
	var next []int32
	for i := range b.states {
		parent := &b.states[i]
		b.successors.Work = 0
		next = b.successors.Append(next[:0], b.settled, parent.tail)
		slices.Sort(next)
		next = slices.Compact(next)
		if next[len(next)-1] == b.index.N {
			return parent, true
		}
		for _, e := range next {
			serves := max(parent.serves, b.serves(e))
			b.children = append(b.children, child{b.score(e, serves), int32(i), e, serves})
		}
		if !b.working(b.successors.Work + (workPerChild+workPerServed)*len(next)) {
			return nil, false
		}
	}
	return nil, true
}

func (b *searcher) score(e, serves int32) float64 {
	const tieBreak = 1e-10 // less than a symbol more counts in the longest text
	return math.Log(float64(e)) + b.Pull*math.Log(float64(1+serves)) + tieBreak*b.random.Float64()
}

// serves is how many symbols of the last phrase an end could give. With explicit symbols, an end moves on by a symbol
// with each copy, and there may be a copy each time that the text doubles.
func (b *searcher) serves(e int32) int32 {
	most, known := b.serving[e]
	if known || b.Pull == 0 {
		return most
	}
	x := b.index
	moves := x.Explicit * int32(bits.Len32(uint32(x.N/e)))
	for before := x.Explicit; before <= moves; before++ {
		most = max(most, x.SharedSuffix(e, x.N-before))
	}
	b.serving[e] = most
	return most
}

func (b *searcher) keepBest() {
	slices.SortFunc(b.children, func(c, d child) int { return cmp.Compare(d.score, c.score) })
	var kept []state
	taken := map[int32]int{}
	for _, c := range b.children {
		if len(kept) == b.Width {
			break
		}
		if taken[c.end] < b.PerEnd {
			taken[c.end]++
			kept = append(kept, state{slices.Concat(b.states[c.parent].tail, []int32{c.end}), c.serves})
		}
	}
	b.states = kept
}

// settle fixes the ends that all states have, and those that have been in doubt for too long.
func (b *searcher) settle() {
	for best := b.states[0].tail; len(best) > 0; best = best[1:] {
		differs := func(s state) bool { return s.tail[0] != best[0] }
		if len(best) <= longestTail && slices.ContainsFunc(b.states, differs) {
			return
		}
		b.states = slices.DeleteFunc(b.states, differs)
		b.settled.Append(best[0])
		for i := range b.states {
			b.states[i].tail = b.states[i].tail[1:]
		}
	}
}
