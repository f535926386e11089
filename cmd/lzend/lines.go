package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/parsing"
)

func linesFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("lines", "solve each line of the input, or with --fasta each sequence, as a text of its own"),
		&cli.StringFlag{
			Name: "format", Usage: "with --lines, write `table|csv|jsonl`", DefaultText: "table; jsonl with --json",
		},
		switchFlag("csv", "short for --format csv"),
		switchFlag("no-text", "with --lines, leave the texts out of the rows"),
	}
}

func linesFormat(c *cli.Context) (batch.Format, error) {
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
	format = cmp.Or(format, batch.Table)
	return format, asUsage(format.Validate())
}

func checkLinesFlags(c *cli.Context) error {
	switch {
	case !c.Bool("lines") && (c.IsSet("format") || c.Bool("csv") || c.Bool("no-text")):
		return usage("--format, --csv and --no-text go with --lines")
	case c.Bool("lines") && (c.IsSet("separator") || parsing.Symbols(c.String("symbols")).NumberBytes() > 0):
		return usage("--separator, u16, u32 and u64 do not go with --lines")
	case c.Bool("lines") && c.IsSet("output"):
		return usage("-o does not go with --lines, whose rows are printed as they come; redirect them with >")
	}
	for _, flag := range []string{"keep", "certificate", "resume", "phrases", "progress"} {
		if c.Bool("lines") && c.IsSet(flag) {
			return usage("--" + flag + " does not go with --lines; solve the line by itself")
		}
	}
	return nil
}

func solveLines(c *cli.Context, options lzend.Options, book *stats.Book) error {
	format, formatErr := linesFormat(c)
	texts, err := textOptionsOf(c)
	if err := cmp.Or(formatErr, err); err != nil {
		return err
	}
	lines, name, err := openInput(c, c.Args().Slice(), texts, true)
	if err != nil {
		return err
	}
	defer lines.Close()
	ctx := stats.Into(interruptible(), book)
	debug.SetGCPercent(400) // the live heap is tiny, and collections would come every few lines

	jobs := cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	options.Jobs = max(1, len(options.Solvers))
	var done atomic.Int64
	stop := liveLine.startBesideOutput("", func() []string {
		return []string{safe.Count(done.Load(), "text") + " solved", "Ctrl-C keeps them"}
	})
	// A closed pipe must not kill this process before the solvers that are at work have been tidied away.
	summary, err := batch.Run(ctx, lines, unbreakable(os.Stdout), batch.Options{
		Layout: batch.Layout{Format: format, Named: c.Bool("fasta"), NoText: c.Bool("no-text")},
		Jobs:   max(1, jobs/options.Jobs), Cut: texts.cut, Note: note, Done: &done,
		Solve: func(ctx context.Context, text *parsing.Text) (*lzend.Result, error) {
			return lzend.Solve(ctx, text, options)
		},
	})
	stop()
	if errors.Is(err, syscall.EPIPE) {
		fmt.Println() // dies of SIGPIPE, as a shell expects
	}
	if err != nil {
		return fmt.Errorf("solving the lines of %s: %w", name, err)
	}
	if summary.Lines == 0 && !summary.Interrupted {
		remarkOnEmpty(name)
	}
	if format == batch.Table {
		fmt.Print("\n", summary)
	} else {
		fmt.Fprint(os.Stderr, summary)
	}
	switch {
	case summary.Failed > 0:
		return exitFailure
	case summary.Open > 0 || ctx.Err() != nil:
		return exitUnproven
	case summary.Refuted > 0:
		return exitNo
	}
	return nil
}
