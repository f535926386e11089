package portfolio

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func newBoard(t require.TestingT, text string, variant parsing.Variant) *board.Board {
	b, err := board.New(context.Background(), testenv.Text(t, text), variant, index.Options{})
	require.NoError(t, err)
	return b
}

func TestTheSameEffortGivesTheSameBounds(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 2000, Alphabet: 2})
	require.NoError(t, err)
	spend := func() board.Standing {
		standing, err := Spend(t.Context(), solving.WithEffort(150).On(newBoard(t, string(text), parsing.End)))
		require.NoError(t, err)
		return standing
	}
	first := spend()
	assert.Equal(t, certify.ByLagrangian, first.Lower.By)
	assert.False(t, first.Optimal())
	assert.Equal(t, first, spend())
}

func TestPricesCloseTheLastPhraseOfAHistory(t *testing.T) {
	text, err := textfile.ReadFile(testenv.Shared(t, "collections/edits-46k.xz"), parsing.MaxBytes)
	require.NoError(t, err)
	standing, err := Spend(t.Context(), solving.WithEffort(2000).On(newBoard(t, string(text), parsing.End)))
	require.NoError(t, err)
	assert.Equal(t, 680, standing.Lower.Value)
}

func TestAContradictionStopsTheSearch(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 20_000, Alphabet: 2})
	require.NoError(t, err)
	b := newBoard(t, string(text), parsing.End)
	plan := solving.WithEffort(1_000_000)
	reports := 0
	plan.Progress = func(int, int, string) {
		reports++
		if reports == 2 {
			go b.PostExhausted(len(text))
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only so that a hang fails
	defer cancel()
	standing, err := Spend(ctx, plan.On(b))
	require.NoError(t, ctx.Err())
	require.ErrorContains(t, err, "internal error")
	assert.Equal(t, b.Index.Floor(), standing.Lower.Value)
}

func TestShortRunsGoOnFromEachOther(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 1500, Alphabet: 6})
	require.NoError(t, err)
	dir := t.TempDir()
	seen := map[string]bool{}
	var standing board.Standing
	for range 8 {
		b := newBoard(t, string(text), parsing.KN)
		plan := solving.WithEffort(150)
		folder, err := certify.Open(dir, b.Text, b.Variant, nil)
		require.NoError(t, err)
		b.Certify(folder)
		plan.MaxLiterals = 1 // no solver
		search := plan.On(b)
		require.NoError(t, search.ResumeCertificate(t.Context()))
		state := fmt.Sprint(search.Resumed)
		require.False(t, seen[state], "this run starts where an earlier one did")
		seen[state] = true

		_, err = Spend(t.Context(), search)
		require.NoError(t, err)
		standing, err = b.SavedStanding()
		require.NoError(t, err)
		folder.Close()
	}
	assert.Equal(t, certify.ByCuts, standing.Lower.By)
}

func TestAResumedProgramGoesOnFromItsColumns(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 1500, Alphabet: 6})
	require.NoError(t, err)
	dir := t.TempDir()
	var best []int32
	run := func(effort int) (*solving.Search, string) {
		b := newBoard(t, string(text), parsing.KN)
		if best != nil {
			b.Offer(best, board.ByResuming)
		}
		folder, err := certify.Open(dir, b.Text, b.Variant, nil)
		require.NoError(t, err)
		defer folder.Close()
		b.Certify(folder)
		plan := solving.WithEffort(effort)
		plan.MaxLiterals = 1 // no solver
		plan.Stats = &stats.Book{}
		search := plan.On(b)
		require.NoError(t, search.ResumeCertificate(t.Context()))
		_, err = Spend(t.Context(), search)
		require.NoError(t, err)
		_, err = b.SavedStanding()
		require.NoError(t, err)
		best = b.BestEnds()
		return search, plan.Stats.String()
	}
	run(400)
	second, methods := run(200)
	assert.NotEmpty(t, second.Resumed.Phrases)
	assert.Contains(t, methods, board.ByRounding, "which needs the program's shares")
	third, _ := run(1)
	assert.NotEqual(t, second.Seed, third.Seed)
}

