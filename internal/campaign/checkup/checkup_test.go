package checkup_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/checkup"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

func TestADiagnosisNamesTheFault(t *testing.T) {
	require.NoError(t, checkup.Check(t.Context(), runners.Entry{Name: runners.BuiltinName}, time.Minute))
	for script, reason := range map[string]string{
		"echo s UNSATISFIABLE": "reported UNSATISFIABLE",
		"echo s OPTIMUM FOUND": "add its flag for printing the model",
		"echo oops >&2":        "oops",
	} {
		entry := runners.Entry{Name: "fake", Command: testenv.NewFake(t, script).Command}
		require.ErrorContains(t, checkup.Check(t.Context(), entry, time.Minute), reason)
	}
	require.ErrorIs(t, checkup.Check(t.Context(), runners.Entry{Name: "absent", Command: []string{"no such program"}},
		time.Minute), runners.ErrNotInstalled)
}

func TestASlowSolverIsNotBlamedOnItsDialect(t *testing.T) {
	slow := runners.Entry{Name: "slow", Dialect: wcnf.Legacy, Command: testenv.NewFake(t, "exec sleep 600").Command}
	err := checkup.Check(t.Context(), slow, 40*time.Millisecond)
	require.ErrorContains(t, err, "timed out")
	require.NotContains(t, err.Error(), "dialect")
}
