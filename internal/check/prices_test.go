package check

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
)

func everyRange(length, explicit int32) (ranges []Range) {
	for s := range length - 1 {
		for a := s + 2 - explicit; a <= length-explicit; a++ {
			for b := a; b <= length-explicit; b++ {
				ranges = append(ranges, Range{s, a, b, 1, false}, Range{s, a, b, 1, true})
			}
		}
	}
	return ranges
}

func paidBy(ends []int32, r rectangle) (paid int32) {
	s := int32(0)
	for _, e := range ends {
		if r.firstStart <= s && s <= r.lastStart && r.firstEnd <= e && e <= r.lastEnd {
			paid += r.amount
		}
		s = e
	}
	return paid
}

func TestNoParsingPaysMoreThanItEarnsFromARangeOrStair(t *testing.T) {
	stairsPaid := 0
	testenv.Check(t, 120, func(t *rapid.T) {
		text := "aa" + oracle.Repetitive(11).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		problem := Problem{Variant: string(variant), Length: int32(len(text))}
		f, err := newFinder(Text{Problem: problem, Bytes: []byte(text)})
		require.NoError(t, err)
		parsings := oracle.Parsings(text, variant.Explicit())
		for _, r := range everyRange(problem.Length, problem.explicit()) {
			g, err := newGraph(context.Background(), &Certificate{Problem: problem, Prices: Prices{Ranges: []Range{r}}},
				f)
			require.NoError(t, err)
			for _, ends := range parsings {
				balance := int32(0)
				for _, q := range allRectangles(g) {
					paid := paidBy(ends, q)
					balance += paid
					if paid > 0 && q.firstEnd > r.A+problem.explicit() {
						stairsPaid++
					}
				}
				if balance > 0 {
					t.Fatalf("%v violates %+v", ends, r)
				}
			}
		}
	})
	require.Greater(t, stairsPaid, 1000)
}
