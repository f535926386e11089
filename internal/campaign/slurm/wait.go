package slurm

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	queuePoll        = time.Second
	slowestQueuePoll = 30 * time.Second
	// longestOutage is how long squeue may fail, as while a controller restarts, before Wait does.
	longestOutage = 30 * time.Minute
)

var (
	// With --clusters, squeue prints headings even with --noheader.
	jobLine = regexp.MustCompile(`(?m)^\d+ (\S*) ?(.*)`)
	// These are the reasons of a task that runs, or only waits for its turn.
	ordinaryReason = regexp.MustCompile(
		`^(|None|Priority|Resources|Prolog|BeginTime|JobArrayTaskLimit|Nodes required for job are.*)$`,
	)
	// These are the reasons of a task that can never be given what it asks for. PartitionNodeLimit is not among them,
	// since it also means that nodes are down. Neither is InvalidAccount, which passes when the accounting database is
	// back.
	hopelessReason = regexp.MustCompile(`^(PartitionTimeLimit|PartitionConfig|BadConstraints|` +
		`DependencyNeverSatisfied|MaxMemPerLimit|InvalidQOS|(QOS|Assoc)Max\w+Per(Job|Node)\w*|QOSMin\w+|` +
		`(QOS|Account)NotAllowed|.*not.permitted.to.use.this.partition.*)$`)
)

// State describes a campaign's tasks in the queue.
type State struct {
	Busy     bool     // tasks are queued or running
	reasons  []string // that are not ordinary
	hopeless bool     // for all tasks
}

// Look asks squeue.
func (q *Queue) Look(ctx context.Context) (State, error) {
	flags := []string{"--noheader", "--all", "--format=%A %P %r", "--name=" + q.name}
	if len(q.clusters) > 0 {
		flags = append(flags, "--clusters="+strings.Join(q.clusters, ","))
	}
	output, err := command(ctx, "squeue", flags...)
	jobs := jobLine.FindAllStringSubmatch(output, -1)
	state := State{Busy: len(jobs) > 0, hopeless: len(jobs) > 0}
	for _, job := range jobs {
		reason := strings.TrimSpace(job[2])
		if !ordinaryReason.MatchString(reason) && !slices.Contains(state.reasons, reason) {
			state.reasons = append(state.reasons, reason)
		}
		// Of a task that may run in several partitions, squeue gives the reason of only one.
		state.hopeless = state.hopeless && hopelessReason.MatchString(reason) && !strings.Contains(job[1], ",")
	}
	return state, err
}

// Explain notes each unusual reason for waiting once, and fails if no task can ever start.
func (q *Queue) Explain(state State, note func(string)) error {
	if state.hopeless {
		return fmt.Errorf("the tasks can never start, says Slurm: %s. Each asks for %d minutes, "+
			"which is --timeout and some to spare. "+
			"Cancel them with `scancel --name=%s`, and choose another --partition, or lower limits in a new folder",
			strings.Join(state.reasons, ", "), q.taskMinutes(), q.name)
	}
	for _, reason := range state.reasons {
		if !slices.Contains(q.explained, reason) {
			q.explained = append(q.explained, reason)
			note("some tasks are waiting, and Slurm's reason is " + reason)
		}
	}
	return nil
}

// Wait returns once no task is left, or none can start.
func (q *Queue) Wait(ctx context.Context, note func(string)) error {
	answered := time.Now()
	failing := false
	for pause := queuePoll; ; pause = min(pause*5/4, slowestQueuePoll) {
		switch state, err := q.Look(ctx); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			if err := q.Explain(state, note); err != nil || !state.Busy {
				return err
			}
			answered = time.Now()
			failing = false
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
