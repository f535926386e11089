//go:build linux

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/testenv"
)

// writeBomb writes a small gzip file that expands to start and then 8 GiB of a repeated piece.
func writeBomb(t *testing.T, path, start, piece string) {
	t.Helper()
	member := func(text string) []byte {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write([]byte(text))
		require.NoError(t, err)
		require.NoError(t, w.Close())
		return packed.Bytes()
	}
	require.NoError(t, os.WriteFile(path,
		append(member(start), bytes.Repeat(member(strings.Repeat(piece, 4<<20/len(piece))), 2048)...), 0o600))
}

func TestASmallMemoryLimitIsKeptOrRefused(t *testing.T) {
	testenv.Long(t)
	dir := built(t)
	mustRun(t, lzendIn(dir, "gen", "random", "1500000", "-k", "4", "-o", "dna"))
	scratch, err := proc.NewScratch() // the kernel's own figure for a child includes the peak of this process
	require.NoError(t, err)
	defer func() { assert.NoError(t, scratch.Close()) }()
	for mebibytes, answer := range map[int64]string{26: `needs about \d+ MiB`, 60: `needs at least \d+ MiB`,
		300: `"parsing_by":"(lookahead|propagation|annealing|merging)`} {
		var output, complaints []byte
		usage, err := scratch.Run(t.Context(), proc.Command{
			Args: []string{
				filepath.Join(dir, "lzend"), "solve", filepath.Join(dir, "dna"), "--memory", fmt.Sprint(mebibytes, "M"),
				"--gap", "15", "--json",
			},
			Stdout: func(r io.Reader) { output, _ = io.ReadAll(io.LimitReader(r, 1000)) },
			Stderr: func(r io.Reader) { complaints, _ = io.ReadAll(r) },
		})
		require.NoError(t, err)
		assert.NotEqual(t, "exit status 0", usage.Exit)
		assert.Regexp(t, answer, string(complaints)+string(output))
		assert.LessOrEqual(t, usage.PeakMemory>>20, mebibytes*6/5)
		if len(output) > 0 { // only a refusal can be too quick to be measured
			assert.Positive(t, usage.PeakMemory)
		}
	}
}

// In runs, propagation and the evaluations of prices need far more for each phrase than elsewhere.
func TestASearchInRunsFitsItsMemoryAndGoesOn(t *testing.T) {
	const mebibytes = 40
	dir := built(t)
	var staircase strings.Builder
	for length := range 1000 {
		staircase.WriteString(strings.Repeat("a", length+1) + "b")
	}
	scratch, err := proc.NewScratch()
	require.NoError(t, err)
	defer func() { assert.NoError(t, scratch.Close()) }()
	var output, statistics []byte
	usage, err := scratch.Run(t.Context(), proc.Command{
		Args: []string{
			filepath.Join(dir, "lzend"), "solve", testenv.File(t, dir, "staircase", staircase.String()[:500_000]),
			"--memory", fmt.Sprint(mebibytes, "M"), "--jobs", "1", "--timeout", "3s", "--stats",
		},
		Stdout: func(r io.Reader) { output, _ = io.ReadAll(r) },
		Stderr: func(r io.Reader) { statistics, _ = io.ReadAll(r) },
	})
	require.NoError(t, err)
	assert.NotContains(t, string(output), "memory limit")
	assert.NotRegexp(t, `seeding +\S+ +[^1 ]`, string(statistics), "the search has had to start again")
	assert.LessOrEqual(t, usage.PeakMemory>>20, int64(mebibytes))
}

