package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/search/tune"
)

const trialSeeds = 3

// trial is a text on which a method gains.
type trial struct {
	method, name   string
	path           func() string
	variant, limit string
}

// trials are long enough for the interval to settle, unless the method only buys time. While it still closes fast, the
// machine's swings hide any difference.
func (b *bench) trials() []trial {
	entire := func(method, name, variant, limit string) trial {
		return trial{method, "`" + name + "`", func() string { return b.input(name) }, variant, limit}
	}
	prefix := func(method, name string, length int, limit string) trial {
		path := func() string { return b.prefixOf(name, length) }
		return trial{method, fmt.Sprintf("`%s`, %d", name, length), path, "end", limit}
	}
	word := func(method, family string, length int, variant string) trial {
		path := func() string { return b.generated(family, length) }
		return trial{method, fmt.Sprintf("%s, %d", family, length), path, variant, "3s"}
	}
	return []trial{
		entire("lookahead", "aureus-14m", "end", "3s"),
		prefix("headStart", "aureus-14m", 1_000_003, "1.2s"),
		entire("propagation", "alice29.txt", "end", "3s"),
		entire("guiding", "alice29.txt", "end", "10s"),
		entire("sampling", "edits-4m", "kn", "12s"),
		word("beam", "tribonacci", 1_000_003, "end"),
		entire("annealing", "mito-3m", "end", "5s"),
		entire("merging", "mito-3m", "end", "5s"),
		entire("rounding", "paper3", "end", "10s"),
		prefix("seeding", "aureus-14m", 1_000_003, "5s"),
		word("tail", "tribonacci", 1_000_003, "end"),
		entire("burden", "edits-4m", "kn", "5s"),
		entire("youngFaults", "edits-4m", "kn", "5s"),
		entire("trimming", "sars-30m", "end", "10s"),
		entire("program", "paper6", "end", "5s"),
		entire("cuts", "paper6", "end", "5s"),
		word("counts", "paper-folding", 30_011, "kn"),
		prefix("solver", "aureus-14m", 601, "2s"),
	}
}

// methods switches each method off in turn, or those that LZEND_METHODS names. The runs with and without it take turns,
// so that a change in the machine's speed touches both alike.
func (b *bench) methods() {
	defer b.alone()()
	b.header("method", "text", "limit", "with it", "without it")
	chosen := os.Getenv("LZEND_METHODS")
	usual := map[string][]outcome{} // One configuration has one figure, in whichever rows it stands.
	for _, t := range b.trials() {
		if chosen != "" && !slices.Contains(strings.Split(chosen, ","), t.method) {
			continue
		}
		path := t.path()
		configuration := t.name + t.variant + t.limit
		var without []outcome
		for seed := range trialSeeds {
			if len(usual[configuration]) == seed {
				usual[configuration] = append(usual[configuration], b.try(path, t, "", seed))
			}
			without = append(without, b.try(path, t, t.method+"=0", seed))
		}
		if t.variant != "end" {
			t.name += ", `" + t.variant + "`"
		}
		b.row("`"+t.method+"`", t.name, t.limit, spreadOf(usual[configuration]), spreadOf(without))
	}
}

// outcome holds the phrases that a run left open, and its time.
type outcome struct {
	open    int
	seconds float64
}

func (b *bench) try(path string, t trial, settings string, seed int) outcome {
	defer b.setVariable(tune.Variable, settings)()
	m, result := b.solve(path, "--variant", t.variant, "--timeout", t.limit, "--seed", whole(seed))
	return outcome{result.Size - result.LowerBound, m.seconds}
}

// spreadOf gives the fewest and the most phrases left open, or the times if all runs ended in a proof.
func spreadOf(outcomes []outcome) string {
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
