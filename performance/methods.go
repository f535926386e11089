package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/search/tune"
)

// What each method brings.

// trial is a text under a variant, and the methods that cannot come up there.
type trial struct {
	title, path, variant string
	idle                 []string
}

var switchedMethods = []string{
	"lookahead", "propagation", "guiding", "sampling", "diving", "annealing", "merging", "rounding",
	"seeding", "burden", "trimming", "youngFaults", "program", "cuts", "solver", "balancing",
}

const trialSeeds, trialLimit = 3, "5s"

func (b *bench) trials() (trials []trial) {
	for _, t := range []trial{
		{title: "prose", path: corpusFile("paper2"), idle: []string{"sampling"}},
		{title: "history", path: b.prefixOf("einstein-468m", 4_000_000), idle: []string{"solver"}},
		{
			title: "DNA", path: b.prefixOf("aureus-14m", 100_000),
			idle: []string{"guiding", "sampling", "rounding", "program", "cuts"},
		},
	} {
		trials = append(trials,
			trial{t.title, t.path, "end", slices.Concat(t.idle, []string{"youngFaults"})},
			trial{t.title + ", `kn`", t.path, "kn", slices.Concat(t.idle, []string{"diving"})})
	}
	return trials
}

// methods switches each off in turn. LZEND_METHODS may name some, with commas.
func (b *bench) methods() {
	defer b.alone()()
	trials := b.trials()
	titles := []string{"without"}
	for _, t := range trials {
		titles = append(titles, t.title)
	}
	b.header(titles...)
	methods := switchedMethods
	if chosen := os.Getenv("LZEND_METHODS"); chosen != "" {
		methods = strings.Split(chosen, ",")
	}
	b.trialRow("nothing", "", trials)
	for _, method := range methods {
		b.trialRow("`"+method+"`", method, trials)
	}
}

func (b *bench) trialRow(title, method string, trials []trial) {
	if method != "" {
		defer b.setVariable(tune.Variable, method+"=0")()
	}
	cells := []string{title}
	for _, t := range trials {
		if slices.Contains(t.idle, method) {
			cells = append(cells, "")
			continue
		}
		var open []int
		for seed := range trialSeeds {
			_, result := b.solve(t.path, "--variant", t.variant, "--timeout", trialLimit, "--seed", whole(seed))
			open = append(open, result.Size-result.LowerBound)
		}
		cells = append(cells, fmt.Sprintf("%d–%d", slices.Min(open), slices.Max(open)))
	}
	b.row(cells...)
}
