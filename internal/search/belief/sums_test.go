package belief

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
)

// Each half's sums against enumeration. The references read the text itself, not the tree.

const tolerance = 1e-4 // messages are float32

type trial struct {
	testenv.Case
	*graph
	random *rand.Rand
}

// drawTrial takes some of a short text's positions, and lets no node count as marked before it is.
func drawTrial(t *rapid.T, longest int) trial {
	c := testenv.DrawCase(t, longest)
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	greedy := growing.Greedy(c.Index)
	var places []Place
	for e := int32(1); e <= c.Index.N; e++ {
		if slices.Contains(greedy, e) || random.IntN(4) > 0 {
			places = append(places, Place{Position: e})
		}
	}
	first, _ := firstGraph(c.Index, places, Run{}, math.MaxFloat32, pace.Alone)
	return trial{c, first, random}
}

func (tr trial) draw() float32 { return float32(math.Exp(4*tr.random.Float64() - 2)) }

func (tr trial) position(link int32) int32 { return tr.places[link].Position }

func (tr trial) start(link, visit int32) int32 { return link - int32(tr.spans[visit]) }

// treeEvent is what the definition says of an event: where its leaf is, and whether it marks.
type treeEvent struct {
	event
	leaf int32
}

func (tr trial) treeEvents() (events []treeEvent) {
	nowhere := make([]int32, len(tr.links))
	b := graphBuilder{graph: tr.graph, explicit: tr.Index.Explicit, aboveCopy: nowhere, aboveEnd: nowhere}
	for e := range b.events {
		leaf := tr.position(e.link)
		if !e.marks {
			leaf--
		}
		events = append(events, treeEvent{e, leaf})
	}
	return events
}

func (tr trial) visitsAt(e treeEvent) visits {
	if e.copies {
		return visits{tr.links[e.link].firstVisit, tr.links[e.link].endVisit}
	}
	return tr.marks[e.link]
}

// earliestStart is the first link from which a phrase may end at a link, given earlier ends.
func (tr trial) earliestStart(e treeEvent, ends []int32) int32 {
	end := tr.position(e.link)
	start := e.link
	for ; start > 0 && tr.position(start-1) >= tr.places[e.link].earliest; start-- {
		from := tr.position(start - 1)
		hasSource := slices.ContainsFunc(ends, func(source int32) bool {
			return strings.HasSuffix(tr.Text[:source], tr.Text[from:e.leaf])
		})
		if end-from > 1 && !hasSource {
			break
		}
	}
	return start
}

func TestTheTreeAloneIsSummedExactly(t *testing.T) {
	restricted := int32(0)
	testenv.Check(t, 300, func(t *rapid.T) {
		tr := drawTrial(t, 8)
		events := tr.treeEvents()
		if len(events) > 12 {
			tr = drawTrial(t, 5)
			events = tr.treeEvents()
		}
		// The odds of an event, by the first link at which its phrase may start.
		odds := make([][]float64, len(events))
		for i, e := range events {
			odds[i] = make([]float64, e.link+1)
			odds[i][e.link] = float64(tr.draw())
			for start := e.link - 1; start >= 0; start-- {
				odds[i][start] = odds[i][start+1] + float64(tr.draw())*float64(flat.Count(e.copies))
			}
			for v := tr.visitsAt(e).from; v < tr.visitsAt(e).to; v++ {
				tr.in[v] = float32(odds[i][tr.start(e.link, v)])
			}
		}
		require.True(t, tr.sumBack(pace.Alone) && tr.sumForth(pace.Alone))
		for i, e := range events {
			want := tr.cavity(events, odds, i)
			for start := range want {
				got := 0.0
				for v := tr.visitsAt(e).from; v < tr.visitsAt(e).to; v++ {
					got += float64(tr.out[v]) * float64(flat.Count(!e.copies || int(tr.start(e.link, v)) <= start))
				}
				require.InDelta(t, want[start], got, tolerance*(want[start]+tolerance), "event %+v from link %d", e,
					start)
				restricted += flat.Count(want[start] > 0 && want[start] < want[e.link]*0.99)
			}
		}
	})
	require.Greater(t, restricted, int32(100))
}

