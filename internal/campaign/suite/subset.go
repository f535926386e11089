package suite

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

// Selection holds instances of other suites, and how solvers fared on them.
type Selection struct {
	Paths       []string
	BestSeconds []*float64 // as in Instance
	Campaign    Campaign
}

// Subset makes a suite in dir of a selection. The title, authors and licence
// are the spec's if it has any, and otherwise those of the first suite.
func Subset(spec *Spec, selection Selection, dir string, note func(string)) (*Manifest, error) {
	if err := checkReplaceable(dir); err != nil {
		return nil, err
	}
	paths := selection.Paths
	subset := &Manifest{
		Format: manifestFormat, Title: spec.Title, Authors: spec.Authors, License: spec.License,
		Campaign: &selection.Campaign,
	}
	for _, path := range paths {
		manifest, err := ReadManifest(filepath.Dir(path))
		if err != nil {
			return nil, fmt.Errorf("only instances of a suite can be selected: %w", err)
		}
		sum, _, err := textfile.Checksum(path)
		if err != nil {
			return nil, err
		}
		listed := slices.IndexFunc(manifest.Instances, func(i Instance) bool { return i.SHA256 == sum })
		if listed < 0 {
			return nil, fmt.Errorf("%s is not in the manifest beside it", path)
		}
		if from, to := statOrNil(filepath.Dir(path)), statOrNil(dir); to != nil && os.SameFile(from, to) {
			return nil, fmt.Errorf("%s holds the suite to select from; choose another folder", dir)
		}
		subset.Title = cmp.Or(subset.Title, manifest.Title)
		subset.License = cmp.Or(subset.License, manifest.License)
		subset.Generator = cmp.Or(subset.Generator, manifest.Generator)
		if subset.Authors == nil {
			subset.Authors = manifest.Authors
		}
		subset.Instances = append(subset.Instances, manifest.Instances[listed])
	}
	for i, path := range paths {
		from := filepath.Dir(path)
		instance := &subset.Instances[i]
		instance.BestSeconds = selection.BestSeconds[i]
		if len(instance.certificateFiles(from)) == 0 {
			instance.Certificate = ""
		}
		err := copyFile(path, filepath.Join(dir, instance.File))
		for _, name := range instance.certificateFiles(from) {
			err = cmp.Or(err, copyFile(filepath.Join(from, name), filepath.Join(dir, name)))
		}
		if err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	return subset, subset.save(dir, note)
}

func copyFile(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return atomicfile.Copy(from, to)
}

func statOrNil(path string) os.FileInfo {
	info, _ := os.Stat(path)
	return info
}

// Strays lists the instances in dir that the manifest does not.
func (m *Manifest) Strays(dir string) []string {
	entries, _ := os.ReadDir(dir)
	var strays []string
	for _, entry := range entries {
		listed := slices.ContainsFunc(m.Instances, func(i Instance) bool { return i.File == entry.Name() })
		if matches, _ := filepath.Match("*.wcnf*", entry.Name()); matches && !listed {
			strays = append(strays, entry.Name())
		}
	}
	return strays
}
