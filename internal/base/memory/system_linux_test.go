package memory

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatControlGroupsLeave(t *testing.T) {
	mountPoint := t.TempDir()
	files := fstest.MapFS{}
	for name, contents := range map[string]string{
		"job/memory.max": "1000\n", "job/memory.high": "max\n",
		"job/memory.stat":     "anon 100\nfile 700\nshmem 200\nshmem_thp 5\n",
		"job/step/memory.max": "max\n", "job/step/memory.high": "500\n", "job/step/memory.stat": "anon 50\n",
		"memory/old/memory.limit_in_bytes": "900\n",
		"memory/old/memory.stat":           "total_cache 600\ntotal_rss 10\ntotal_shmem 20\n",
	} {
		files[name] = &fstest.MapFile{Data: []byte(contents)}
	}
	require.NoError(t, os.CopyFS(mountPoint, files))
	for groups, room := range map[string]int64{"0::/job\n": 700, "0::/job/step\n": 450, "0::/job/other\n": 700,
		"5:cpu:/job\n4:memory:/old\n": 870} {
		assert.Equal(t, room, controlGroupRoom(mountPoint, groups), groups)
	}
}
