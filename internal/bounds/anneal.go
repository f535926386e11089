package bounds

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/suffixtree"
)

// Annealing by sweeps. A sweep parses the text anew from left to right, as a shortest path on
// which every end costs one phrase plus noise. Each phrase of the last sweep has registered the
// node it needs with its latest source; that end is kept if nothing earlier has marked the node
// by then. So the old phrases always remain available, and every sweep gives a legal parsing.

const (
	noiseBits    = 10
	cheapestEnd  = unit / 16 // ends never come free, or long phrases would be shredded
	quenchSweeps = 3
	quenchHeat   = 0.02
	workPerEnd   = 40
)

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

// Annealer improves parsings.
type Annealer struct {
	index      *index.Index
	pace       Pace
	random     *rand.PCG
	nodes      []markedNode
	deepest    []int32 // by end: the node of its longest possible copy
	needed     []int32 // by end of the last sweep: the deepest node for which it is the last chance
	nextNeeded []int32
	starts     []int32
	ends       []int32
	window     windowMin
}

// Schedule describes one cooling.
type Schedule struct {
	Sweeps    int
	Hot, Cold float64   // the scale of the noise, in phrases
	Shares    []float32 // by position, if not nil: ends are cheaper where this is high
}

// NewAnnealer returns nil if pace stops it.
func NewAnnealer(x *index.Index, seed uint64, pace Pace) *Annealer {
	a := &Annealer{
		index: x, pace: pace, random: rand.NewPCG(seed, 0), nodes: make([]markedNode, len(x.Nodes)),
		deepest: make([]int32, x.N+1), needed: make([]int32, x.N+1), nextNeeded: make([]int32, x.N+1),
		starts: make([]int32, x.N+1),
	}
	for v, node := range x.Nodes {
		a.nodes[v] = markedNode{parent: node.Parent, jump: node.Jump, depth: node.Depth}
	}
	for e := int32(1); e <= x.N; e++ {
		a.deepest[e] = x.Locus(x.Above[e-x.Explicit], x.Longest(e)-x.Explicit)
		if !pace.due(e, x.N, workPerEnd) {
			return nil
		}
	}
	return a
}

// Improve cools from a legal parsing, and returns the smallest that it met, even if it is stopped.
func (a *Annealer) Improve(ends []int32, schedule Schedule) []int32 {
	a.begin()
	for i, e := range ends {
		a.commit(e)
		if !a.pace.due(int32(i+1), int32(len(ends)), workPerEnd) {
			return ends
		}
	}
	for i := range schedule.Sweeps + quenchSweeps {
		heat, shares := quenchHeat, []float32(nil)
		if i < schedule.Sweeps {
			heat = schedule.Hot + (schedule.Cold-schedule.Hot)*float64(i)/float64(schedule.Sweeps)
			shares = schedule.Shares
		}
		if !a.sweep(int64(heat*unit/1024), shares) {
			break
		}
		if len(a.ends) < len(ends) {
			ends = slices.Clone(a.ends)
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
func (a *Annealer) commit(e int32) {
	if length := e - a.lastEnd(); length > 1 {
		v := a.deepest[e]
		for a.nodes[a.nodes[v].parent].depth >= length-a.index.Explicit {
			v = a.nodes[v].parent
		}
		source := a.nodes[v].latestEnd
		a.nextNeeded[source] = max(a.nextNeeded[source], v) // in preorder, deeper is larger
	}
	for v := a.index.Above[e]; v != suffixtree.Root; v = a.nodes[v].parent {
		a.nodes[v].latestEnd = e
	}
	a.ends = append(a.ends, e)
}

func (a *Annealer) sweep(heat int64, shares []float32) bool {
	a.begin()
	a.window.reset(0)
	noise, n := logisticNoise(), a.index.N
	var path []int32
	for e := int32(1); e <= n; e++ {
		start := a.window.from(e - a.reach(e))
		a.starts[e] = start.position
		if e < n && a.nodes[a.needed[e]].latestEnd != 0 {
			draw := a.random.Uint64()
			cost := unit + heat*noise[draw>>(64-noiseBits)]
			if shares != nil {
				cost += int64((0.5 - shares[e]) * unit)
			}
			a.window.push(e, start.cost+max(cost, cheapestEnd+int64(draw%cheapestEnd)))
		} else {
			path = path[:0]
			for end, done := e, a.lastEnd(); end > done; end = a.starts[end] {
				path = append(path, end)
			}
			for _, end := range slices.Backward(path) {
				a.commit(end)
			}
			a.window.reset(e)
		}
		if !a.pace.due(e, n, workPerEnd) {
			return false
		}
	}
	return true
}

// reach is the length of the longest phrase ending at e that the committed ends allow.
func (a *Annealer) reach(e int32) int32 {
	nodes, v := a.nodes, a.deepest[e]
	for nodes[v].latestEnd == 0 {
		jump := nodes[v].jump
		if v = nodes[v].parent; nodes[v].latestEnd == 0 && nodes[jump].latestEnd == 0 {
			v = jump
		}
	}
	return max(1, nodes[v].depth+a.index.Explicit)
}
