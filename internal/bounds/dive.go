package bounds

// Diving rounds the fractional optimum. The prices keep moving, while each end is pulled ever
// harder towards the side of one half on which its share lies. The paths settle on a parsing
// with few illegal phrases, and those are split.

const (
	diveStep   = 0.02
	diveMemory = 30
	finalPull  = 1.0
)

// Dive returns the ends of a legal parsing, or nil if it was stopped. Call it after Ascend, whose
// prices it puts back.
func (l *Lagrangian) Dive(steps int) []int32 {
	prices := make([]int32, len(l.links))
	for k, c := range l.links {
		prices[k] = c.price
	}
	for i := range steps {
		if _, finished := l.step(diveStep, finalPull*float32(i+1)/float32(steps), min(diveMemory, 2+steps/8)); !finished {
			return nil
		}
	}
	for k, price := range prices {
		l.links[k].price, l.links[k].trend = price, 0
	}
	var ends []int32
	for e := int32(1); e <= l.index.N; e++ {
		if l.shares[e] > 0.5 || e == l.index.N {
			ends = append(ends, e)
		}
	}
	return l.index.Repair(ends)
}
