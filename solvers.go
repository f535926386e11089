package lzend

import (
	_ "embed"

	"github.com/lzend/lzend/runners"
)

//go:embed solvers.yaml
var knownSolvers []byte

// KnownSolvers returns the compiled-in solvers.yaml. Add a user's file with its Load.
func KnownSolvers() (*runners.Config, error) {
	config := &runners.Config{}
	return config, config.Add("the compiled-in solvers.yaml", knownSolvers)
}
