package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"github.com/lzend/lzend"
)

// certified solves a text with a certificate, and fails unless `verify` accepts that.
func (b *bench) certified(path string, flags ...string) (solving, checking measurement, result *lzend.Result) {
	defer b.alone()()
	dir := b.emptyFolder()
	solving, result = b.solve(path, append(flags, "--certificate", dir)...)
	saved := filepath.Join(b.scratch.Dir, "result.json")
	b.check(os.WriteFile(saved, solving.output, 0o600))
	checking = b.lzend("verify", path, saved, "--certificate", dir)
	if !bytes.Contains(checking.output, []byte("proven by the certificate")) {
		b.check(fmt.Errorf("verify %s: %s", path, checking.errors))
	}
	return solving, checking, result
}

// emptyFolder keeps a run from going on from an earlier certificate.
func (b *bench) emptyFolder() string {
	dir := filepath.Join(b.scratch.Dir, "certificate")
	b.check(os.RemoveAll(dir))
	return dir
}
