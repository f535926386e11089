package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/bench"
)

func TestATaskRunsItsPairWhateverTheFolderIsCalled(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the script is for sh")
	}
	dir := filepath.Join(t.TempDir(), "it's $(a) 100%")
	queue, err := NewQueue(&bench.Campaign{Dir: dir, Limits: bench.Limits{Timeout: 119, Grace: 2, Memory: 1 << 30}})
	require.NoError(t, err)
	task := exec.Command("sh", "-c", queue.script("echo", []bench.Pair{{}, {Solver: 2, Instance: 7}}))
	task.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=1")
	output, err := task.Output()
	require.NoError(t, err)
	assert.Equal(t, "bench-task "+dir+" 2 7\n", string(output))
	assert.Subset(t, queue.flags(2, Options{Jobs: 5}),
		[]string{"--array=0-1%5", "--time=8", "--mem=1536M", "--output=" + dir + "%/slurm/%A_%a.log"})
}

func TestOnlyReasonsThatCannotPassAreHopeless(t *testing.T) {
	for _, reason := range []string{
		"PartitionTimeLimit", "QOSMinCpuNotSatisfied", "QOSMinMemory", "QOSMaxMemoryPerNode", "AssocMaxMemPerNode",
		"QOSMaxCpuPerJobLimit",
		"QOSNotAllowed", "AccountNotAllowed", "InvalidQOS",
		"Job's QOS not permitted to use this partition (main allows high not normal)",
		"Job's_account_not_permitted_to_use_this_partition_(main_denies_a_including_a)",
	} {
		assert.Regexp(t, hopelessReason, reason)
	}
	for _, reason := range []string{"PartitionNodeLimit", "InvalidAccount", "PartitionDown", "QOSMaxCpuPerUserLimit",
		"AssocMaxJobsLimit", "Priority"} {
		assert.NotRegexp(t, hopelessReason, reason)
	}
}
