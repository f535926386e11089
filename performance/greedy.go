package main

import (
	"fmt"
	"os"
	"regexp"
)

var greedySize = regexp.MustCompile(`(?:greedy: |z=)(\d+)`)

// greedy compares with the pdinklag/lzend binary at LZEND_PEER.
func (b *bench) greedy() {
	peer := os.Getenv("LZEND_PEER")
	b.header("text", "program", "phrases", "time (s)", "bytes a symbol")
	for _, name := range []string{"book1", "edits-31m"} {
		path := b.input(name)
		row := func(program string, args ...string) (size string) {
			m := b.time(args...)
			if match := greedySize.FindSubmatch(m.output); match != nil {
				size = string(match[1])
			}
			b.row("`"+name+"`", program, size, rounded(m.seconds),
				rounded(1e6*m.megabytes/float64(max(1, b.sizeOf(path)))))
			return size
		}
		if size := row("`lzend greedy --variant kn`", b.binary, "greedy", path, "--variant", "kn"); peer != "" &&
			row("pdinklag/lzend", peer, path) != size {
			b.check(fmt.Errorf("%s: the greedy sizes differ", name))
		}
	}
}
