package main

import (
	"fmt"
	"os"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

// This file measures the words that theory studies. Each run writes a certificate, which is then checked.

func (b *bench) wordsUnder(variant parsing.Variant) (words []testenv.Word) {
	all, err := testenv.Words()
	b.check(err)
	for _, w := range all {
		if w.Variant == variant {
			words = append(words, w)
		}
	}
	return words
}

func (b *bench) words() {
	const secondsUnderKN = 30
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		b.header("word, `"+string(variant)+"`", "length", "limit (s)", "z_no", "optimum", "greedy", "time (s)", "by",
			"checking (s)")
		var all tally
		for _, w := range b.wordsUnder(variant) {
			if variant == parsing.KN {
				w.Seconds = secondsUnderKN
			}
			m, checking, result := b.certified(b.kindOfText(w.Rules, w.Length), "--variant", string(variant),
				"--timeout", whole(w.Seconds))
			if result.LowerBound > w.Upper || result.Size < w.Lower {
				b.check(fmt.Errorf("%v: %s contradicts the reference", w, interval(result)))
			}
			all.add(m, result)
			b.row(w.Name, whole(w.Length), whole(w.Seconds), whole(result.ZNo), interval(result), whole(result.Greedy),
				rounded(m.seconds), result.LowerBoundBy, rounded(checking.seconds))
		}
		fmt.Printf("\n%s.\n", all)
	}
}

func (b *bench) families() {
	b.header("text", "length", "z_no", "z_end", "greedy", "time (s)", "memory (MB)", "checking (s)")
	for _, c := range []struct {
		family string
		size   int
		limit  string
	}{
		{"tribonacci", 4_194_304, "10s"}, {"paper-folding", 1_048_575, "15s"}, {"lower-bound", 11, "1m"},
		{"lower-bound", 13, "5m"}, {"tribonacci", 70_000_003, "1m"}, {"thue-morse", 1 << 28, "1m"},
		{"fibonacci", 267_914_296, "1m"}, {"fibonacci", 1_836_311_903, "1m"},
	} {
		path := b.generated(c.family, c.size)
		m, checking, result := b.certified(path, "--timeout", c.limit)
		b.row(fmt.Sprintf("`gen %s %d`", c.family, c.size), whole(result.Length), whole(result.ZNo),
			interval(result), whole(result.Greedy), rounded(m.seconds), whole(int(m.megabytes)),
			rounded(checking.seconds))
		b.check(os.Remove(path))
	}
}

// tally adds up runs.
type tally struct {
	runs, proven, open int
	seconds            float64
}

func (t *tally) add(m measurement, result *lzend.Result) {
	t.runs++
	t.open += result.Size - result.LowerBound
	t.seconds += m.seconds
	if result.Status == lzend.Optimal {
		t.proven++
	}
}

func (t tally) String() string {
	return fmt.Sprintf("%d of %d proven, %d phrases open, %s s", t.proven, t.runs, t.open, rounded(t.seconds))
}
