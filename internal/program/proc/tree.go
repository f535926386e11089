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
	unsure         bool // the last survey may have missed a member
	resident, peak int64
	cpu            time.Duration
}

type reading struct {
	alive          bool
	resident, peak int64
	cpu            time.Duration // its own and that of the children it has waited for
}

type process struct{ id, parent, group int }

// kinship is what a process's environment shows.
type kinship int

const (
	stranger kinship = iota
	relative
	undecided // in the middle of an exec
	ended     // it may have left a child that the listing missed
)

const (
	exitPoll  = 5 * time.Millisecond
	killTries = 400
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
	members := map[int]bool{}
	strangers := map[int]bool{}
	children := map[int][]int{}
	var found []int
	t.unsure = false
	for _, p := range processes {
		children[p.parent] = append(children[p.parent], p.id)
		kin := stranger
		if t.members[p.id] || p.group == t.leader.Pid {
			kin = relative
		} else if !t.strangers[p.id] {
			kin = lookForMarker(p.id, t.scratch.marker())
		}
		t.unsure = t.unsure || kin == undecided || kin == ended
		switch kin {
		case relative:
			found = append(found, p.id)
		case stranger, ended:
			strangers[p.id] = true
		case undecided:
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
	t.members = members
	t.strangers = strangers
	t.measure()
}

func (t *tree) measure() {
	t.alive = 0
	t.resident = 0
	cpu := time.Duration(0)
	for pid := range t.members {
		r := read(pid)
		cpu += r.cpu
		if r.alive {
			t.alive++
			t.resident += r.resident
			t.peak = max(t.peak, r.peak)
		}
	}
	t.peak = max(t.peak, t.resident)
	t.cpu = max(t.cpu, cpu)
}

// terminate asks the whole tree to stop and waits for it: behind a wrapper script that dies at
// once, a solver may still be printing. One that goes on growing loses its grace.
func (t *tree) terminate(grace time.Duration, memory int64) {
	t.survey()
	t.signal(false)
	ceiling := max(memory, t.resident) * 5 / 4
	deadline := time.Now().Add(grace)
	for (t.alive > 0 || t.unsure) && time.Now().Before(deadline) && (memory == 0 || t.resident <= ceiling) {
		time.Sleep(exitPoll)
		t.survey()
	}
}

// kill repeats until nothing is left. A member that is found dead may have forked since the
// listing, so the last survey must be of a family that was dead before it began.
func (t *tree) kill() {
	dead := map[int]bool{}
	for range killTries {
		t.survey()
		t.signal(true)
		settled := t.alive == 0 && !t.unsure
		for pid := range t.members {
			settled = settled && dead[pid]
			dead[pid] = dead[pid] || t.alive == 0
		}
		if settled {
			break
		}
		if t.alive > 0 || t.unsure {
			time.Sleep(exitPoll)
		}
	}
	t.scratch.guard.watch(nil)
}
