package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name: "solve", Usage: "find a smallest parsing, and prove it", ArgsUsage: "[INPUT…]",
		Description: "Exit status: 0 proven optimal, 10 not proven. With --at-most: 0 yes, 20 no, 10 undecided.\n\n" +
			examples(`lzend solve --text aacbbbbaababbabbba
lzend solve book.txt --prefix 20K --timeout 1m --json
lzend solve genomes.fa.gz --fasta -o result.json --certificate proof
lzend solve v1.txt v2.txt v3.txt --separator '$' --gap 0.5 --progress
lzend solve book.txt --prefix 4096 --solver clasp,rc2
lzend solve --each *.txt --timeout 1m --format latex --certificate proofs
lzend solve --each --files-from names.txt --part 3/8 --json
lzend gen fibonacci 100 | lzend solve --prefixes 1:100
lzend solve --text abaababaab --changes substitute,reverse
lzend gen all 12 | lzend solve --lines --format csv`),
		Flags: slices.Concat(textFlags(), resultFlags(), savingFlags(),
			limitFlags(0, "stop after `TIME`, such as 30s or 2d, with the best so far; of many texts, for each",
				"fit the search into `SIZE`, such as 8G, and stop an installed solver that uses more"),
			[]cli.Flag{
				jobsFlag(),
				seedFlag(),
				countFlag("at-most", 0, 0, math.MaxInt, "only decide whether `K` phrases suffice", "none"),
				countFlag("optima", 0, 1, lzend.MostOptima, "list up to `N` different optimal parsings", "none"),
				&cli.GenericFlag{
					Name: "gap", Value: &percentage{},
					Usage: "stop once the size is within `PERCENT` of the lower bound", DefaultText: "0",
				},
				switchFlag("progress", "write the time and both bounds to standard error, a line at a time"),
				switchFlag("stats", "write each method's time, turns and gains to standard error, at the end"),
			}, solverFlags(), encodingFlags(encode.Compact),
			[]cli.Flag{
				&cli.StringFlag{Name: "keep", Usage: "save instances and solver logs in `DIR`", TakesFile: true},
			},
			manyFlags()),
		Action: guarded(solve),
	}
}

func solve(c *cli.Context, g guard) error {
	options, err := solveOptions(c, g)
	if err := cmp.Or(err, checkResultFlags(c), checkManyFlags(c)); err != nil {
		return err
	}
	if c.Bool("stats") {
		options.Stats = &lzend.Stats{}
		defer func() { fmt.Fprint(os.Stderr, safe.Lines(options.Stats.String())) }()
	}
	if len(manyFlagsGiven(c)) > 0 {
		return solveMany(c, options)
	}
	resumed, err := awaitInput(c, []string{c.String("resume")}, func() (*lzend.Result, error) { return readResumed(c) })
	if err != nil {
		return err
	}
	text, err := readTextToSolve(c, resumed, &options)
	if err != nil {
		return err
	}
	saved, err := openResultOutput(c, text, options.Variant)
	if err != nil {
		return err
	}
	options.Checkpoint = saved.checkpoint()
	options.Timeout = g.timeLeft()
	var stop func(*lzend.Result)
	if c.Bool("progress") {
		stop = logSearch(&options, g.began, writeLogLine)
	} else {
		stop = showSearch(&options)
	}
	result, err := lzend.Solve(c.Context, text, options)
	if result == nil {
		stop(nil)
		return err
	}
	return saved.finish(result, err, func() error {
		stop(result)
		remarkOnResumed(c, resumed, result)
		return conclude(c, text, result)
	})
}

func readTextToSolve(c *cli.Context, resumed *lzend.Result, options *lzend.Options) (*parsing.Text, error) {
	if resumed == nil {
		text, _, err := readArguments(c)
		return text, err
	}
	options.Start = resumed.Phrases
	options.Variant = resumed.Variant
	return readTextToResume(c, resumed)
}

func solveOptions(c *cli.Context, g guard) (lzend.Options, error) {
	options := lzend.Options{
		Variant: parsing.Variant(c.String("variant")), Encoding: encode.Encoding(c.String("encoding")),
		Timeout: g.timeout, Grace: valueOf[*duration](c, "grace").Duration,
		Memory: g.memory, Jobs: countOf(c, "jobs"), Seed: uint64(countOf(c, "seed")),
		Gap: valueOf[*percentage](c, "gap").value, Note: note, Keep: c.String("keep"),
		MaxLiterals: int64(countOf(c, "max-literals")), Optima: countOf(c, "optima"),
	}
	if c.IsSet("optima") && (c.IsSet("at-most") || c.IsSet("gap") || c.Bool("phrases")) {
		return options, usage("--optima does not go with --at-most, --gap or --phrases")
	}
	if c.IsSet("at-most") {
		options.AtMost = new(countOf(c, "at-most"))
	}
	if err := options.Encoding.Validate(); err != nil {
		return options, asUsage(err)
	}
	dir, err := certificateFolder(c)
	options.Certificate = dir
	err = cmp.Or(err, chooseSolvers(c, &options))
	return options, err
}
