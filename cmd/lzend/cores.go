package main

import (
	"math"
	"runtime"

	"go.uber.org/automaxprocs/maxprocs"
)

// countCores corrects Go's own count, which is two in a container that has one. If this fails, that count stands.
func countCores() {
	_, _ = maxprocs.Set(maxprocs.RoundQuotaFunc(func(quota float64) int { return coresOf(quota, runtime.NumCPU()) }))
}

// coresOf takes a quota of CPU time, and the number of processors that the process may run on. A quota counts as the
// next whole number if each core then lacks at most a tenth of its time.
func coresOf(quota float64, processors int) int {
	const enough = 0.9
	cores := math.Ceil(quota)
	if quota < enough*cores {
		cores--
	}
	return max(1, min(int(cores), processors))
}
