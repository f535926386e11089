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

	"github.com/lzend/lzend/internal/files/safe"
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
PartitionName=hour Nodes=node MaxTime=60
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
	require.NoError(t, os.WriteFile(config,
		fmt.Appendf(nil, slurmConfig, host, freePort(t), freePort(t), self.Username, state), 0o600))
	t.Setenv("SLURM_CONF", config)
	for _, daemon := range []*exec.Cmd{exec.Command("slurmctld", "-D", "-i"),
		exec.Command("slurmd", "-D", "-N", "node")} {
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
	t.Setenv("SQUEUE_PARTITION", "closed") // would hide the tasks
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
	logs, err := filepath.Glob(filepath.Join(dir, "*", "slurm", "*_*.log"))
	require.NoError(t, err)
	assert.Len(t, logs, campaignSize)
}

func TestOnlyAcceptedTasksCountAndAKilledOneSaysWhy(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	fake := testenv.NewFake(t, `exec sleep 600`)
	// The limit that sites set needs an accounting database, so its refusal is acted.
	wrap(t, "sbatch",
		`case "$*" in *array-2.sh) echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1 ;; `+
			`esac; exec "$real" "$@"`)
	output, err := lzendIn(dir, "bench", ".", "--solver-cmd", commandLine(fake), "-o", `a\b`, "--slurm", "--partition",
		"open").CombinedOutput()
	require.Error(t, err)
	assert.Regexp(t, `(?s)job arrays \d+ for 4 runs.*2 of the runs were not submitted.*--max-submit`, string(output))
	eventually(t, func() bool { return fake.Started() == 4 })
	mustRun(t, exec.Command("scancel", "--partition=open"))
	eventually(t, func() bool {
		log, _ := os.ReadFile(filepath.Join(dir, `a\b`, "slurm", "tasks.log"))
		return strings.Contains(string(log), "CANCELLED") && len(fake.Leftovers()) == 0 &&
			mustRun(t, exec.Command("squeue", "--noheader")) == ""
	})
}

// wrap puts a script in front of one of Slurm's commands, which it can call as $real.
func wrap(t *testing.T, name, script string) (dir string) {
	t.Helper()
	path, err := exec.LookPath(name)
	require.NoError(t, err)
	dir = t.TempDir()
	require.NoError(t,
		os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\nreal="+safe.ShellWord(path)+"\n"+script), 0o700))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	return dir
}

func TestWaitingAsksTheNamedClusterAndOutlastsAFailure(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	wrap(t, "sbatch", `echo "$("$real" "$@");far"`)
	calls := filepath.Join(wrap(t, "squeue", `echo "$*" >>"$0.calls"
		[ "$(wc -l <"$0.calls")" -eq 2 ] && { echo 'Socket timed out' >&2; exit 1; }
		[ -n "$5" ] && echo 'CLUSTER: far'
		exec "$real" "$1" "$2" "$3" "$4"`), "squeue.calls")
	args := []string{
		"bench", ".", "--solver", "builtin", "-o", "results", "--slurm", "--wait", "--partition", "open",
		"--max-submit", "3",
	}
	output := mustRun(t, lzendIn(dir, args...))
	assert.Regexp(t, `(?s)for 3 runs.*Socket timed out.*for 3 runs.*6 solved by every solver`, output)
	mustRun(t, lzendIn(dir, args...))
	asked, err := os.ReadFile(calls)
	require.NoError(t, err)
	assert.Equal(t, strings.Count(string(asked), "\n")-1, strings.Count(string(asked), "--clusters=far"),
		"all but the first call")
}

func TestTasksThatCannotStartAreReportedAndNotQueuedTwice(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	refusal := func(flags ...string) string {
		output, err := lzendIn(dir, append([]string{
			"bench", ".", "--solver", "builtin", "--timeout", "1h", "--slurm", "--wait",
		}, flags...)...).CombinedOutput()
		require.Error(t, err)
		return string(output)
	}
	output := refusal("-o", "results", "--partition", "absent")
	assert.Contains(t, output, "invalid partition")
	assert.NotContains(t, output, "--max-submit")
	assert.Regexp(t, "(?s)for 6 runs.*can never start.*Partition(TimeLimit|Config).*66 minutes",
		refusal("-o", "results", "--partition", "hour"))
	require.NoError(t, os.Symlink("results", filepath.Join(dir, "link")))
	assert.Regexp(t, "(?s)nothing was submitted.*can never start", refusal("-o", "link", "--partition", "hour"))
}

func TestTasksThatFitOneOfTheirPartitionsAreWaitedFor(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	// Tasks show this reason only between two passes of the scheduler, so it is acted.
	wrap(t, "squeue", `"$real" "$@" | sed -E 's/^([0-9]+) .*/\1 open,hour PartitionTimeLimit/'`)
	calls := filepath.Join(wrap(t, "scontrol", `echo "$*" >>"$0.calls"; exec "$real" show config`), "scontrol.calls")
	wrap(t, "sbatch",
		`for word; do shift; [ "$word" = --clusters=far ] || set -- "$@" "$word"; done; exec "$real" "$@"`)
	assert.Contains(t, mustRun(t, lzendIn(dir, "bench", ".", "--solver", "builtin", "--timeout", "1h", "-o", "results",
		"--slurm", "--wait", "--partition", "open,hour", "--sbatch-arg", "--clusters=far")), "6 solved by every solver")
	assert.Equal(t, "--clusters=far show config\n", testenv.Contents(t, calls))
}

func TestTheJobArrayOfTheManualMakesOneTable(t *testing.T) {
	startSlurm(t)
	dir := t.TempDir()
	_, script, _ := strings.Cut(testenv.Contents(t, testenv.Root(), "docs", "solving.md"), "```sh\n#!/bin/sh\n")
	script, _, _ = strings.Cut(script, "```")
	testenv.File(t, dir, "table.sh", "#!/bin/sh\n"+script)
	output := mustRun(t, shellIn(dir, `mkdir texts; for n in 1 2 3 4 5 6 7; do lzend gen random ${n}0 -o texts/$n; done
		find texts -type f | sort >names; sbatch --wait --partition open table.sh
		cat part-*.jsonl | lzend verify - --certificate proofs`))
	assert.Contains(t, output, "proven by the certificates: 7 lower bounds")
}
