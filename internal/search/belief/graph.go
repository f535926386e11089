package belief

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// The factor graph: the chain and the tree on a set of positions, joined by their visits.

const (
	// surelyMarked is the expected number of earlier ends below a node from which on it counts as marked.
	// Walks stop there, which halves their length.
	surelyMarked = 6
	// A long chain is split into sections of about this many places, which cores can share. The seam between two is a
	// forced end, and may cost a phrase. So it is the likeliest of some places, and differs from run to run.
	sectionPlaces = 1 << 16
	seamChoices   = 256
	// cacheLine, in numbers, keeps the scratch of one worker from that of the next.
	cacheLine = 16
)

// place is a position that takes part.
type place struct {
	Place
	earliest int32   // the first position at which a phrase that ends here can start
	chance   float32 // of an end: the highest of late
}

type graph struct {
	tree
	places []place // by link
	links  []link
	marks  []visits
	spans  []uint16

	seams  []int32 // positions, from 0 to the text's length
	chains []*chain
	memory int64   // as in Run
	excess float64 // as in Outcome
}

// firstGraph lets every phrase have a source. It returns nil if it was stopped, or if it has an excess.
func firstGraph(x *index.Index, given []Place, run Run, enough float32, team pace.Team) (_ *graph, excess float64) {
	const firstChance = 0.1 // about one position in ten is an end in new text
	places := memory.Large[place](len(given) + 1)
	places[0].chance = 1
	seams := chooseSeams(given, run.Seed)
	section := 0
	working := pace.Func(team.Pace)
	for i, p := range given {
		if !working.Round(int32(i+1), int32(len(given)), workPerWeight) {
			return nil, 0
		}
		section += int(flat.Count(seams[section+1] < p.Position))
		places[i+1] = place{p, max(seams[section], p.Position-x.Longest(p.Position)), firstChance}
	}
	g := &graph{places: places, seams: seams, memory: run.Memory}
	if !g.build(x, enough, team) {
		return nil, g.excess
	}
	g.allocate()
	for event := range int32(len(g.marking)) {
		_, _, out := g.messagesOf(event)
		shareOut(out)
	}
	return g, 0
}

func shareOut(cases []float32) {
	for i := range cases {
		cases[i] = 1 / float32(len(cases))
	}
}

func chooseSeams(places []Place, seed uint64) []int32 {
	seams := []int32{0}
	sections := len(places) / sectionPlaces
	for i := 1; i < sections; i++ {
		from := i*len(places)/sections + int(noise.At(int32(i), seed)*sectionPlaces/8)
		likeliest := places[from]
		for _, p := range places[from:][:seamChoices] {
			if p.Leaning > likeliest.Leaning {
				likeliest = p
			}
		}
		seams = append(seams, likeliest.Position)
	}
	return append(seams, places[len(places)-1].Position)
}

func (g *graph) copyVisits(at int32) visits {
	return visits{g.links[at].firstVisit, g.links[at].endVisit}
}

func (g *graph) markVisits(at int32) visits {
	if g.marks == nil {
		return g.copyVisits(at)
	}
	return g.marks[at]
}

func (g *graph) linkAt(position int32) int32 {
	at, _ := slices.BinarySearchFunc(g.places, position, func(p place, position int32) int {
		return int(p.Position - position)
	})
	return int32(at)
}

// allocate adds what only the sums need. It comes last, when an older graph's memory is free.
func (g *graph) allocate() {
	g.out = memory.Large[float32](len(g.in))
	for i, seam := range g.seams[1:] {
		from, to := g.linkAt(g.seams[i]), g.linkAt(seam)+1
		c := &chain{places: g.places[from:to], links: g.links[from:to], spans: g.spans, in: g.in, out: g.out}
		if g.marks != nil {
			c.marks = g.marks[from:to]
		}
		c.allocate()
		g.chains = append(g.chains, c)
	}
}

// without returns the graph without the places whose chance has stayed below the least, with the same messages.
// It uses this graph up, and returns nil if it was stopped.
func (g *graph) without(x *index.Index, least float32, team pace.Team) *graph {
	for _, seam := range g.seams {
		g.places[g.linkAt(seam)].chance = 1
	}
	g.tree = tree{in: g.in}
	g.chains = nil
	kept := &graph{places: likely(g.places, least), seams: g.seams, memory: g.memory}
	going := kept.build(x, surelyMarked, team) && team.Each(len(g.seams)-1, func(_, i int) int {
		return g.handOn(kept, kept.linkAt(g.seams[i])+1, kept.linkAt(g.seams[i+1]))
	})
	if !going {
		return nil
	}
	*g = graph{}
	kept.allocate()
	return kept
}

// handOn gives some links of a smaller graph their messages.
func (g *graph) handOn(kept *graph, first, last int32) (work int) {
	old := g.linkAt(kept.places[first].Position)
	for at := first; at <= last; at++ {
		if at%linksAhead == 0 {
			readAhead(kept.spans, kept.links, nil, at)
		}
		for g.places[old].Position < kept.places[at].Position {
			old++
			if old%linksAhead == 0 {
				readAhead(g.spans, g.links, nil, old)
				readAhead(g.in, g.links, g.marks, old)
			}
		}
		l := &kept.links[at]
		visit := g.links[old].firstVisit
		l.weight = g.links[old].weight
		for v := l.firstVisit; v < l.endVisit; v++ {
			start := kept.startOf(at, v)
			for visit+1 < g.links[old].endVisit && g.startOf(old, visit+1) <= start {
				visit++
			}
			kept.in[v] = g.in[visit]
			if kept.spans[v] == 0 {
				kept.in[v] = smallest
			}
		}
		if g.marks != nil {
			for v := kept.marks[at].from; v < kept.marks[at].to; v++ {
				kept.in[v] = g.in[g.marks[old].from]
			}
		}
	}
	return workPerWeight * int(last-first)
}

// startOf is the first position at which a link's phrase can start in the case of a visit.
func (g *graph) startOf(at, visit int32) int32 { return g.places[at-int32(g.spans[visit])].Position }

func likely(places []place, least float32) []place {
	size := int32(0)
	for _, p := range places {
		size += flat.Count(p.chance >= least)
	}
	kept := memory.Large[place](int(size))[:0]
	for _, p := range places {
		if p.chance >= least {
			kept = append(kept, p)
		}
	}
	return kept
}
