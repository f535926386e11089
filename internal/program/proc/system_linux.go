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
)

const (
	maxrssUnit = 1024
	clockTick  = 10 * time.Millisecond // USER_HZ
)

// Fields of /proc/PID/stat, counted from the one after the command's name.
const (
	stateField            = 0
	parentField           = 1
	groupField            = 2
	firstCPUField         = 11
	lastCPUField          = 14
	threadsField          = 17
	addressSpaceField     = 20
	residentField         = 21
	codeField             = 23
	environmentStartField = 47
	environmentEndField   = 48
)

func isolated() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// stat is empty for a process that is gone.
type stat [][]byte

// statOf goes by the last parenthesis, since the command's name may hold others. That is why
// go-ps is not used on Linux.
func statOf(pid int) stat {
	line, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return bytes.Fields(line[bytes.LastIndexByte(line, ')')+1:])
}

func (s stat) number(field int) int64 {
	if field >= len(s) {
		return 0
	}
	value, _ := strconv.ParseInt(string(s[field]), 10, 64)
	return value
}

// alive counts a process whose first thread has ended before the others.
func (s stat) alive() bool {
	return len(s) > 0 && (s[stateField][0] != 'Z' || s.number(threadsField) > 1)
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
func processesExcept(older map[int]bool) (processes []process, err error) {
	current := processIDs()
	if len(current) == 0 {
		return nil, errors.New("/proc lists no processes")
	}
	maps.DeleteFunc(older, func(pid int, _ bool) bool { return !current[pid] })
	for pid := range current {
		if !older[pid] {
			s := statOf(pid)
			processes = append(processes, process{pid, int(s.number(parentField)), int(s.number(groupField))})
		}
	}
	return processes, nil
}

// lookForMarker allows for an exec, in the middle of which a process shows none or part of its
// environment. The kernel records the address of the code only after that of the environment.
func lookForMarker(pid int, marker string) kinship {
	environment, err := os.ReadFile(fmt.Sprintf("/proc/%d/environ", pid))
	if bytes.Contains(environment, []byte(marker+"\x00")) {
		return relative
	}
	s := statOf(pid)
	size := s.number(environmentEndField) - s.number(environmentStartField)
	switch {
	case errors.Is(err, os.ErrPermission):
		return stranger
	case s.number(addressSpaceField) == 0:
		return ended
	case s.number(codeField) == 0 && len(environment) == 0, int64(len(environment)) < size:
		return undecided
	}
	return stranger
}

func read(pid int) reading {
	s := statOf(pid)
	r := reading{alive: s.alive(), resident: s.number(residentField) * int64(os.Getpagesize())}
	for field := firstCPUField; field <= lastCPUField; field++ {
		r.cpu += time.Duration(s.number(field)) * clockTick
	}
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if _, rest, found := bytes.Cut(status, []byte("\nVmHWM:")); found {
		r.peak = 1024 * stat(bytes.Fields(rest)).number(0)
	}
	return r
}
