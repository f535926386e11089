package improve

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/pace"
)

// Simulated annealing, by sweeps. A sweep parses the text anew from left to right, as a shortest path on
// which every end costs one phrase plus noise. Each phrase of the last sweep has registered the
// node it needs with its latest source; that end is kept if nothing earlier has marked the node
// by then. So the old phrases always remain available, and every sweep gives a legal parsing.
// Only candidates can be ends, so the cost follows their number and not the length of the text.

const (
	unit        = 1 << 20   // the cost of a phrase
	noiseBits   = 10        // the table of noise then stays in the first cache
	cheapestEnd = unit / 16 // ends never come free, or long phrases would be shredded
	// The last sweeps are nearly cold, and take out the ends that only noise has put in.
	quenchSweeps = 3
	quenchHeat   = 0.02

	workPerEnd       = 40
	workPerCandidate = 400
)

// BytesPerCandidate is about the most that an Annealer holds while it is made.
const BytesPerCandidate = 120

// logisticNoise holds evenly spaced quantiles, in 1/1024.
var logisticNoise = sync.OnceValue(func() *[1 << noiseBits]int64 {
	var table [1 << noiseBits]int64
	for i := range table {
		p := (float64(i) + 0.5) / float64(len(table))
		table[i] = int64(1024 * math.Log(p/(1-p)))
	}
	return &table
})

// markedNode keeps what a sweep reads of a node in one cache line.
type markedNode struct{ parent, jump, depth, latestEnd int32 }

// candidate is a position that may become an end.
type candidate struct {
	position int32
	above    int32 // the lowest node that holds it
	deepest  int32 // the node of its longest possible copy
}

// Annealer improves parsings. It numbers its candidates from 1, and 0 is the start of the text.
type Annealer struct {
	explicit   int32
	working    pace.Func
	random     *rand.PCG
	nodes      []markedNode
	candidates []candidate
	needed     []int32 // by end of the last sweep: the deepest node for which it is the last chance
	nextNeeded []int32
	starts     []int32
	ends       []int32
	window     windowMin
}

// Cooling describes one run of the annealer.
type Cooling struct {
	Sweeps    int
	Hot, Cold float64 // the scale of the noise, in phrases
}

// NewAnnealer takes the candidates in rising order. It returns nil if it was stopped.
func NewAnnealer(x *index.Index, positions []int32, seed uint64, working pace.Func) *Annealer {
	tree, aboveCopy, aboveEnd := suffixtree.SampleEnds(x, positions, suffixtree.Pace(working))
	if tree == nil {
		return nil
	}
	size := len(positions) + 1
	a := &Annealer{
		explicit: x.Explicit, working: working, random: rand.NewPCG(seed, 0),
		nodes:      memory.Large[markedNode](len(tree.Nodes)),
		candidates: make([]candidate, size), needed: make([]int32, size), nextNeeded: make([]int32, size),
		starts: make([]int32, size),
	}
	for v, node := range tree.Nodes {
		a.nodes[v] = markedNode{parent: node.Parent, jump: node.Jump, depth: node.Depth}
	}
	for i, e := range positions {
		if !working.Round(int32(i+1), int32(len(positions)), workPerCandidate) {
			return nil
		}
		deepest := tree.Locus(aboveCopy[i+1], x.Repeated(e-x.Explicit))
		a.candidates[i+1] = candidate{position: e, above: aboveEnd[i+1], deepest: deepest}
	}
	return a
}

// Improve cools from a legal parsing whose ends are all candidates, and returns the smallest that
// it met, even if it is stopped. A nil annealer returns the same parsing.
func (a *Annealer) Improve(ends []int32, cooling Cooling) []int32 {
	if a == nil {
		return ends
	}
	a.begin()
	next := int32(1)
	for _, e := range ends {
		for a.candidates[next].position < e {
			next++
		}
		a.commit(next)
	}
	for i := range cooling.Sweeps + quenchSweeps {
		heat := quenchHeat
		if i < cooling.Sweeps {
			heat = cooling.Hot + (cooling.Cold-cooling.Hot)*float64(i)/float64(cooling.Sweeps)
		}
		if !a.sweep(int64(heat * unit / 1024)) {
			break
		}
		if len(a.ends) <= len(ends) {
			ends = make([]int32, len(a.ends))
			for k, end := range a.ends {
				ends[k] = a.candidates[end].position
			}
		}
	}
	return ends
}

func (a *Annealer) begin() {
	for v := range a.nodes {
		a.nodes[v].latestEnd = 0
	}
	a.nodes[suffixtree.Root].latestEnd = -1
	a.needed, a.nextNeeded = a.nextNeeded, a.needed
	clear(a.nextNeeded)
	a.ends = a.ends[:0]
}

func (a *Annealer) lastEnd() int32 {
	if len(a.ends) == 0 {
		return 0
	}
	return a.ends[len(a.ends)-1]
}

// commit appends a phrase and registers its need.
func (a *Annealer) commit(end int32) {
	c := &a.candidates[end]
	if length := c.position - a.candidates[a.lastEnd()].position; length > 1 {
		v := c.deepest
		for a.nodes[a.nodes[v].parent].depth >= length-a.explicit {
			v = a.nodes[v].parent
		}
		source := a.nodes[v].latestEnd
		a.nextNeeded[source] = max(a.nextNeeded[source], v) // in preorder, deeper is larger
	}
	for v := c.above; v != suffixtree.Root; v = a.nodes[v].parent {
		a.nodes[v].latestEnd = end
	}
	a.ends = append(a.ends, end)
}

func (a *Annealer) sweep(heat int64) bool {
	a.begin()
	a.window.reset(costAt{})
	noise := logisticNoise()
	last := int32(len(a.candidates) - 1)
	var path []int32
	for end := int32(1); end <= last; end++ {
		if !a.working.Round(end, last, workPerEnd) {
			return false
		}
		flat.ReadAhead(a.candidates[:last], int(end), a.touch)
		c := &a.candidates[end]
		start, reachable := a.window.from(c.position - a.reach(c))
		if !reachable {
			continue
		}
		a.starts[end] = start.candidate
		if end < last && a.nodes[a.needed[end]].latestEnd != 0 {
			draw := a.random.Uint64()
			cost := unit + heat*noise[draw>>(64-noiseBits)]
			a.window.push(costAt{start.cost + max(cost, cheapestEnd+int64(draw%cheapestEnd)), c.position, end})
			continue
		}
		path = path[:0]
		for back, done := end, a.lastEnd(); back > done; back = a.starts[back] {
			path = append(path, back)
		}
		for _, back := range slices.Backward(path) {
			a.commit(back)
		}
		a.window.reset(costAt{0, c.position, end})
	}
	return true
}

// touch brings the nodes of some candidates into the cache.
//
//go:noinline
func (a *Annealer) touch(candidates []candidate) (sum int32) {
	for _, c := range candidates {
		node := &a.nodes[c.deepest]
		sum += a.nodes[node.parent].depth + a.nodes[node.jump].depth
	}
	return sum
}

// reach is the length of the longest phrase ending at a candidate that the committed ends allow.
func (a *Annealer) reach(c *candidate) int32 {
	nodes := a.nodes
	v := c.deepest
	for nodes[v].latestEnd == 0 {
		jump := nodes[v].jump
		v = nodes[v].parent
		if nodes[v].latestEnd == 0 && nodes[jump].latestEnd == 0 {
			v = jump
		}
	}
	return max(1, nodes[v].depth+a.explicit)
}
