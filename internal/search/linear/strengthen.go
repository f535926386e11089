package linear

import (
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/unserved"
	"github.com/lzend/lzend/internal/search/linear/zerohalf"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/tune"
)

const (
	// New rows wait until the columns have caught up with the last ones. That is at least the shortest wait, in rounds,
	// and then until the lag is low or the longest wait is over.
	shortestWait = 2
	longestWait  = 6
	// The lag is low up to one phrase, or up to one part in this many of the gap. Cuts are only looked for below twice
	// that.
	lowLagPart = 16
	// Cuts of a solution that still violates many ranges are wasted.
	firstCutRound = 6

	// Between two searches for ranges, the rest of the program gets this multiple of a search's work. The probes of the
	// next search then get one part in probingPart of that.
	restAfterRanges = 2
	probingPart     = 4
	// A range becomes a row if it is violated by this much. The first rounds ask for more.
	tolerance      = 0.01
	firstTolerance = 0.05
	// New ranges may add half as many terms as there are, or this many if that is more.
	leastNewTerms = 1 << 21

	// highestRank limits cuts of cuts, whose terms multiply.
	highestRank = 9
	// A search keeps leastCuts cuts, and one more for every endsPerCut ends.
	leastCuts  = 100
	endsPerCut = 20
)

// pacing decides in which rounds rows are looked for.
type pacing struct {
	rowsDue, cutsDue       bool
	lastDue                int   // round
	lastRanges, nextRanges int64 // work
}

func (p *pacing) decide(round int, lag, gap float64) {
	waited := round - p.lastDue
	p.rowsDue = waited >= shortestWait && (lag < max(1, gap/lowLagPart) || waited >= longestWait)
	p.cutsDue = tune.Cuts && p.rowsDue && round >= firstCutRound && lag < max(1, 2*gap/lowLagPart)
	if p.rowsDue {
		p.lastDue = round
	}
}

// resume decides again, once the lag of a resumed program is known. How long that program has waited is not stored, so
// the longest wait is declared over at random, or a series of short runs would wait for ever.
func (p *pacing) resume(round int, lag, gap float64, seed uint64) {
	p.lastDue = round - shortestWait
	if rand.New(rand.NewPCG(seed, 0)).IntN(longestWait) == 0 {
		p.lastDue = round - longestWait
	}
	p.decide(round, lag, gap)
}

// Strengthen is the second half of a round: it adds rows that the shares violate. It returns false if it was stopped.
func (p *Program) Strengthen() bool {
	p.age(p.last.matrix)
	if p.pacing.cutsDue && p.hasRoom() && !p.addCuts() {
		return false
	}
	p.dropIdle()
	p.addWindows()
	before := p.team.Work()
	if !p.pacing.rowsDue || before < p.pacing.nextRanges || !p.hasRoom() {
		return true
	}
	going := p.addRanges()
	p.pacing.lastRanges = p.team.Work()
	p.pacing.nextRanges = p.team.Work() + restAfterRanges*(p.team.Work()-before)
	return going
}

func (p *Program) hasRoom() bool {
	return p.terms < p.mostTerms && p.room() > 0
}

// room returns the bytes that new rows may take. It leaves the matrix room to double.
func (p *Program) room() int64 {
	return p.memory - p.bytes() - 2*matrixBytes(p.last.matrix)
}

// addWindows rules out the phrases with a share whose source would have to overlap them.
func (p *Program) addWindows() {
	x := p.index
	var more []index.Window
	for _, c := range p.columns {
		if c.Share > noShare && !x.Fits(c.Start, c.End) {
			more = append(more, paths.WindowAt(x, x.Furthest(c.Start)+1), paths.WindowAt(x, c.End))
		}
	}
	p.windows = p.windows.With(more)
}

func (p *Program) addRanges() bool {
	search := unserved.Search{
		Index:           p.index,
		Columns:         p.columns,
		Tolerance:       tolerance,
		Budget:          int(p.team.Work()-p.pacing.lastRanges) / probingPart,
		MostOccurrences: int(min(max(leastNewTerms, p.terms/2), p.mostTerms-p.terms, p.room()/bytesPerTerm/2)),
		Seed:            p.seed + uint64(p.rounds),
	}
	if p.rounds <= firstRounds {
		search.Tolerance = firstTolerance
	}
	found, going := search.Separate(p.team)
	if !going {
		return false
	}
	rows, going := rangeRows(p.index, slices.DeleteFunc(found, func(c ranges.Constraint) bool {
		return p.known[c.Extent]
	}), p.team)
	if !going {
		return false
	}
	for _, r := range rows {
		if !p.known[r.extent] {
			p.add(r)
		}
	}
	return true
}

func (p *Program) addCuts() bool {
	search := zerohalf.Search{
		Rows: p.inequalities(), Usable: make([]bool, len(p.rows)), Windows: p.windows,
		Between: p.evaluator.dearestBetween,
		Most:    leastCuts + len(p.Shares())/endsPerCut, Seed: p.seed + uint64(p.rounds),
	}
	for i := range p.rows {
		search.Usable[i] = p.rows[i].rank < highestRank
	}
	search.Matrix = p.fittingMatrix(merged(p.columns, p.last.cheap))
	if search.Matrix == nil {
		return p.team.Pace(0)
	}
	// The eliminations run side by side, and each holds about as much as the matrix.
	bytes := matrixBytes(search.Matrix)
	search.Eliminations = int(min(int64(tune.Eliminations), (p.memory-p.bytes()-matrixBytes(p.last.matrix))/bytes-1))
	if search.Eliminations < 1 {
		return true
	}
	cuts, going := search.Separate(p.team)
	for _, cut := range cuts {
		of := make([]*origin, len(cut.Of))
		for i, number := range cut.Of {
			of[i] = p.rows[number].origin
		}
		p.add(cutRow(cut.Row, of, cut.Flips))
	}
	return going
}
