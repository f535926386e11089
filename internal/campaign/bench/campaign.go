// Package bench runs solvers on instances and keeps the results in a folder: campaign.json says
// what is to be run, and runs/ has a file for each finished run. Each file appears whole or not
// at all, so any number of processes can fill the folder, and any of them can be killed.
package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const (
	format       = 1
	campaignName = "campaign.json"
	runsFolder   = "runs"
	logsFolder   = "logs"
)

// Campaign is every solver on every instance, under one set of limits.
type Campaign struct {
	Format int `json:"format"`
	Limits
	Solvers   []Solver   `json:"solvers"`
	Instances []Instance `json:"instances"`
	Dir       string     `json:"-"`
}

// Limits apply to each run, and so does the seed.
type Limits struct {
	Timeout float64 `json:"timeout_seconds"`
	Grace   float64 `json:"grace_seconds"`
	Memory  int64   `json:"memory_bytes"`
	Seed    uint64  `json:"seed,omitempty"`
}

// Solver is an entry with its executable found, so that a cluster's nodes need no configuration.
type Solver struct {
	Name    string       `json:"name"`
	Command []string     `json:"command,omitempty"` // absent for the built-in solver
	Dialect wcnf.Dialect `json:"dialect,omitempty"`
	Output  string       `json:"output,omitempty"`
}

// Instance is a file, and what its suite's manifest knows of it.
type Instance struct {
	Name       string `json:"name"`
	Path       string `json:"path"`
	SHA256     string `json:"sha256"`
	Group      string `json:"group,omitempty"` // instances that differ only in size share one
	LowerBound uint64 `json:"lower_bound,omitempty"`
	UpperBound uint64 `json:"upper_bound,omitempty"` // 0 if unknown
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// NewSolver finds an entry's executable.
func NewSolver(entry runners.Entry) (Solver, error) {
	if entry.Name == runners.BuiltinName {
		return Solver{Name: entry.Name}, nil
	}
	path, err := entry.Find()
	if err != nil {
		return Solver{}, err
	}
	return Solver{entry.Name, entry.CommandFor(path), entry.Dialect, entry.Output}, nil
}

// Open reads the campaign in a folder.
func Open(dir string) (*Campaign, error) {
	c := &Campaign{Dir: dir}
	err := jsonfile.Read(filepath.Join(dir, campaignName), format, c)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no results of `lzend bench`: %w", dir, err)
	}
	if err == nil && c.Timeout <= 0 {
		return nil, fmt.Errorf("%s in %s is damaged: it has no time limit", campaignName, dir)
	}
	return c, err
}

// Extend starts a campaign in dir, or adds to the one there. It refuses what would make old and
// new runs incomparable.
func Extend(dir string, limits Limits, solvers []Solver, instances []Instance) (*Campaign, error) {
	c, err := Open(dir)
	if errors.Is(err, fs.ErrNotExist) {
		c = &Campaign{Format: format, Limits: limits, Dir: dir}
		err = nil
	}
	if err != nil {
		return nil, err
	}
	conflict := func(what string) error {
		return fmt.Errorf("%s holds results with %s; repeat the first command, or choose another folder", dir, what)
	}
	if c.Limits != limits {
		return nil, conflict(fmt.Sprintf("other limits (timeout %s, grace %s, memory %d MiB, seed %d)",
			seconds(c.Timeout), seconds(c.Grace), c.Memory>>20, c.Seed))
	}
	for _, solver := range solvers {
		switch known := slices.IndexFunc(c.Solvers, func(s Solver) bool { return s.Name == solver.Name }); {
		case known < 0:
			c.Solvers = append(c.Solvers, solver)
		case !slices.Equal(c.Solvers[known].Command, solver.Command):
			return nil, conflict("another command for " + solver.Name)
		}
	}
	for _, instance := range instances {
		if known := slices.IndexFunc(c.Instances, func(i Instance) bool {
			return i.SHA256 == instance.SHA256
		}); known >= 0 {
			c.Instances[known].Path = instance.Path
			continue
		}
		if slices.ContainsFunc(c.Instances, func(i Instance) bool { return i.Path == instance.Path }) {
			return nil, conflict("another version of " + instance.Path)
		}
		if slices.ContainsFunc(c.Instances, func(i Instance) bool { return i.Name == instance.Name }) {
			instance.Name += "#" + instance.SHA256[:8]
		}
		c.Instances = append(c.Instances, instance)
	}
	return c, c.saveIn(dir)
}

func (c *Campaign) saveIn(dir string) error {
	for _, folder := range []string{runsFolder, logsFolder} {
		if err := os.MkdirAll(filepath.Join(dir, folder), 0o777); err != nil {
			return err
		}
	}
	return jsonfile.Write(filepath.Join(dir, campaignName), c)
}
