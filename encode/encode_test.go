package encode_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

var encodings = []encode.Encoding{encode.Paper, encode.Compact}

func instanceOf(t *rapid.T, text string, encoding encode.Encoding, variant parsing.Variant) *encode.Instance {
	instance, err := encode.New(t.Context(), testenv.Text(t, text),
		encode.Options{Encoding: encoding, Variant: variant})
	require.NoError(t, err)
	return instance
}

func TestOptimaMatchExhaustiveSearch(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		text := oracle.Texts(30).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		for _, encoding := range encodings {
			instance := instanceOf(t, text, encoding, variant)
			counted, err := wcnf.Measure(t.Context(), instance.Emit, math.MaxInt64)
			require.NoError(t, err)
			require.Equal(t, counted, instance.Size(), encoding)
			run, err := runners.Builtin().Solve(t.Context(), runners.Job{Formula: instance})
			require.NoError(t, err)
			phrases, err := decode.Answer(t.Context(), testenv.Text(t, text), variant, instance, run.Answer)
			require.NoError(t, err)
			require.Len(t, phrases, oracle.Optimum(text, variant.Explicit()), encoding)
		}
	})
}

// hardClauses decides which sets of phrase starts extend to a model.
type hardClauses struct{ *sat.Solver }

func load(t *rapid.T, formula wcnf.Formula) hardClauses {
	h := hardClauses{sat.New(0, 0)}
	for range formula.Size().Variables + 1 {
		h.NewVariable()
	}
	require.NoError(t, formula.Emit(h))
	return h
}

func literal(variable int, value bool) sat.Lit {
	if value {
		return sat.Positive(variable)
	}
	return sat.Positive(variable).Not()
}

func (h hardClauses) Hard(clause []wcnf.Lit) {
	var converted []sat.Lit
	for _, lit := range clause {
		converted = append(converted, literal(lit.Var(), lit > 0))
	}
	h.AddClause(0, converted...)
}
func (hardClauses) Soft(int64, []wcnf.Lit) {}
func (hardClauses) Err() error             { return nil }

func (h hardClauses) allows(n int, starts func(position int) bool) bool {
	h.Retract(0)
	for position := range n {
		if !h.Assume(literal(position+1, starts(position))) {
			return false
		}
	}
	return h.Solve(math.MaxInt64) == sat.Satisfiable
}

func TestModelsAreExactlyTheParsings(t *testing.T) {
	testenv.Check(t, 150, func(t *rapid.T) {
		text := oracle.Texts(10).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		legal := map[int]bool{}
		for _, ends := range oracle.Parsings(text, variant.Explicit()) {
			starts := 1
			for _, end := range ends {
				starts |= 1 << end
			}
			legal[starts&^(1<<len(text))] = true
		}
		for _, encoding := range encodings {
			formula := load(t, instanceOf(t, text, encoding, variant))
			for starts := range 1 << len(text) {
				allowed := formula.allows(len(text), func(position int) bool { return starts>>position&1 == 1 })
				require.Equal(t, legal[starts], allowed, "%s, starts %b", encoding, starts)
			}
		}
	})
}

// Texts this long use the shared variables, which tiny ones never do.
func TestFormulationsAgreeNearTheGreedyParsing(t *testing.T) {
	testenv.Check(t, 60, func(t *rapid.T) {
		text := oracle.Texts(120).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		paper := load(t, instanceOf(t, text, encode.Paper, variant))
		compact := load(t, instanceOf(t, text, encode.Compact, variant))
		ends := append(oracle.Greedy(text, variant.Explicit()), 0)
		for range 40 {
			changed := slices.Clone(ends)
			changed[rapid.IntRange(0, len(ends)-1).Draw(t, "moved")] = rapid.Int32Range(0, int32(len(text))).Draw(t,
				"to")
			starts := func(position int) bool { return slices.Contains(changed, int32(position)) }
			allowed := paper.allows(len(text), starts)
			require.Equal(t, allowed, compact.allows(len(text), starts), "ends %v", changed)
			if allowed {
				ends = changed
			}
		}
	})
}

func TestLargeInstancesAreRefused(t *testing.T) {
	for _, encoding := range encodings {
		_, err := encode.New(t.Context(), testenv.Text(t, strings.Repeat("a", 100_000)),
			encode.Options{Encoding: encoding, MaxLiterals: 1_000_000})
		require.ErrorIs(t, err, wcnf.ErrTooLarge)
		require.ErrorContains(t, err, "--prefix")
	}
}

func ExampleNew() {
	text, _ := parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes)
	instance, _ := encode.New(context.Background(), text, encode.Options{Encoding: encode.Compact})
	fmt.Println(instance.Size().Soft, "soft clauses, one for each symbol")
	// Output: 18 soft clauses, one for each symbol
}
