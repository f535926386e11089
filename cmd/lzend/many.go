package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/parsing"
)

// This file solves many texts: lines, files, prefixes or changes.

func manyFlags() []cli.Flag {
	return append([]cli.Flag{
		switchFlag("each", "solve each input as a text of its own"),
		&cli.GenericFlag{
			Name: "prefixes", Value: &lengths{}, DefaultText: "none",
			Usage: "solve the prefixes of the lengths in `LIST`, such as 1:64, 100:1000:50, 1:1M:x2 or 8,13,21",
		},
		switchFlag("lines", "solve each line of the input, or with --fasta each sequence, as a text of its own"),
		&cli.GenericFlag{
			Name: "changes", Value: &changeKinds{}, DefaultText: "none",
			Usage: "solve the text, and each that one change of these `KINDS` makes: substitute,insert,delete,reverse",
		},
		&cli.StringFlag{Name: "files-from", Usage: "with --each, also take the names in `LIST`", TakesFile: true},
		&cli.GenericFlag{
			Name: "part", Value: &part{}, DefaultText: "all",
			Usage: "of many texts, take `I/N`: those numbered I, I + N, and so on",
		},
		switchFlag("no-text", "with --lines, leave the texts out of the rows"),
	}, rowFormatFlags("for many texts, write")...)
}

func rowFormatFlags(help string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{
			Name: "format", Usage: help + " `table|csv|jsonl|latex`", DefaultText: "table; jsonl with --json",
		},
		switchFlag("csv", "short for --format csv"),
	}
}

// manyFlagsGiven lists the ways to name many texts that were given.
func manyFlagsGiven(c *cli.Context) []string {
	return slices.DeleteFunc([]string{"each", "prefixes", "lines", "changes"}, func(name string) bool {
		isSwitch := name == "each" || name == "lines"
		return !c.IsSet(name) || isSwitch && !c.Bool(name)
	})
}

func rowFormat(c *cli.Context) (batch.Format, error) {
	format := batch.Format(c.String("format"))
	for flag, implied := range map[string]batch.Format{"json": batch.JSONLines, "csv": batch.CSV} {
		if !c.Bool(flag) {
			continue
		}
		if format != "" && format != implied {
			return "", usage("choose one of --format, --csv and --json")
		}
		format = implied
	}
	if c.IsSet("output") && isStandardOutput(c.String("output")) {
		format = cmp.Or(format, batch.JSONLines)
	}
	format = cmp.Or(format, batch.Table)
	if c.IsSet("optima") && format != batch.JSONLines {
		return "", usage("only JSON rows have room for --optima; add --json")
	}
	return format, asUsage(format.Validate())
}

func checkManyFlags(c *cli.Context) error {
	given := manyFlagsGiven(c)
	switch {
	case c.IsSet("files-from") && !c.Bool("each"):
		return usage("--files-from goes with --each")
	case len(given) == 0 && (c.IsSet("format") || c.Bool("csv") || c.Bool("no-text") || c.IsSet("part")):
		return usage("--format, --csv, --part and --no-text go with --lines, --each, --prefixes or --changes")
	case len(given) == 0:
		return nil
	case len(given) > 1:
		return usage("choose one of --each, --prefixes, --lines and --changes")
	case c.IsSet("prefixes") && c.IsSet("prefix"):
		return usage("choose one of --prefix and --prefixes")
	case c.Bool("lines") && (c.IsSet("separator") || parsing.Symbols(c.String("symbols")).NumberBytes() > 0):
		return usage("--separator, u16, u32 and u64 do not go with --lines")
	case c.IsSet("output"):
		return usage("-o does not go with --" + given[0] +
			", whose rows are printed as they come; redirect them with >")
	case c.IsSet("resume"):
		return usage("--resume does not go with --" + given[0] + "; with --certificate DIR, the same command goes on")
	}
	for _, flag := range []string{"keep", "phrases", "progress"} {
		if c.IsSet(flag) {
			return usage("--" + flag + " does not go with --" + given[0] + "; solve the text by itself")
		}
	}
	return nil
}

// manyTexts says where the texts come from, and what their rows show.
type manyTexts struct {
	batch.Source
	batch.Layout
	name  string
	close func() error
}

