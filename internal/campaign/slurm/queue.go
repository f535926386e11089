package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

const (
	queuePoll        = time.Second
	slowestQueuePoll = 30 * time.Second
	// longestOutage is how long squeue may fail, as while a controller restarts, before Wait does.
	longestOutage = 30 * time.Minute
)

// Queue is a campaign as Slurm sees it.
type Queue struct {
	campaign *bench.Campaign
	dir      string   // absolute
	name     string   // of its jobs
	clusters []string // that sbatch has named, to this command or an earlier one
}

// NewQueue names the campaign's jobs after its folder.
func NewQueue(campaign *bench.Campaign) (*Queue, error) {
	dir, err := filepath.Abs(campaign.Dir)
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256([]byte(dir))
	q := &Queue{campaign: campaign, dir: dir, name: fmt.Sprintf("lzend-%x", sum[:4])}
	clusters, err := textfile.ReadFile(q.path("clusters"), 1<<20)
	if q.clusters = strings.Fields(string(clusters)); errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return q, err
}

func (q *Queue) path(name string) string { return filepath.Join(q.dir, "slurm", name) }

func (q *Queue) remember(cluster string) error {
	if cluster == "" || slices.Contains(q.clusters, cluster) {
		return nil
	}
	q.clusters = append(q.clusters, cluster)
	return atomicfile.WriteBytes(q.path("clusters"), []byte(strings.Join(q.clusters, "\n")+"\n"))
}

func command(ctx context.Context, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, name, args...)
	// These would hide jobs from squeue.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "SQUEUE_") })
	out, err := cmd.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(string(failure.Stderr)), failure.String())))
	} else if err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("--slurm needs Slurm's commands: %w", err))
	}
	return strings.TrimSpace(string(out)), nil
}

// With --clusters, squeue prints headings even with --noheader.
var jobLine = regexp.MustCompile(`(?m)^\d`)

// Busy reports whether tasks are queued or running.
func (q *Queue) Busy(ctx context.Context) (bool, error) {
	flags := []string{"--noheader", "--all", "--format=%A", "--name=" + q.name}
	if len(q.clusters) > 0 {
		flags = append(flags, "--clusters="+strings.Join(q.clusters, ","))
	}
	jobs, err := command(ctx, "squeue", flags...)
	return jobLine.MatchString(jobs), err
}

// Wait returns once no task is left.
func (q *Queue) Wait(ctx context.Context, note func(string)) error {
	answered, failing := time.Now(), false
	for pause := queuePoll; ; pause = min(pause*5/4, slowestQueuePoll) {
		switch busy, err := q.Busy(ctx); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil && !busy:
			return nil
		case err == nil:
			answered, failing = time.Now(), false
		case time.Since(answered) > longestOutage:
			return fmt.Errorf("%w; the tasks go on, and the same command waits for them again", err)
		case !failing:
			failing = true
			note(fmt.Sprintf("%v; trying again for up to %.0f minutes", err, longestOutage.Minutes()))
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}
