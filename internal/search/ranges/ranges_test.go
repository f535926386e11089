package ranges_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
)

func everyConstraint(x *index.Index) (constraints []ranges.Constraint) {
	for s := range x.N {
		for a := s + x.ShortestCopy(); a+x.Explicit <= x.N; a++ {
			for b := a; b+x.Explicit <= x.N; b++ {
				c := ranges.New(x, ranges.Extent{S: s, A: a, B: b})
				constraints = append(constraints, c, c.AsStair(x, b))
			}
		}
	}
	return slices.Compact(constraints)
}

func TestEveryParsingSatisfiesEveryConstraint(t *testing.T) {
	demands := 0
	ofStairs := 0
	testenv.Check(t, 150, func(t *rapid.T) {
		drawn := testenv.DrawCase(t, 13)
		text := drawn.Text
		x := drawn.Index
		parsings := oracle.Parsings(text, int(x.Explicit))
		for _, c := range everyConstraint(x) {
			rectangles := c.Rectangles(x, 0)
			for _, ends := range parsings {
				var hits [2]int32
				s := int32(0)
				for _, e := range ends {
					for _, r := range rectangles {
						hits[r.Account] += flat.Count(r.Holds(s, e))
					}
					s = e
				}
				demands += int(hits[0])
				ofStairs += int(hits[0] * flat.Count(c.Rise > 0))
				if hits[0] > hits[1] {
					t.Fatalf("%v violates %+v", ends, c)
				}
			}
		}
	})
	require.Positive(t, demands)
	require.Greater(t, ofStairs, 1000)
}

func TestASupplyIsFoundByWhereItsRangeStarts(t *testing.T) {
	testenv.Check(t, 60, func(t *rapid.T) {
		x := testenv.DrawCase(t, 25).Index
		for _, c := range everyConstraint(x) {
			for place, j := range c.Stops(x, nil) {
				s := c.SupplyAt(x, j, place, 0)
				require.Equal(t, s, c.SupplyFrom(x, s.First, 0))
			}
		}
	})
}
