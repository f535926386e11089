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
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const (
	// A run is made at most this many times if it is suspended.
	mostAttempts = 3
	// A solver that gives up has run out of time if it has used this part of it.
	spentPart = 0.9
)

// Lock keeps two commands from running the same campaign, and removes what killed ones have left.
func Lock(dir string, note func(string)) (unlock func(), err error) {
	if unlock, err = folderlock.Lock(dir, note); err != nil {
		return nil, fmt.Errorf("cannot use the folder %s: %w", dir, err)
	}
	atomicfile.Sweep(dir)
	atomicfile.Sweep(filepath.Join(dir, runsFolder))
	atomicfile.Sweep(filepath.Join(dir, logsFolder))
	return unlock, nil
}

// Run makes the runs that have no record yet, jobs at a time, and tells of each. A run that ctx
// interrupts is not recorded. An instance that cannot be read does not stop the others.
func (c *Campaign) Run(ctx context.Context, pairs []Pair, jobs int, finished func(*Record), note func(string)) error {
	limit := cmp.Or(c.Memory, memory.ForPrograms(min(jobs, len(pairs))))
	files := map[int]func() (*wcnf.File, error){}
	seats := divideProcessors(proc.Processors(), jobs)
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
			processors := <-seats
			defer func() { seats <- processors }()
			record, err := c.measure(ctx, pair, runners.Job{Formula: file, Memory: limit, Processors: processors}, note)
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

// divideProcessors gives each job its own, so that a solver with several threads takes no time from another. If there
// are too few, all jobs share them.
func divideProcessors(processors []int, jobs int) chan []int {
	seats := make(chan []int, jobs)
	each := len(processors) / jobs
	for job := range jobs {
		seats <- processors[job*each : (job+1)*each]
	}
	return seats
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
		entry.Command = []string{self, "maxsat", "--seed", "{seed}"}
		entry.Dialect = wcnf.Dialect2022
	}
	return entry.Solver()
}

// measure makes a run, and saves its log. It repeats one that was suspended, since the clock has gone on meanwhile.
func (c *Campaign) measure(ctx context.Context, pair Pair, job runners.Job, note func(string)) (*Record, error) {
	entry := c.Solvers[pair.Solver]
	name := fmt.Sprintf("%s on %s", entry.Name, c.Instances[pair.Instance].Name)
	solver, err := entry.runner()
	if err != nil {
		return nil, err
	}
	job.Timeout = seconds(c.Timeout)
	job.Grace = seconds(c.Grace)
	job.Seed = c.Seed
	for range mostAttempts {
		printed := &log{}
		job.Log = printed
		files := entry.fingerprint()
		began := time.Now()
		run, err := solver.Solve(ctx, job)
		if err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), fmt.Errorf("%s %w", entry.Name, err))
		}
		if run.Suspended {
			note("note: " + name + " was suspended, so its time does not count")
			continue
		}
		record := c.judge(ctx, job, run)
		record.Solver = entry.Name
		record.Instance = c.Instances[pair.Instance].Name
		record.Files = entry.withoutOutputs(files, began)
		record.Log = c.logName(pair)
		return record, cmp.Or(os.MkdirAll(filepath.Dir(c.logPath(pair)), 0o777),
			atomicfile.WriteBytes(c.logPath(pair), printed.contents()))
	}
	return nil, fmt.Errorf("%s was suspended %d times, and has no record; the same command makes it again", name,
		mostAttempts)
}

// judge takes a job whose formula is a file.
func (c *Campaign) judge(ctx context.Context, job runners.Job, run runners.Run) *Record {
	record := &Record{
		Format: format,
		Wall:   run.Wall.Round(time.Millisecond).Seconds(), CPU: run.CPU.Round(time.Millisecond).Seconds(),
		PeakMemory: run.PeakMemory, LowerBound: uint64(run.LowerBound),
	}
	file, _ := job.Formula.(*wcnf.File)
	cost, err := verifiedCost(ctx, file, run.Answer)
	noModel := errors.Is(err, wcnf.ErrNoModel)
	switch {
	case err == nil && run.Claim == wcnf.Optimum && !run.Stopped:
		record.Status = Optimal
		record.Cost = &cost
	case err == nil:
		record.Status = Feasible
		record.Cost = &cost
		if !run.Stopped && run.Complaint != "" {
			record.Message = fmt.Sprintf("said %.100q", run.Complaint)
		}
	case noModel && run.OutOfMemory:
		record.Status = OutOfMemory
		if c.Memory == 0 {
			record.Message = fmt.Sprintf("was allowed %s, or the kernel ended it sooner", memory.Spell(job.Memory))
		}
	case noModel && (run.Stopped || run.GaveUp && max(record.Wall, record.CPU) >= spentPart*c.Timeout):
		record.Status = Timeout
	case noModel && run.GaveUp:
		record.Status = Failed
		record.Message = "gave up before the time limit, and printed no model"
	case noModel && run.Claim == wcnf.Unsatisfiable:
		record.Status = Unsatisfiable
	case noModel:
		record.Status = Failed
		record.Message = fmt.Sprintf("%v; %s", err, run.Advice)
	default:
		record.Status = Wrong
		record.Message = err.Error()
	}
	return record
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
