package portfolio

import (
	"slices"

	"github.com/lzend/lzend/internal/search/beam"
	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/tune"
)

// The methods that look for parsings work in turns. In a turn most of them make a draft, which is then annealed and
// merged with the best parsing. Propagation does best in new text, sampling inside long repeats, and the beam where
// phrases grow with the text. Merging takes from each parsing the parts in which it is better.

const (
	// An annealing gets one sweep for this many sweeps of its propagation. It has little to mend, except in long
	// repeats.
	sweepsPerAnnealing          = 12
	sweepsPerAnnealingInRepeats = 4

	// Setting an annealer up takes at most this multiple of the board's GreedyTime.
	settingAnnealerUp = 1.5
	// Every turn is charged this much, so that even one which could do nothing gives way.
	workPerTurn = 100_000
)

// parsingMethods returns the methods that look for parsings, and divides the given memory among them.
func (s *search) parsingMethods(shared *advice, parsings *stock, memory int64) (methods []method) {
	add := func(wanted bool, m method, memory int64, run func(*parser) bool) {
		if !wanted {
			return
		}
		x := s.Board.Index
		p := &parser{board: s.Board, advice: shared, stock: parsings, memory: memory, merger: improve.NewMerger(x)}
		p.mostPlaces = int(memory / int64(belief.Bytes(x)))
		// A method takes the next seed in each turn, so the first seeds of different methods lie far apart.
		p.seed = s.Seed<<20 + uint64(len(methods))<<17
		m.side = upperSide
		m.run = func(t *task) bool {
			p.task = t
			p.team = &pace.Meter{Team: t}
			p.saved = 0
			return run(p)
		}
		methods = append(methods, m)
	}
	needing := func(needs share.Needs) func() (share.Needs, int64) {
		return func() (share.Needs, int64) { return needs, 0 }
	}
	// Propagation can use any amount of memory. The others need little, except for sampling in long repeats.
	forOthers := memory / 32
	if hasLongRepeats(s.Board.BestEnds()) {
		forOthers = memory / 4
	}
	catchingUp := s.catchingUp(s.Board.Standing().FoundBy == board.ByResuming)
	add(true, method{name: board.ByPropagation, parallel: true, late: true, needs: catchingUp}, memory-forOthers,
		func(p *parser) bool {
			if s.Jobs == 1 {
				s.lookAhead(p.task.scheduled, p.task.Pace)
			}
			(&propagator{parser: p}).run()
			return false
		})
	worth := beam.Worth(s.Board.Greedy)
	add(tune.Beam, method{name: board.ByBeam, late: true, hope: worth, discount: 1 - worth}, forOthers, runBeam)
	sampling := needing(share.Needs{Inputs: share.SteadyShares, StartUp: s.firstMove()})
	add(tune.Sampling, method{name: bySampling, parallel: true, needs: sampling}, forOthers, runSampling)
	rounding := needing(share.Needs{Inputs: share.ExactShares})
	add(tune.Rounding, method{name: board.ByRounding, needs: rounding}, forOthers, runRounding)
	return methods
}

// parser holds the state of one method that looks for parsings.
type parser struct {
	board      *board.Board
	advice     *advice
	stock      *stock
	memory     int64
	seed       uint64
	mostPlaces int // A propagation is expected to have memory for this many places.

	task     *task
	team     *pace.Meter // It is the task, and adds up its work.
	saved    int         // The method has taken this many phrases off the board's parsing.
	excesses []int       // These tell how far its last few parsings were too large to be of use.
	merger   *improve.Merger
}

// draft is a new parsing, with other positions that were of use in finding it.
type draft struct {
	ends   []int32 // They are nil if the method was stopped.
	others []int32
	sweeps int // It is annealed for this many sweeps.
}

// hasTime is false once the method has been stopped, or once the time limit is too near for another turn.
func (p *parser) hasTime() bool {
	return p.team.Pace(0) && p.task.cores.scheduler.Fits(settingAnnealerUp, p.board.GreedyTime)
}

// offer posts a parsing, and credits its gain to the given name in the statistics.
func (p *parser) offer(ends []int32, name string) {
	by := name
	if name == bySampling {
		by = board.ByPropagation
	}
	gain := p.board.Offer(ends, by)
	p.task.credit(name, gain)
	p.saved += gain.Upper
	p.task.update(func() { p.task.cores.hasParsed = true })
}

// endTurn reports a turn whose parsing had the given number of phrases too many to be of use.
func (p *parser) endTurn(excess int) {
	p.seed++
	p.team.Pace(workPerTurn)
	p.excesses = append(p.excesses[max(0, len(p.excesses)-2):], excess)
	p.task.report(float64(p.saved), float64(slices.Min(p.excesses)))
}

// excessOver returns by how many phrases a parsing is too large to be worth merging with the best one. Such a merge
// would be hard, and gain nothing.
func excessOver(best, size int) int { return max(0, size-best-best/100-narrowGap) }

// draftAndAdopt makes a turn. The draft is annealed, and merged with the best parsing if it is good enough.
func (p *parser) draftAndAdopt(makeDraft func() draft) {
	best := p.stock.best()
	before := p.team.Work()
	endTiming := p.task.turn(p.task.name)
	made := makeDraft()
	endTiming()
	if made.ends == nil {
		return
	}
	work := int(p.team.Work() - before)
	p.offer(made.ends, p.task.name)
	found := p.anneal(made.ends, made)
	size := len(found)
	if latest := p.stock.best(); len(latest) < len(found) || len(best) <= len(found) {
		best = latest
	} else {
		best, found = found, best
	}
	if excessOver(len(best), len(found)) == 0 && p.hasTime() {
		p.stock.remember(found)
		p.stock.driftTo(p.anneal(p.merge(best, work), made))
	}
	p.endTurn(excessOver(len(best), size))
}

func (p *parser) merge(best []int32, work int) []int32 {
	if !tune.Merging {
		return best
	}
	defer p.task.turn(board.ByMerging)()
	ends := p.merger.Merge(best, p.stock.recentParsings(), work, p.seed, p.team.Pace)
	p.offer(ends, board.ByMerging)
	return ends
}

func (p *parser) anneal(ends []int32, like draft) []int32 {
	if !tune.Annealing || !p.hasTime() {
		return ends
	}
	defer p.task.turn(board.ByAnnealing)()
	p.seed++
	x := p.board.Index
	candidates := positions.NearParsing(x, ends, like.others, p.team.Pace)
	if int64(len(candidates))*improve.BytesPerCandidate > p.memory {
		return ends
	}
	cooling := improve.Cooling{Sweeps: like.sweeps, Hot: tune.FirstHeat, Cold: tune.LastHeat}
	ends = improve.NewAnnealer(x, candidates, p.seed, p.team.Pace).Improve(ends, cooling)
	p.offer(ends, board.ByAnnealing)
	return ends
}

// hasLongRepeats reports whether a parsing has enough long phrases for sampling to beat propagation somewhere.
func hasLongRepeats(ends []int32) bool { return longPart(ends) >= 0.01 }

// isHistory reports whether so many phrases are long that annealing gains more than propagation does.
func isHistory(ends []int32) bool { return longPart(ends) >= 0.1 }

// longPart returns the part of the phrases that are longer than new text next to ever has them.
func longPart(ends []int32) float64 {
	const longPhrase = 48
	long := 0
	for i := 1; i < len(ends); i++ {
		if ends[i]-ends[i-1] >= longPhrase {
			long++
		}
	}
	return float64(long) / float64(len(ends))
}
