package sat_test

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/search/sat"
)

type clauses [][]sat.Lit

func randomLiteral(random *rand.Rand, variables int) sat.Lit {
	return sat.Lit(random.IntN(2 * variables))
}

func randomClauses(random *rand.Rand, variables int) (all clauses) {
	for range random.IntN(5 * variables) {
		clause := make([]sat.Lit, 3-random.IntN(12)/10)
		for k := range clause {
			clause[k] = randomLiteral(random, variables)
		}
		all = append(all, clause)
	}
	return all
}

func (all clauses) load(variables int) *sat.Solver {
	s := sat.New(0, 0)
	for range variables {
		s.NewVariable()
	}
	for _, clause := range all {
		s.AddClause(0, clause...)
	}
	return s
}

func (all clauses) holdUnder(isTrue func(sat.Lit) bool) bool {
	return !slices.ContainsFunc(all, func(clause []sat.Lit) bool { return !slices.ContainsFunc(clause, isTrue) })
}

func (all clauses) models(variables int) iter.Seq[func(sat.Lit) bool] {
	return func(yield func(func(sat.Lit) bool) bool) {
		for values := range 1 << variables {
			isTrue := func(l sat.Lit) bool { return values>>l.Var()&1 != int(l&1) }
			if all.holdUnder(isTrue) && !yield(isTrue) {
				return
			}
		}
	}
}

func (all clauses) with(units []sat.Lit) clauses {
	return slices.Concat(all, slices.Collect(slices.Chunk(units, 1)))
}

func TestEachAnswerIsAModelOrACore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	models := 0
	cores := 0
	for range 600 {
		variables := 2 + random.IntN(9)
		all := randomClauses(random, variables)
		s := all.load(variables)
		for range 4 {
			s.Retract(0)
			var assumed []sat.Lit
			consistent := true
			for count := random.IntN(5); len(assumed) < count && consistent; {
				assumed = append(assumed, randomLiteral(random, variables))
				consistent = s.Assume(assumed[len(assumed)-1])
			}
			if consistent && s.Solve(math.MaxInt64) == sat.Satisfiable {
				models++
				require.True(t, all.with(assumed).holdUnder(s.Value))
				continue
			}
			cores++
			require.False(t, slices.ContainsFunc(s.Core(), func(l sat.Lit) bool {
				return !slices.Contains(assumed, l)
			}))
			require.Empty(t, slices.Collect(all.with(s.Core()).models(variables)))
		}
	}
	require.Greater(t, min(models, cores), 500)
}

func TestLoweringTheBudgetEndsAtTheCheapestModel(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 600 {
		variables := 2 + random.IntN(10)
		all := randomClauses(random, variables)
		var costs []sat.Cost
		for _, l := range random.Perm(2 * variables)[:variables+1] {
			costs = append(costs, sat.Cost{Literal: sat.Lit(l), Weight: random.Uint64N(20)})
		}
		price := func(isTrue func(sat.Lit) bool) (sum uint64) {
			for _, cost := range costs {
				if isTrue(cost.Literal) {
					sum += cost.Weight
				}
			}
			return sum
		}
		want := uint64(math.MaxUint64)
		got := uint64(math.MaxUint64)
		for model := range all.models(variables) {
			want = min(want, price(model))
		}
		s := all.load(variables)
		for s.SetCosts(costs); got > 0 && s.Solve(math.MaxInt64) == sat.Satisfiable; s.Limit(got - 1) {
			require.True(t, all.holdUnder(s.Value))
			require.Less(t, price(s.Value), got)
			got = price(s.Value)
		}
		require.Equal(t, want, got)
	}
}

// Nine pigeons in eight holes take enough conflicts for restarts and clause deletion.
func TestAHardRefutationCanBeLimitedAndResumed(t *testing.T) {
	const holes = 8
	var all clauses
	for pigeon := range holes + 1 {
		var somewhere []sat.Lit
		for hole := range holes {
			somewhere = append(somewhere, sat.Positive(pigeon*holes+hole))
			for other := range pigeon {
				all = append(all,
					[]sat.Lit{sat.Positive(pigeon*holes + hole).Not(), sat.Positive(other*holes + hole).Not()})
			}
		}
		all = append(all, somewhere)
	}
	s := all.load(holes * (holes + 1))
	require.Equal(t, sat.Unknown, s.Solve(3000))
	require.Equal(t, sat.Unsatisfiable, s.Solve(math.MaxInt64))
	require.Empty(t, s.Core())
}
