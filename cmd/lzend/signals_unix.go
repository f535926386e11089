//go:build unix

package main

import (
	"os"
	"syscall"
)

// stopSignals ask for the best result so far. SIGXCPU comes at a soft limit on CPU time, before the hard one kills.
var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGXCPU}
