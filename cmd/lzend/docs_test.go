package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	prompt       = regexp.MustCompile(`(?m)^\$ (.*)\n`)
)

// The commands of a page run in order, in a folder with those files of a clone that they may read.
func TestTheDocsPrintWhatTheySay(t *testing.T) {
	need(t, "sh", "gzip")
	pages, err := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	require.NoError(t, err)
	require.NotEmpty(t, pages)
	for _, page := range append(pages, filepath.Join(testenv.Root(), "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			require.NoError(t,
				os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(testenv.Root(), "testdata"))))
			testenv.File(t, dir, "LICENSE", testenv.Contents(t, testenv.Root(), "LICENSE"))
			for _, block := range consoleBlock.FindAllStringSubmatch(testenv.Contents(t, page), -1) {
				t.Run("block", func(t *testing.T) { runBlock(t, dir, block[1]) })
			}
		})
	}
}

func runBlock(t *testing.T, dir, block string) {
	t.Helper()
	if strings.Contains(block, "clasp") {
		need(t, "clasp")
	}
	outputs := prompt.Split(block, -1)[1:]
	for i, command := range prompt.FindAllStringSubmatch(block, -1) {
		// The test binary stands in for the one that go run would build.
		shell := exec.Command("sh", "-c", strings.Replace(command[1], "go run ./cmd/lzend", "lzend", 1))
		shell.Dir = dir
		shell.Env = lzendIn(dir).Env
		printed, _ := shell.CombinedOutput() // a failure prints its reason
		pattern := strings.NewReplacer(`…\n`, `(?s:.*)`, `…`,
			`.*`).Replace(strings.ReplaceAll(regexp.QuoteMeta(outputs[i]), "\n", `\n`))
		require.Regexp(t, "^"+pattern+"$", string(printed), command[1])
	}
}
