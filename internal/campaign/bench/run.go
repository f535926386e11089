package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// Lock keeps two commands from running the same campaign, and removes what killed ones have left.
func Lock(dir string, note func(string)) (unlock func(), err error) {
	if unlock, err = folderlock.Lock(dir, note); err != nil {
		return nil, fmt.Errorf("cannot use the folder %s: %w", dir, err)
	}
	atomicfile.Sweep(dir)
	atomicfile.Sweep(filepath.Join(dir, runsFolder))
	return unlock, nil
}

// Run makes the runs that have no record yet, jobs at a time, and tells of each. A run that ctx
// interrupts is not recorded. An instance that cannot be read does not stop the others.
func (c *Campaign) Run(ctx context.Context, pairs []Pair, jobs int, finished func(*Record), note func(string)) error {
	limit := cmp.Or(c.Memory, memory.ForPrograms(min(jobs, len(pairs))))
	files := map[int]func() (*wcnf.File, error){}
	var group errgroup.Group
	group.SetLimit(jobs)
	for _, pair := range pairs {
		if files[pair.Instance] == nil {
			files[pair.Instance] = sync.OnceValues(func() (*wcnf.File, error) {
				return c.Instances[pair.Instance].open(ctx, note)
			})
		}
		open := files[pair.Instance]
		group.Go(func() error {
			if known, err := c.Record(pair); known != nil || err != nil || ctx.Err() != nil {
				return err
			}
			file, err := open()
			if err != nil {
				return err
			}
			record, err := c.measure(ctx, pair, file, limit)
			if err != nil || ctx.Err() != nil {
				return err
			}
			if err := jsonfile.Write(c.recordPath(pair), record); err != nil {
				return err
			}
			finished(record)
			return nil
		})
	}
	return errors.Join(group.Wait(), ctx.Err())
}

func (i Instance) open(ctx context.Context, note func(string)) (*wcnf.File, error) {
	if sum, _, err := textfile.Checksum(i.Path); err != nil {
		return nil, err
	} else if sum != i.SHA256 {
		return nil, fmt.Errorf("%s has changed since the campaign began", i.Path)
	}
	file, err := wcnf.Open(ctx, i.Path)
	if errors.Is(err, wcnf.ErrChecksum) {
		note(fmt.Sprintf("note: %v; it is run as it is, and models are checked against its clauses alone", err))
		file.Header = nil
		return file, nil
	}
	return file, err
}

// runner runs the built-in solver as a program too, so that it is measured and limited alike.
func (s Solver) runner() (runners.Solver, error) {
	entry := runners.Entry{Name: s.Name, Command: s.Command, Dialect: s.Dialect, Output: s.Output}
	if s.Command == nil {
		self, err := os.Executable()
		if err != nil {
			return nil, err
		}
		entry.Command = []string{self, "maxsat"}
		entry.Dialect = wcnf.Dialect2022
	}
	return entry.Solver()
}

func (c *Campaign) measure(ctx context.Context, pair Pair, file *wcnf.File, memoryLimit int64) (*Record, error) {
	solver, err := c.Solvers[pair.Solver].runner()
	if err != nil {
		return nil, err
	}
	run, err := solver.Solve(ctx,
		runners.Job{Formula: file, Timeout: seconds(c.Timeout), Grace: seconds(c.Grace), Memory: memoryLimit})
	if err != nil {
		return nil, fmt.Errorf("%s %w", solver.Name(), err)
	}
	record := &Record{
		Format: format, Solver: solver.Name(), Instance: c.Instances[pair.Instance].Name,
		Wall: run.Wall.Round(time.Millisecond).Seconds(), CPU: run.CPU.Round(time.Millisecond).Seconds(),
		PeakMemory: run.PeakMemory,
	}
	cost, err := verifiedCost(ctx, file, run.Answer)
	noModel := errors.Is(err, wcnf.ErrNoModel)
	switch {
	case err == nil && run.Claim == wcnf.Optimum && !run.Stopped:
		record.Status = Optimal
		record.Cost = &cost
	case err == nil:
		record.Status = Feasible
		record.Cost = &cost
	case noModel && run.OutOfMemory:
		record.Status = OutOfMemory
		if c.Memory == 0 {
			record.Message = fmt.Sprintf("was allowed %s, or the kernel ended it sooner", memory.Spell(memoryLimit))
		}
	case noModel && (run.Stopped || run.GaveUp):
		record.Status = Timeout
	case noModel && run.Claim == wcnf.Unsatisfiable:
		record.Status = Unsatisfiable
	case noModel:
		record.Status = Failed
		record.Message = fmt.Sprintf("%v; %s", err, run.Advice)
	default:
		record.Status = Wrong
		record.Message = err.Error()
	}
	return record, nil
}

// verifiedCost checks a model against the clauses and, if the instance has a header, the text.
func verifiedCost(ctx context.Context, file *wcnf.File, answer wcnf.Answer) (uint64, error) {
	if file.Header == nil {
		cost, err := answer.Check(file)
		return uint64(cost), err
	}
	text, variant, err := decode.Text(file.Header)
	if err != nil {
		return 0, err
	}
	phrases, err := decode.Answer(ctx, text, variant, file, answer)
	return uint64(len(phrases)), err
}
