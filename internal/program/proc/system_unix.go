//go:build unix

package proc

import (
	"os"
	"syscall"
)

const canMeasureMemory = true

// signal reaches each process once: a second SIGTERM makes some solvers quit without a model.
func (t *tree) signal(force bool) {
	signal := syscall.SIGTERM
	if force {
		signal = syscall.SIGKILL
	}
	_ = syscall.Kill(-t.leader.Pid, signal)
	for pid := range t.members {
		if group, err := syscall.Getpgid(pid); err == nil && group != t.leader.Pid {
			_ = syscall.Kill(pid, signal)
		}
	}
}

// wasKilled also knows the status with which a wrapping shell passes a SIGKILL on.
func wasKilled(state *os.ProcessState) bool {
	status, _ := state.Sys().(syscall.WaitStatus)
	return status.Signal() == syscall.SIGKILL || status.ExitStatus() == 128+int(syscall.SIGKILL)
}

// peakMemory takes the kernel's figure only if that cannot be this program's own peak, which a
// child inherits when it starts. The margin is for the kernel's lazy counters.
func peakMemory(state *os.ProcessState, sampled int64) int64 {
	const margin = 4 << 20
	var own syscall.Rusage
	child, known := state.SysUsage().(*syscall.Rusage)
	if !known || syscall.Getrusage(syscall.RUSAGE_SELF, &own) != nil {
		return sampled
	}
	childPeak := int64(child.Maxrss) * maxrssUnit //nolint:unconvert // 32 bits on some systems
	ownPeak := int64(own.Maxrss) * maxrssUnit     //nolint:unconvert // 32 bits on some systems
	if childPeak <= ownPeak+margin {
		return sampled
	}
	return max(sampled, childPeak)
}
