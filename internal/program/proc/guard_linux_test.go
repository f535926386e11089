package proc

import (
	"io"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheGuardKillsWhatItWasNotYetToldOf(t *testing.T) {
	scratch, err := NewScratch()
	require.NoError(t, err)
	orphan := exec.Command("sh", "-c", "echo; read line")
	orphan.Env = []string{"PATH=/usr/bin:/bin", scratch.marker()}
	waiting, err := orphan.StdinPipe()
	require.NoError(t, err)
	started, err := orphan.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, orphan.Start())
	_, err = started.Read(make([]byte, 1))
	require.NoError(t, err)

	input, isPipe := scratch.guard.input.(io.Closer)
	require.True(t, isPipe)
	require.NoError(t, input.Close()) // as when this program is killed
	require.NoError(t, scratch.guard.shell.Wait())
	require.NoError(t, waiting.Close())
	require.ErrorContains(t, orphan.Wait(), "killed")
	require.NoDirExists(t, scratch.Dir)
}
