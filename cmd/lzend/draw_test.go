package main

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const oddText = "=<a>&%\\{}$#_^~é日\x01\n <a>&%"

func drawOddText(t *testing.T, output string, flags ...string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	result, err := lzendIn(dir, "solve", "--text", oddText, "--symbols", "runes", "--json").Output()
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "result.json"), result, 0o600))
	mustRun(t, lzendIn(dir, append([]string{"draw", "--text", oddText, "result.json", "-o", output}, flags...)...))
	return dir
}

func TestSVGKeepsTextAsText(t *testing.T) {
	contents, err := os.ReadFile(filepath.Join(drawOddText(t, "odd.svg", "--range", "1:", "--width", "100"), "odd.svg"))
	require.NoError(t, err)
	var picture struct {
		Labels []string   `xml:"text"`
		Arrows []struct{} `xml:"path"`
	}
	require.NoError(t, xml.Unmarshal(contents, &picture))
	assert.Contains(t, strings.Join(picture.Labels, ""), `phrases1<a>&%\{}$#_^~é日\x01\n␣<a>&%`)
	assert.Len(t, picture.Arrows, 2, "one copy in each parsing")
}

func TestTikZCompiles(t *testing.T) {
	need(t, "pdflatex")
	dir := drawOddText(t, "odd.tex", "--width", "10")
	mustRun(t, lzendIn(dir, "draw", "--text", oddText, "result.json", "--outline", "-o", "outline.tex"))
	mustRun(t, lzendIn(dir, "hunt", "z_e/z_no", "--length", "12", "-o", "rows.jsonl"))
	mustRun(t, lzendIn(dir, "draw", "rows.jsonl", "-o", "plot.tex"))
	command := exec.Command("pdflatex", "-halt-on-error", "-jobname=page",
		`\documentclass{article}\usepackage{tikz}\begin{document}\input{odd.tex}\par\input{outline.tex}\par`+
			`\input{plot.tex}\end{document}`)
	command.Dir = dir
	assert.Contains(t, mustRun(t, command), "Output written on page.pdf (1 page")
}