func TestACPULimitKeepsTheResult(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, lzendIn(dir, "gen", "random", "2000", "-o", "text"))
	mustRun(t, lzendIn(dir, "encode", "text", "--encoding", "compact", "-o", "text.wcnf"))
	for command, answer := range map[string]string{"solve text": "stopped by a signal",
		"maxsat text.wcnf": "s SATISFIABLE"} {
		run := exec.Command("sh", "-c", "ulimit -S -t 1; ulimit -H -t 30; exec lzend "+command)
		run.Dir = dir
		output, _ := run.CombinedOutput()
		assert.Equal(t, 10, run.ProcessState.ExitCode())
		assert.Contains(t, string(output), answer)
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	dir := t.TempDir()
	writeBomb(t, filepath.Join(dir, "soft.gz"), "", "1 1 0\n")
	writeBomb(t, filepath.Join(dir, "blank.gz"), "", "\n")
	writeBomb(t, filepath.Join(dir, "line.gz"), "c", "x")
	writeBomb(t, filepath.Join(dir, "result.gz"), `{"phrases":[`, "0,")
	for command, reason := range map[string]string{
		"verify --text a /dev/zero":                   "not a JSON object",
		"verify --text a result.gz":                   "too long|longer than the limit",
		"solve /dev/zero":                             "too long|longer than the limit",
		"solve --lines /dev/zero":                     "line 1: .*(too long|limit)",
		"decode $EXAMPLE /dev/zero":                   "a line is longer than the limit",
		"maxsat soft.gz":                              "too large",
		"maxsat blank.gz":                             "no clause has ended within the limit",
		"maxsat line.gz":                              "longer than the limit",
		"gen vertex-cover /dev/zero":                  "longer than the limit",
		"bench /dev/zero --solver builtin -o results": "not a regular file",
		"solve --text a --jobs 1000000000":            "the limit is 65536",
	} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			run := exec.Command("sh", "-c", "ulimit -v 4000000; exec lzend "+command)
			run.Dir = dir
			run.Env = append(os.Environ(),
				"EXAMPLE="+filepath.Join(testenv.Root(), "testdata", "format1", "example.wcnf"))
			output, err := run.CombinedOutput()
			require.Error(t, err)
			assert.Regexp(t, "(?m)^lzend: .*("+reason+")", string(output))
			assert.NotContains(t, string(output), "goroutine")
		})
	}
}

func TestASearchFitsIntoWhatTheSystemAllows(t *testing.T) {
	dir := built(t)
	mustRun(t, lzendIn(dir, "gen", "random", "60000", "-k", "20", "-o", "text"))
	for _, limit := range []string{"-v 1500000", "-d 200000", "-d 120000"} {
		output, _ := shellIn(dir, "ulimit "+limit+"; exec ./lzend solve text --timeout 2s").CombinedOutput()
		assert.Contains(t, string(output), "feasible: ", limit)
		assert.NotContains(t, string(output), "goroutine", limit)
	}
}

func TestExportTakesWhatGreedyTakes(t *testing.T) {
	testenv.Long(t)
	dir := built(t)
	mustRun(t, lzendIn(dir, "gen", "fibonacci", "12000000", "-o", "text"))
	// There is room for one index, and not for two.
	mustRun(t, shellIn(dir, "ulimit -d 420000; ./lzend greedy text --variant kn --json >result && "+
		"./lzend export text result -o text.lzend"))
}

// A container's limit on CPU time is that of a control group, which only root can make.
func TestAQuotaOfOneCPUCountsAsOneCore(t *testing.T) {
	group := fmt.Sprint("/sys/fs/cgroup/cpu/lzend-test-", os.Getpid())
	if err := os.Mkdir(group, 0o700); err != nil {
		t.Skip("cannot make a control group:", err)
	}
	defer func() { assert.NoError(t, os.Remove(group)) }()
	period, err := os.ReadFile(filepath.Join(group, "cpu.cfs_period_us"))
	if err != nil || os.WriteFile(filepath.Join(group, "cpu.cfs_quota_us"), period, 0o600) != nil {
		t.Skip("cannot give a control group a quota")
	}
	trace, _ := shellIn(t.TempDir(), "echo $$ >"+group+"/cgroup.procs; unset GOMAXPROCS; lzend gen random 5000 | "+
		"GODEBUG=schedtrace=20 lzend solve --timeout 0.5s").CombinedOutput()
	assert.Contains(t, string(trace), "gomaxprocs=1 ")
}

