package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/testenv"
)

// TestMain puts this binary on the PATH as lzend.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lzend": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", filepath.Join(testenv.Root(), "testdata"))
			env.Setenv("EXAMPLE", "aacbbbbaababbabbba")
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": expectStatus, "replace": replaceInFile, "unescape": unescapeFile,
		},
	})
}

// expectStatus is the script command `status N PROGRAM ARGS…`.
func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
		err = nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, not %s", got, args[0])
	}
}

// replaceInFile is the script command `replace FILE PATTERN NEW`.
func replaceInFile(ts *testscript.TestScript, _ bool, args []string) {
	old := ts.ReadFile(args[0])
	changed := regexp.MustCompile(args[1]).ReplaceAllString(old, args[2])
	if changed == old {
		ts.Fatalf("%s has no %s", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(changed), 0o600))
}

// unescapeFile is the script command `unescape FILE`. It undoes Go's escapes, and a backslash joins two lines.
func unescapeFile(ts *testscript.TestScript, _ bool, args []string) {
	bytes, err := strconv.Unquote(`"` + strings.NewReplacer("\\\n", "", "\n", `\n`).Replace(ts.ReadFile(args[0])) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(bytes), 0o600))
}

func TestNothingBringsInCgo(t *testing.T) {
	list := exec.Command("go", "list", "-deps", ".")
	list.Env = append(os.Environ(), "CGO_ENABLED=1")
	assert.NotContains(t, mustRun(t, list), "runtime/cgo")
}

func TestTheLowestLimitDecidesWhenGarbageIsCollected(t *testing.T) {
	const low, high = 100 << 20, 100 << 30
	assert.Equal(t, int64(low), collectingLimit(high, low, high), "GOMEMLIMIT")
	assert.InDelta(t, low, collectingLimit(low, high, high), low/5, "--memory")
	assert.InDelta(t, low, collectingLimit(0, high, low), low/5, "the system")
}

func TestAQuotaCountsAsTheCoresThatItNearlyFills(t *testing.T) {
	for quota, cores := range map[float64]int{0.3: 1, 1: 1, 1.5: 1, 1.9: 2, 2: 2, 3.2: 3, 16: 4} {
		assert.Equal(t, cores, coresOf(quota, 4), quota)
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, command := range newApp().VisibleCommands() {
		assert.Contains(t, command.Description, "Examples:\n", command.Name)
	}
}

func TestHelpFitsEightyColumns(t *testing.T) {
	app := newApp()
	help := appHelp(app)
	for _, command := range app.Commands {
		help += commandHelp(command)
	}
	for line := range strings.Lines(help) {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), helpWidth, line)
	}
}

func TestTheProgressLineDropsWhatDoesNotFit(t *testing.T) {
	parts := []string{"1.0s", "10 <= optimum <= 12", "Ctrl-C keeps the best result", "(日\n)"}
	assert.Equal(t, "1.0s  10 <= optimum <= 12  Ctrl-C keeps the best result  (??)", fit(parts, 77))
	assert.Equal(t, "1.0s  10 <= optimum <= 12", fit(parts, 40))
	assert.Equal(t, "1.0s  10", fit(parts, 8))
}

func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		_, err := exec.LookPath(program)
		testenv.Need(t, program, err)
	}
}

// lzendIn returns a command that ignores the user's own configuration.
func lzendIn(dir string, args ...string) *exec.Cmd {
	command := exec.Command("lzend", args...)
	command.Dir = dir
	command.Env = append(os.Environ(), "LZEND_CONFIG="+os.DevNull)
	return command
}

func mustRun(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, output)
	}
	return string(output)
}

func TestTheVersionIsThatOfTheBuild(t *testing.T) {
	assert.Equal(t, "0.2.0", versionOf(&debug.BuildInfo{Main: debug.Module{Version: "v0.2.0"}}, true))
	assert.Equal(t, "0.0.0-devel", versionOf(&debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}, true))
	assert.Equal(t, "0.0.0-devel", versionOf(nil, false))
}
