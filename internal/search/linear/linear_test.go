package linear

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/zerohalf"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	testrows "github.com/lzend/lzend/internal/testenv/rows"
	"github.com/lzend/lzend/parsing"
)

func start(c testenv.Case, prices *check.Prices) *Program {
	start := Start{Prices: prices, Parsing: growing.Greedy(c.Index), Memory: 1 << 40}
	return New(c.Index, start, pace.Func(pace.Unlimited))
}

// advance makes rounds, and calls a function after each.
func advance(p *Program, rounds int, after func()) {
	greedy := growing.Greedy(p.index)
	for p.rounds < rounds && p.Strengthen() && p.Solve(greedy) {
		after()
	}
}

func randomCase(t *testing.T, seed uint64, length int, variant parsing.Variant) testenv.Case {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	text := make([]byte, length)
	for i := range text {
		text[i] = "ab"[random.IntN(2)]
	}
	return testenv.NewCase(t, string(text), variant)
}

// leastSum is the least that the phrases of a parsing add up to in a row. It tries every parsing.
func leastSum(c testenv.Case, row matrix.Row) int32 {
	n := len(c.Text)
	explicit := c.Variant.Explicit()
	sources := make([][64]uint64, n)
	numbers := make([][64]int32, n)
	for s := range n {
		for e := s + 1; e <= n; e++ {
			for j := range s + 1 {
				if e == s+1 || strings.HasSuffix(c.Text[:j], c.Text[s:e-explicit]) {
					sources[s][e] |= 1 << j
				}
			}
			numbers[s][e] = testrows.Coefficient(row, int32(s), int32(e))
		}
	}
	var from func(s int, ends uint64) int32
	from = func(s int, ends uint64) int32 {
		if s == n {
			return 0
		}
		least := int32(1 << 30)
		for e := s + 1; e <= n && sources[s][e] != 0; e++ {
			if sources[s][e]&ends != 0 {
				least = min(least, numbers[s][e]+from(e, ends|1<<e))
			}
		}
		return least
	}
	return from(0, 1)
}

func TestEveryRowOfTheSearchHoldsForEveryParsing(t *testing.T) {
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		cuts := 0
		tight := 0
		for seed := uint64(0); cuts < 300; seed++ {
			require.Less(t, seed, uint64(20_000), "too few cuts")
			c := randomCase(t, seed, 24, variant)
			p := start(c, &check.Prices{})
			seen := map[*origin]bool{}
			advance(p, 12, func() {
				for _, r := range p.rows {
					if seen[r.origin] || r.rank == 0 && seed >= 5 {
						continue
					}
					seen[r.origin] = true
					least := leastSum(c, r.Row)
					require.GreaterOrEqual(t, least, r.Floor, "%s, %s", c.Text, variant)
					cuts += int(min(r.rank, 1))
					if least == r.Floor && r.rank > 0 {
						tight++
					}
				}
			})
		}
		require.Positive(t, tight)
	}
}

func TestCutsOfAnyRowsAndFlipsHoldForEveryParsing(t *testing.T) {
	rounded := 0
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.NewCase(t, "ab"+oracle.Repetitive(14).Draw(t, "text"), testenv.Variants().Draw(t, "variant"))
		p := start(c, &check.Prices{})
		advance(p, 4, func() {})
		rows := p.inequalities()
		for range 4 {
			of := slices.DeleteFunc(slices.Clone(rows), func(matrix.Row) bool {
				return rapid.Bool().Draw(t, "left out")
			})
			flips := rapid.SliceOfNDistinct(rapid.Int32Range(1, c.Index.N), 0, min(4, len(c.Text)), rapid.ID).Draw(t,
				"flips")
			slices.Sort(flips)
			cut, _ := zerohalf.Derive(of, flips, p.windows, c.Index.N, pace.Unlimited)
			require.GreaterOrEqual(t, leastSum(c, cut), cut.Floor)
			rounded += len(flips) % 2 * len(of)
			rows = append(rows, cut)
		}
	})
	require.Greater(t, rounded, 300)
}

func TestAProgramGoesOnFromItsStoredCuts(t *testing.T) {
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		c := randomCase(t, 1, 1500, variant)
		p := start(c, &check.Prices{})
		advance(p, 30, func() {})
		prices := p.Prices()
		require.NotEmpty(t, prices.Cuts)
		require.Equal(t, p.Cost(), start(c, prices).Cost())
		prices.Cuts = nil
		require.Less(t, start(c, prices).Cost(), p.Cost())
	}
}

func TestTheBoundIsNeverAboveTheOptimum(t *testing.T) {
	raised := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.NewCase(t, "ab"+oracle.Repetitive(30).Draw(t, "text"), testenv.Variants().Draw(t, "variant"))
		p := start(c, &check.Prices{})
		optimum := c.Optimum()
		advance(p, 16, func() { require.LessOrEqual(t, p.Cost().Phrases(), optimum) })
		raised += p.Cost().Phrases() - c.Index.Floor()
	})
	require.Greater(t, raised, 20)
}
