package portfolio

import (
	"sync"
	"time"

	"github.com/lzend/lzend/internal/search/tune"
)

// While many phrases are in doubt, the cores go to the side of the interval that moves faster for its work.

const (
	evenSides = 0.5
	// The first seconds are the parser's in any case, since its gains show soonest.
	headStart = 2 * time.Second
	// With fewer phrases the linear program soon takes over, and needs both sides.
	leastBalancedPhrases = 10_000
)

// side is one of the two bounds.
type side int

const (
	lowerSide side = iota
	upperSide
)

// gain is how far a side has come after some work.
type gain struct {
	work    int64
	phrases float64
}

// balance is safe for concurrent use.
type balance struct {
	mutex    sync.Mutex
	gains    [2][]gain // by side
	misled   bool      // the bound's steps are, so that its gains are yet to show
	held     float64   // the parser's part from now on, or 0
	evenFrom time.Time // the end of the head start; zero where the clock must have no say
}

func (b *balance) record(of side, latest gain) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.gains[of] = append(b.gains[of], latest)
	for len(b.gains[of]) > 2 && 2*b.gains[of][1].work <= latest.work {
		b.gains[of] = b.gains[of][1:]
	}
}

func (b *balance) setMisled(misled bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.misled = misled
}

// retire makes the sides even for good.
func (b *balance) retire() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.held = evenSides
}

// hold lets the bound keep its part, and at least half, so that its last work can be timed.
func (b *balance) hold() {
	part := b.part(upperSide)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.held = min(part, evenSides)
}

// rate is the gain for each unit of work, over about the later half of it.
func rate(gains []gain) float64 {
	first, last := gains[0], gains[len(gains)-1]
	return (last.phrases - first.phrases + 1) / float64(last.work-first.work+1)
}

// part is that of the cores which a side should have. The parsing comes first, since its first gains are the largest.
func (b *balance) part(of side) float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	var upper float64
	switch lower := b.gains[lowerSide]; {
	case b.held > 0:
		upper = b.held
	case len(b.gains[upperSide]) == 0 || time.Now().Before(b.evenFrom):
		upper = 1 - tune.LeastSide
	case len(lower) < 2 || len(b.gains[upperSide]) < 2:
		upper = evenSides
	default:
		own := rate(b.gains[upperSide])
		upper = min(max(own/(own+rate(lower)), tune.LeastSide), 1-tune.LeastSide)
		if b.misled {
			upper = min(upper, evenSides)
		}
	}
	if of == upperSide {
		return upper
	}
	return 1 - upper
}
