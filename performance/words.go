package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

// The words that theory studies. Each run writes a certificate, which is then checked.

// kindOfText writes one with kinds.py, which also takes the rules of a morphism.
func (b *bench) kindOfText(kind string, length int) string {
	made := b.time("python3", filepath.Join(testenv.SharedDir(), "kinds.py"), kind, whole(length))
	if len(made.output) != length {
		b.check(fmt.Errorf("kinds.py %s %d: %s", kind, length, made.errors))
	}
	return b.file(made.output)
}

func (b *bench) generated(family string, size int) string {
	path := filepath.Join(b.scratch.Dir, family+"-"+whole(size))
	b.lzend("gen", family, whole(size), "-o", path)
	return path
}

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

// certified solves alone, and fails unless the certificate proves the result's bound.
func (b *bench) certified(path string, flags ...string) (m measurement, result *lzend.Result, checking float64) {
	defer b.alone()()
	dir := b.emptyFolder()
	m, result = b.solve(path, append(flags, "--certificate", dir)...)
	checking, _, _ = b.checkCertificate(path, result, dir)
	return m, result, checking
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
			m, result, checking := b.certified(b.kindOfText(w.Rules, w.Length), "--variant", string(variant),
				"--timeout", whole(w.Seconds))
			if result.LowerBound > w.Upper || result.Size < w.Lower {
				b.check(fmt.Errorf("%v: %s contradicts the reference", w, interval(result)))
			}
			all.add(m, result)
			b.row(w.Name, whole(w.Length), whole(w.Seconds), whole(result.ZNo), interval(result), whole(result.Greedy),
				rounded(m.seconds), result.LowerBoundBy, rounded(checking))
		}
		fmt.Printf("\n%s.\n", all)
	}
}

func (b *bench) families() {
	b.header("text", "length", "limit", "z_no", "z_end", "greedy", "time (s)", "`greedy` (s)", "checking (s)")
	for _, c := range []struct {
		family string
		size   int
		limit  string
	}{
		{"thue-morse", 262_143, "10s"}, {"fibonacci", 1_000_000, "10s"}, {"tribonacci", 4_194_304, "10s"},
		{"paper-folding", 1_048_575, "15s"}, {"lower-bound", 10, "15s"}, {"lower-bound", 11, "15s"},
		{"lower-bound", 13, "2m"}, {"thue-morse", 1 << 28, "5m"},
	} {
		path := b.generated(c.family, c.size)
		greedy := b.lzend("greedy", path)
		m, result, checking := b.certified(path, "--timeout", c.limit)
		b.row(fmt.Sprintf("`gen %s %d`", c.family, c.size), whole(result.Length), c.limit, whole(result.ZNo),
			interval(result), whole(result.Greedy), rounded(m.seconds), rounded(greedy.seconds), rounded(checking))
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
