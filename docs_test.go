package lzend_test

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
	case path == "search/portfolio", first == "texts":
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
		paths := slices.DeleteFunc(strings.Fields(line), func(path string) bool {
			return !strings.HasPrefix(path, module) || layerOf(path) == "testenv"
		})
		if strings.HasPrefix(line, module+"/internal/testenv") {
			continue
		}
		importer := layerOf(paths[0])
		seen[importer] = lineOf[importer]
		for _, path := range paths[1:] {
			assert.True(t, layerOf(path) == importer ||
				lineOf[layerOf(path)] > lineOf[importer], "%s imports %s", paths[0], path)
		}
	}
	assert.Equal(t, lineOf, seen)
}

func TestTheListOfTrustedCodeMatchesTheCheckersImports(t *testing.T) {
	_, list, _ := strings.Cut(testenv.Contents(t, "docs", "certificates.md"), "\n2. The checker, [`internal/check`]")
	list, _, _ = strings.Cut(list, "\n3. ")
	var named []string
	for _, match := range regexp.MustCompile("`([a-z]+)`").FindAllStringSubmatch(list, -1) {
		named = append(named, match[1])
	}
	listing, err := exec.Command("go", "list", "-f", `{{join .Imports " "}}`, "./internal/check").Output()
	require.NoError(t, err)
	var imported []string
	for importPath := range strings.FieldsSeq(string(listing)) {
		if isOutsideGo := strings.Contains(importPath, "."); isOutsideGo {
			imported = append(imported, filepath.Base(importPath))
		}
	}
	assert.ElementsMatch(t, imported, named)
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

func TestAProgramThatFollowsTheDocsPrintsWhatItShould(t *testing.T) {
	testenv.Long(t)
	assert.Equal(t, testenv.Contents(t, "testdata", "program", "output.txt"),
		runProgram(t, testenv.Contents(t, "testdata", "program", "main.go")))
}

var (
	fencedBlock  = regexp.MustCompile("(?s)```.*?```")
	markdownLink = regexp.MustCompile(`\]\(([^)]*)\)`)
	heading      = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

func proseOf(t *testing.T, page string) string {
	t.Helper()
	return fencedBlock.ReplaceAllString(testenv.Contents(t, page), "")
}

// anchorsOf spells them as GitHub does.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	t.Helper()
	for _, match := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors,
			strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestEveryLinkInTheDocsLeadsSomewhere(t *testing.T) {
	pages, err := filepath.Glob("docs/*.md")
	require.NoError(t, err)
	anchors := 0
	for _, page := range append(pages, "README.md") {
		for _, match := range markdownLink.FindAllStringSubmatch(proseOf(t, page), -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			file, anchor, hasAnchor := strings.Cut(match[1], "#")
			target := filepath.Join(filepath.Dir(page), cmp.Or(file, filepath.Base(page)))
			_, err := os.Stat(target)
			require.NoError(t, err, "%s links to %s", page, match[1])
			if hasAnchor {
				assert.Contains(t, anchorsOf(t, target), anchor, "%s links to %s", page, match[1])
				anchors++
			}
		}
	}
	assert.Positive(t, anchors)
}
