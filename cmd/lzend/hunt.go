package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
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
			&cli.StringSliceFlag{Name: "from", Usage: "start from the records in `ROWS`; repeatable", TakesFile: true},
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
		Action: guarded(huntRecords),
	}
}

func huntRecords(c *cli.Context, g guard) error {
	options, goal, err := huntOptions(c, g)
	format, formatErr := rowFormat(c)
	if err := cmp.Or(err, formatErr); err != nil {
		return err
	}
	saved, earlier, err := openRecordOutput(c, goal)
	if err != nil {
		return err
	}
	given, err := readGivenRecords(c)
	if err != nil {
		return err
	}
	options.From = slices.Concat(earlier, given)
	options.Timeout = cmp.Or(g.timeLeft(), longestTime)
	debug.SetGCPercent(200) // The beam's states are many and small.
	show, stop := showHunt(c, g.began)
	save := saved.checkpoint()
	options.Checkpoint = func(records []lzend.Record) {
		show(describeRecords(goal, options.Exceed, records))
		if save != nil {
			save(records)
		}
	}
	records, err := lzend.Hunt(c.Context, goal.Name(), options)
	stop()
	if records == nil {
		return cmp.Or(err, c.Err())
	}
	return saved.finish(records, err, func() error {
		if err := batch.WriteRecords(os.Stdout, format, goal, records); err != nil {
			return err
		}
		summarize(format, describeRecords(goal, options.Exceed, records)+"\n")
		if records[len(records)-1].Ratio() <= options.Exceed {
			return exitUnproven
		}
		return nil
	})
}

func huntOptions(c *cli.Context, g guard) (options lzend.HuntOptions, goal hunt.Goal, err error) {
	options = lzend.HuntOptions{
		Change: lzend.Change(c.String("change")), Length: countOf(c, "length"), Alphabet: countOf(c, "alphabet"),
		Variant: cmp.Or(parsing.Variant(c.String("variant")), parsing.End),
		Exceed:  valueOf[*threshold](c, "exceed").value,
		Memory:  g.memory, Jobs: countOf(c, "jobs"), Seed: uint64(countOf(c, "seed")), Note: note,
	}
	goal, goalErr := hunt.ParseGoal(c.Args().First(), change.Kind(options.Change), options.Variant)
	options.Certificate, err = certificateFolder(c)
	return options, goal, cmp.Or(expectArguments(c, 1, 1), asUsage(options.Variant.Validate()), asUsage(goalErr), err)
}

// openRecordOutput also returns the records that the file of -o has.
func openRecordOutput(c *cli.Context, goal hunt.Goal) (*saver[[]lzend.Record], []lzend.Record, error) {
	if isStandardOutput(c.String("output")) {
		return &saver[[]lzend.Record]{}, nil, nil
	}
	if err := checkSavedOutput(c); err != nil {
		return nil, nil, err
	}
	file, err := batch.OpenRecords(c.String("output"), goal, note)
	if err != nil {
		return nil, nil, err
	}
	return newSaver[[]lzend.Record](c, file), file.Earlier, nil
}

// readGivenRecords reads those of --from. The file of -o may be among them, and need not exist yet.
func readGivenRecords(c *cli.Context) (records []lzend.Record, err error) {
	for _, path := range c.StringSlice("from") {
		if !isStandardOutput(c.String("output")) && isSamePlace(path, c.String("output")) {
			continue
		}
		more, err := awaitInput(c, []string{path}, func() (*[]lzend.Record, error) { return readRecords(path) })
		if err != nil {
			return nil, err
		}
		records = append(records, *more...)
	}
	return records, nil
}

func readRecords(path string) (*[]lzend.Record, error) {
	file, name, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, _, err := batch.ReadRecords(file)
	if err != nil {
		return nil, fmt.Errorf("cannot start from %s: %w", name, err)
	}
	return &records, nil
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
