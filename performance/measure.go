package main

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/testenv"
)

// bench keeps its first error, and measures and prints nothing after it.
type bench struct {
	binary  string
	scratch *proc.Scratch
	execute func(command proc.Command, limit time.Duration) (proc.Usage, error)
	err     error
}

type measurement struct {
	seconds   float64
	megabytes float64
	output    []byte
	errors    []byte
	ended     bool // by its time limit
}

func (b *bench) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *bench) time(args ...string) measurement { return b.timeWithin(math.MaxInt64, args...) }

func (b *bench) timeWithin(limit time.Duration, args ...string) (m measurement) {
	if b.err != nil {
		return m
	}
	usage, err := b.execute(proc.Command{
		Args:   args,
		Stdout: func(r io.Reader) { m.output, _ = io.ReadAll(r) },
		Stderr: func(r io.Reader) { m.errors, _ = io.ReadAll(r) },
	}, limit)
	b.check(err)
	m.ended = usage.Stopped
	m.seconds = usage.Wall.Seconds()
	m.megabytes = float64(usage.PeakMemory) / 1e6
	return m
}

func (b *bench) lzend(args ...string) measurement {
	return b.time(append([]string{b.binary}, args...)...)
}

func (b *bench) solve(input string, flags ...string) (measurement, *lzend.Result) {
	m := b.lzend(append([]string{"solve", input, "--json"}, flags...)...)
	result, err := lzend.ReadResult(bytes.NewReader(m.output))
	if err != nil {
		b.check(fmt.Errorf("solve %s %v: %s", input, flags, m.errors))
		return m, &lzend.Result{}
	}
	return m, result
}

// solveRow fails if the result contradicts the reference.
func (b *bench) solveRow(row testenv.Row, flags ...string) (seconds float64, proven bool) {
	m, result := b.solve(b.file(row.Text), append(flags, "--timeout", "60s")...)
	if result.LowerBound > row.Optimum || result.Size < row.Optimum {
		b.check(fmt.Errorf("%s with %v: %d..%d excludes the optimum %d", row, flags, result.LowerBound, result.Size,
			row.Optimum))
	}
	return m.seconds, result.Status == lzend.Optimal && m.seconds < 60 // bounds may meet while a solver runs on
}

func percentBelow(size, whole int) string {
	return fmt.Sprintf("%.1f%%", 100*float64(whole-size)/float64(max(1, whole)))
}

// rows are the reference rows of the paper's variant with this length, or all for 0.
func (b *bench) rows(length int) []testenv.Row {
	rows, err := testenv.Optima()
	b.check(err)
	return slices.DeleteFunc(rows, func(row testenv.Row) bool {
		return row.Variant != "end" || length > 0 && len(row.Text) != length
	})
}

func (b *bench) header(titles ...string) {
	fmt.Println()
	b.row(titles...)
	b.row(slices.Repeat([]string{"---"}, len(titles))...)
}

func (b *bench) row(cells ...string) {
	if b.err == nil {
		fmt.Println("| " + strings.Join(cells, " | ") + " |")
	}
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

func whole(n int) string { return strconv.Itoa(n) }

func rounded(value float64) string {
	if math.IsInf(value, 1) {
		return "never"
	}
	return strconv.FormatFloat(value, 'f', max(0, 2-int(math.Floor(math.Log10(max(value, 0.1))))), 64)
}

// alone hides installed solvers until the returned function is called.
func (b *bench) alone() (restore func()) { return b.setVariable("PATH", b.scratch.Dir) }

func (b *bench) setVariable(name, value string) (restore func()) {
	before := os.Getenv(name)
	b.check(os.Setenv(name, value))
	return func() { b.check(os.Setenv(name, before)) }
}

func interval(result *lzend.Result) string {
	if result.Status == lzend.Optimal {
		return fmt.Sprintf("**%d**", result.Size)
	}
	return fmt.Sprintf("%d–%d", result.LowerBound, result.Size)
}

func gap(result *lzend.Result) string {
	return fmt.Sprintf("%.1f%%", 100*float64(result.Size-result.LowerBound)/float64(max(1, result.LowerBound)))
}
