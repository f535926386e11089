package runners_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const ownSolver = "solvers:\n  mïne:\n    command: [solver, -t, 5, \"{instance}\"]\n    dialect: 2022\n"

func TestConfigReadsTheSameHoweverItWasSaved(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(ownSolver)
	require.NoError(t, err)
	asLine := strings.Replace(ownSolver, `[solver, -t, 5, "{instance}"]`, `solver -t '5' {instance}`, 1)
	for _, contents := range []string{ownSolver, "\xef\xbb\xbf" + ownSolver,
		strings.ReplaceAll(ownSolver, "\n", "\r\n"), utf16, asLine} {
		var config runners.Config
		require.NoError(t, config.Add("own.yaml", []byte(contents)))
		assert.Equal(t, []runners.Entry{
			{Name: "mïne", Command: []string{"solver", "-t", "5", "{instance}"}, Dialect: wcnf.Dialect2022},
		}, config.Entries())
	}
}

func TestConfigErrorsNameTheFileAndLine(t *testing.T) {
	for entry, want := range map[string]string{
		"    comand: [x]\n":                    `line 3: unknown key "comand"`,
		"    command: [x]\n    aliases: y\n":   "line 4: expected a list",
		"    command: [x]\n    auto: [y]\n":    "line 4: expected true or false",
		"    command: [x]\n    dialect: old\n": `line 4: solver mine: unknown dialect "old"`,
		"    command: [x]\n    output: html\n": `line 4: solver mine: unknown output "html"`,
		"    command: [x, {instance}]\n": "line 3: expected text, found keys with values (text in braces " +
			"needs quotes)",
		"    command: [x, \"{file}\"]\n":           "line 3: the command has the unknown placeholder {file}",
		"    command: x\u00a0-y\n":                 "line 3: the command has a no-break space",
		"    command: caf\xe9\n":                   "line 3: this is not UTF-8",
		"    dialect: legacy\n":                    "line 2: solver mine: it has no command",
		"    command: [x]\n    command: [y]\n":     "line 4: mapping key",
		"    command: [x]\n---\nsolvers: {a: b}\n": "line 4: a second document",
	} {
		var config runners.Config
		require.ErrorContains(t, config.Add("own.yaml", []byte("solvers:\n  mine:\n"+entry)), "own.yaml, "+want)
		assert.Empty(t, config.Entries())
	}
}

func TestAnOverrideKeepsTheOtherKeys(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "my-sat4j"), nil, 0o600))
	config, err := lzend.KnownSolvers()
	require.NoError(t, err)
	require.NoError(t, config.Add(filepath.Join(dir, "own.yaml"), []byte("solvers: {sat4j: {command: [./my-sat4j]}}")))
	entry, err := config.Entry("sat4j")
	require.NoError(t, err)
	assert.Equal(t, []string{filepath.Join(dir, "my-sat4j")}, entry.Command)
	assert.Equal(t, wcnf.Legacy, entry.Dialect)
	assert.Empty(t, entry.Requires)
}

func FuzzConfig(f *testing.F) {
	for _, path := range []string{"../solvers.yaml", "../testdata/format1/solvers.yaml"} {
		contents, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(contents)
	}
	f.Add([]byte("solvers:\n  a: &x {command: b c}\n  d: *x\n  e: {<<: *x, auto: true}\n"))
	f.Fuzz(func(t *testing.T, contents []byte) {
		var config runners.Config
		if err := config.Add("own.yaml", contents); err != nil {
			require.ErrorContains(t, err, "own.yaml")
		}
		for _, entry := range config.Entries() {
			require.NotEmpty(t, entry.Command)
		}
	})
}
