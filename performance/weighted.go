package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/wcnf"
)

// weighted compares with clasp on the WCNF files in the folder LZEND_INSTANCES, which is not part of
// the project. Each solver reads the same plain file, and has 10 s.
func (b *bench) weighted() {
	paths, err := filepath.Glob(filepath.Join(os.Getenv("LZEND_INSTANCES"), "*.wcnf*"))
	b.check(err)
	commands := [][]string{
		{b.binary, "maxsat", "--timeout", "10"}, {"clasp", "--quiet=1", "--time-limit=10"},
		{"clasp", "--quiet=1", "--time-limit=10", "--opt-strategy=usc"},
	}
	proven := make([]int, len(commands))
	slowest := make([]float64, len(commands))
	read := 0
	for _, path := range paths {
		instance, err := wcnf.Open(context.Background(), path)
		if err != nil {
			fmt.Println("\nLeft out:", strings.Replace(err.Error(), path, filepath.Base(path), 1))
			continue
		}
		plain := filepath.Join(b.scratch.Dir, "plain.wcnf")
		b.check(wcnf.WriteFile(context.Background(), plain, instance, wcnf.Legacy, nil))
		read++
		lower, upper := uint64(0), uint64(math.MaxUint64)
		for i, command := range commands {
			m := b.time(append(command, plain)...)
			answer, err := decode.ReadOutput(bytes.NewReader(m.output), instance.Size().Variables)
			b.check(err)
			cost := uint64(math.MaxUint64)
			if checked, err := answer.Check(instance); err == nil {
				cost = uint64(checked)
			}
			upper = min(upper, cost)
			if answer.Claim == wcnf.Optimum || answer.Claim == wcnf.Unsatisfiable {
				lower = max(lower, cost)
				proven[i]++
				slowest[i] = max(slowest[i], m.seconds)
			}
		}
		if lower > upper {
			b.check(fmt.Errorf("the solvers disagree on %s", path))
		}
	}
	b.header("command", "proven", "slowest proof (s)")
	for i, name := range []string{"lzend maxsat", "clasp", "clasp --opt-strategy=usc"} {
		b.row("`"+name+"`", fmt.Sprintf("%d of %d", proven[i], read), rounded(slowest[i]))
	}
}
