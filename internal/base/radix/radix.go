// Package radix sorts long lists of pairs in linear time.
package radix

import (
	"math/bits"
	"slices"
)

const (
	digitBits = 11
	// Below this length, counting digits costs more than comparing.
	short = 1 << 9
)

// Pair packs two numbers that are not negative.
func Pair(high, low int32) uint64 { return uint64(high)<<32 | uint64(low) }

// High is the first number of a pair.
func High(pair uint64) int32 { return int32(pair >> 32) }

// Low is the second number of a pair.
func Low(pair uint64) int32 { return int32(pair) }

// SortByHigh returns the pairs in the order of their first numbers, in their own memory or in that
// of spare, which may be too short.
func SortByHigh(pairs, spare []uint64) []uint64 {
	if len(pairs) < short {
		slices.Sort(pairs)
		return pairs
	}
	spare = slices.Grow(spare[:0], len(pairs))[:len(pairs)]
	least := High(slices.Min(pairs))
	width := bits.Len32(uint32(High(slices.Max(pairs)) - least))
	for shift := 0; shift < width; shift += digitBits {
		var places [1 << digitBits]int
		digit := func(pair uint64) int32 { return (High(pair) - least) >> shift & (1<<digitBits - 1) }
		for _, pair := range pairs {
			places[digit(pair)]++
		}
		total := 0
		for d, count := range places {
			places[d] = total
			total += count
		}
		for _, pair := range pairs {
			spare[places[digit(pair)]] = pair
			places[digit(pair)]++
		}
		pairs, spare = spare, pairs
	}
	return pairs
}
