package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/parsing"
)

// This section judges a change to the search, by trying every kind of text beside another binary.
// The two take turns, so that a change in the machine's speed touches both alike.

// overtime is how long after its limit a run is ended, and then counts as having only the greedy parsing.
const overtime = 10 * time.Second

// pairing is a text that both binaries solve with each of some seeds.
type pairing struct {
	name    string
	path    func() string
	variant parsing.Variant
	seconds int
	seeds   int
}

func (b *bench) everything() {
	b.comparePairings("words, `end`", b.wordPairings(parsing.End))
	b.comparePairings("words, `kn`", b.wordPairings(parsing.KN))
	b.comparePairings("generated kinds", b.kindPairings())
	b.comparePairings("far above z_no", b.extremePairings())
	b.comparePairings("proofs", b.slicePairings(3, []slice{
		{"alice29.txt", 2053, "end", 10}, {"alice29.txt", 4099, "end", 10}, {"alice29.txt", 4099, "kn", 10},
		{"alice29.txt", 8191, "end", 10}, {"book2", 17_003, "end", 10}, {"progc", 39_611, "end", 15},
		{"fields.c", 11_150, "kn", 10}, {"edits-46k", 45_751, "end", 10}, {"edits-223k", 223_113, "end", 10},
		{"aureus-14m", 601, "end", 10}, {"aureus-14m", 601, "kn", 10},
	}))
	b.comparePairings("intervals", b.slicePairings(1, []slice{
		{"alice29.txt", 152_089, "end", 3}, {"alice29.txt", 152_089, "end", 15}, {"paper6", 38_105, "kn", 5},
		{"book1", 768_771, "end", 10}, {"book1", 768_771, "kn", 10},
		{"einstein-468m", 4_000_037, "end", 10}, {"einstein-468m", 4_000_037, "kn", 5},
		{"edits-4m", 4_399_887, "end", 12}, {"edits-4m", 4_399_887, "kn", 12},
		{"aureus-14m", 100_003, "end", 3}, {"aureus-14m", 1_000_003, "end", 10}, {"aureus-14m", 1_000_003, "kn", 5},
	}))
}

func (b *bench) wordPairings(variant parsing.Variant) (pairings []pairing) {
	for _, w := range b.wordsUnder(variant) {
		path := func() string { return b.kindOfText(w.Rules, w.Length) }
		pairings = append(pairings, pairing{fmt.Sprint(w.Name, ", ", w.Length), path, variant, w.Seconds, 1})
	}
	return pairings
}

func (b *bench) kindPairings() (pairings []pairing) {
	const length, seconds = 200_003, 3
	kinds := []string{"archive", "counter", "gaps", "log", "runs", "sparse", "staircase", "table", "tandem"}
	for _, kind := range kinds {
		for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
			path := func() string { return b.kindOfText(kind, length) }
			pairings = append(pairings, pairing{kind, path, variant, seconds, 1})
		}
	}
	return pairings
}

func (b *bench) extremePairings() (pairings []pairing) {
	add := func(variant parsing.Variant, seconds int, family string, size int, flags ...string) {
		name := strings.TrimSpace(fmt.Sprintln(family, size, strings.Join(flags, " ")))
		path := func() string { return b.generated(family, size, flags...) }
		pairings = append(pairings, pairing{"`" + name + "`", path, variant, seconds, 1})
	}
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		add(variant, 5, "slices", 16_384, "--copies", "100")
		add(variant, 10, "slices", 131_072, "--copies", "60")
		add(variant, 3, "hunted", 740)
		add(variant, 3, "hunted", 12_000)
	}
	return pairings
}

// slice is the start of an input.
type slice struct {
	input   string
	length  int
	variant parsing.Variant
	seconds int
}

func (b *bench) slicePairings(seeds int, slices []slice) (pairings []pairing) {
	for _, s := range slices {
		path := func() string { return b.prefixOf(s.input, s.length) }
		name := fmt.Sprintf("`%s`, %d", s.input, s.length)
		pairings = append(pairings, pairing{name, path, s.variant, s.seconds, seeds})
	}
	return pairings
}

// comparePairings prints the times of proofs, and otherwise the phrases left open.
func (b *bench) comparePairings(title string, pairings []pairing) {
	b.header(title, "variant", "limit (s)", "lzend", "the baseline")
	binaries := [...]string{b.binary, os.Getenv("LZEND_BASELINE")}
	var tallies [len(binaries)]tally
	for _, p := range pairings {
		path := p.path()
		var outcomes [len(binaries)][]outcome
		for seed := range p.seeds {
			for i, binary := range binaries {
				m, result := b.solveInTime(binary, path, p, seed)
				tallies[i].add(m, result)
				outcomes[i] = append(outcomes[i], outcome{result.Size - result.LowerBound, m.seconds})
			}
		}
		b.row(p.name, "`"+string(p.variant)+"`", whole(p.seconds), spreadOf(outcomes[0]), spreadOf(outcomes[1]))
	}
	b.row("all", "", "", tallies[0].String(), tallies[1].String())
}

func (b *bench) solveInTime(binary, path string, p pairing, seed int) (measurement, *lzend.Result) {
	defer b.alone()()
	problem := []string{path, "--json", "--variant", string(p.variant)}
	m := b.timeWithin(time.Duration(p.seconds)*time.Second+overtime,
		append([]string{binary, "solve", "--timeout", whole(p.seconds), "--seed", whole(seed)}, problem...)...)
	output := m.output
	if m.ended {
		output = b.lzend(append([]string{"greedy"}, problem...)...).output
	}
	result, err := lzend.ReadResult(bytes.NewReader(output))
	if err != nil {
		b.check(fmt.Errorf("%s on %s: %s", binary, p.name, m.errors))
		return m, &lzend.Result{}
	}
	return m, result
}
