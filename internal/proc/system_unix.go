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

// peakMemory prefers the kernel's figure, unless that may be this program's own peak, which a
// child inherits when it starts.
func peakMemory(state *os.ProcessState, sampled int64) int64 {
	var own syscall.Rusage
	child, known := state.SysUsage().(*syscall.Rusage)
	if !known || syscall.Getrusage(syscall.RUSAGE_SELF, &own) != nil || child.Maxrss <= own.Maxrss && sampled > 0 {
		return sampled
	}
	return max(sampled, int64(child.Maxrss)*maxrssUnit) //nolint:unconvert // 32 bits on some systems
}
