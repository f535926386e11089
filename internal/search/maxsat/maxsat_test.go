package maxsat_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const unsatisfiable = math.MaxInt64

// formula has weight 0 for a hard clause.
type formula struct {
	clauses [][]wcnf.Lit
	weights []int64
	size    wcnf.Size
}

func (f *formula) Size() wcnf.Size { return f.size }

func (f *formula) Emit(sink wcnf.Sink) error {
	for i, clause := range f.clauses {
		if f.weights[i] == 0 {
			sink.Hard(clause)
		} else {
			sink.Soft(f.weights[i], clause)
		}
	}
	return nil
}

func randomFormula(t *testing.T, random *rand.Rand, variables, hard, soft, shortest int) *formula {
	t.Helper()
	f := &formula{}
	heaviest := []int64{1, 10, 1000, math.MaxInt64 / int64(soft+1)}[random.IntN(4)]
	for i := range hard + soft {
		clause := make([]wcnf.Lit, shortest+random.IntN(4-shortest))
		weight := int64(0)
		if i >= hard {
			clause = clause[:min(len(clause), random.IntN(3)+min(1, shortest/3+random.IntN(9)))]
			weight = 1 + random.Int64N(heaviest)
		}
		for k := range clause {
			clause[k] = wcnf.Lit((1 + random.IntN(variables)) * (2*random.IntN(2) - 1))
		}
		f.clauses = append(f.clauses, clause)
		f.weights = append(f.weights, weight)
	}
	var err error
	f.size, err = wcnf.Measure(t.Context(), f.Emit, math.MaxInt64)
	require.NoError(t, err)
	return f
}

func (f *formula) exhaustiveOptimum() int64 {
	best := int64(unsatisfiable)
	for values := range 2 << f.size.Variables {
		cost := int64(0)
		for i, clause := range f.clauses {
			if slices.ContainsFunc(clause, func(lit wcnf.Lit) bool { return values>>lit.Var()&1 == 1 == (lit > 0) }) {
				continue
			}
			cost += f.weights[i]
			if f.weights[i] == 0 {
				cost = unsatisfiable
				break
			}
		}
		best = min(best, cost)
	}
	return best
}

func optimumBy(t *testing.T, solver runners.Solver, f *formula) int64 {
	t.Helper()
	run, err := solver.Solve(t.Context(), runners.Job{Formula: f})
	require.NoError(t, err)
	if run.Claim == wcnf.Unsatisfiable {
		return unsatisfiable
	}
	require.Equal(t, wcnf.Optimum, run.Claim)
	cost, err := run.Check(f)
	require.NoError(t, err)
	return cost
}

func checkProof(t *testing.T, dir string, proof *veripb.Proof) check.Bounds {
	t.Helper()
	var instance, opb, steps strings.Builder
	require.NoError(t, errors.Join(wcnf.Write(t.Context(), &instance, proof.Formula(), "", nil),
		veripb.WriteOPB(&opb, proof.Formula()), proof.Write(&steps)))
	testenv.File(t, dir, check.OPBFile, opb.String())
	testenv.File(t, dir, check.ProofFile, steps.String())
	bounds, err := check.Instance(t.Context(), dir, strings.NewReader(instance.String()))
	require.NoError(t, err)
	return bounds
}

func certifiedOptimum(t *testing.T, dir string, f *formula) int64 {
	t.Helper()
	proof := veripb.New(dir)
	defer proof.Close()
	_, _, err := maxsat.Run(t.Context(), f, maxsat.Options{Proof: proof, Anytime: true})
	require.NoError(t, err)
	bounds := checkProof(t, dir, proof)
	if bounds.Unsatisfiable {
		return unsatisfiable
	}
	require.Equal(t, check.Bounds{Lower: bounds.Lower, HasModel: true, Upper: bounds.Lower}, bounds)
	return int64(bounds.Lower)
}

