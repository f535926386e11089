package lzend_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

func certify(t require.TestingT, dir string, text *parsing.Text, options lzend.Options) *lzend.Result {
	options.Certificate = dir
	result := prove(t, text, options)
	proven, err := lzend.CheckCertificate(context.Background(), text, options.Variant, dir)
	require.NoError(t, err)
	require.Equal(t, result.Size, proven)
	return result
}

func TestCertifiedOptimaMatchExhaustiveSearch(t *testing.T) {
	dir := t.TempDir()
	testenv.Check(t, 100, func(t *rapid.T) {
		text := oracle.Repetitive(30).Draw(t, "text")
		options := lzend.Options{Variant: testenv.Variants().Draw(t, "variant")}
		if rapid.Bool().Draw(t, "solver alone") {
			options.Solvers = []runners.Solver{runners.Builtin()}
		}
		require.Equal(t, oracle.Optimum(text, options.Variant.Explicit()),
			certify(t, dir, testenv.Text(t, text), options).Size)
	})
}

func TestAResultIsVerifiedWithItsCertificateInOneCall(t *testing.T) {
	text := generate(t, families.Random, 100)
	dir := t.TempDir()
	result := certify(t, dir, text, lzend.Options{})
	proven, err := result.VerifyCertified(t.Context(), text, dir)
	require.NoError(t, err)
	assert.Equal(t, result.Size, proven)

	weaker := t.TempDir()
	_, err = lzend.Solve(t.Context(), text, lzend.Options{Certificate: weaker, AtMost: new(0)})
	require.NoError(t, err)
	_, err = result.VerifyCertified(t.Context(), text, weaker)
	require.ErrorContains(t, err, "but the result says")
	other := generate(t, "fibonacci", 100)
	require.ErrorContains(t, result.Matches(other), "another text")
	_, err = result.VerifyCertified(t.Context(), other, dir)
	require.ErrorContains(t, err, "another text")
}

func TestThePapersWordsAndGraphsAreCertified(t *testing.T) {
	for k := 1; k <= 6; k++ {
		assert.Equal(t, 2<<k+k+4, certify(t, t.TempDir(), generate(t, families.LowerBound, k), lzend.Options{}).Size)
	}
	for name, want := range namedGraphs {
		assert.Equal(t, want, certify(t, t.TempDir(), reduce(t, testenv.Contents(t, "testdata/graphs", name+".col")),
			lzend.Options{}).Size, name)
	}
}

func TestEveryReferenceRowIsCertified(t *testing.T) {
	testenv.Long(t)
	testenv.Shared(t, "reference/optima.tsv")
	rows, err := testenv.Optima()
	require.NoError(t, err)
	require.NotEmpty(t, rows)
	for _, row := range rows {
		assert.Equal(t, row.Optimum, certify(t, t.TempDir(), testenv.Text(t, string(row.Text)),
			lzend.Options{Variant: row.Variant}).Size, row.String())
	}
}

func TestAStoppedSearchIsCertifiedAndResumed(t *testing.T) {
	text := generate(t, families.Random, 5000)
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var saved *lzend.Result
	stopped, err := lzend.Solve(ctx, text, lzend.Options{Certificate: dir, Checkpoint: func(result *lzend.Result) {
		saved = result
		if result.LowerBound > result.ZNo {
			cancel()
		}
	}})
	require.NoError(t, err)
	require.NoError(t, saved.Verify(text))
	proven, err := lzend.CheckCertificate(t.Context(), text, "", dir)
	require.NoError(t, err)
	assert.Equal(t, stopped.LowerBound, proven)
	assert.GreaterOrEqual(t, proven, saved.LowerBound)

	resumed, err := lzend.Solve(t.Context(), text,
		lzend.Options{Certificate: dir, Start: stopped.Phrases, AtMost: new(0)})
	require.NoError(t, err)
	assert.Equal(t, []int{stopped.LowerBound, stopped.Size}, []int{resumed.LowerBound, resumed.Size})
	unsupported, err := lzend.Solve(t.Context(), text, lzend.Options{Start: stopped.Phrases, Timeout: 1})
	require.NoError(t, err)
	assert.Equal(t, []int{stopped.ZNo, stopped.Size}, []int{unsupported.LowerBound, unsupported.Size})
}

