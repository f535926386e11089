package bench_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/wcnf"
)

func TestEachKindOfEndingIsRecordedOnce(t *testing.T) {
	dir := t.TempDir()
	instances, err := bench.Gather([]string{testenv.File(t, dir, "either.wcnf", "h 1 2 0\n2 -1 0\n3 -2 0\n")})
	require.NoError(t, err)
	want := map[bench.Status]string{
		bench.Optimal: `printf 'o 2\ns OPTIMUM FOUND\nv 10\n'`, bench.Feasible: "echo v 01", bench.Wrong: "echo v 00",
		bench.Failed: `printf 'o 5\ns UNKNOWN\n'`, bench.Unsatisfiable: "echo s UNSATISFIABLE",
	}
	var solvers []bench.Solver
	for status, script := range want {
		solvers = append(solvers,
			bench.Solver{Name: string(status), Command: testenv.NewFake(t, script).Command, Dialect: wcnf.Dialect2022})
	}
	campaign, err := bench.Extend(dir, bench.Limits{Timeout: 120}, solvers, instances)
	require.NoError(t, err)
	pending, err := campaign.Pending()
	require.NoError(t, err)
	runs := 0
	for range 2 {
		require.NoError(t, campaign.Run(t.Context(), pending, 1, func(record *bench.Record) {
			runs++
			assert.Equal(t, record.Solver, string(record.Status))
		}, func(string) {}))
	}
	assert.Equal(t, len(want), runs)
	_, err = bench.Extend(dir, bench.Limits{Timeout: 1}, solvers, instances)
	require.Error(t, err, "runs under other limits are not comparable")
}

// rerun does what the command bench does with a solver's command, and returns the records that it makes.
func rerun(t *testing.T, dir string, seed uint64, command ...string) (made []*bench.Record) {
	t.Helper()
	instances, err := bench.Gather([]string{testenv.File(t, dir, "either.wcnf", "h 1 2 0\n2 -1 0\n3 -2 0\n")})
	require.NoError(t, err)
	solvers := []bench.Solver{{Name: "mine", Command: command, Dialect: wcnf.Dialect2022}}
	limits := bench.Limits{Timeout: 120, Seed: seed}
	campaign, err := bench.Extend(filepath.Join(dir, "results"), limits, solvers, instances)
	require.NoError(t, err)
	require.NoError(t, campaign.SetStaleRunsAside(solvers, func(string) {}))
	pending, err := campaign.Pending()
	require.NoError(t, err)
	require.NoError(t,
		campaign.Run(t.Context(), pending, 1, func(record *bench.Record) { made = append(made, record) },
			func(string) {}))
	return made
}

func TestAChangedSolverIsRunAgainAndItsRecordsAreKept(t *testing.T) {
	dir := t.TempDir()
	script := testenv.File(t, dir, "solver.sh", `echo $$ >>"${2#*=}"; cat "${1#*=}"`)
	settings := testenv.File(t, dir, "settings", "v 01\n")
	command := []string{"sh", script, "--settings=" + settings, "--log=" + testenv.File(t, dir, "own.log", "")}
	require.Len(t, rerun(t, dir, 0, command...), 1)
	assert.Empty(t, rerun(t, dir, 0, command...), "a file that it writes is no change")

	testenv.File(t, dir, "settings", "o 2\ns OPTIMUM FOUND\nv 10\n")
	made := rerun(t, dir, 0, command...)
	require.Len(t, made, 1)
	assert.Equal(t, bench.Optimal, made[0].Status)
	testenv.File(t, dir, "solver.sh", "exit 1")
	require.Len(t, rerun(t, dir, 0, command...), 1)

	for folder, status := range map[string]bench.Status{"earlier": bench.Feasible, "earlier-2": bench.Optimal} {
		earlier, err := bench.Open(filepath.Join(dir, "results", folder))
		require.NoError(t, err)
		record, err := earlier.Record(bench.Pair{})
		require.NoError(t, err)
		assert.Equal(t, status, record.Status)
		assert.Contains(t, testenv.Contents(t, earlier.Dir, record.Log), "v ")
	}
}

func TestARecordWithoutAFingerprintGoesByTheTimeOfTheFiles(t *testing.T) {
	dir := t.TempDir()
	script := testenv.File(t, dir, "solver.sh", "echo v 01")
	rerun(t, dir, 0, "sh", script)
	runs := filepath.Join(dir, "results", "runs")
	testenv.File(t, runs, testenv.Names(t, runs)[0], `{"format": 1, "solver": "mine", "status": "timeout"}`)
	assert.Empty(t, rerun(t, dir, 0, "sh", script))
	require.NoError(t, os.Chtimes(script, time.Time{}, time.Now().Add(time.Hour)))
	assert.Len(t, rerun(t, dir, 0, "sh", script), 1)
}

func TestARunKeepsItsLogItsBoundAndItsSeed(t *testing.T) {
	dir := t.TempDir()
	// This is what MaxHS prints when it has crashed.
	script := testenv.File(t, dir, "solver.sh", `echo "c seed $1"; echo 'c LB 1'; yes 'c chatter' | head -n 100000
		printf 'c INTERRUPTED signal 11\no 5\ns UNKNOWN\n'`)
	record := rerun(t, dir, 7, "sh", script, "{seed}")[0]
	assert.Equal(t, bench.Failed, record.Status)
	assert.Contains(t, record.Message, "INTERRUPTED signal 11")
	assert.Equal(t, uint64(1), record.LowerBound)
	log := testenv.Contents(t, dir, "results", record.Log)
	assert.Regexp(t, `(?s)^c seed 7\n.*has left out \d+ bytes.*s UNKNOWN\n$`, log)
	assert.Less(t, len(log), 300_000)
}
