package lagrange_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

var oneCore = lagrange.Resources{Team: pace.Alone}

// ascend returns the best bound on the way too.
func ascend(
	x *index.Index, resources lagrange.Resources, steps int,
) (r *lagrange.Relaxation, best *lagrange.Evaluation) {
	r = lagrange.New(x, resources)
	for r.Steps() < steps && r.Ascend() {
		if bound := r.Evaluate(0); best == nil || bound.Phrases() >= best.Phrases() {
			best = bound
		}
	}
	return r, best
}

func randomDNA(t *testing.T, length int) *index.Index {
	t.Helper()
	text, err := families.Generate(families.Random, families.Parameters{Size: length, Alphabet: 4})
	require.NoError(t, err)
	return testenv.Index(t, string(text), parsing.End)
}

func TestTheBoundIsNeverAboveTheExhaustiveOptimum(t *testing.T) {
	raised := 0
	testenv.Check(t, 600, func(t *rapid.T) {
		c := testenv.DrawCase(t, 32)
		_, bound := ascend(c.Index, oneCore, 100)
		require.LessOrEqual(t, bound.Phrases(), c.Optimum())
		require.GreaterOrEqual(t, bound.Phrases(), c.Index.Floor())
		if bound.Phrases() > c.Index.Floor() {
			raised++
		}
	})
	require.Greater(t, raised, 50)
}

func TestTheBoundIsValidAndCloseOnEveryReferenceRow(t *testing.T) {
	testenv.Shared(t, "reference/optima.tsv")
	rows, err := testenv.Optima()
	require.NoError(t, err)
	for i, row := range rows {
		_, bound := ascend(testenv.Index(t, string(row.Text), row.Variant),
			lagrange.Resources{Team: testenv.Team(1 + i%4)}, 200)
		assert.LessOrEqual(t, bound.Phrases(), row.Optimum, row.String())
		assert.GreaterOrEqual(t, bound.Phrases(), row.Optimum*98/100-1, row.String())
	}
}

func TestResumingGoesOnFromTheBoundThatWasReached(t *testing.T) {
	x := randomDNA(t, 6000)
	_, reached := ascend(x, oneCore, 300)
	resumed := lagrange.New(x, oneCore)
	require.True(t, resumed.Resume(reached.Prices, growing.Greedy(x)) && resumed.Ascend())
	gained := reached.Phrases() - x.Floor()
	assert.GreaterOrEqual(t, resumed.Evaluate(0).Phrases(), reached.Phrases()-gained/10)
	_, fresh := ascend(x, oneCore, 16)
	assert.Less(t, fresh.Phrases(), reached.Phrases()-gained/4)
}

func TestLittleMemoryGivesAWeakerBound(t *testing.T) {
	x := randomDNA(t, 40_000)
	ample, best := ascend(x, oneCore, 100)
	limited := oneCore
	limited.Memory = ample.Bytes() * 2 / 3
	lean, bound := ascend(x, limited, 100)
	assert.LessOrEqual(t, lean.Bytes(), limited.Memory)
	assert.Greater(t, bound.Phrases(), (x.Floor()+best.Phrases())/2)
}

func TestAStopIsNoticedWhereverItComes(t *testing.T) {
	x := randomDNA(t, 3000)
	for stopAt := range 60 {
		calls := 0
		r := lagrange.New(x, lagrange.Resources{Team: pace.Func(func(int) bool { calls++; return calls <= stopAt })})
		for r.Ascend() && r.Evaluate(0) != nil {
			require.LessOrEqual(t, calls, stopAt)
		}
		assert.Contains(t, []int{stopAt + 1, stopAt + 2}, calls, "a task that is cut short is reported once more")
	}
}