func TestAContextThatEndsWhileACertificateIsReadLeavesItAlone(t *testing.T) {
	text := generate(t, families.Random, 200)
	dir := t.TempDir()
	optimal := certify(t, dir, text, lzend.Options{})
	stored := testenv.Contents(t, dir, "certificate.txt")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var notes string
	result, err := lzend.Solve(ended, text,
		lzend.Options{Certificate: dir, Start: optimal.Phrases, Note: func(note string) { notes += note }})
	require.NoError(t, err)
	assert.Equal(t, []int{optimal.ZNo, optimal.Size}, []int{result.LowerBound, result.Size})
	assert.Equal(t, lzend.SignalStop, result.StoppedBy)
	assert.Contains(t, notes, "it stays as it is")
	assert.Equal(t, stored, testenv.Contents(t, dir, "certificate.txt"))
}

func TestADeadlineOfTheContextHoldsWhileACertificateIsChecked(t *testing.T) {
	text := testenv.Text(t, strings.Repeat("a", 20_000))
	dir := t.TempDir()
	// The range has a supply at every position, and they overlap, so its cuts take minutes to derive.
	var slow strings.Builder
	fmt.Fprintf(&slow, "lzend certificate 3 variant end symbols bytes length 20000 sha256 %s bound 1 by prices "+
		"steps 0\n", text.SHA256())
	slow.WriteString("range 19000 19002 19990 0\n" + strings.Repeat("cut 0 of 1 flips\n", 100) + "end\n")
	testenv.File(t, dir, "certificate.txt", slow.String())
	var notes string
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	_, err := lzend.Solve(ctx, text, lzend.Options{Certificate: dir, Note: func(note string) { notes += note }})
	require.NoError(t, err)
	assert.Contains(t, notes, "stopped before the certificate")
	assert.Equal(t, slow.String(), testenv.Contents(t, dir, "certificate.txt"))
}

func TestTheShortestTimeLimitStillGivesTheBoundInTheFolder(t *testing.T) {
	text := generate(t, families.Random, 350)
	dir := t.TempDir()
	proven := certify(t, dir, text, lzend.Options{Solvers: []runners.Solver{runners.Builtin()}})
	resumed, err := lzend.Solve(t.Context(), text, lzend.Options{Certificate: dir, Timeout: 1})
	require.NoError(t, err)
	assert.Equal(t, proven.LowerBound, resumed.LowerBound)
}

func TestTwoSearchesCannotShareAFolder(t *testing.T) {
	text := generate(t, families.Random, 200)
	dir := t.TempDir()
	second := sync.OnceValue(func() error {
		_, err := lzend.Solve(t.Context(), text, lzend.Options{Certificate: dir})
		return err
	})
	certify(t, dir, text, lzend.Options{Progress: func(lzend.Progress) { _ = second() }})
	require.ErrorContains(t, second(), "another lzend is working in it")
}

func TestTheSolversBoundIsSavedWhileItRuns(t *testing.T) {
	text := generate(t, families.Random, 2000)
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var saved *lzend.Result
	var proven int
	var checking error
	_, err := lzend.Solve(ctx, text, lzend.Options{Certificate: dir, Solvers: []runners.Solver{runners.Builtin()},
		Checkpoint: func(result *lzend.Result) {
			if result.LowerBoundBy == runners.BuiltinName {
				saved = result
				proven, checking = lzend.CheckCertificate(ctx, text, "", dir)
				cancel()
			}
		}})
	require.NoError(t, errors.Join(err, checking))
	assert.Greater(t, saved.LowerBound, saved.ZNo)
	assert.Equal(t, saved.LowerBound, proven)
}

func TestWhatCannotBeCertifiedOrResumedIsRefused(t *testing.T) {
	text := testenv.Text(t, example)
	for _, options := range []lzend.Options{{Encoding: encode.Paper},
		{Solvers: []runners.Solver{stopping{Solver: runners.Builtin()}}}} {
		options.Certificate = t.TempDir()
		_, err := lzend.Solve(t.Context(), text, options)
		require.ErrorIs(t, err, lzend.ErrNotCertifiable)
	}
	_, err := lzend.Solve(t.Context(), text,
		lzend.Options{Start: parsing.Parsing{{Length: 18, Source: parsing.NoSource}}})
	require.ErrorContains(t, err, "the parsing to start from is not valid")
}

func ExampleCheckCertificate() {
	dir, _ := os.MkdirTemp("", "")
	defer os.RemoveAll(dir)
	text, _ := parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes)
	result, _ := lzend.Solve(context.Background(), text, lzend.Options{Certificate: dir})
	proven, err := lzend.CheckCertificate(context.Background(), text, parsing.End, dir)
	fmt.Println(result.Size, proven, err)
	// Output: 11 11 <nil>
}
