//go:build linux

package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
)

const slurmConfig = `ClusterName=lzend
SlurmctldHost=%[1]s(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
SlurmUser=%[4]s
SlurmdUser=%[4]s
StateSaveLocation=%[5]s
SlurmdSpoolDir=%[5]s
SlurmctldPidFile=%[5]s/slurmctld.pid
SlurmdPidFile=%[5]s/slurmd.pid
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=4
NodeName=node NodeAddr=127.0.0.1 CPUs=6 RealMemory=4096
PartitionName=closed Nodes=node Default=YES State=INACTIVE
PartitionName=open Nodes=node
`

func freePort(t *testing.T) int {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	require.NoError(t, err)
	defer listener.Close()
	address, _ := listener.Addr().(*net.TCPAddr)
	return address.Port
}

// startSlurm runs a cluster of one node until the test ends.
func startSlurm(t *testing.T) {
	t.Helper()
	need(t, "slurmctld", "slurmd", "sbatch")
	if os.Geteuid() != 0 {
		testenv.Need(t, "slurmd", os.ErrPermission)
	}
	state := t.TempDir()
	host, err := os.Hostname()
	require.NoError(t, err)
	self, err := user.Current()
	require.NoError(t, err)
	config := filepath.Join(state, "slurm.conf")
	host, _, _ = strings.Cut(host, ".")
	require.NoError(t, os.WriteFile(config, fmt.Appendf(nil, slurmConfig, host, freePort(t), freePort(t), self.Username, state), 0o600))
	t.Setenv("SLURM_CONF", config)
	for _, daemon := range []*exec.Cmd{exec.Command("slurmctld", "-D", "-i"), exec.Command("slurmd", "-D", "-N", "node")} {
		daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		require.NoError(t, daemon.Start())
		t.Cleanup(func() {
			_ = daemon.Process.Signal(syscall.SIGTERM)
			_ = daemon.Wait()
		})
	}
	eventually(t, func() bool {
		nodes, _ := exec.Command("sinfo", "--noheader", "--partition=open", "--format=%t").Output()
		return strings.TrimSpace(string(nodes)) == "idle"
	})
}

func TestACampaignOnSlurm(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	fake := testenv.NewFake(t, `[ "$SLURM_JOB_ACCOUNT" = physics ] && exec lzend maxsat "$1"`)
	const results = "100%a `odd` 'é'\n#SBATCH --hold"
	args := []string{
		"bench", ".", "--solver-cmd", commandLine(fake), "--memory", "1G", "-o", results,
		"--slurm", "--wait", "--partition", "open", "--account", "physics",
	}
	output := mustRun(t, lzendIn(dir, args...))
	assert.Regexp(t, `job arrays \d+, \d+ for 6 runs`, output)
	assert.Contains(t, output, "6 solved by every solver")

	assert.NotContains(t, mustRun(t, lzendIn(dir, args...)), "submitted")
	assert.Equal(t, campaignSize, recordsIn(t, filepath.Join(dir, results)))
	assert.Equal(t, campaignSize, fake.Started())
}
