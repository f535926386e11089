package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/search/tune"
)

// What each method brings.

const trialSeeds = 3

// trial is a text, its time limit, and the methods that cannot come up there.
type trial struct {
	path, limit string
	idle        []string
}

// trials are prose, a history and DNA, and the methods that are for texts of their size.
type trials struct {
	size    string
	texts   [3]trial
	methods []string
}

// longerTrials are short enough for the interval to settle. While it still closes fast, the machine's swings hide all.
func (b *bench) longerTrials() trials {
	forHistories := []string{"sampling", "burden", "trimming", "youngFaults"}
	forLongerRuns := []string{"guiding"}
	forAll := []string{"lookahead", "propagation", "annealing", "merging", "seeding", "headStart"}
	return trials{"longer", [3]trial{
		{corpusFile("alice29.txt"), "3s", slices.Concat(forHistories, forLongerRuns)},
		{b.prefixOf("einstein-468m", 4_000_000), "5s", forLongerRuns},
		{b.prefixOf("aureus-14m", 100_000), "3s", slices.Concat(forHistories, forLongerRuns)},
	}, slices.Concat(forAll, forLongerRuns, forHistories)}
}

func (b *bench) shorterTrials() trials {
	forWords := []string{"beam", "counts", "tail"}
	return trials{"shorter", [3]trial{
		{corpusFile("paper6"), "5s", forWords},
		{b.input("edits-223k"), "3s", forWords},
		{b.prefixOf("aureus-14m", 600), "2s", forWords},
	}, append([]string{"branching", "rounding", "program", "cuts", "solver"}, forWords...)}
}

// furtherCase is a text of the kind that a method is made for, where the trials have none.
type furtherCase struct {
	name    string
	path    func() string
	limit   string
	variant string
}

func (b *bench) furtherCases() map[string]furtherCase {
	prefix := func(name string, length int) func() string {
		return func() string { return b.prefixOf(name, length) }
	}
	entire := func(name string) func() string {
		return func() string { return b.input(name) }
	}
	word := func(family string, length int) func() string {
		return func() string { return b.generated(family, length) }
	}
	history := func() string { return histories()[0] }
	versions := func() string { return b.versionsOf(16384, 2048) }
	return map[string]furtherCase{
		"lookahead":   {"`aureus-14m`", entire("aureus-14m"), "7s", "end"},
		"guiding":     {"`book1`, `kn`", entire("book1"), "40s", "kn"},
		"seeding":     {"1 MB of DNA", prefix("aureus-14m", 1_000_000), "5s", "end"},
		"headStart":   {"1 MB of DNA", prefix("aureus-14m", 1_000_000), "1.2s", "end"},
		"annealing":   {"40 MB of `einstein-468m`", prefix("einstein-468m", 40_000_000), "10s", "end"},
		"merging":     {"`" + filepath.Base(history()) + "`, `kn`", history, "8s", "kn"},
		"sampling":    {"`edits-4m`, `kn`", entire("edits-4m"), "12s", "kn"},
		"trimming":    {"2,048 versions", versions, "15s", "end"},
		"youngFaults": {"`edits-4m`, `kn`", entire("edits-4m"), "12s", "kn"},
		"beam":        {"Fibonacci, 1,000,000", word("fibonacci", 1_000_000), "3s", "end"},
		"counts":      {"period-doubling, 146,503, `kn`", word("period-doubling", 146_503), "3s", "kn"},
		"tail":        {"paper-folding, 524,287", word("paper-folding", 524_287), "3s", "end"},
	}
}

// methods switches each off in turn. LZEND_METHODS may name some, with commas.
func (b *bench) methods() {
	defer b.alone()()
	b.header("texts", "without", "prose", "`kn`", "history", "`kn`", "DNA", "`kn`", "a further case", "with", "without")
	for _, group := range []trials{b.longerTrials(), b.shorterTrials()} {
		if chosen := os.Getenv("LZEND_METHODS"); chosen != "" {
			group.methods = slices.DeleteFunc(group.methods, func(method string) bool {
				return !slices.Contains(strings.Split(chosen, ","), method)
			})
		}
		if len(group.methods) > 0 {
			b.trialRows(group)
		}
	}
}

func (b *bench) trialRows(group trials) {
	methods := slices.Concat([]string{""}, group.methods)
	rows := [][]string{{group.size, "nothing"}}
	for _, method := range group.methods {
		rows = append(rows, []string{"", "`" + method + "`"})
	}
	for _, t := range group.texts {
		for _, variant := range []string{"end", "kn"} {
			for i, cell := range b.trialColumn(t, variant, methods) {
				rows[i] = append(rows[i], cell)
			}
		}
	}
	for i, row := range rows {
		b.row(append(row, b.furtherCells(methods[i])...)...)
	}
}

func (b *bench) furtherCells(method string) []string {
	c, has := b.furtherCases()[method]
	if !has {
		return make([]string, 3)
	}
	cells := b.trialColumn(trial{path: c.path(), limit: c.limit}, c.variant, []string{"", method})
	return append([]string{c.name + ", " + c.limit}, cells...)
}

// trialColumn lets the methods take turns, so that a change in the machine's speed touches all alike.
func (b *bench) trialColumn(t trial, variant string, methods []string) (cells []string) {
	outcomes := make([][]outcome, len(methods))
	for seed := range trialSeeds {
		for i, method := range methods {
			if !slices.Contains(t.idle, method) && (method != "youngFaults" || variant == "kn") {
				outcomes[i] = append(outcomes[i], b.try(t, variant, method, seed))
			}
		}
	}
	for _, some := range outcomes {
		cells = append(cells, spreadOf(some))
	}
	return cells
}

// outcome is the phrases left open, and the time.
type outcome struct {
	open    int
	seconds float64
}

func (b *bench) try(t trial, variant, without string, seed int) outcome {
	if without != "" {
		defer b.setVariable(tune.Variable, without+"=0")()
	}
	m, result := b.solve(t.path, "--variant", variant, "--timeout", t.limit, "--seed", whole(seed))
	return outcome{result.Size - result.LowerBound, m.seconds}
}

// spreadOf gives the times if all runs ended in a proof.
func spreadOf(outcomes []outcome) string {
	if len(outcomes) == 0 {
		return ""
	}
	least := outcomes[0]
	most := outcomes[0]
	for _, o := range outcomes {
		least = outcome{min(least.open, o.open), min(least.seconds, o.seconds)}
		most = outcome{max(most.open, o.open), max(most.seconds, o.seconds)}
	}
	if most.open == 0 {
		return span(fmt.Sprintf("%.2f", least.seconds), fmt.Sprintf("%.2f", most.seconds)) + " s"
	}
	return span(whole(least.open), whole(most.open))
}

func span(least, most string) string {
	if least == most {
		return least
	}
	return least + "–" + most
}
