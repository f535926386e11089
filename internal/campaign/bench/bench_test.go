package bench_test

import (
	"testing"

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
		bench.Failed: "exit 1", bench.Unsatisfiable: "echo s UNSATISFIABLE",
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
