package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

// certificates compares runs on one core, which search alike with a certificate and without, and
// then checks intervals from both cores.
func (b *bench) certificates() {
	defer b.alone()()
	b.compare(b.rows(0), b.withFlags("--jobs 1"),
		contender{"the same with `--certificate`", func(row testenv.Row) (float64, bool) {
			return b.solveRow(row, "--jobs", "1", "--certificate", b.emptyFolder())
		}})
	b.header("`alice29.txt`", "z_end", "without (s)", "with (s)", "ratio", "by", "size (MB)", "checking (s)",
		"over solving")
	for _, length := range []int{4096, 8192, 12288, 16384} {
		flags := []string{"--prefix", whole(length), "--jobs", "1", "--timeout", "5m"}
		plain, _ := b.solve(corpusFile("alice29.txt"), flags...)
		dir := b.emptyFolder()
		certified, result := b.solve(corpusFile("alice29.txt"), append(flags, "--certificate", dir)...)
		seconds, megabytes, _ := b.checkCertificate(corpusFile("alice29.txt"), result, dir)
		b.row(whole(length), interval(result), rounded(plain.seconds), rounded(certified.seconds),
			rounded(certified.seconds/plain.seconds),
			result.LowerBoundBy, rounded(megabytes), rounded(seconds), rounded(seconds/certified.seconds))
	}
	b.header("text", "z_end", "size (MB)", "indexing (s)", "checking (s)", "over indexing")
	for _, name := range []string{"book1", "edits-31m"} {
		path := b.input(name)
		dir := b.emptyFolder()
		_, result := b.solve(path, "--timeout", "60s", "--certificate", dir)
		seconds, megabytes, text := b.checkCertificate(path, result, dir)
		began := time.Now()
		_, err := index.New(context.Background(), text, 0, index.Options{})
		indexing := time.Since(began).Seconds()
		b.check(err)
		b.row("`"+name+"`", interval(result), rounded(megabytes), rounded(indexing), rounded(seconds),
			rounded(seconds/indexing))
	}
}

// emptyFolder keeps a run from going on from an earlier certificate.
func (b *bench) emptyFolder() string {
	dir := filepath.Join(b.scratch.Dir, "certificate")
	b.check(os.RemoveAll(dir))
	return dir
}

// checkCertificate times the checker in this process.
func (b *bench) checkCertificate(
	path string, result *lzend.Result, dir string,
) (seconds, megabytes float64, text *parsing.Text) {
	data, err := os.ReadFile(path)
	b.check(err)
	text, err = parsing.NewPrefix(data, parsing.Bytes, result.Length)
	b.check(err)
	began := time.Now()
	proven, err := lzend.CheckCertificate(context.Background(), text, result.Variant, dir)
	seconds = time.Since(began).Seconds()
	b.check(err)
	if proven != result.LowerBound {
		b.check(fmt.Errorf("%s: the certificate proves %d, not %d", path, proven, result.LowerBound))
	}
	files, err := os.ReadDir(dir)
	b.check(err)
	for _, file := range files {
		if info, err := file.Info(); err == nil && file.Name() != check.ProgressFile {
			megabytes += float64(info.Size()) / 1e6
		}
	}
	return seconds, megabytes, text
}
