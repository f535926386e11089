package lzend_test

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

// everyOptimum is by exhaustive search, as sorted lists of lengths.
func everyOptimum(text string, explicit int) (optima [][]int) {
	size := oracle.Optimum(text, explicit)
	for _, ends := range oracle.Parsings(text, explicit) {
		if len(ends) > size {
			continue
		}
		lengths := []int{}
		start := 0
		for _, end := range ends {
			lengths = append(lengths, int(end)-start)
			start = int(end)
		}
		optima = append(optima, lengths)
	}
	slices.SortFunc(optima, slices.Compare)
	return optima
}

func TestOptimaAgainstExhaustiveEnumeration(t *testing.T) {
	for explicit, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		rapid.Check(t, func(r *rapid.T) {
			word := rapid.StringMatching(`[ab]{0,15}|(a{1,4}[bc]){1,3}`).Draw(r, "text")
			expected := everyOptimum(word, explicit)
			wanted := max(1, len(expected)+rapid.IntRange(-2, 1).Draw(r, "surplus"))
			text := testenv.Text(t, word)
			result, err := lzend.Solve(t.Context(), text, lzend.Options{Variant: variant, Optima: wanted, Jobs: 1})
			require.NoError(r, err)
			require.NoError(r, result.Verify(text))
			require.Len(r, result.Optima, min(wanted, len(expected)))
			require.Subset(r, expected, result.Optima)
			require.Equal(r, wanted >= len(expected), *result.AllOptima)
			require.Equal(r, lzend.ProofStop, result.StoppedBy)
		})
	}
}

func TestTheNumbersOfOptimaOfKnownWords(t *testing.T) {
	for count, text := range map[int]*parsing.Text{
		1: testenv.Text(t, "aacbbbbaababbabbba"), 6: generate(t, "thue-morse", 100), 42: generate(t, "fibonacci", 64),
	} {
		result, err := lzend.Solve(t.Context(), text, lzend.Options{Optima: 100})
		require.NoError(t, err)
		assert.Len(t, result.Optima, count)
		assert.True(t, *result.AllOptima)
	}
}

func TestOptimaAreListedAfterAnySolversProof(t *testing.T) {
	text := generate(t, "thue-morse", 100)
	for _, options := range []lzend.Options{
		{Optima: 100, Encoding: encode.Paper},
		{Optima: 100, Solvers: []runners.Solver{runners.Builtin()}},
	} {
		result, err := lzend.Solve(t.Context(), text, options)
		require.NoError(t, err)
		assert.Equal(t, lzend.SolverProof, result.Proof)
		assert.Len(t, result.Optima, 6)
		assert.True(t, *result.AllOptima)
	}
}

func TestAStoppedListIsNeverCalledComplete(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	result, err := lzend.Solve(stopped, testenv.Text(t, "abab"), lzend.Options{Optima: 5})
	require.NoError(t, err)
	assert.Equal(t, lzend.Optimal, result.Status)
	assert.False(t, *result.AllOptima)
	assert.Equal(t, lzend.SignalStop, result.StoppedBy)

	result, err = lzend.Solve(stopped, generate(t, "random", 2000), lzend.Options{Optima: 5})
	require.NoError(t, err)
	assert.Empty(t, result.Optima, "the optimum is not proven")
}

func TestStoredOptimaAreVerified(t *testing.T) {
	text := testenv.Text(t, "aaaaa")
	result, err := lzend.Solve(t.Context(), text, lzend.Options{Optima: 1})
	require.NoError(t, err)
	for fault, optima := range map[string][][]int{
		"no earlier occurrence": {{1, 2, 1, 1}}, "5 phrases": {{1, 1, 1, 1, 1}},
		"cannot have the length": {{1, 9, 1, 1}}, "twice": {{1, 1, 2, 1}, {1, 1, 2, 1}},
	} {
		result.Optima = optima
		require.ErrorContains(t, result.Verify(text), fault)
	}
}

func TestTheOptimumIsSavedBeforeItsListBegins(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var first *lzend.Result
	result, err := lzend.Solve(ctx, generate(t, "fibonacci", 64), lzend.Options{
		Optima: 100, Checkpoint: func(saved *lzend.Result) {
			first = cmp.Or(first, saved)
			stop()
		},
	})
	require.NoError(t, err)
	assert.Equal(t, lzend.Optimal, first.Status)
	assert.Equal(t, lzend.SignalStop, result.StoppedBy)
}

func TestAClaimOfAllOptimaIsListedAgain(t *testing.T) {
	text := generate(t, "thue-morse", 100)
	result, err := lzend.Solve(t.Context(), text, lzend.Options{Optima: 100})
	require.NoError(t, err)
	confirmed, err := result.AuditOptima(t.Context(), text)
	require.NoError(t, err)
	assert.True(t, confirmed)
	all := result.Optima
	for i := range all {
		result.Optima = slices.Delete(slices.Clone(all), i, i+1)
		_, err := result.AuditOptima(t.Context(), text)
		require.ErrorContains(t, err, fmt.Sprint("lacks the optimal parsing with the lengths ", all[i]))
	}
}
