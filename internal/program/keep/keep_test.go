package keep_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/testenv"
)

func TestANameCannotLeaveTheFolder(t *testing.T) {
	dir := t.TempDir()
	log := keep.Folder(dir).Log("../solver.out")
	fmt.Fprint(log, "o 3")
	require.NoError(t, log.Close())
	assert.Equal(t, "o 3", testenv.Contents(t, dir, "..%2Fsolver.out"))
}

func TestALogThatCannotBeSavedStillTakesTheOutput(t *testing.T) {
	log := keep.Folder(filepath.Join(t.TempDir(), "absent")).Log("solver.out")
	_, err := fmt.Fprint(log, "o 3")
	require.NoError(t, err)
	require.ErrorContains(t, log.Close(), "cannot write")
}
