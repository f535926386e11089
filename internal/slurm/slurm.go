// Package slurm submits a campaign's runs as job arrays. Each task calls `lzend bench-task` for
// one run, and writes into the campaign's folder.
package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lzend/lzend/internal/atomicfile"
	"github.com/lzend/lzend/internal/bench"
	"github.com/lzend/lzend/internal/safe"
)

const (
	// Beyond the solver's limits, a task needs room to convert the instance and verify the model.
	extraMinutes   = 5
	extraMebibytes = 512

	defaultArraySize = 1001
	queuePoll        = time.Second
	slowestQueuePoll = 30 * time.Second
)

// Options are passed on to sbatch.
type Options struct {
	Partition, Account string
	Jobs               int // tasks of one array at a time; 0 for no limit
	Extra              []string
}

// Queue is a campaign as Slurm sees it.
type Queue struct {
	campaign *bench.Campaign
	dir      string // absolute
	name     string // of its jobs
}

// NewQueue names the campaign's jobs after its folder.
func NewQueue(campaign *bench.Campaign) (*Queue, error) {
	dir, err := filepath.Abs(campaign.Dir)
	sum := sha256.Sum256([]byte(dir))
	return &Queue{campaign, dir, fmt.Sprintf("lzend-%x", sum[:4])}, err
}

func command(ctx context.Context, name string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, name, args...).Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s failed: %s", name, strings.TrimSpace(string(failure.Stderr))))
	} else if err != nil {
		return "", fmt.Errorf("--slurm needs Slurm's commands: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}

// Busy reports whether tasks are queued or running.
func (q *Queue) Busy(ctx context.Context) (bool, error) {
	jobs, err := command(ctx, "squeue", "--noheader", "--all", "--format=%A", "--name="+q.name)
	return jobs != "", err
}

// Wait returns once no task is left.
func (q *Queue) Wait(ctx context.Context) error {
	for pause := queuePoll; ; pause = min(pause*5/4, slowestQueuePoll) {
		if busy, err := q.Busy(ctx); !busy {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

var arrayLimit = regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

func largestArray(ctx context.Context) (int, error) {
	config, err := command(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	var limits []int
	for _, match := range arrayLimit.FindAllStringSubmatch(config, -1) {
		limit, _ := strconv.Atoi(match[1])
		limits = append(limits, limit)
	}
	if len(limits) == 0 {
		return defaultArraySize, nil
	}
	if slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays (MaxArraySize is 0)")
	}
	return slices.Min(limits), nil
}

// Submit sends the runs in as many arrays as the cluster's limit requires, and returns their ids.
func (q *Queue) Submit(ctx context.Context, pairs []bench.Pair, options Options) (jobs []string, err error) {
	size, err := largestArray(ctx)
	if err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err := cmp.Or(err, os.MkdirAll(filepath.Join(q.dir, "slurm"), 0o777)); err != nil {
		return nil, err
	}
	for array := range slices.Chunk(pairs, size) {
		script := filepath.Join(q.dir, "slurm", fmt.Sprintf("array-%d.sh", len(jobs)+1))
		if err := atomicfile.WriteBytes(script, []byte(q.script(self, array))); err != nil {
			return jobs, err
		}
		id, err := command(ctx, "sbatch", append(q.flags(len(array), options), script)...)
		if err != nil {
			return jobs, err
		}
		id, _, _ = strings.Cut(id, ";")
		jobs = append(jobs, id)
	}
	return jobs, nil
}

func (q *Queue) flags(tasks int, options Options) []string {
	array := fmt.Sprintf("--array=0-%d", tasks-1)
	if options.Jobs > 0 {
		array += fmt.Sprintf("%%%d", options.Jobs)
	}
	// The script redirects its own output, since Slurm would expand a % in the folder's name.
	flags := []string{
		"--parsable", "--job-name=" + q.name, array, "--ntasks=1", "--cpus-per-task=1", "--output=/dev/null",
		fmt.Sprintf("--time=%.0f", math.Ceil((q.campaign.Timeout+q.campaign.Grace)/60)+extraMinutes),
	}
	if q.campaign.Memory > 0 {
		flags = append(flags, fmt.Sprintf("--mem=%dM", q.campaign.Memory>>20+extraMebibytes))
	}
	if options.Partition != "" {
		flags = append(flags, "--partition="+options.Partition)
	}
	if options.Account != "" {
		flags = append(flags, "--account="+options.Account)
	}
	return append(flags, options.Extra...)
}

// script names runs by number, so that no name of a solver or an instance reaches the shell. It
// has a command before any path, since sbatch reads directives only up to the first.
func (q *Queue) script(self string, pairs []bench.Pair) string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n")
	for task, pair := range pairs {
		fmt.Fprintf(&script, "%d) solver=%d instance=%d ;;\n", task, pair.Solver, pair.Instance)
	}
	fmt.Fprintf(&script, `esac
results=%s
exec %s bench-task "$results" "$solver" "$instance" >"$results/slurm/${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1
`, safe.ShellWord(q.dir), safe.ShellWord(self))
	return script.String()
}
