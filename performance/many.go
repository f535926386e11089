package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"

	"github.com/lzend/lzend/internal/results/batch"
)

// corpus makes its table with one command, and checks it with another.
func (b *bench) corpus() {
	defer b.alone()()
	files, err := filepath.Glob(corpusFile("*"))
	b.check(err)
	dir := b.emptyFolder()
	command := []string{"solve", "--each", "--timeout", "60s", "--json", "--certificate", dir}
	solved := b.lzend(append(command, files...)...)
	b.header("text", "length", "z_no", "z_end", "greedy")
	for line := range bytes.Lines(solved.output) {
		row, err := batch.ReadStored(line)
		if err != nil || row.Result == nil {
			b.check(fmt.Errorf("solve --each: %s", solved.errors))
			return
		}
		r := row.Result
		b.row("`"+filepath.Base(row.Name)+"`", whole(r.Length), whole(r.ZNo), interval(r), whole(r.Greedy))
	}
	checked := b.lzend("verify", b.file(solved.output), "--certificate", dir)
	if !bytes.Contains(checked.output, fmt.Appendf(nil, "proven by the certificates: %d ", len(files))) {
		b.check(fmt.Errorf("verify: %s", checked.errors))
	}
	fmt.Printf("\nSolving took %s s and %d MB, and checking %s s.\n", rounded(solved.seconds), int(solved.megabytes),
		rounded(checked.seconds))
}

func (b *bench) prefixes() {
	const longest = 2000
	b.header("word", "prefixes proven", "time (s)")
	for _, family := range []string{"fibonacci", "tribonacci", "thue-morse"} {
		m := b.lzend("solve", b.generated(family, longest), "--prefixes", "1:"+whole(longest), "--csv")
		b.row(family, whole(bytes.Count(m.output, []byte(",optimal,"))), rounded(m.seconds))
	}
}

var largestRatio = regexp.MustCompile(`largest z_e/z_end: (\S+) .*: (\w+)\nlargest z_e/z_no: (\S+)`)

func (b *bench) lines() {
	b.header("length", "largest z_e/z_end", "first string with it", "largest z_e/z_no", "time (s)")
	for _, length := range []int{8, 14, 18, 20} {
		m := b.time("sh", "-c", `"$0" gen all "$1" | "$0" solve --lines | tail -n 2`, b.binary, whole(length))
		match := largestRatio.FindStringSubmatch(string(m.output))
		if match == nil {
			b.check(fmt.Errorf("length %d: %s", length, m.errors))
			return
		}
		b.row(whole(length), match[1], "`"+match[2]+"`", match[3], rounded(m.seconds))
	}
}
