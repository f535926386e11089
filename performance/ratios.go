package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/testenv"
)

type contender struct {
	name string
	run  func(testenv.Row) (seconds float64, proven bool)
}

func (b *bench) withFlags(flags string) contender {
	return contender{"`" + strings.TrimSpace("solve "+flags) + "`", func(row testenv.Row) (float64, bool) {
		return b.solveRow(row, strings.Fields(flags)...)
	}}
}

// compare takes turns on each row, so that a slow spell of the machine hits all alike.
func (b *bench) compare(rows []testenv.Row, contenders ...contender) {
	times := make([][]float64, len(contenders))
	proven := make([]int, len(contenders))
	for _, row := range rows {
		for i, c := range contenders {
			seconds, done := c.run(row)
			times[i] = append(times[i], seconds)
			if done {
				proven[i]++
			}
		}
	}
	b.header("command", "proven", "geometric mean (s)", "slowest (s)", "times as fast as the first")
	for i, c := range contenders {
		if mean := geometricMean(times[i]); len(rows) > 0 {
			b.row(c.name, fmt.Sprintf("%d of %d", proven[i], len(rows)), rounded(mean), rounded(slices.Max(times[i])),
				fmt.Sprintf("%.1f", geometricMean(times[0])/mean))
		}
	}
}

func (b *bench) formulations() {
	contenders := []contender{b.withFlags("--encoding paper --solver clasp")}
	if _, err := exec.LookPath("rc2.py"); err == nil {
		contenders = append(contenders, b.withFlags("--encoding paper --solver rc2"))
	}
	b.compare(b.rows(1024),
		append(contenders, b.withFlags("--solver clasp"), b.withFlags("--solver builtin"), b.withFlags(""))...)
}

func (b *bench) solver() {
	onFile := func(name string, command ...string) contender {
		return contender{"`" + name + "`", func(row testenv.Row) (float64, bool) {
			instance := filepath.Join(b.scratch.Dir, "row.wcnf")
			b.lzend("encode", b.file(row.Text), "--encoding", "compact", "--dialect", "legacy", "-o", instance)
			m := b.time(append(command, instance)...)
			return m.seconds, bytes.Contains(m.output, fmt.Appendf(nil, "o %d\n", row.Optimum)) &&
				bytes.Contains(m.output, []byte("s OPTIMUM FOUND"))
		}}
	}
	// The whole formula of obj1 is quadratic; solve never writes it.
	rows := slices.DeleteFunc(b.rows(4096), func(row testenv.Row) bool { return row.File == "obj1" })
	b.compare(rows,
		onFile("clasp --opt-strategy=usc --sat-prepro=0 FILE", "clasp", "--opt-strategy=usc", "--sat-prepro=0"),
		onFile("lzend maxsat FILE", b.binary, "maxsat"))
}
