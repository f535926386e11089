// Package testenv gives tests and benchmarks their surroundings: seeded property checks, the shared
// corpus, and installed programs.
package testenv

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/parsing"
)

// Check runs a property on so many cases, the same ones each time. LZEND_SEED chooses others.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{
		"rapid.seed": cmp.Or(os.Getenv("LZEND_SEED"), "1"), "rapid.checks": strconv.Itoa(cases),
		"rapid.nofailfile": "true",
	} {
		require.NoError(t, flag.Set(name, value))
	}
	rapid.Check(t, property)
}

// Text makes a text of bytes.
func Text(t require.TestingT, text string) *parsing.Text {
	made, err := parsing.NewText([]byte(text), parsing.Bytes)
	require.NoError(t, err)
	return made
}

// Variants draws a variant.
func Variants() *rapid.Generator[parsing.Variant] {
	return rapid.SampledFrom([]parsing.Variant{parsing.End, parsing.KN})
}

// Root is the module's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// SharedDir is where the corpus and the reference values are expected.
func SharedDir() string {
	dir := cmp.Or(os.Getenv("LZEND_SHARED"), filepath.Join("..", "shared"))
	if filepath.IsAbs(dir) {
		return dir
	}
	return filepath.Join(Root(), dir)
}

// Shared returns the path of a shared file, or skips the test. It fails it instead if LZEND_REQUIRE lists "shared".
func Shared(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(SharedDir(), name)
	if _, err := os.Stat(path); err != nil {
		Need(t, "shared", fmt.Errorf("%s is not there; set LZEND_SHARED", path))
	}
	return path
}

// Need skips the test if a program is missing, or fails it if LZEND_REQUIRE lists the program.
func Need(t *testing.T, name string, missing error) {
	t.Helper()
	if slices.Contains(strings.Split(os.Getenv("LZEND_REQUIRE"), ","), name) {
		require.NoError(t, missing, "LZEND_REQUIRE lists %s", name)
	} else if missing != nil {
		t.Skip(missing)
	}
}

// IsLong reports whether LZEND_LONG asks for the tests that take long.
func IsLong() bool { return os.Getenv("LZEND_LONG") != "" }

// Scaled returns a number of cases in full if IsLong, and otherwise a quarter of it.
func Scaled(cases int) int {
	if IsLong() {
		return cases
	}
	return cases / 4
}

// Long skips the test unless IsLong.
func Long(t *testing.T) {
	t.Helper()
	if !IsLong() {
		t.Skip("set LZEND_LONG=1 to run this")
	}
}

// Index indexes a text of bytes.
func Index(t require.TestingT, text string, variant parsing.Variant) *index.Index {
	x, err := index.New(context.Background(), Text(t, text), variant.Explicit(), index.Options{})
	require.NoError(t, err)
	return x
}

// File writes a file in a folder, and returns its path.
func File(t require.TestingT, dir, name, contents string) string {
	path := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(path, []byte(contents), 0o600))
	return path
}

// Contents reads a file.
func Contents(t require.TestingT, path ...string) string {
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

// Names lists what a folder holds, in order.
func Names(tb testing.TB, dir string) (names []string) {
	tb.Helper()
	entries, err := os.ReadDir(dir)
	require.NoError(tb, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}
