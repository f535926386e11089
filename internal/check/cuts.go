package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sort"
)

// Zero-half cuts. A row gives each phrase a whole number, and says that those of a parsing add up to
// at least its floor. That of a range gives its supplies 1 and its demand -1, and its floor is 0. A flip
// is a row too: every parsing has exactly one phrase that reaches it from before.
//
// A cut adds up rows and odd flips, and takes away even flips. It then halves each number and the floor,
// and rounds up. That holds for every parsing, whose sum is whole. Numbers are right only for phrases
// that the windows allow, and a parsing has no others.

const (
	// A cut may give a phrase at most this number, and have at most this floor.
	largestNumber = 1 << 20
	// mostCutSteps bounds the time of deriving all cuts.
	mostCutSteps = 1 << 33
)

// row gives its numbers to rectangles of phrases, as their amounts.
type row struct {
	rectangles []rectangle
	floor      int64
}

// pricedCuts is what all cuts add to the graph. A path pays each cut's price for each unit of its
// floor, and earns it for each unit of its phrases' numbers.
type pricedCuts struct {
	toll       int64
	rectangles []rectangle
}

type deriver struct {
	*Certificate
	finder      *finder
	stops       [][]int32
	byStart     []WindowLine // each with the least E of it and all later ones
	cuts        []row
	held, steps int64
}

// deriveCuts derives all cuts. It is given the stops of each range.
func deriveCuts(ctx context.Context, c *Certificate, f *finder, stops [][]int32) (priced pricedCuts, err error) {
	if len(c.Cuts) == 0 {
		return priced, nil
	}
	d := &deriver{Certificate: c, finder: f, stops: stops, byStart: windowsByStart(c.Windows)}
	for i, cut := range c.Cuts {
		derived, err := d.derive(ctx, cut)
		if err == nil {
			err = priced.add(derived, int64(cut.Price))
		}
		if err != nil {
			return priced, fmt.Errorf("row %d, a cut: %w", len(c.Ranges)+i+1, err)
		}
		d.cuts = append(d.cuts, derived)
	}
	return priced, nil
}

func windowsByStart(windows []WindowLine) []WindowLine {
	sorted := slices.SortedFunc(slices.Values(windows), func(a, b WindowLine) int { return cmp.Compare(a.S, b.S) })
	for i := len(sorted) - 2; i >= 0; i-- {
		sorted[i].E = min(sorted[i].E, sorted[i+1].E)
	}
	return sorted
}

func magnitude(number int64) int64 { return max(number, -number) }

func halfUp(number int64) int64 { return (number + 1) >> 1 }

func (p *pricedCuts) add(cut row, price int64) error {
	largest := magnitude(cut.floor)
	for _, r := range cut.rectangles {
		largest = max(largest, magnitude(int64(r.amount)))
	}
	if largest*price > highestPrice {
		return fmt.Errorf("its price times its number %d is above the limit of %d", largest, highestPrice)
	}
	if price == 0 {
		return nil
	}
	p.toll += price * cut.floor
	for _, r := range cut.rectangles {
		r.amount *= -int32(price)
		p.rectangles = append(p.rectangles, r)
	}
	return nil
}

func (d *deriver) derive(ctx context.Context, cut Cut) (row, error) {
	var sum row
	for _, number := range cut.Rows {
		d.addRow(&sum, int(number)-1)
	}
	for i, position := range cut.Flips {
		sign := int32(1 - i%2*2)
		sum.rectangles = append(sum.rectangles, rectangle{0, position - 1, position, d.lastEndAcross(position), sign})
		sum.floor += int64(sign)
	}
	return d.halve(ctx, sum)
}

func (d *deriver) addRow(sum *row, place int) {
	if place >= len(d.Ranges) {
		earlier := d.cuts[place-len(d.Ranges)]
		sum.rectangles = append(sum.rectangles, earlier.rectangles...)
		sum.floor += earlier.floor
		return
	}
	r := d.Ranges[place]
	r.Price = -1 // which the demand pays, and supplies earn
	stops := d.stops[place]
	sum.rectangles = r.appendSupplies(r.appendDemand(sum.rectangles, d.finder, stops), d.finder, stops, 0, len(stops))
}

// lastEndAcross is the furthest that the windows let a phrase go from before a position.
func (d *deriver) lastEndAcross(position int32) int32 {
	at := sort.Search(len(d.byStart), func(i int) bool { return d.byStart[i].S >= position-1 })
	if at == len(d.byStart) {
		return d.Length
	}
	return d.byStart[at].E - 1
}

// halve goes through the bands of ends within which no rectangle begins or stops.
func (d *deriver) halve(ctx context.Context, sum row) (row, error) {
	half := row{floor: halfUp(sum.floor)}
	if err := checkNumber(half.floor); err != nil {
		return half, err
	}
	var edges []int32
	for _, r := range sum.rectangles {
		edges = append(edges, r.firstEnd, r.lastEnd+1)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	waiting := sum.rectangles
	slices.SortFunc(waiting, func(a, b rectangle) int { return cmp.Compare(a.firstEnd, b.firstEnd) })
	var open []rectangle
	for i := 1; i < len(edges); i++ {
		open = slices.DeleteFunc(open, func(r rectangle) bool { return r.lastEnd < edges[i-1] })
		for ; len(waiting) > 0 && waiting[0].firstEnd == edges[i-1]; waiting = waiting[1:] {
			open = append(open, waiting[0])
		}
		before := len(half.rectangles)
		if err := half.addBand(open, edges[i-1], edges[i]-1); err != nil {
			return half, err
		}
		if err := cmp.Or(d.spend(len(open), len(half.rectangles)-before), ctx.Err()); err != nil {
			return half, err
		}
	}
	return half, nil
}

// addBand takes the rectangles that span the ends from first to last, and adds half their sum.
func (r *row) addBand(open []rectangle, first, last int32) error {
	type step struct{ start, amount int32 }
	steps := make([]step, 0, 2*len(open))
	for _, part := range open {
		steps = append(steps, step{part.firstStart, part.amount}, step{part.lastStart + 1, -part.amount})
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.start, b.start) })
	sum := int64(0)
	for i := 1; i < len(steps); i++ {
		sum += int64(steps[i-1].amount)
		if half := halfUp(sum); half != 0 && steps[i-1].start < steps[i].start {
			if err := checkNumber(half); err != nil {
				return err
			}
			r.rectangles = append(r.rectangles,
				rectangle{steps[i-1].start, steps[i].start - 1, first, last, int32(half)})
		}
	}
	return nil
}

func checkNumber(number int64) error {
	if magnitude(number) > largestNumber {
		return fmt.Errorf("it has the number %d, and the limit is %d", number, largestNumber)
	}
	return nil
}

func (d *deriver) spend(steps, rectangles int) error {
	d.steps += int64(steps)
	d.held += int64(rectangles)
	if d.steps > mostCutSteps {
		return fmt.Errorf("deriving the cuts takes more than the limit of %d steps", int64(mostCutSteps))
	}
	return allowItems(d.held, int64(rectangles), bytesPerRectangle)
}
