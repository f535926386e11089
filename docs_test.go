package lzend_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
)

const module = "github.com/lzend/lzend"

// layerOf names the entry of the picture that a package belongs to.
func layerOf(importPath string) string {
	path := strings.TrimPrefix(strings.TrimPrefix(importPath, module+"/"), "internal/")
	switch first, _, _ := strings.Cut(path, "/"); {
	case importPath == module:
		return "lzend"
	case path == "search/portfolio":
		return path
	default:
		return first
	}
}

func TestThePictureOfThePackagesMatchesTheImports(t *testing.T) {
	_, picture, _ := strings.Cut(testenv.Contents(t, "docs", "development.md"), "```text\n")
	picture, _, _ = strings.Cut(picture, "```")
	lineOf := map[string]int{}
	for i, line := range strings.Split(picture, "\n") {
		for name := range strings.FieldsSeq(line) {
			lineOf[strings.TrimSuffix(name, "*")] = i + 1
		}
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	require.NoError(t, err)
	seen := map[string]int{}
	for line := range strings.Lines(string(listing)) {
		paths := slices.DeleteFunc(strings.Fields(line), func(path string) bool { return !strings.HasPrefix(path, module) || layerOf(path) == "testenv" })
		if strings.HasPrefix(line, module+"/internal/testenv") {
			continue
		}
		importer := layerOf(paths[0])
		seen[importer] = lineOf[importer]
		for _, path := range paths[1:] {
			assert.True(t, layerOf(path) == importer || lineOf[layerOf(path)] > lineOf[importer], "%s imports %s", paths[0], path)
		}
	}
	assert.Equal(t, lineOf, seen)
}

func runProgram(t *testing.T, source string) string {
	t.Helper()
	output, err := exec.Command("go", "run", testenv.File(t, t.TempDir(), "main.go", source)).CombinedOutput()
	require.NoError(t, err, string(output))
	return string(output)
}

func TestTheProgramInTheREADME(t *testing.T) {
	testenv.Long(t)
	_, source, _ := strings.Cut(testenv.Contents(t, "README.md"), "```go\n")
	source, _, _ = strings.Cut(source, "```")
	assert.Equal(t, "optimal 11\n", runProgram(t, `package main
		import ("context"; "fmt"; "time"; "`+module+`"; "`+module+`/parsing")
		func main() { if err := run(context.Background()); err != nil { panic(err) } }
		func run(ctx context.Context) error {`+source+`; return nil }`))
}

func TestAProgramAgainstTheFirstReleasePrintsTheSame(t *testing.T) {
	testenv.Long(t)
	assert.Equal(t, testenv.Contents(t, "testdata", "program1", "output.txt"), runProgram(t, testenv.Contents(t, "testdata", "program1", "main.go")))
}
