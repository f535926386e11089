package main

import (
	"fmt"
	"os"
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

func (b *bench) largeTrials() trials {
	forHistories := []string{"sampling", "burden", "trimming", "youngFaults"}
	return trials{"large", [3]trial{
		{corpusFile("book1"), "4s", forHistories},
		{b.prefixOf("einstein-468m", 20_000_000), "8s", nil},
		{b.prefixOf("aureus-14m", 1_000_000), "4s", forHistories},
	}, append([]string{"lookahead", "propagation", "annealing", "merging", "seeding", "balancing"}, forHistories...)}
}

func (b *bench) smallTrials() trials {
	return trials{"small", [3]trial{
		{corpusFile("paper6"), "5s", nil},
		{b.input("edits-223k"), "5s", nil},
		{b.prefixOf("aureus-14m", 600), "3s", nil},
	}, []string{"guiding", "rounding", "program", "cuts", "solver"}}
}

// methods switches each off in turn. LZEND_METHODS may name some, with commas.
func (b *bench) methods() {
	defer b.alone()()
	b.header("texts", "without", "prose", "`kn`", "history", "`kn`", "DNA", "`kn`")
	for _, group := range []trials{b.largeTrials(), b.smallTrials()} {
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
	rows := [][]string{{group.size, "nothing"}}
	for _, method := range group.methods {
		rows = append(rows, []string{"", "`" + method + "`"})
	}
	for _, t := range group.texts {
		for _, variant := range []string{"end", "kn"} {
			for i, cell := range b.trialColumn(t, variant, slices.Concat([]string{""}, group.methods)) {
				rows[i] = append(rows[i], cell)
			}
		}
	}
	for _, row := range rows {
		b.row(row...)
	}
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
		return fmt.Sprintf("%.2f–%.2f s", least.seconds, most.seconds)
	}
	return fmt.Sprintf("%d–%d", least.open, most.open)
}
