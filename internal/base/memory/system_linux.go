package memory

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// runtimeReserve is address space that the runtime takes for threads and for rounding up its heap.
const runtimeReserve = 256 << 20

// systemRoom is the least of what the machine, the control groups and ulimit leave. The runtime
// can use its idle heap again, but never gives the addresses of its released heap back.
func systemRoom(idle, released int64) int64 {
	room := int64(math.MaxInt) - idle
	if free, known := figure("/proc/meminfo", "MemAvailable:"); known {
		room = free << 10
	}
	for resource, key := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			used, _ := figure("/proc/self/status", key)
			room = min(room, int64(limit.Cur)-used<<10-runtimeReserve+released)
		}
	}
	return max(0, min(room, controlGroupRoom())+idle)
}

// controlGroupRoom leaves out cached files, which the kernel drops when it must.
func controlGroupRoom() int64 {
	room := int64(math.MaxInt64)
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		root, limitFile, usedKey := "/sys/fs/cgroup", "memory.max", "anon "
		group, found := strings.CutPrefix(line, "0::")
		if !found {
			root, limitFile, usedKey = "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
			_, group, found = strings.Cut(line, ":memory:")
		}
		for dir := path.Join(root, strings.TrimSpace(group)); found && strings.HasPrefix(dir, root); dir = path.Dir(dir) {
			if limit, known := figure(path.Join(dir, limitFile), ""); known {
				used, _ := figure(path.Join(dir, "memory.stat"), usedKey)
				room = min(room, limit-used)
			}
		}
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
