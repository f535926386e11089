package main

import (
	"math"
	"runtime/debug"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/memory"
)

// mostJobs is more cores than any command can use.
const mostJobs = 1 << 16

// limitFlags returns the flags with which solve and bench limit a solver.
func limitFlags(timeout time.Duration, timeoutHelp, memoryHelp string) []cli.Flag {
	return []cli.Flag{
		timeoutFlag(timeout, timeoutHelp),
		memoryFlag(memoryHelp),
		&cli.GenericFlag{
			Name: "grace", Value: &duration{}, Usage: "`TIME` for a stopped solver to print its model",
			DefaultText: "2s",
		},
	}
}

func timeoutFlag(timeout time.Duration, help string) cli.Flag {
	return &cli.GenericFlag{Name: "timeout", Value: &duration{timeout}, Usage: help}
}

func memoryFlag(help string) cli.Flag {
	return &cli.GenericFlag{Name: "memory", Value: &byteSize{}, Usage: help, DefaultText: "none"}
}

// limitMemory returns --memory. It also makes the runtime collect garbage before that would pass the limit, or what the
// system allows.
func limitMemory(c *cli.Context) int64 {
	limit := valueOf[*byteSize](c, "memory").bytes
	debug.SetMemoryLimit(collectingLimit(limit, debug.SetMemoryLimit(-1), memory.Available()))
	return limit
}

// collectingLimit chooses the size at which garbage is collected, from --memory, GOMEMLIMIT and what the system has.
func collectingLimit(limit, present, available int64) int64 {
	present = min(present, memory.Process+available/10*9)
	if limit == 0 {
		return present
	}
	return min(present, max(limit/2, limit/20*19-memory.Process)) // the runtime does not count the program itself
}

func encodingFlags(defaultEncoding encode.Encoding) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "encoding", Value: string(defaultEncoding), Usage: "the formulation, `paper|compact`"},
		maxLiteralsFlag(),
	}
}

func maxLiteralsFlag() cli.Flag {
	return countFlag("max-literals", encode.DefaultMaxLiterals, 1, math.MaxInt,
		"refuse a formula of more than `N` literals", "")
}

// resultFlags choose how show prints a result.
func resultFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("json", "print the result as JSON"),
		switchFlag("phrases", "print the whole parsing, a phrase on each line"),
	}
}

func checkResultFlags(c *cli.Context) error {
	if c.Bool("json") && c.Bool("phrases") {
		return usage("choose one of --json and --phrases")
	}
	return nil
}

func switchFlag(name, help string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: help, DisableDefaultText: true}
}

func outputFlag(help string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: help, TakesFile: true}
}

func seedFlag() cli.Flag {
	return countFlag("seed", 0, 0, math.MaxInt, "seed random choices with `N`", "")
}

func jobsFlag() cli.Flag { return countFlag("jobs", 0, 1, mostJobs, "use `N` cores", "all") }
