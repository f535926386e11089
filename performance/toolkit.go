package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/lzend/lzend/toolkit"
)

// toolkit compares the sizes of exported files with each other, and with that of xz.
func (b *bench) toolkit() {
	xz, err := exec.LookPath("xz")
	b.check(err)
	defer b.alone()()
	b.header("text", "length", "greedy", "lzend", "smaller by", "as `.lzend.xz`", "`xz -9`",
		"`xz -1 --block-size=1MiB`")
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
		solved := exported("solve", "--timeout", "30s")
		b.lzend("export", path, result, "--int-size", "4", "-o", file+".xz")
		b.row("`"+name+"`", whole(b.sizeOf(path)), whole(greedy), whole(solved), percentBelow(solved, greedy),
			whole(b.sizeOf(file+".xz")), whole(len(b.time(xz, "-9", "--stdout", path).output)),
			whole(len(b.time(xz, "-1", "--block-size=1MiB", "--stdout", path).output)))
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
	b.shortReads(file, text)
}

// shortReads reads at random places, through the library.
func (b *bench) shortReads(path string, text []byte) {
	const reads = 20_000
	file, err := os.ReadFile(path)
	b.check(err)
	reader, err := toolkit.Load(bytes.NewReader(file))
	if b.check(err); b.err != nil {
		return
	}
	b.header("bytes", "a read (µs)")
	random := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{1, 100, 1000} {
		part := make([]byte, length)
		began := time.Now()
		for range reads {
			offset := random.IntN(len(text) - length)
			if _, err := reader.ReadAt(part, int64(offset)); err != nil || !bytes.HasPrefix(text[offset:], part) {
				b.check(errors.Join(err, fmt.Errorf("the reader gave other bytes at %d", offset)))
			}
		}
		b.row(whole(length), rounded(1e6*time.Since(began).Seconds()/reads))
	}
}
