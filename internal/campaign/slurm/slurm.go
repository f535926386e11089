// Package slurm submits a campaign's runs as job arrays. Each task calls `lzend bench-task` for
// one run, and writes into the campaign's folder.
package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
)

const (
	// Beyond the solver's limits, a task needs room to convert the instance and verify the model.
	extraMinutes   = 5
	extraMebibytes = 512

	defaultArraySize = 1001
)

// Options are passed on to sbatch.
type Options struct {
	Partition, Account string
	Jobs               int // tasks of one array at a time; 0 for no limit
	Extra              []string
}

var arrayLimit = regexp.MustCompile(`(?m)(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

var clustersFlag = regexp.MustCompile(`(?:^| )(?:-M ?|--clusters?[= ])(\S+)`)

// clusters lists those that sbatch is told to choose from, or "" for the local one.
func (o Options) clusters() []string {
	named := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for _, match := range clustersFlag.FindAllStringSubmatch(strings.Join(o.Extra, " "), -1) {
		named = match[1]
	}
	if named == "all" { // scontrol takes only one
		named = ""
	}
	return strings.Split(named, ",")
}

// largestArray returns the size that all of some clusters allow.
func largestArray(ctx context.Context, clusters []string) (int, error) {
	config := ""
	for _, cluster := range clusters {
		flags := []string{"show", "config"}
		if cluster != "" {
			flags = append([]string{"--clusters=" + cluster}, flags...)
		}
		own, err := command(ctx, "scontrol", flags...)
		if err != nil {
			return 0, err
		}
		config += own + "\n"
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

// Submit sends the runs in as many arrays as the cluster's limit requires. It returns the ids of
// the arrays, and the number of tasks, that were accepted.
func (q *Queue) Submit(ctx context.Context, pairs []bench.Pair, options Options) (jobs []string, tasks int, err error) {
	size, err := largestArray(ctx, options.clusters())
	if err != nil {
		return nil, 0, err
	}
	self, err := os.Executable()
	if err := cmp.Or(err, os.MkdirAll(q.path(""), 0o777)); err != nil {
		return nil, 0, err
	}
	for array := range slices.Chunk(pairs, size) {
		script := q.path(fmt.Sprintf("array-%d.sh", len(jobs)+1))
		if err := atomicfile.WriteBytes(script, []byte(q.script(self, array))); err != nil {
			return jobs, tasks, err
		}
		answer, err := command(ctx, "sbatch", append(q.flags(len(array), options), script)...)
		if err != nil {
			return jobs, tasks, err
		}
		// A site's wrapper may talk first.
		id, cluster, _ := strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
		jobs = append(jobs, id)
		tasks += len(array)
		if q.remember(cluster) != nil {
			return jobs, tasks,
				fmt.Errorf("cannot note in %s that the tasks went to the cluster %s", q.path("clusters"), cluster)
		}
	}
	return jobs, tasks, nil
}

// logPattern is where a task's output goes, and Slurm's own word on why it killed the task. In a
// name with a backslash, Slurm replaces nothing, so all tasks share one log.
func (q *Queue) logPattern() string {
	if strings.Contains(q.dir, `\`) {
		return strings.ReplaceAll(q.path("tasks.log"), `\`, `\\`)
	}
	return filepath.Join(strings.ReplaceAll(q.path(""), "%", "%%"), "%A_%a.log")
}

func (q *Queue) taskMinutes() int {
	return int(math.Ceil((q.campaign.Timeout+q.campaign.Grace)/60)) + extraMinutes
}

var submitLimit = regexp.MustCompile(
	`(?i)MaxSubmit|GrpSubmit|submit limit|MaxJobCount|queue full|temporarily (unavailable|unable to accept)`,
)

// TooManyJobs reports whether an error of Submit may be about a limit on the number of jobs.
func TooManyJobs(err error) bool { return submitLimit.MatchString(err.Error()) }

func (q *Queue) flags(tasks int, options Options) []string {
	array := fmt.Sprintf("--array=0-%d", tasks-1)
	if options.Jobs > 0 {
		array += fmt.Sprintf("%%%d", options.Jobs)
	}
	flags := []string{
		"--parsable", "--job-name=" + q.name, array, "--ntasks=1", "--cpus-per-task=1",
		"--output=" + q.logPattern(), "--open-mode=append",
		fmt.Sprintf("--time=%d", q.taskMinutes()),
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
exec %s bench-task %s "$solver" "$instance"
`, safe.ShellWord(self), safe.ShellWord(q.dir))
	return script.String()
}
