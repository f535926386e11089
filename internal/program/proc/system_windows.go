package proc

import (
	"os"
	"syscall"
)

const canMeasureMemory = false

func isolated() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func read(int) reading { return reading{alive: true} }

// signal always kills: Windows has no SIGTERM.
func (t *tree) signal(bool) {
	_ = t.leader.Kill()
	for pid := range t.members {
		if process, err := os.FindProcess(pid); err == nil {
			_ = process.Kill()
			_ = process.Release()
		}
	}
}

func wasKilled(*os.ProcessState) bool { return false }

func peakMemory(*os.ProcessState, int64) int64 { return 0 }

// guard does nothing here.
type guard struct{}

func startGuard(_, _ string) *guard { return &guard{} }
func (*guard) watch([]int)          {}
func (*guard) dismiss()             {}
