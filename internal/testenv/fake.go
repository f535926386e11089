package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Fake is a misbehaving solver: a shell script whose $1 is the instance. It should append the id
// of each process that it starts to the file $PIDS; its own is there already.
type Fake struct {
	Command []string
	Scratch string // the TMPDIR of the test
	pids    string
}

// NewFake writes the script, and points TMPDIR at an empty folder. It needs Linux, to see processes.
func NewFake(t *testing.T, script string) *Fake {
	t.Helper()
	if _, err := os.Stat("/proc/self/stat"); err != nil {
		t.Skip("fake solvers need /proc")
	}
	dir := t.TempDir()
	fake := &Fake{
		Command: []string{"sh", filepath.Join(dir, "fake.sh"), "{instance}"}, Scratch: t.TempDir(),
		pids: filepath.Join(dir, "pids"),
	}
	require.NoError(t,
		os.WriteFile(fake.Command[1], []byte("PIDS=\"${0%/*}/pids\"\necho $$ >>\"$PIDS\"\n"+script), 0o600))
	t.Setenv("TMPDIR", fake.Scratch)
	return fake
}

// Started is the number of processes recorded so far.
func (f *Fake) Started() int { return len(f.processes()) }

func (f *Fake) processes() []string {
	pids, _ := os.ReadFile(f.pids)
	return strings.Fields(string(pids))
}

// Leftovers lists the recorded processes that still run, and the scratch files.
func (f *Fake) Leftovers() []string {
	left, _ := filepath.Glob(filepath.Join(f.Scratch, "*"))
	for _, pid := range f.processes() {
		if stat, err := os.ReadFile(filepath.Join("/proc", pid, "stat")); err == nil &&
			!strings.Contains(string(stat), ") Z ") {
			left = append(left, string(stat))
		}
	}
	return left
}
