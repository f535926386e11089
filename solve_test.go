package lzend_test

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/search/board"
	certifying "github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

const example = "aacbbbbaababbabbba"

func prove(t require.TestingT, text *parsing.Text, options lzend.Options) *lzend.Result {
	options.Timeout = 2 * time.Minute // only so that a hang fails with a message
	result, err := lzend.Solve(context.Background(), text, options)
	require.NoError(t, err)
	require.Equal(t, lzend.Optimal, result.Status)
	require.Equal(t, lzend.ProofStop, result.StoppedBy)
	require.NoError(t, result.Verify(text))
	return result
}

func generate(t *testing.T, family string, size int) *parsing.Text {
	t.Helper()
	data, err := families.Generate(family, families.Parameters{Size: size, Alphabet: 2})
	require.NoError(t, err)
	return testenv.Text(t, string(data))
}

func TestSolveMatchesExhaustiveSearch(t *testing.T) {
	testenv.Check(t, 400, func(t *rapid.T) {
		text := oracle.Texts(32).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		optimum := oracle.Optimum(text, variant.Explicit())
		require.Equal(t, optimum, prove(t, testenv.Text(t, text), lzend.Options{Variant: variant}).Size)
		for atMost, want := range map[int]lzend.Verdict{optimum: lzend.Yes, optimum - 1: lzend.No} {
			result, err := lzend.Solve(t.Context(), testenv.Text(t, text),
				lzend.Options{Variant: variant, AtMost: &atMost})
			require.NoError(t, err)
			require.Equal(t, want, result.Verdict)
		}
	})
}

// These texts are too long for exhaustive search. Only those count that branching does not settle, so the whole
// portfolio runs.
func TestThePortfolioAgreesWithTheSolverAlone(t *testing.T) {
	testenv.Check(t, 60, func(t *rapid.T) {
		data, err := families.Generate(families.Random, families.Parameters{
			Size: rapid.IntRange(150, 300).Draw(t, "length"), Alphabet: rapid.IntRange(3, 5).Draw(t, "letters"),
			Seed: rapid.Uint64().Draw(t, "seed"),
		})
		require.NoError(t, err)
		text := testenv.Text(t, string(data)+oracle.Texts(100).Draw(t, "tail"))
		variant := testenv.Variants().Draw(t, "variant")
		result := prove(t, text, lzend.Options{Variant: variant, Jobs: rapid.IntRange(1, 6).Draw(t, "jobs")})
		if result.LowerBoundBy == certifying.ByFloor || result.LowerBoundBy == board.ByBranching {
			t.Skip("no worker had to prove it")
		}
		require.Equal(t, prove(t, text,
			lzend.Options{Variant: variant, Solvers: []runners.Solver{runners.Builtin()}}).Size, result.Size)
	})
}

func TestOneJobIsRepeatable(t *testing.T) {
	text := generate(t, families.Random, 300)
	first := prove(t, text, lzend.Options{Jobs: 1, Seed: 7})
	assert.Equal(t, first, prove(t, text, lzend.Options{Jobs: 1, Seed: 7}))
}

func TestStoppingGivesAnHonestInterval(t *testing.T) {
	text := generate(t, families.Random, 5000)
	for _, solvers := range [][]runners.Solver{nil, {runners.Builtin()}} {
		ctx, cancel := context.WithCancel(t.Context())
		floor, err := lzend.Greedy(ctx, text, parsing.End)
		require.NoError(t, err)
		result, err := lzend.Solve(ctx, text, lzend.Options{Solvers: solvers, Progress: func(p lzend.Progress) {
			if p.By != floor.LowerBoundBy {
				cancel()
			}
		}})
		cancel()
		require.NoError(t, err)
		assert.Equal(t, lzend.Feasible, result.Status)
		assert.Empty(t, result.Proof)
		assert.Equal(t, lzend.SignalStop, result.StoppedBy)
		assert.Less(t, result.LowerBound, result.Size)
		require.NoError(t, result.Verify(text))
	}
}

func TestATimeLimitWaitsForTheGreedyParsing(t *testing.T) {
	var shares []float64
	result, err := lzend.Solve(t.Context(), generate(t, families.Random, 300_000), lzend.Options{
		Timeout: 1, Grace: 1, Indexing: func(share float64) { shares = append(shares, share) },
	})
	require.NoError(t, err)
	assert.Equal(t, lzend.TimeStop, result.StoppedBy)
	assert.Equal(t, result.Greedy, result.Size)
	assert.IsIncreasing(t, shares)
	assert.InDelta(t, 1, shares[len(shares)-1], 0)
}

