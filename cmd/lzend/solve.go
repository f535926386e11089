package main

import (
	"cmp"
	"context"
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/parsing"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name: "solve", Usage: "find a smallest parsing, and prove it", ArgsUsage: "[INPUT]",
		Description: "Exit status: 0 proven optimal, 10 not proven. With --at-most: 0 yes, 20 no, 10 undecided.\n\n" +
			examples(`lzend solve --text aacbbbbaababbabbba
lzend solve book.txt --prefix 20000 --timeout 1m --json
lzend solve book.txt --prefix 4096 --solver clasp,rc2
lzend gen all 12 | lzend solve --lines --format csv`),
		Flags: slices.Concat(textFlags(), solverFlags(), encodingFlags(encode.Compact),
			limitFlags(0, "stop after `TIME`, such as 30s, with the best so far; with --lines, for each line"),
			[]cli.Flag{
				countFlag("jobs", 0, 1, mostJobs, "use `N` cores", "all"),
				seedFlag(),
				countFlag("at-most", 0, 0, math.MaxInt, "only decide whether `K` phrases suffice", "none"),
				&cli.StringFlag{Name: "keep", Usage: "save instances and solver logs in `DIR`", TakesFile: true},
				jsonFlag(),
			}, linesFlags()),
		Action: solve,
	}
}

func solve(c *cli.Context) error {
	began := time.Now()
	options, err := solveOptions(c)
	if err := cmp.Or(err, checkLinesFlags(c)); err != nil {
		return err
	}
	if options.Memory > 0 {
		debug.SetMemoryLimit(options.Memory * 9 / 10) // collect garbage before it counts as use
	}
	if c.Bool("lines") {
		return solveLines(c, options)
	}
	catchSignalsUnlessPiped(c.Args().First())
	text, _, err := readOnlyArgument(c)
	if err != nil {
		return err
	}
	ctx := interruptible()
	if options.Timeout > 0 {
		options.Timeout = max(1, options.Timeout-time.Since(began))
	}
	result, err := solveLive(ctx, text, options)
	if err != nil {
		return err
	}
	return conclude(c, text, result)
}

func solveLive(ctx context.Context, text *parsing.Text, options lzend.Options) (*lzend.Result, error) {
	var names []string
	for _, solver := range options.Solvers {
		names = append(names, solver.Name())
	}
	line := startLiveLine(cmp.Or(strings.Join(names, ","), "builtin and bounds"))
	defer line.stop()
	options.Progress, options.Note, options.Indexing = line.update, line.note, line.indexing
	return lzend.Solve(ctx, text, options)
}

func solveOptions(c *cli.Context) (lzend.Options, error) {
	options := lzend.Options{
		Variant: parsing.Variant(c.String("variant")), Encoding: encode.Encoding(c.String("encoding")),
		Timeout: valueOf[*duration](c, "timeout").Duration, Grace: valueOf[*duration](c, "grace").Duration,
		Memory: valueOf[*memory](c, "memory").bytes, Jobs: countOf(c, "jobs"), Seed: uint64(countOf(c, "seed")),
		Keep: c.String("keep"), MaxLiterals: int64(countOf(c, "max-literals")),
	}
	if c.IsSet("at-most") {
		options.AtMost = new(countOf(c, "at-most"))
	}
	if err := options.Encoding.Validate(); err != nil {
		return options, asUsage(err)
	}
	err := chooseSolvers(c, &options)
	return options, err
}
