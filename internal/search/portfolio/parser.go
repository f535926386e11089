package portfolio

import (
	"math"
	"time"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/schedule"
)

// The parser makes a new parsing, by propagation or by a dive, anneals it, and merges it with the
// best. Propagation is right in new text and dives are right inside long repeats, and merging takes
// from each parsing the parts in which it is better. Work goes to the method that has lately gained more.

const (
	// mostMerged is how many recent parsings are merged with the best.
	mostMerged = 4
	// A merge may take half the work of its draft, or this.
	leastMergeWork = 200_000_000
	// guidingParsings is how many the solver is told of.
	guidingParsings = 6
	// patience is the number of turns without a better parsing after which the task's weight halves.
	patience = 8
	// A method that gains nothing still gets this part of the work.
	leastPart = 0.1
	// One whose parsings are too large to be merged gets this.
	hopelessPart = 0.02
	// The first turns are all propagation's, and their gains over poor parsings do not count.
	openingTurns = 2
)

// parser is the worker that finds parsings.
type parser struct {
	*portfolio
	task      *schedule.Task
	work      int64
	seed      uint64
	best      []int32 // as small as the board's, but it drifts
	recent    [][]int32
	merged    int // how many of those the solver has coped with
	fruitless int

	propagation, diving record
	visitTime           float64       // nanoseconds for each sweep and place of the last long propagation
	divingTime          time.Duration // for each step of the last dive
}

// record is what a method has brought.
type record struct {
	turns, fruitless int
	gain, work       float64 // of late: each turn halves what went before
	charged          float64 // all its work, each turn's over the part that it was then due
}

func (r *record) yield() float64 { return (r.gain + 0.1) / (r.work + 1) }

// draft is a method's parsing, and other positions that it found of use.
type draft struct {
	ends   []int32
	others [][]int32
	sweeps int // of annealing, in proportion to the method's effort
	by     string
}

func (p *parser) pace(work int) bool {
	p.work += int64(work)
	return p.task.Pace(work)
}

func (f *portfolio) findParsings(t *schedule.Task) {
	p := &parser{portfolio: f, task: t, seed: f.parserSeed(0), best: f.board.BestEnds(), merged: 1}
	p.run()
}

// findMoreParsings takes over the core of a bound that has stalled, as it soon does on DNA.
func (f *portfolio) findMoreParsings(t *schedule.Task) {
	p := &parser{portfolio: f, task: t, seed: f.parserSeed(1), best: f.board.BestEnds(), merged: 1}
	p.propagation.turns, p.diving.charged = openingTurns, math.Inf(1)
	p.run()
}

func (p *parser) run() {
	for p.task.Pace(0) {
		p.takeTurn()
		p.task.SetWeight(schedule.FullWeight * patience / (patience + p.fruitless))
	}
}

// catchUp takes the board's parsing if another worker has found a smaller one.
func (p *parser) catchUp() {
	if posted := p.board.BestEnds(); len(posted) < len(p.best) {
		p.best = posted
	}
}

func (p *parser) takeTurn() {
	p.catchUp()
	latest, sizeBefore, workBefore := p.guide.Load(), len(p.best), p.work
	method, other, drafting := &p.propagation, &p.diving, p.propagate
	mayDive := latest != nil && latest.snapshot != nil && p.propagation.turns >= openingTurns
	mayDive = mayDive && (hasLongRepeats(p.best) || p.propagation.fruitless >= 2)
	if mayDive && p.diving.charged <= p.propagation.charged {
		method, other, drafting = other, method, p.dive
	}
	p.seed++
	made := drafting(latest)
	merged := made.ends != nil && p.adopt(made, int(p.work-workBefore))
	gain, work := sizeBefore-len(p.best), float64(p.work-workBefore)
	method.turns, method.fruitless, p.fruitless = method.turns+1, method.fruitless+1, p.fruitless+1
	if gain > 0 {
		method.fruitless, p.fruitless = 0, 0
	}
	if !mayDive {
		return
	}
	method.gain, method.work = method.gain/2+float64(gain), method.work/2+work
	part := 0.5
	if !merged {
		part = hopelessPart
	} else if other.work > 0 {
		part = max(leastPart, min(1-leastPart, method.yield()/(method.yield()+other.yield())))
	}
	method.charged += work / part
}

// adopt anneals a draft that took so much work, and merges it with the best parsing if it is good enough.
func (p *parser) adopt(made draft, work int) (merged bool) {
	p.board.Offer(made.ends, made.by)
	found := p.anneal(made.ends, made)
	p.board.Offer(found, board.ByAnnealing)
	p.tellSolver(found)
	if len(found) < len(p.best) {
		p.best, found = found, p.best
	} else {
		p.catchUp()
	}
	// A much larger parsing has nothing to give, and makes the merge hard.
	if 100*len(found) > 101*len(p.best)+100*narrowGap || !p.pace(0) {
		return false
	}
	p.recent = append(p.recent[max(0, len(p.recent)-p.merged+1):], found)
	var solved bool
	p.best, solved = improve.Merge(p.board.Index, p.best, p.recent, max(leastMergeWork, work/2), p.seed, p.pace)
	p.board.Offer(p.best, board.ByMerging)
	p.merged = min(p.merged+1, mostMerged)
	if !solved {
		p.merged = max(1, p.merged/2)
	}
	p.best = p.anneal(p.best, made)
	p.board.Offer(p.best, board.ByAnnealing)
	return true
}

func (p *parser) anneal(ends []int32, like draft) []int32 {
	if !p.pace(0) {
		return ends
	}
	p.seed++
	x := p.board.Index
	candidates := improve.Candidates(x, ends, like.others...)
	if int64(len(candidates))*improve.BytesPerCandidate > p.memory.parser {
		return ends
	}
	return improve.NewAnnealer(x, candidates, p.seed, p.pace).Improve(ends, improve.Cooling{Sweeps: like.sweeps, Hot: 0.055, Cold: 0.03})
}

func (p *parser) tellSolver(found []int32) {
	if !p.mayHaveFormula() {
		return
	}
	latest := [][]int32{found}
	if earlier := p.found.Load(); earlier != nil {
		latest = append(latest, (*earlier)[:min(len(*earlier), guidingParsings-1)]...)
	}
	p.found.Store(&latest)
}

// hasLongRepeats tells whether dives, which are dear, are likely to beat propagation somewhere.
func hasLongRepeats(ends []int32) bool {
	const longPhrase, part = 48, 100
	long := 0
	for i := 1; i < len(ends); i++ {
		if ends[i]-ends[i-1] >= longPhrase {
			long++
		}
	}
	return long*part >= len(ends)
}
