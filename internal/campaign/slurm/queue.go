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
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

// Queue is a campaign as Slurm sees it.
type Queue struct {
	campaign  *bench.Campaign
	dir       string   // absolute
	name      string   // of its jobs
	clusters  []string // that sbatch has named, to this command or an earlier one
	explained []string // reasons for waiting
}

// NewQueue names the campaign's jobs after its folder, by whichever path that is reached.
func NewQueue(campaign *bench.Campaign) (*Queue, error) {
	dir, err := filepath.Abs(campaign.Dir)
	if err != nil {
		return nil, err
	}
	resolved, _ := filepath.EvalSymlinks(dir) // empty if there is no such folder yet
	q := &Queue{campaign: campaign, dir: dir, name: jobName(cmp.Or(resolved, dir))}
	clusters, err := textfile.ReadFile(q.path("clusters"), 1<<20)
	q.clusters = strings.Fields(string(clusters))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return q, err
}

func jobName(dir string) string {
	sum := sha256.Sum256([]byte(dir))
	return fmt.Sprintf("lzend-%x", sum[:4])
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
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_")
	})
	out, err := cmd.Output()
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", cmp.Or(ctx.Err(),
			fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(string(failure.Stderr)), failure.String())))
	} else if err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("--slurm needs Slurm's commands: %w", err))
	}
	return strings.TrimSpace(string(out)), nil
}
