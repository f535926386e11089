package main

import (
	"math"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/encode"
)

// Limits on numbers, above anything of use.
const (
	mostJobs   = 1 << 16
	mostEffort = 1_000_000_000
)

// limitFlags are what solve and bench allow a solver.
func limitFlags(timeout time.Duration, timeoutHelp string) []cli.Flag {
	return []cli.Flag{
		&cli.GenericFlag{Name: "timeout", Value: &duration{timeout}, Usage: timeoutHelp},
		&cli.GenericFlag{Name: "memory", Value: &memory{}, Usage: "stop a solver that uses more than `SIZE`, such as 8G", DefaultText: "none"},
		&cli.GenericFlag{Name: "grace", Value: &duration{}, Usage: "`TIME` for a stopped solver to print its model", DefaultText: "2s"},
	}
}

func encodingFlags(defaultEncoding encode.Encoding) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "encoding", Value: string(defaultEncoding), Usage: "the formulation, `paper|compact`"},
		maxLiteralsFlag(),
	}
}

func maxLiteralsFlag() cli.Flag {
	return countFlag("max-literals", encode.DefaultMaxLiterals, 1, math.MaxInt, "refuse a formula of more than `N` literals", "")
}

func jsonFlag() cli.Flag { return switchFlag("json", "print the result as JSON") }

func switchFlag(name, help string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: help, DisableDefaultText: true}
}

func outputFlag(help string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: help, TakesFile: true}
}

func seedFlag() cli.Flag {
	return countFlag("seed", 0, 0, math.MaxInt, "seed random choices with `N`", "")
}
