package proc

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"strconv"
	"syscall"
	"time"

	"github.com/mitchellh/go-ps"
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

func processIDs() map[int]bool {
	ids := map[int]bool{}
	if dir, err := os.Open("/proc"); err == nil {
		defer dir.Close()
		names, _ := dir.Readdirnames(-1)
		for _, name := range names {
			if pid, err := strconv.Atoi(name); err == nil {
				ids[pid] = true
			}
		}
	}
	return ids
}

// processesExcept reads only the newer processes, which keeps polling cheap on a busy machine.
// It drops from older the ids that have fallen out of use.
func processesExcept(older map[int]bool) (processes []ps.Process, err error) {
	current := processIDs()
	if len(current) == 0 {
		return nil, errors.New("/proc lists no processes")
	}
	maps.DeleteFunc(older, func(pid int, _ bool) bool { return !current[pid] })
	for pid := range current {
		if older[pid] {
			continue
		}
		if process, err := ps.FindProcess(pid); err == nil && process != nil {
			processes = append(processes, process)
		}
	}
	return processes, nil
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
