package portfolio

const (
	// A way that gains nothing still gets this part of the work.
	leastPart = 0.1
	// One whose parsings are too large to be merged gets this.
	hopelessPart = 0.02
)

// way is one to a better parsing, and what it has brought. Work goes to the way that has lately gained most.
type way struct {
	// take makes a turn, and reports whether what it found was good enough to be of use.
	take             func(*guide) (useful bool)
	turns, fruitless int
	gain, work       float64 // of late: each turn halves what went before
	charged          float64 // all its work, each turn's over the part that it was then due
}

// turn is what one has taken and brought.
type turn struct {
	gain, work float64
	useful     bool
}

func (w *way) yield() float64 { return (w.gain + 0.1) / (w.work + 1) }

// book takes a turn that was won among some ways. One that has not been tried counts as equally good.
func (w *way) book(latest turn, among []*way) {
	w.turns++
	w.fruitless++
	if latest.gain > 0 {
		w.fruitless = 0
	}
	if len(among) == 1 {
		return
	}
	w.gain = w.gain/2 + latest.gain
	w.work = w.work/2 + latest.work
	total := 0.0
	for _, other := range among {
		if other.work == 0 {
			other = w
		}
		total += other.yield()
	}
	part := max(leastPart, w.yield()/total)
	if !latest.useful {
		part = hopelessPart
	}
	w.charged += latest.work / part
}
