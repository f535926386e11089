package linear

import (
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/zerohalf"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// stored lists the rows that have a price, and those that their cuts come from.
func (p *pool) stored(windows paths.Windows) *check.Prices {
	var plain, cuts []*origin
	numbers := map[*origin]int32{}
	paid := map[*origin]int32{}
	var list func(o *origin)
	list = func(o *origin) {
		if _, listed := numbers[o]; listed {
			return
		}
		numbers[o] = 0
		for _, part := range o.of {
			list(part)
		}
		if o.rank == 0 {
			plain = append(plain, o)
		} else {
			cuts = append(cuts, o)
		}
	}
	for i := range p.rows {
		if r := &p.rows[i]; r.paid() > 0 {
			paid[r.origin] = r.paid()
			list(r.origin)
		}
	}
	prices := &check.Prices{Windows: windows.Stored()}
	for i, o := range plain {
		numbers[o] = int32(i + 1)
		prices.Ranges = append(prices.Ranges, o.extent.Stored(paid[o]))
	}
	for i, o := range cuts {
		numbers[o] = int32(len(plain) + i + 1)
		cut := check.Cut{Price: paid[o], Flips: o.flips}
		for _, part := range o.of {
			cut.Rows = append(cut.Rows, numbers[part])
		}
		slices.Sort(cut.Rows)
		prices.Cuts = append(prices.Cuts, cut)
	}
	return prices
}

// storedColumns lists the columns, which spares a resumed program the many rounds in which it would find them again. It
// leaves out those that are becoming idle, or a series of short runs would never drop any.
func storedColumns(columns []matrix.Column) []check.Phrase {
	columns = where(columns, func(c matrix.Column) bool { return c.Idle <= 1 })
	phrases := make([]check.Phrase, len(columns))
	for j, c := range columns {
		phrases[j] = check.Phrase{S: c.Start, E: c.End, Share: int32(min(max(c.Share, 0), 1) * check.Unit)}
	}
	return phrases
}

func restoredColumns(phrases []check.Phrase) []matrix.Column {
	columns := make([]matrix.Column, len(phrases))
	for j, phrase := range phrases {
		columns[j] = matrix.Column{Start: phrase.S, End: phrase.E, Share: float32(phrase.Share) / check.Unit}
	}
	return columns
}

// restore undoes stored. It returns false if it was stopped.
func (p *Program) restore(prices *check.Prices) bool {
	constraints := make([]ranges.Constraint, len(prices.Ranges))
	for i, stored := range prices.Ranges {
		constraints[i] = ranges.FromStored(p.index, stored)
	}
	rows, going := rangeRows(p.index, constraints, p.team)
	for i, stored := range prices.Ranges {
		rows[i].price = float32(stored.Price) / paths.Unit
	}
	for _, stored := range prices.Cuts {
		if !going {
			return false
		}
		var inequalities []matrix.Row
		var of []*origin
		for _, number := range stored.Rows {
			inequalities = append(inequalities, rows[number-1].Row)
			of = append(of, rows[number-1].origin)
		}
		var derived matrix.Row
		derived, going = zerohalf.Derive(inequalities, stored.Flips, p.windows, p.index.N, p.team.Pace)
		cut := cutRow(derived, of, stored.Flips)
		cut.price = float32(stored.Price) / paths.Unit
		rows = append(rows, cut)
	}
	if !going {
		return false
	}
	for _, r := range rows {
		r.price = min(r.price, r.highestPrice())
		if r.price > 0 {
			p.add(r)
		}
	}
	return true
}
