package bench

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/files/jsonfile"
)

// Status is how a run ended.
type Status string

// A run has one of these statuses. Only the first two count as solved.
const (
	Optimal       Status = "optimal"
	Unsatisfiable Status = "unsatisfiable" // of an instance that is not lzend's
	Feasible      Status = "feasible"      // a verified model, but no proof in time
	Timeout       Status = "timeout"
	OutOfMemory   Status = "memout"
	Failed        Status = "error" // it ended without a model
	Wrong         Status = "wrong"
)

// Record is the result of one run.
type Record struct {
	Format     int     `json:"format"`
	Solver     string  `json:"solver"`
	Instance   string  `json:"instance"`
	Status     Status  `json:"status"`
	Cost       *uint64 `json:"cost,omitempty"` // of a verified model
	Wall       float64 `json:"wall_seconds"`
	CPU        float64 `json:"cpu_seconds"`
	PeakMemory int64   `json:"peak_memory_bytes"` // 0 if the run was too short to tell
	Message    string  `json:"message,omitempty"`
	// LowerBound is the best that the solver has announced. Nothing has checked it.
	LowerBound uint64      `json:"lower_bound,omitempty"`
	Log        string      `json:"log,omitempty"` // within the campaign's folder
	Files      fingerprint `json:"files,omitempty"`
}

// Pair is a run to be made: indexes into a campaign's lists, which only ever grow.
type Pair struct{ Solver, Instance int }

func (c *Campaign) keyOf(pair Pair) string {
	key := sha256.Sum256([]byte(c.Instances[pair.Instance].SHA256 + c.Solvers[pair.Solver].Name))
	return hex.EncodeToString(key[:12])
}

func (c *Campaign) recordPath(pair Pair) string {
	return filepath.Join(c.Dir, runsFolder, c.keyOf(pair)+".json")
}

func (c *Campaign) logName(pair Pair) string { return logsFolder + "/" + c.keyOf(pair) + ".log" }

func (c *Campaign) logPath(pair Pair) string { return filepath.Join(c.Dir, c.logName(pair)) }

// Files lists what a campaign is read from, the records of runs yet to be made included.
func (c *Campaign) Files() []string {
	paths := []string{filepath.Join(c.Dir, campaignName), filepath.Join(c.Dir, folderlock.Name)}
	for i, instance := range c.Instances {
		paths = append(paths, instance.Path, filepath.Join(filepath.Dir(instance.Path), suite.ManifestName))
		for s := range c.Solvers {
			paths = append(paths, c.recordPath(Pair{s, i}), c.logPath(Pair{s, i}))
		}
	}
	return paths
}

// Record returns nil if the run has not finished.
func (c *Campaign) Record(pair Pair) (*Record, error) {
	record := &Record{}
	switch err := jsonfile.Read(c.recordPath(pair), format, record); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%w; delete it to have the run made again", err)
	}
	return record, nil
}

// Pending lists the runs that have no record, instance by instance.
func (c *Campaign) Pending() ([]Pair, error) {
	// NFS remembers that a name was missing until its folder is listed.
	_, _ = os.ReadDir(filepath.Join(c.Dir, runsFolder))
	var pending []Pair
	for instance := range c.Instances {
		for solver := range c.Solvers {
			record, err := c.Record(Pair{solver, instance})
			if err != nil {
				return nil, err
			}
			if record == nil {
				pending = append(pending, Pair{solver, instance})
			}
		}
	}
	return pending, nil
}