// kindsOfText have phrases that are long, runs, or strings that occur very often. Each has made some method run on.
func kindsOfText(t *testing.T, length int) map[string]string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	repeat := func(piece func(i int) string) string {
		var text strings.Builder
		for i := 1; text.Len() < length; i++ {
			text.WriteString(piece(i))
		}
		return text.String()[:length]
	}
	word := func(family string, size, alphabet int) string {
		member := families.Parameters{Size: size, Alphabet: alphabet, Seed: random.Uint64()}
		text, err := families.Generate(family, member)
		require.NoError(t, err)
		return string(text)
	}
	cantor := "a"
	for len(cantor) < length {
		cantor = strings.NewReplacer("a", "aba", "b", "bbb").Replace(cantor)
	}
	return map[string]string{
		"paper-folding": word("paper-folding", length, 2),
		"tribonacci":    word("tribonacci", length, 2),
		"cantor":        cantor[:length],
		"w_k":           word(families.LowerBound, 8, 2),
		"counter":       repeat(func(i int) string { return fmt.Sprintln(i) }),
		"runs":          repeat(func(int) string { return strings.Repeat("a", 1+random.IntN(1000)) + "b" }),
		"staircase":     repeat(func(i int) string { return strings.Repeat("a", i) + "b" }),
		"gaps": repeat(func(int) string {
			return word(families.Random, 200, 4) + strings.Repeat("N", random.IntN(20_000))
		}),
		"tandem": repeat(func(int) string {
			return word(families.Random, 20, 4) + strings.Repeat(word(families.Random, 1+random.IntN(6), 4), 150)
		}),
	}
}

// A loop that reports no work shows only by the clock. So a method's longest stretch on a core is held against the
// sorting of a long text in the same run. The machine can only add to a stretch, so the best of three tries counts.
func TestNoMethodWorksForLongWithoutGivingWay(t *testing.T) {
	length, effort := 131_071, 150
	if testenv.IsLong() {
		length, effort = 524_287, 1500
	}
	dna, err := families.Generate(families.Random, families.Parameters{Size: 2_000_000, Alphabet: 4})
	require.NoError(t, err)
	yardstick := func() time.Duration {
		began := time.Now()
		_, err := index.New(t.Context(), testenv.Text(t, string(dna)), 0, index.Options{Workers: 1})
		require.NoError(t, err)
		return time.Since(began)
	}
	allowed := yardstick()
	for name, text := range kindsOfText(t, length) {
		for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
			stretch := func() time.Duration {
				s := &search{Search: solving.WithEffort(effort).On(newBoard(t, text, variant))}
				require.NoError(t, s.run(t.Context(), nil))
				return s.longestStretch
			}
			assert.True(t, stretch() < allowed || stretch() < 2*yardstick() || stretch() < 2*yardstick(),
				"%s, %s", name, variant)
		}
	}
}

func TestWordsOfAwkwardLengthsAreProvenWithLittleWork(t *testing.T) {
	for _, c := range []struct {
		family          string
		length, optimum int
		variant         parsing.Variant
	}{
		{"thue-morse", 262_143, 43, parsing.End},
		{"tribonacci", 78_437, 25, parsing.End},
		{"fibonacci", 164_637, 25, parsing.KN},
		{"period-doubling", 146_503, 31, parsing.KN},
	} {
		text, err := families.Generate(c.family, families.Parameters{Size: c.length, Alphabet: 2})
		require.NoError(t, err)
		standing, err := Spend(t.Context(), solving.WithEffort(5000).On(newBoard(t, string(text), c.variant)))
		require.NoError(t, err)
		assert.Equal(t, []int{c.optimum, c.optimum}, []int{standing.Lower.Value, len(standing.Phrases)}, c.family)
	}
}

// This is for the race detector. The text is long enough for sections, and the search ends once the linear program has
// made cuts, so that the steps, the program and propagation have all been shared among workers.
func TestSeveralWorkersShareEachMethod(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 12_000, Alphabet: 40})
	require.NoError(t, err)
	b := newBoard(t, string(text), parsing.KN)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute) // only so that a hang fails
	defer cancel()
	plan := solving.WithEffort(0)
	plan.Work = 0
	plan.Jobs = 6
	plan.MaxLiterals = 1 // no solver
	plan.Stats = &stats.Book{}
	plan.Progress = func(_, _ int, by string) {
		if by == certify.ByCuts {
			cancel()
		}
	}
	require.NoError(t, Run(ctx, plan.On(b), nil))
	require.NoError(t, b.Err())
	for _, name := range []string{bySteps, byEvaluations, byProgram, board.ByPropagation} {
		assert.Contains(t, plan.Stats.String(), name)
	}
}
