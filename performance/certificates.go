package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lzend/lzend"
)

var certifiedBound = regexp.MustCompile(`proven by the certificate: \D+(\d+)`)

// certified solves a text with a certificate, and fails unless `verify` finds that it proves the result's bound.
func (b *bench) certified(path string, flags ...string) (solving, checking measurement, result *lzend.Result) {
	defer b.alone()()
	dir := b.emptyFolder()
	solving, result = b.solve(path, append(flags, "--certificate", dir)...)
	saved := filepath.Join(b.scratch.Dir, "result.json")
	b.check(os.WriteFile(saved, solving.output, 0o600))
	checking = b.lzend("verify", path, saved, "--certificate", dir)
	match := certifiedBound.FindSubmatch(checking.output)
	if match == nil || string(match[1]) != whole(result.LowerBound) {
		b.check(fmt.Errorf("verify %s: %s%s", path, checking.output, checking.errors))
	}
	return solving, checking, result
}

// emptyFolder keeps a run from going on from an earlier certificate.
func (b *bench) emptyFolder() string {
	dir := filepath.Join(b.scratch.Dir, "certificate")
	b.check(os.RemoveAll(dir))
	return dir
}
