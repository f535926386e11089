package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// toolkit compares the sizes of exported files with each other, and with that of xz.
func (b *bench) toolkit() {
	xz, err := exec.LookPath("xz")
	b.check(err)
	defer b.alone()()
	b.header("text", "length", "greedy", "lzend", "smaller by", "`xz -9`")
	result := filepath.Join(b.scratch.Dir, "result.json")
	file := filepath.Join(b.scratch.Dir, "text.lzend")
	for _, name := range []string{"hist-rc2.py", "sars-30m", "coreutils-54m"} {
		path := b.input(name)
		exported := func(command ...string) int {
			b.check(os.WriteFile(result, b.lzend(append(command, path, "--variant", "kn", "--json")...).output, 0o600))
			b.lzend("export", path, result, "--int-size", "4", "-o", file)
			return b.sizeOf(file)
		}
		greedy := exported("greedy")
		solved := exported("solve", "--timeout", "60s")
		b.row("`"+name+"`", whole(b.sizeOf(path)), whole(greedy), whole(solved), percentBelow(solved, greedy),
			whole(len(b.time(xz, "-9", "--stdout", path).output)))
	}
}

// extract reads the greedy parsing of a long history back: a part from its middle, and all.
func (b *bench) extract() {
	const part = 1000
	path := b.input("einstein-468m")
	result := filepath.Join(b.scratch.Dir, "result.json")
	file := filepath.Join(b.scratch.Dir, "text.lzend")
	b.check(os.WriteFile(result, b.lzend("greedy", path, "--variant", "kn", "--json").output, 0o600))
	fmt.Printf("\n%s", b.lzend("export", path, result, "-o", file).output)
	text, err := os.ReadFile(path)
	b.check(err)
	b.header("bytes", "time (s)", "memory (MB)", "of the whole's time")
	var wholeTime float64
	for _, span := range [][2]int{{0, len(text)}, {len(text) / 2, len(text)/2 + part}} {
		m := b.lzend("extract", file, "--range", fmt.Sprintf("%d:%d", span[0], span[1]))
		if b.err == nil && !bytes.Equal(m.output, text[span[0]:span[1]]) {
			b.check(fmt.Errorf("extract gave other bytes for %v", span))
		}
		wholeTime = max(wholeTime, m.seconds)
		b.row(whole(len(m.output)), rounded(m.seconds), whole(int(m.megabytes)),
			fmt.Sprintf("1/%.0f", wholeTime/m.seconds))
	}
}
