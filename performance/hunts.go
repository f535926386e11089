package main

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/results/batch"
)

// hunts prints the median ratio of three seeds, at a short and a long limit.
func (b *bench) hunts() {
	b.header("hunt", "up to length", "in 1 s", "in 10 s")
	for _, c := range []struct {
		goal   string
		length int
	}{
		{"z_e/z_no", 100}, {"z_e/z_no", 1000}, {"z_e/z_no", 10_000}, {"z_e/z_no", 1_000_000},
		{"z_e/z_end", 1000}, {"z_e/z_end", 10_000}, {"z_e/z_end --variant kn", 2000},
		{"z_e --change substitute", 1000}, {"z_end/z_no", 60_000},
	} {
		b.row("`"+c.goal+"`", whole(c.length),
			b.medianRatio(c.goal, c.length, "1s"), b.medianRatio(c.goal, c.length, "10s"))
	}
}

func (b *bench) medianRatio(goal string, length int, limit string) string {
	var ratios []float64
	for seed := range trialSeeds {
		m := b.lzend(slices.Concat([]string{"hunt"}, strings.Fields(goal),
			[]string{"--length", whole(length), "--timeout", limit, "--seed", whole(seed), "--json"})...)
		records, _, err := batch.ReadRecords(bytes.NewReader(m.output))
		if err != nil {
			b.check(fmt.Errorf("hunt %s: %w: %s", goal, err, m.errors))
			return ""
		}
		ratios = append(ratios, records[len(records)-1].Ratio())
	}
	slices.Sort(ratios)
	return fmt.Sprintf("%.2f", ratios[len(ratios)/2])
}

// slices measures the texts on which z_end is furthest above z_no.
func (b *bench) slices() {
	defer b.alone()()
	b.header("text", "length", "z_no", "z_end", "greedy", "gap")
	for _, length := range []int{16_384, 262_144} {
		_, result := b.solve(b.generated("slices", length, "--copies", "100"), "--timeout", "30s")
		b.row(fmt.Sprintf("`gen slices %d --copies 100`", length), whole(result.Length), whole(result.ZNo),
			interval(result), whole(result.Greedy), gap(result))
	}
}