func TestATextThatCannotFitIsRefused(t *testing.T) {
	_, err := lzend.Solve(t.Context(), generate(t, families.Random, 300_000), lzend.Options{Memory: 2 << 20})
	require.ErrorContains(t, err, "needs about 17 MiB")
	require.ErrorIs(t, err, parsing.ErrTooLong)
}

func TestTheCallersHeapDoesNotCount(t *testing.T) {
	ballast := make([]byte, 200<<20)
	result, err := lzend.Solve(t.Context(), generate(t, families.Random, 20_000),
		lzend.Options{Memory: 100 << 20, Gap: 14})
	require.NoError(t, err)
	assert.Equal(t, lzend.GapStop, result.StoppedBy)
	runtime.KeepAlive(ballast)
}

func TestASearchStopsWithinItsGap(t *testing.T) {
	text := generate(t, families.Random, 5000)
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		result, err := lzend.Solve(t.Context(), text, lzend.Options{Variant: variant, Gap: 12})
		require.NoError(t, err)
		assert.Equal(t, lzend.GapStop, result.StoppedBy)
		assert.Equal(t, lzend.Feasible, result.Status)
		assert.LessOrEqual(t, 100*result.Size, 112*result.LowerBound)
	}
	_, err := lzend.Solve(t.Context(), text, lzend.Options{Gap: -1})
	require.ErrorContains(t, err, "at least 0")
}

func TestTheLowerBoundFamily(t *testing.T) {
	for k := 1; k <= 6; k++ {
		result := prove(t, generate(t, families.LowerBound, k), lzend.Options{})
		sum := 2<<k - 2
		assert.Equal(t, []int{2*sum + k + 5, sum + k + 6}, []int{result.Greedy, result.Size})
	}
}

func TestRepetitiveWords(t *testing.T) {
	assert.Equal(t, 21, prove(t, testenv.Text(t, strings.Repeat("a", 1<<20)), lzend.Options{}).Size)
	assert.Equal(t, 21, prove(t, generate(t, "fibonacci", 17711), lzend.Options{}).Size)
	assert.Equal(t, 38, prove(t, generate(t, "paper-folding", 16384), lzend.Options{}).Size)
	assert.Equal(t, 36, prove(t, generate(t, "thue-morse", 262144), lzend.Options{}).Size)
}

var namedGraphs = map[string]int{"triangle": 107, "cycle5": 178, "k4": 187, "k33": 279, "petersen": 466}

func reduce(t *testing.T, file string) *parsing.Text {
	t.Helper()
	graph, err := families.ReadGraph(strings.NewReader(file), families.GraphOptions{})
	require.NoError(t, err)
	tokens, err := graph.Reduce()
	require.NoError(t, err)
	text, err := parsing.NewText(tokens, parsing.Tokens)
	require.NoError(t, err)
	return text
}

func TestTheReductionOnNamedGraphs(t *testing.T) {
	for name, want := range namedGraphs {
		assert.Equal(t, want,
			prove(t, reduce(t, testenv.Contents(t, "testdata/graphs", name+".col")), lzend.Options{}).Size, name)
	}
}

func TestTheReductionOnRandomGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 25 {
		n := 3 + random.IntN(7)
		var file strings.Builder
		var edges []uint
		for u := range n {
			for v := range u {
				if u == v+1 || u-v == n-1 || random.IntN(3) == 0 {
					edges = append(edges, 1<<u|1<<v)
					fmt.Fprintln(&file, u, v)
				}
			}
		}
		cover := n
	subsets:
		for subset := range uint(1) << n {
			for _, edge := range edges {
				if edge&subset == 0 {
					continue subsets
				}
			}
			cover = min(cover, bits.OnesCount(subset))
		}
		assert.Equal(t, 13*n+22*len(edges)+cover, prove(t, reduce(t, file.String()), lzend.Options{}).Size,
			file.String())
	}
}

func ExampleSolve() {
	text, _ := parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes)
	result, _ := lzend.Solve(context.Background(), text, lzend.Options{Timeout: time.Minute})
	fmt.Println(result.Status, result.Size, "greedy", result.Greedy)
	// Output: optimal 11 greedy 12
}
