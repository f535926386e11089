package growing

import "github.com/lzend/lzend/internal/index"

// The longest legal phrase that ends inside a long run of a short period. Each copy there has very many occurrences,
// and trying each end would take time for each symbol of the text.

const (
	longRun       = 128
	longestPeriod = 32
)

// run is a stretch with a period. It starts no earlier than the copy that stops at its end.
type run struct{ start, stop, period int32 }

// runBefore finds the long run in which the copy of the phrase from s to e stops.
func runBefore(x *index.Index, s, e int32) (r run, found bool) {
	stop := e - x.Explicit
	for period := int32(1); period <= longestPeriod && stop-s >= longRun; period++ {
		if x.CommonSuffix(stop-period, stop, longRun-period) == longRun-period {
			return run{max(s, stop-runLength(x, stop, period)), stop, period}, true
		}
	}
	return run{}, false
}

func runLength(x *index.Index, stop, period int32) int32 {
	return period + x.SharedSuffix(stop-period, stop)
}

// lastLegalWithin takes a run that starts where the phrase does. A copy that is shorter by whole periods is a suffix of
// the longer one, so only one period of ends need be asked about.
func (p *Parsing) lastLegalWithin(r run) int32 {
	longest := int32(1)
	for stop := r.stop; stop > r.stop-r.period; stop-- {
		e := stop + p.index.Explicit
		excess := max(0, e-r.start-p.Reach(e))
		longest = max(longest, e-r.start-(excess+r.period-1)/r.period*r.period)
		p.Work += workPerTry
	}
	return r.start + longest
}

// lastLegalInto takes a run that starts inside the phrase after s. A source then stops in a like run, exactly as far
// from its start as the copy does. So the ends in such runs name the only candidates. It returns 0 if no copy with
// longRun symbols of the run is legal, and gives up if trying each end would be quicker.
func (p *Parsing) lastLegalInto(s int32, r run) (e int32, decided bool) {
	x := p.index
	tries := r.stop - r.start
	for stop := r.stop; stop > r.stop-r.period && stop-r.start >= longRun; stop-- {
		for end := range p.Among(x.Find(stop, longRun)) {
			copyEnd := r.start + min(runLength(x, end, r.period), r.stop-r.start+1)
			if copyEnd <= r.stop && copyEnd+x.Explicit > e && p.Allow(s, copyEnd+x.Explicit) {
				e = copyEnd + x.Explicit
			}
			p.Work += 2 * workPerTry
			tries -= 2
			if tries < 0 {
				return 0, false
			}
		}
	}
	return e, true
}
