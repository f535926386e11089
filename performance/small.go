package main

import (
	"fmt"
	"os"

	"github.com/lzend/lzend/internal/testenv"
)

// small compares with the lzend binary at LZEND_BASELINE.
func (b *bench) small() {
	defer b.alone()()
	baseline := contender{"the baseline's `solve`", func(row testenv.Row) (seconds float64, proven bool) {
		b.withBaseline(func() { seconds, proven = b.solveRow(row) })
		return seconds, proven
	}}
	b.compare(b.rows(0), baseline, b.withFlags(""))
	words := b.file(b.lzend("gen", "all", "18").output)
	now := b.lzend("solve", "--lines", words)
	b.withBaseline(func() {
		fmt.Printf("\n`solve --lines` on all binary strings of length 18: %s s, and the baseline %s s.\n",
			rounded(now.seconds), rounded(b.lzend("solve", "--lines", words).seconds))
	})
}

// withBaseline measures by the baseline.
func (b *bench) withBaseline(measure func()) {
	own := b.binary
	defer func() { b.binary = own }()
	b.binary = os.Getenv("LZEND_BASELINE")
	measure()
}