func openLines(c *cli.Context, options textOptions) (manyTexts, error) {
	in, err := inputOf(c, c.Args().Slice(), options, true)
	if err != nil {
		return manyTexts{}, err
	}
	lines := in.Open()
	debug.SetGCPercent(400) // the live heap is tiny, and collections would come every few lines
	return manyTexts{
		Source: batch.Lines(lines, c.Bool("fasta"), options.cut(), note), name: in.Name(), close: lines.Close,
		Layout: batch.Layout{Kind: batch.OfLine, Named: c.Bool("fasta"), HasText: !c.Bool("no-text")},
	}, nil
}

func openFiles(c *cli.Context, options textOptions) (manyTexts, error) {
	paths, err := filesToSolve(c)
	if err != nil {
		return manyTexts{}, err
	}
	load := func(path string) (*parsing.Text, error) {
		own := options
		own.subject = path
		return readText(c, []string{path}, own)
	}
	return manyTexts{
		Source: batch.Files(paths, options.cut().Bytes(), load),
		Layout: batch.Layout{Kind: batch.OfFile, Named: true, Whole: !c.IsSet("prefix")},
	}, nil
}

func openPrefixes(c *cli.Context, options textOptions) (manyTexts, error) {
	wanted := valueOf[*lengths](c, "prefixes")
	options.prefix = wanted.longest()
	options.exact = true
	debug.SetGCPercent(400) // reading lowers this again for a long text
	text, err := readText(c, c.Args().Slice(), options)
	if err != nil {
		return manyTexts{}, err
	}
	return manyTexts{Source: batch.Prefixes(text, wanted.all), Layout: batch.Layout{Kind: batch.OfPrefix}}, nil
}

func openChanges(c *cli.Context, options textOptions) (manyTexts, error) {
	debug.SetGCPercent(400) // reading lowers this again for a long text
	text, err := readText(c, c.Args().Slice(), options)
	if err != nil {
		return manyTexts{}, err
	}
	return manyTexts{
		Source: batch.Changes(text, valueOf[*changeKinds](c, "changes").kinds),
		Layout: batch.Layout{Kind: batch.OfChange, HasChange: true},
	}, nil
}

func openMany(c *cli.Context) (manyTexts, error) {
	format, formatErr := rowFormat(c)
	options, err := textOptionsOf(c)
	if err := cmp.Or(formatErr, err); err != nil {
		return manyTexts{}, err
	}
	open := map[string]func(*cli.Context, textOptions) (manyTexts, error){
		"lines": openLines, "each": openFiles, "prefixes": openPrefixes, "changes": openChanges,
	}[manyFlagsGiven(c)[0]]
	texts, err := open(c, options)
	texts.Format = format
	texts.Variant = options.variant
	return texts, err
}

func solveMany(c *cli.Context, search lzend.Options) error {
	texts, err := openMany(c)
	if err != nil {
		return err
	}
	if texts.close != nil {
		defer func() { _ = texts.close() }()
	}
	ctx := c.Context
	search.Jobs = cmp.Or(search.Jobs, runtime.GOMAXPROCS(0))
	var done atomic.Int64
	stop := liveLine.startBesideOutput("", func() []string {
		return []string{safe.Count(done.Load(), "text") + " solved", "Ctrl-C keeps them"}
	})
	// A closed pipe must not kill this process before the solvers that are at work have been tidied away.
	summary, err := batch.Run(ctx, texts.Source, unbreakable(os.Stdout), batch.Options{
		Layout: texts.Layout, Search: search, Solve: lzend.Solve, Done: &done,
		Part: valueOf[*part](c, "part").Part,
	})
	stop()
	switch {
	case errors.Is(err, syscall.EPIPE):
		fmt.Println() // dies of SIGPIPE, as a shell expects
		return err
	case err != nil && texts.Kind == batch.OfLine:
		return fmt.Errorf("solving the lines of %s: %w", texts.name, err)
	case err != nil:
		return err
	case summary.Rows == 0 && !summary.Interrupted && !c.IsSet("part"):
		remarkOnEmpty(texts.name)
	}
	summarize(texts.Format, summary.String())
	switch {
	case summary.Failed+summary.Unsaved > 0:
		return exitFailure
	case summary.Open > 0 || ctx.Err() != nil:
		return exitUnproven
	case summary.Refuted > 0:
		return exitNo
	}
	return nil
}

// summarize writes what follows the rows. Only a table for people has room for it.
func summarize(format batch.Format, summary string) {
	if format == batch.Table {
		fmt.Print("\n", summary)
	} else {
		fmt.Fprint(os.Stderr, summary)
	}
}