// Many weighted clauses on few variables have many cores, so it is the descent that ends these.
func TestTheDescentAgainstExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 6 {
		f := &formula{}
		for range 400 {
			f.clauses = append(f.clauses, []wcnf.Lit{
				1 + wcnf.Lit(random.IntN(13)), -1 - wcnf.Lit(random.IntN(13)),
				wcnf.Lit(1+random.IntN(13)) * wcnf.Lit(2*random.IntN(2)-1),
			})
			f.weights = append(f.weights, 1+random.Int64N(1000))
			f.clauses[len(f.clauses)-1][random.IntN(2)] *= -1
		}
		f.size, _ = wcnf.Measure(t.Context(), f.Emit, math.MaxInt64)
		require.Equal(t, f.exhaustiveOptimum(), optimumBy(t, runners.Builtin(), f))
	}
}

func TestAModelComesBeforeTheFirstCore(t *testing.T) {
	f := randomFormula(t, rand.New(rand.NewPCG(5, 6)), 300, 900, 1500, 3)
	var events []string
	_, _, err := maxsat.Run(t.Context(), f, maxsat.Options{
		Anytime: true, Pace: func(int) bool { return len(events) == 0 },
		OnModel: func([]bool, uint64) {
			events = append(events, "model")
		}, OnLowerBound: func(uint64, func() *veripb.Proof) { events = append(events, "bound") },
	})
	require.NoError(t, err)
	require.Equal(t, "model", events[0])
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	refuted := 0
	dir := t.TempDir()
	for round := range 3000 {
		variables := 1 + random.IntN(9)
		f := randomFormula(t, random, variables, random.IntN(3*variables), random.IntN(30), 1+random.IntN(3))
		want := f.exhaustiveOptimum()
		require.Equal(t, want, optimumBy(t, runners.Builtin(), f), "%v", f)
		if round%4 == 0 {
			require.Equal(t, want, certifiedOptimum(t, dir, f), "%v", f)
		}
		if want == unsatisfiable {
			refuted++
		}
	}
	require.Positive(t, refuted)
}

// Formulas near the threshold take enough conflicts for restarts and clause deletion.
func TestAgainstClasp(t *testing.T) {
	config, err := lzend.KnownSolvers()
	require.NoError(t, err)
	entry, err := config.Entry("clasp")
	require.NoError(t, err)
	clasp, err := entry.Solver()
	testenv.Need(t, "clasp", err)
	random := rand.New(rand.NewPCG(3, 4))
	for round := range testenv.Scaled(40) {
		variables := 30 + 4*round
		f := randomFormula(t, random, variables, variables*(38+round%7)/10, 25, 3)
		for i, weight := range f.weights {
			f.weights[i] = min(weight, 1+weight%10) // clasp's cores stall on many different weights
		}
		f.size, _ = wcnf.Measure(t.Context(), f.Emit, math.MaxInt64)
		want := optimumBy(t, clasp, f)
		require.Equal(t, want, optimumBy(t, runners.Builtin(), f), "round %d", round)
		if round%3 == 0 {
			require.Equal(t, want, certifiedOptimum(t, t.TempDir(), f), "round %d", round)
		}
	}
}

func TestStoppingKeepsAValidLowerBound(t *testing.T) {
	f := randomFormula(t, rand.New(rand.NewPCG(5, 6)), 300, 900, 1500, 3)
	calls := 0
	announced := uint64(0)
	proof := veripb.New(t.TempDir())
	defer proof.Close()
	solver, status, err := maxsat.Run(t.Context(), f, maxsat.Options{
		Proof:        proof,
		Pace:         func(int) bool { calls++; return calls < 100 },
		OnLowerBound: func(bound uint64, _ func() *veripb.Proof) { announced = bound },
	})
	require.NoError(t, err)
	require.Equal(t, maxsat.Stopped, status)
	require.Equal(t, 100, calls)
	_, cost := solver.Model()
	require.Positive(t, announced)
	require.Equal(t, announced, solver.LowerBound())
	require.Less(t, announced, cost)
	require.Equal(t, announced, checkProof(t, t.TempDir(), proof).Lower)
}
