package memory

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// ulimit describes a limit on a process's memory. The runtime needs a reserve of it, for threads and for rounding up
// its heap.
type ulimit struct {
	resource int
	used     string // key in /proc/self/status
	reserve  int64
}

var ulimits = []ulimit{{syscall.RLIMIT_AS, "VmSize:", 128 << 20}, {syscall.RLIMIT_DATA, "VmData:", 32 << 20}}

// systemRoom is the least of what the machine, the control groups and ulimit leave. The runtime
// can use its idle heap again, but never gives the addresses of its released heap back.
func systemRoom(idle, released int64) int64 {
	room := min(machineRoom(), math.MaxInt-idle)
	for _, u := range ulimits {
		var limit syscall.Rlimit
		if syscall.Getrlimit(u.resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			used, _ := figure("/proc/self/status", u.used)
			room = min(room, int64(limit.Cur)-used<<10-u.reserve+released)
		}
	}
	return max(0, room+idle)
}

// machineRoom is what all processes of this one's control group may still take together.
func machineRoom() int64 {
	room := int64(math.MaxInt)
	if free, known := figure("/proc/meminfo", "MemAvailable:"); known {
		room = free << 10
	}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	return min(room, controlGroupRoom("/sys/fs/cgroup", string(groups)))
}

// Kills counts the processes that the kernel has killed for lack of memory, on the machine or in a control group.
func Kills() int64 {
	kills, _ := figure("/proc/vmstat", "oom_kill ")
	return kills
}

// controller names the files of a version of control groups.
type controller struct {
	mark, folder string   // in /proc/self/cgroup, and below the mount point
	limits       []string // files; above memory.high a process is all but stopped
	held         []string // keys in memory.stat: not cached files, which the kernel drops when it must
}

var controllers = []controller{
	{"0::", "", []string{"memory.max", "memory.high"}, []string{"anon ", "shmem "}},
	{":memory:", "memory", []string{"memory.limit_in_bytes"}, []string{"total_rss ", "total_shmem "}},
}

// controlGroupRoom returns the least that any of the process's control groups leaves. Groups is the contents of
// /proc/self/cgroup.
func controlGroupRoom(mountPoint, groups string) int64 {
	room := int64(math.MaxInt64)
	for line := range strings.Lines(groups) {
		for _, c := range controllers {
			root := path.Join(mountPoint, c.folder)
			_, group, found := strings.Cut(line, c.mark)
			for dir := path.Join(root, strings.TrimSpace(group)); found &&
				strings.HasPrefix(dir, root); dir = path.Dir(dir) {
				room = min(room, c.room(dir))
			}
		}
	}
	return room
}

func (c controller) room(dir string) int64 {
	room := int64(math.MaxInt64)
	for _, file := range c.limits {
		if limit, known := figure(path.Join(dir, file), ""); known {
			room = min(room, limit)
		}
	}
	for _, key := range c.held {
		held, _ := figure(path.Join(dir, "memory.stat"), key)
		room -= held
	}
	return room
}

// figure reads the number that follows key at the start of a line.
func figure(file, key string) (value int64, known bool) {
	contents, _ := os.ReadFile(file)
	for line := range strings.Lines(string(contents)) {
		if rest, found := strings.CutPrefix(line, key); found {
			number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseInt(number, 10, 64)
			return value, err == nil
		}
	}
	return 0, false
}

// preferHugePages is only advice, so its failure does not matter.
func preferHugePages(array []byte) { _ = syscall.Madvise(array, syscall.MADV_HUGEPAGE) }
