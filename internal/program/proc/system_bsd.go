//go:build unix && !linux

package proc

import (
	"fmt"
	"os/exec"
	"runtime"
	"strconv"
	"syscall"
)

// maxrssUnit is in bytes.
var maxrssUnit = func() int64 {
	if runtime.GOOS == "darwin" {
		return 1
	}
	return 1024
}()

func isolated() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// read asks ps, since there is no /proc and no cgo.
func read(pid int) reading {
	out, _ := exec.Command("ps", "-o", "state=", "-o", "rss=", "-p", strconv.Itoa(pid)).Output()
	var state string
	var kilobytes int64
	if _, err := fmt.Sscan(string(out), &state, &kilobytes); err != nil {
		return reading{}
	}
	return reading{alive: state[0] != 'Z', resident: 1024 * kilobytes}
}