// built returns a folder with the program as it is released, which is much smaller than this test's.
func built(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	mustRun(t, exec.Command("go", "build", "-o", dir, "."))
	return dir
}

func TestEveryModeKeepsItsMemory(t *testing.T) {
	testenv.Long(t)
	dir := built(t)
	mustRun(t, shellIn(dir, "lzend gen random 120 -k 26 -o unit"+
		" && lzend gen versions unit --copies 10000 --edits 0 -o rep"+
		" && head -c 4000000 /dev/zero >zeros && lzend gen fibonacci 2000000 -o fib"))
	testenv.File(t, dir, "prose", testenv.Contents(t, testenv.Root(), "LICENSE"))
	scratch, err := proc.NewScratch()
	require.NoError(t, err)
	defer func() { assert.NoError(t, scratch.Close()) }()
	for _, c := range []struct {
		command   string
		mebibytes int64
		answer    string
	}{
		{"solve zeros --optima 2", 120, `optimal parsings?; there (are|may be) more`},
		{"solve prose --optima 1000000 -o optima.json", 50, `memory limit\n\d{3,} optimal parsings`},
		{"solve --each --jobs 32 --timeout 1ns" + strings.Repeat(" rep", 32), 50, `32 texts: .* 0 failed`},
		{"solve fib --jobs 1 --timeout 1s", 60, `^(optimal|feasible.*\n.*\nstopped at the time limit)`},
		{"hunt z_e/z_no --length 200K --timeout 1s", 50, `the best has`},
	} {
		var output []byte
		script := fmt.Sprintf(`cd "$0" && exec ./lzend %s --memory %dM 2>/dev/null`, c.command, c.mebibytes)
		usage, err := scratch.Run(t.Context(), proc.Command{
			Args:   []string{"sh", "-c", script, dir},
			Stdout: func(r io.Reader) { output, _ = io.ReadAll(r) }, Stderr: func(io.Reader) {},
		})
		require.NoError(t, err)
		assert.Regexp(t, c.answer, string(output))
		assert.LessOrEqual(t, usage.PeakMemory>>20, c.mebibytes, c.command)
	}
}

// onSmallDisk runs a script with a file system of 1 MB in the folder disk, which only it can see.
func onSmallDisk(t *testing.T, script string) string {
	t.Helper()
	dir := t.TempDir()
	command := shellIn(dir, "mkdir disk; exec unshare --map-root-user --mount sh -c "+
		safe.ShellWord("mount -t tmpfs -o size=1m tmpfs disk || exit; echo mounted; "+script))
	output, _ := command.CombinedOutput()
	if !strings.Contains(string(output), "mounted") {
		t.Skip("cannot mount a file system:", string(output))
	}
	return string(output)
}

func TestASolverWhoseProofHasNoRoomLetsTheSearchGoOn(t *testing.T) {
	output := onSmallDisk(t, "lzend gen random 1000 | lzend solve --jobs 1 --certificate disk/proof --timeout 2s")
	assert.Regexp(t, `(?s)the built-in solver gives up.*(feasible|optimal): `, output)
}

func TestAReadOnlyDiskKeepsTheRows(t *testing.T) {
	output := onSmallDisk(t, `lzend gen thue-morse 300 -o old; lzend gen fibonacci 300 -o new
		lzend solve --each old --certificate disk >/dev/null; mount -o remount,ro disk
		lzend solve --each old --certificate disk; echo "status $?"
		lzend solve --each old new --certificate disk; echo "status $?"`)
	assert.Regexp(t, `(?s)optimal +old.*status 0.*row 2: it has no certificate.*2 texts: 2 optimal.*status 1`, output)
}
