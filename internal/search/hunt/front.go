package hunt

import (
	"slices"
	"sort"
)

// Mark is a ratio at a length.
type Mark struct {
	Length int
	Ratio
}

// Front lists records by rising length and ratio. A record is the first entry with the best ratio for its length, if no
// shorter one has reached that ratio.
type Front[T interface{ Marked() Mark }] []T

// Marked lets a type that embeds a mark be an entry of a front.
func (m Mark) Marked() Mark { return m }

func (f Front[T]) firstLonger(length int) int {
	return sort.Search(len(f), func(i int) bool { return f[i].Marked().Length > length })
}

// UpTo returns the best ratio up to a length.
func (f Front[T]) UpTo(length int) Ratio {
	if longer := f.firstLonger(length); longer > 0 {
		return f[longer-1].Marked().Ratio
	}
	return Ratio{}
}

// Admits reports whether a mark would be a record.
func (f Front[T]) Admits(mark Mark) bool { return mark.Exceeds(f.UpTo(mark.Length)) }

// Offer adds an entry if it is a record, and drops those that it beats.
func (f *Front[T]) Offer(entry T) bool {
	mark := entry.Marked()
	if !f.Admits(mark) {
		return false
	}
	from := f.firstLonger(mark.Length - 1)
	to := from
	for to < len(*f) && !(*f)[to].Marked().Exceeds(mark.Ratio) {
		to++
	}
	*f = slices.Replace(*f, from, to, entry)
	return true
}

// FirstAbove returns the place of the shortest record whose ratio is above a number, or the front's size.
func (f Front[T]) FirstAbove(number float64) int {
	return sort.Search(len(f), func(i int) bool { return f[i].Marked().Value() > number })
}
