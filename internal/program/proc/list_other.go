//go:build !linux

package proc

import "github.com/mitchellh/go-ps"

// Without /proc, one call lists all processes, and their environments are out of reach.

func processIDs() map[int]bool { return nil }

func processesExcept(map[int]bool) (processes []process, err error) {
	listed, err := ps.Processes()
	for _, p := range listed {
		processes = append(processes, process{id: p.Pid(), parent: p.PPid()})
	}
	return processes, err
}

func lookForMarker(int, string) kinship { return stranger }
