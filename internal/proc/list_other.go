//go:build !linux

package proc

import "github.com/mitchellh/go-ps"

// Without /proc, one call lists all processes, and their environments are out of reach.

func processIDs() map[int]bool { return nil }

func processesExcept(map[int]bool) ([]ps.Process, error) { return ps.Processes() }

func hasMarker(int, string) bool { return false }
