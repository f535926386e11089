package memory_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/base/memory"
)

func TestANeedAboveTheMachineIsRefusedWithFigures(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells what is available")
	}
	require.NoError(t, memory.Check(1<<20))
	require.ErrorContains(t, memory.Check(1<<50), "needs about 1048576 GiB of memory, and only ")
}

func TestSizesAreRoundedUp(t *testing.T) {
	assert.Equal(t, []string{"1 MiB", "1536 MiB", "2 GiB"},
		[]string{memory.Spell(1), memory.Spell(3 << 29), memory.Spell(2 << 30)})
}
