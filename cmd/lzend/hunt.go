package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/search/hunt"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

func huntCommand() *cli.Command {
	return &cli.Command{
		Name: "hunt", Usage: "search for texts on which one measure exceeds another most", ArgsUsage: "RATIO",
		Description: "RATIO is two of z, z_no, z_kn, z_end and z_e with a slash. With --change it is one of them: " +
			"its value after the change over that before. Each row is a record: no shorter text has reached its " +
			"ratio.\n\nExit status: 0, or 10 if --exceed was not met.\n\n" +
			examples(`lzend hunt z_e/z_no --length 100 --timeout 3s
lzend hunt z_e/z_end --exceed 2 -o records.jsonl --certificate proofs
lzend hunt z_e --change substitute --variant kn
lzend hunt z_e/z_end --from one.jsonl --from two.jsonl --timeout 1h`),
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "change", Usage: "compare across `substitute|insert|delete|reverse`"},
			countFlag("length", lzend.DefaultHuntLength, 1, lzend.MostHuntLength, "try texts of up to `N` symbols", ""),
			&cli.GenericFlag{
				Name: "alphabet", Aliases: []string{"k"}, Value: &count{2, 2, lzend.MostHuntLetters},
				Usage: "use `K` letters",
			},
			&cli.GenericFlag{
				Name: "exceed", Value: &threshold{}, DefaultText: "none",
				Usage: "look for the shortest text whose ratio is above `X`",
			},
			&cli.StringSliceFlag{Name: "from", Usage: "start from the records in `ROWS`; may be repeated", TakesFile: true},
			variantFlag(),
			timeoutFlag(lzend.DefaultHuntTimeout, "stop after `TIME`, with the records' figures worked out"),
			memoryFlag("fit the hunt into `SIZE`, such as 8G"),
			jobsFlag(),
			seedFlag(),
			switchFlag("json", "print the records as JSON rows"),
			outputFlag("also save the records as JSON rows in `FILE`, every few seconds"),
			certificateFlag("write what proves each row's lower bound into a folder in `DIR`"),
			switchFlag("progress", "write the time and the best record to standard error, a line at a time"),
		}, rowFormatFlags("write")),
		Action: huntRecords,
	}
}

func huntRecords(c *cli.Context) error {
	began := time.Now()
	options, goal, err := huntOptions(c)
	if err != nil {
		return err
	}
	format, err := rowFormat(c)
	if err != nil {
		return err
	}
	saved, err := openRecordOutput(c, goal)
	if err != nil {
		return err
	}
	if options.From, err = readEarlierRecords(c, saved); err != nil {
		return err
	}
	options.Timeout = max(1, options.Timeout-time.Since(began))
	debug.SetGCPercent(200) // The beam's states are many and small.
	show, stop := showHunt(c, began)
	failed := false
	options.Checkpoint = func(records []lzend.Record) {
		show(describeRecords(goal, options.Exceed, records))
		if saved == nil || atomicfile.IsStream(c.String("output")) {
			return
		}
		if err := saved.Save(records); err != nil && !failed {
			note(err.Error() + "; the hunt goes on")
			failed = true
		}
	}
	records, err := lzend.Hunt(interruptible(), goal.Name(), options)
	stop()
	if records == nil {
		return err
	}
	if saved != nil {
		err = errors.Join(err, saved.Save(records))
	}
	err = cmp.Or(err, batch.WriteRecords(os.Stdout, format, goal, records))
	summarize(format, describeRecords(goal, options.Exceed, records)+"\n")
	if err == nil && records[len(records)-1].Ratio() <= options.Exceed {
		return exitUnproven
	}
	return err
}

func huntOptions(c *cli.Context) (options lzend.HuntOptions, goal hunt.Goal, err error) {
	options = lzend.HuntOptions{
		Change: lzend.Change(c.String("change")), Length: countOf(c, "length"), Alphabet: countOf(c, "alphabet"),
		Variant: cmp.Or(parsing.Variant(c.String("variant")), parsing.End), Exceed: valueOf[*threshold](c, "exceed").value,
		Timeout: valueOf[*duration](c, "timeout").Duration, Memory: limitMemory(c), Jobs: countOf(c, "jobs"),
		Seed: uint64(countOf(c, "seed")), Note: note,
	}
	if options.Timeout == 0 { // As for solve, that means no limit.
		options.Timeout = longestTime
	}
	goal, goalErr := hunt.ParseGoal(c.Args().First(), change.Kind(options.Change), options.Variant)
	options.Certificate, err = certificateFolder(c)
	return options, goal, cmp.Or(expectArguments(c, 1, 1), asUsage(options.Variant.Validate()), asUsage(goalErr), err)
}

// openRecordOutput returns nil if there is no file to save.
func openRecordOutput(c *cli.Context, goal hunt.Goal) (*batch.RecordFile, error) {
	path := c.String("output")
	if isStandardOutput(path) {
		return nil, nil
	}
	if err := checkOutput(path, outfile.JSON); err != nil {
		return nil, err
	}
	return batch.OpenRecords(path, goal, note)
}

// readEarlierRecords reads those of -o and of --from. The file of -o may be among the latter, and need not exist yet.
func readEarlierRecords(c *cli.Context, saved *batch.RecordFile) (records []lzend.Record, err error) {
	if saved != nil {
		records = saved.Earlier
	}
	for _, path := range c.StringSlice("from") {
		if saved != nil && (path == c.String("output") || isSameFile(path, c.String("output"))) {
			continue
		}
		file, name, err := openFile(path)
		if err != nil {
			return nil, err
		}
		more, _, err := batch.ReadRecords(file)
		_ = file.Close()
		if err != nil {
			return nil, fmt.Errorf("cannot start from %s: %w", name, err)
		}
		records = slices.Concat(records, more)
	}
	return records, nil
}

func isSameFile(path, other string) bool {
	info, err := os.Stat(path)
	otherInfo, otherErr := os.Stat(other)
	return err == nil && otherErr == nil && os.SameFile(info, otherInfo)
}

// describeRecords names the best record, or the shortest that is above a ratio.
func describeRecords(goal hunt.Goal, exceed float64, records []lzend.Record) string {
	count := safe.Count(len(records), "record")
	best := batch.DescribeRecord(goal, records[len(records)-1])
	first := slices.IndexFunc(records, func(record lzend.Record) bool { return record.Ratio() > exceed })
	switch {
	case exceed == 0:
		return fmt.Sprintf("%s; the best has %s", count, best)
	case first < 0:
		return fmt.Sprintf("%s, none above %g; the best has %s", count, exceed, best)
	}
	return fmt.Sprintf("%s; the shortest above %g has %s", count, exceed, batch.DescribeRecord(goal, records[first]))
}

// showHunt returns the function that is told how a hunt stands.
func showHunt(c *cli.Context, began time.Time) (show func(state string), stop func()) {
	if c.Bool("progress") {
		log, stop := startLog(began, writeLogLine)
		return log.set, stop
	}
	var latest atomic.Value
	latest.Store("trying all short texts")
	return func(state string) { latest.Store(state) }, liveLine.start(func() []string {
		return []string{fmt.Sprint(latest.Load()), "Ctrl-C keeps them"}
	})
}
