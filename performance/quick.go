package main

import (
	"fmt"
	"slices"

	"github.com/lzend/lzend"
)

// quick measures the gain over greedy at limits that are multiples of the time that `greedy` takes.
func (b *bench) quick() {
	const length = 1_000_003
	defer b.alone()()
	b.header("text", "variant", "G (s)", "at 3 G", "at 10 G")
	for _, name := range []string{"aureus-14m", "coreutils-54m"} {
		path := b.prefixOf(name, length)
		for _, variant := range []string{"end", "kn"} {
			greedy := b.medianSeconds("greedy", path, "--variant", variant)
			gainAt := func(times float64) string {
				return b.medianGain(path, "--variant", variant, "--timeout", fmt.Sprintf("%.3fs", times*greedy))
			}
			b.row("`"+name+"`", "`"+variant+"`", rounded(greedy), gainAt(3), gainAt(10))
		}
	}
}

func (b *bench) medianSeconds(args ...string) float64 {
	times := []float64{b.lzend(args...).seconds, b.lzend(args...).seconds, b.lzend(args...).seconds}
	slices.Sort(times)
	return times[1]
}

// medianGain returns the median gain over greedy of three runs.
func (b *bench) medianGain(path string, flags ...string) string {
	results := make([]*lzend.Result, 3)
	for i := range results {
		_, results[i] = b.solve(path, flags...)
	}
	slices.SortFunc(results, func(r, s *lzend.Result) int { return r.Size - s.Size })
	return percentBelow(results[1].Size, results[1].Greedy)
}