// cavity weighs, for each start, all sets of the other events in which one event happens with a phrase
// from there, against those in which it does not happen.
func (tr trial) cavity(events []treeEvent, odds [][]float64, own int) []float64 {
	with := make([]float64, events[own].link+1)
	without := 0.0
	for set := range 1 << len(events) {
		var ends []int32
		weight := 1.0
		ownStart := int32(-1)
		for i, e := range events {
			if set>>i&1 == 0 {
				continue
			}
			start := int32(0)
			if e.copies {
				start = tr.earliestStart(e, ends)
			}
			if i == own {
				ownStart = start
			} else {
				weight *= odds[i][start]
			}
			if e.marks {
				ends = append(ends, e.leaf)
			}
		}
		if ownStart < 0 {
			without += weight
			continue
		}
		for start := ownStart; int(start) < len(with); start++ {
			with[start] += weight
		}
	}
	for start := range with {
		with[start] /= without
	}
	return with
}

// endWeight leaves out what the tree says of the copy.
func (tr trial) endWeight(link int32) float64 {
	if tr.marks == nil {
		return float64(tr.links[link].weight)
	}
	return float64(tr.links[link].weight) * tr.chains[0].markWeight(link)
}

func (tr trial) copyWeight(start, link int32) (weight float64) {
	for v := tr.links[link].firstVisit; v < tr.links[link].endVisit; v++ {
		weight += float64(tr.out[v]) * float64(flat.Count(tr.start(link, v) <= start))
	}
	return weight
}

// tilings returns the weight of those that have each phrase, by its end and its start.
func (tr trial) tilings() (byPhrase [][]float64, total float64) {
	last := int32(len(tr.links) - 1)
	byPhrase = make([][]float64, last+1)
	for link := range byPhrase {
		byPhrase[link] = make([]float64, link)
	}
	for set := range 1 << (last - 1) {
		links := []int32{0}
		weight := 1.0
		for link := int32(1); link <= last; link++ {
			if link == last || set>>(link-1)&1 == 1 {
				weight *= tr.endWeight(link) * tr.copyWeight(links[len(links)-1], link)
				links = append(links, link)
			}
		}
		total += weight
		for i, link := range links[1:] {
			byPhrase[link][links[i]] += weight
		}
	}
	return byPhrase, total
}

func TestTheChainAloneIsSummedExactly(t *testing.T) {
	doubtful := 0
	testenv.Check(t, 300, func(t *rapid.T) {
		tr := drawTrial(t, 12)
		for v := range tr.out {
			tr.out[v] = tr.draw()
		}
		for link := range tr.links {
			tr.links[link].weight = tr.draw()
		}
		tr.chains[0].forward(pace.Unlimited)
		tr.chains[0].backward(wholeStride, pace.Unlimited)
		byPhrase, total := tr.tilings()
		for link := int32(1); int(link) < len(tr.links); link++ {
			chance := 0.0
			for _, weight := range byPhrase[link] {
				chance += weight / total
			}
			require.InDelta(t, chance, tr.chains[0].endChance(int(link)), 1e-9)
			if chance < 1e-6 || chance > 1-1e-6 {
				continue
			}
			doubtful++
			for v := tr.links[link].firstVisit; v < tr.links[link].endVisit; v++ {
				want := 0.0
				for start := tr.start(link, v); start < link; start++ {
					want += byPhrase[link][start] / tr.copyWeight(start, link) / total / (1 - chance)
				}
				require.InDelta(t, want, tr.in[v], tolerance*(want+tolerance))
			}
			if tr.marks != nil {
				require.InEpsilon(t, chance/(1-chance)/tr.chains[0].markWeight(link), tr.in[tr.marks[link].from],
					tolerance)
			}
		}
	})
	require.Greater(t, doubtful, 300)
}

// All tilings of a text whose phrases have one or two symbols can be counted by a recurrence.
func TestALongChainIsRescaledWithoutLoss(t *testing.T) {
	const links = 2000
	for _, weight := range []float32{1e-9, 1e9} {
		c := chain{
			links: make([]link, links+1), sums: make([]float64, links+1), chances: make([]chance, 6),
			scratch: make([]float64, 3), opened: make([]float64, 3), in: make([]float32, 2*links),
		}
		for at := int32(1); at <= links; at++ {
			c.links[at] = link{2*at - 2, 2 * at, min(at, 2), weight}
			// A phrase of two symbols weighs as much as two of one, so all tilings are alike.
			c.spans = append(c.spans, uint16(min(at, 2)), 1)
			c.out = append(c.out, weight, 1-weight)
			if at == 1 || weight > 1 {
				c.out[2*at-2] = 1
				c.out[2*at-1] = 0
			}
		}
		c.forward(pace.Unlimited)
		c.backward(wholeStride, pace.Unlimited)
		require.NotEmpty(t, c.rescalings)
		want := (5 + math.Sqrt(5)) / 10 // by Fibonacci numbers
		if weight > 1 {
			want = 1 // short phrases win
		}
		require.InDelta(t, want, c.endChance(links/2), 1e-6)
	}
}
