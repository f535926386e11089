package belief_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func placesOf(x *index.Index, most int) (places []belief.Place) {
	for _, e := range positions.NearRepeats(x, growing.Greedy(x), most, 0, pace.Unlimited) {
		places = append(places, belief.Place{Position: e})
	}
	return places
}

func propagate(x *index.Index, places []belief.Place, run belief.Run, team pace.Team) []int32 {
	ends := belief.Propagate(x, places, run, team).Ends
	return ends
}

func randomDNA(t *testing.T, length int, variant parsing.Variant) testenv.Case {
	t.Helper()
	return randomText(t, length, 4, variant)
}

func randomText(t *testing.T, length, alphabet int, variant parsing.Variant) testenv.Case {
	t.Helper()
	text, err := families.Generate(families.Random, families.Parameters{Size: length, Alphabet: alphabet})
	require.NoError(t, err)
	return testenv.NewCase(t, string(text), variant)
}

func TestItsParsingsAreLegalAndMostlyOptimal(t *testing.T) {
	const cases = 300
	optimal := 0
	testenv.Check(t, cases, func(t *rapid.T) {
		c := testenv.DrawCase(t, 32)
		ends := propagate(c.Index, placesOf(c.Index, math.MaxInt32), belief.Run{Sweeps: 100}, pace.Alone)
		c.RequireParsing(t, ends)
		if len(ends) == c.Optimum() {
			optimal++
		}
	})
	assert.Greater(t, optimal, cases*9/10)
}

func TestItCopesWithRunsAndHistories(t *testing.T) {
	testenv.Check(t, 40, func(t *rapid.T) {
		c := testenv.DrawCase(t, 3000)
		run := belief.Run{Sweeps: rapid.IntRange(1, 30).Draw(t, "sweeps")}
		c.RequireParsing(t,
			propagate(c.Index, placesOf(c.Index, rapid.IntRange(0, 3000).Draw(t, "most")), run, pace.Alone))
	})
}

func TestItIsFarBelowGreedyOnDNA(t *testing.T) {
	for variant, percent := range map[parsing.Variant]int{parsing.End: 91, parsing.KN: 96} {
		c := randomDNA(t, 20_000, variant)
		ends := propagate(c.Index, placesOf(c.Index, math.MaxInt32), belief.Run{Sweeps: 100}, pace.Alone)
		c.RequireParsing(t, ends)
		assert.Less(t, 100*len(ends), percent*len(growing.Greedy(c.Index)), variant)
	}
}

func TestOneSweepIsReadAsAParsingWellBelowGreedy(t *testing.T) {
	for variant, permille := range map[parsing.Variant]int{parsing.End: 945, parsing.KN: 990} {
		c := randomDNA(t, 20_000, variant)
		var early [][]int32
		run := belief.Run{Sweeps: 12, Early: func(ends []int32) { early = append(early, ends) }}
		last := propagate(c.Index, placesOf(c.Index, math.MaxInt32), run, pace.Alone)
		require.GreaterOrEqual(t, len(early), 3, variant) // after 1, 4 and 12 sweeps
		c.RequireParsing(t, early[0])
		assert.Less(t, 1000*len(early[0]), permille*len(growing.Greedy(c.Index)), variant)
		assert.Equal(t, last, early[len(early)-1])
	}
}

func TestAGuidedRunFindsTheParsingThatItLeansTo(t *testing.T) {
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		c := randomDNA(t, 5000, variant)
		places := placesOf(c.Index, math.MaxInt32)
		good := propagate(c.Index, places, belief.Run{Sweeps: 200}, pace.Alone)
		run := belief.Run{Sweeps: 12, Seed: 1, Guided: true}
		without := propagate(c.Index, places, run, pace.Alone)
		for i, place := range places {
			if _, isEnd := slices.BinarySearch(good, place.Position); isEnd {
				places[i].Leaning = 0.7
			}
		}
		with := propagate(c.Index, places, run, pace.Alone)
		c.RequireParsing(t, with)
		assert.Less(t, 4*(len(with)-len(good)), len(without)-len(good), variant)
	}
}

func TestFewerPositionsAreTakenWhereMemoryIsShort(t *testing.T) {
	x := randomDNA(t, 200_000, parsing.End).Index
	assert.Len(t, placesOf(x, math.MaxInt32), 200_000)
	assert.InDelta(t, 85_000, len(placesOf(x, 100_000)), 15_000)
}

func TestARunWhoseTimeIsUsedEndsAtOnce(t *testing.T) {
	c := randomDNA(t, 2000, parsing.End)
	work := [2]int{}
	for i, deadline := range []time.Time{{}, time.Now()} {
		run := belief.Run{Sweeps: 200, Deadline: deadline}
		c.RequireParsing(t, propagate(c.Index, placesOf(c.Index, math.MaxInt32), run, pace.Func(func(done int) bool {
			work[i] += done
			return true
		})))
	}
	assert.Less(t, 5*work[1], work[0])
	assert.Nil(t, propagate(c.Index, placesOf(c.Index, math.MaxInt32), belief.Run{Sweeps: 200},
		pace.Func(func(int) bool { return false })))
}

func TestARunTakesMoreSweepsOnlyIfTheyReachItsDeadline(t *testing.T) {
	x := randomDNA(t, 2000, parsing.End).Index
	run := belief.Run{Sweeps: 6, Deadline: time.Now().Add(time.Hour), Leeway: 3}
	sweeps := belief.Propagate(x, placesOf(x, math.MaxInt32), run, pace.Alone).Sweeps
	assert.Equal(t, 6, sweeps)
	run.Leeway = math.Inf(1)
	calls := 0
	sweeps = belief.Propagate(x, placesOf(x, math.MaxInt32), run, pace.Func(func(int) bool {
		calls++
		return calls < 100
	})).Sweeps
	assert.Greater(t, sweeps, 12)
}

func TestARunThatIsCutToOneSweepReadsWhatTheWholeRunDoesFirst(t *testing.T) {
	x := randomDNA(t, 20_000, parsing.End).Index
	var sizes []int
	whole := belief.Run{Sweeps: 16, Early: func(ends []int32) { sizes = append(sizes, len(ends)) }}
	belief.Propagate(x, placesOf(x, math.MaxInt32), whole, pace.Alone)
	cut := belief.Run{Sweeps: 16, Deadline: time.Now()}
	outcome := belief.Propagate(x, placesOf(x, math.MaxInt32), cut, pace.Alone)
	ends := outcome.Ends
	sweeps := outcome.Sweeps
	assert.Equal(t, 1, sweeps)
	assert.Len(t, ends, sizes[0])
}

func TestATeamFindsWhatOneWorkerDoes(t *testing.T) {
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		c := randomText(t, 140_000, 2, variant) // two sections of the chain, and a trunk beyond the root
		places := placesOf(c.Index, math.MaxInt32)
		run := belief.Run{Sweeps: 8}
		alone := propagate(c.Index, places, run, pace.Alone)
		_, err := c.Index.Sources(alone)
		require.NoError(t, err)
		assert.Equal(t, alone, propagate(c.Index, places, run, testenv.Team(3)))
	}
}
