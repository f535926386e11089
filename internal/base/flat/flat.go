// Package flat has small helpers for the flat slices of hot loops.
package flat

import (
	"sort"

	"github.com/lzend/lzend/internal/base/memory"
)

// Count turns a condition into a number without a branch.
func Count(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}

// Resized returns a slice of some length with any contents.
func Resized[T comparable](slice []T, length int) []T {
	if cap(slice) < length {
		return memory.Large[T](length + length/8)[:length]
	}
	return slice[:length]
}

// Between returns the items, which are in order, whose position is from first to last.
func Between[T comparable](items []T, first, last int32, position func(T) int32) []T {
	from, to := PlacesBetween(items, first, last, position)
	return items[from:to]
}

// PlacesBetween returns the range of indexes of the items that Between returns.
func PlacesBetween[T comparable](items []T, first, last int32, position func(T) int32) (from, to int) {
	from = sort.Search(len(items), func(i int) bool { return position(items[i]) >= first })
	return from, from + sort.Search(len(items)-from, func(i int) bool { return position(items[from+i]) > last })
}
