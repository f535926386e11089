package proc

import (
	"maps"
	"os"
	"slices"
	"time"
)

// tree tracks a command and its descendants. The process group catches most. Those that leave it
// are found by their parents, and, once orphaned, by a marker in their environment.
type tree struct {
	leader    *os.Process
	scratch   *Scratch
	members   map[int]bool
	strangers map[int]bool // processes known to lack the marker
	older     map[int]bool // processes that were there before the command

	alive          int
	resident, peak int64
	cpu            time.Duration
}

type reading struct {
	alive    bool
	resident int64
	cpu      time.Duration // its own and that of the children it has waited for
}

const (
	exitPoll  = 5 * time.Millisecond
	killTries = 100
)

func newTree(leader *os.Process, scratch *Scratch, older map[int]bool) *tree {
	scratch.guard.watch([]int{-leader.Pid})
	return &tree{leader: leader, scratch: scratch, members: map[int]bool{leader.Pid: true}, older: older}
}

// survey updates the members and measures them. It forgets ids as they fall out of use.
func (t *tree) survey() {
	processes, err := processesExcept(t.older)
	if err != nil {
		return
	}
	members, strangers := map[int]bool{}, map[int]bool{}
	children := map[int][]int{}
	var found []int
	for _, process := range processes {
		pid := process.Pid()
		children[process.PPid()] = append(children[process.PPid()], pid)
		if t.members[pid] || !t.strangers[pid] && hasMarker(pid, t.scratch.marker()) {
			found = append(found, pid)
		} else {
			strangers[pid] = true
		}
	}
	for ; len(found) > 0; found = found[1:] {
		if pid := found[0]; !members[pid] {
			members[pid] = true
			found = append(found, children[pid]...)
		}
	}
	if !maps.Equal(members, t.members) {
		t.scratch.guard.watch(append(slices.Collect(maps.Keys(members)), -t.leader.Pid))
	}
	t.members, t.strangers = members, strangers
	t.measure()
}

func (t *tree) measure() {
	t.alive, t.resident = 0, 0
	cpu := time.Duration(0)
	for pid := range t.members {
		r := read(pid)
		if cpu += r.cpu; r.alive {
			t.alive++
			t.resident += r.resident
		}
	}
	t.peak, t.cpu = max(t.peak, t.resident), max(t.cpu, cpu)
}

// terminate asks the whole tree to stop and waits for it: behind a wrapper script that dies at
// once, a solver may still be printing. One that goes on growing loses its grace.
func (t *tree) terminate(grace time.Duration, memory int64) {
	t.survey()
	t.signal(false)
	ceiling := max(memory, t.resident) * 5 / 4
	deadline := time.Now().Add(grace)
	for t.alive > 0 && time.Now().Before(deadline) && (memory == 0 || t.resident <= ceiling) {
		time.Sleep(exitPoll)
		t.survey()
	}
}

// kill repeats until nothing is left, since a process may fork as it is found.
func (t *tree) kill() {
	for range killTries {
		t.strangers = nil // a process shows no environment in the middle of an exec
		t.survey()
		if t.signal(true); t.alive == 0 {
			break
		}
		time.Sleep(exitPoll)
	}
	t.scratch.guard.watch(nil)
}
