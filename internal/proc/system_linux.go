package proc

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"syscall"
	"time"
)

const (
	maxrssUnit = 1024
	clockTick  = 10 * time.Millisecond // USER_HZ
)

// Fields of /proc/PID/stat, counted from the one after the command's name.
const (
	stateField    = 0
	firstCPUField = 11
	lastCPUField  = 14
	residentField = 21
)

func isolated() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

func hasMarker(pid int, marker string) bool {
	environment, _ := os.ReadFile(fmt.Sprintf("/proc/%d/environ", pid))
	return bytes.Contains(environment, []byte(marker+"\x00"))
}

func read(pid int) reading {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
	if len(fields) <= residentField {
		return reading{}
	}
	number := func(field int) int64 {
		value, _ := strconv.ParseInt(string(fields[field]), 10, 64)
		return value
	}
	r := reading{alive: fields[stateField][0] != 'Z', resident: number(residentField) * int64(os.Getpagesize())}
	for field := firstCPUField; field <= lastCPUField; field++ {
		r.cpu += time.Duration(number(field)) * clockTick
	}
	return r
}
