package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/textfile"
)

var instanceSuffix = regexp.MustCompile(`(?i)\.wcnf(\.gz|\.xz|\.bz2|\.zst)?$`)

// Gather lists the given files and the instances under the given folders.
func Gather(paths []string) ([]Instance, error) {
	manifests := map[string]*suite.Manifest{}
	var instances []Instance
	for _, path := range paths {
		files, err := filesAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			manifest, read := manifests[filepath.Dir(file)]
			if !read {
				manifest, err = suite.ReadManifest(filepath.Dir(file))
				if errors.Is(err, fs.ErrNotExist) {
					manifest = &suite.Manifest{}
				} else if err != nil {
					return nil, err
				}
				manifests[filepath.Dir(file)] = manifest
			}
			instance, err := describe(file, manifest)
			if err != nil {
				return nil, err
			}
			instances = append(instances, instance)
		}
	}
	return instances, nil
}

func filesAt(path string) ([]string, error) {
	root, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(root); err != nil || !info.IsDir() {
		return []string{root}, nil //nolint:nilerr // reading the file will say what is wrong
	}
	var files []string
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == suite.CertificatesFolder &&
			isSuite(filepath.Join(root, name, "..")) { // their instances are part of proofs
			return fs.SkipDir
		}
		// macOS leaves files that start with ._ beside the real ones.
		if err == nil && !entry.IsDir() && instanceSuffix.MatchString(name) && entry.Name()[0] != '.' {
			files = append(files, filepath.Join(root, name))
		}
		return err
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("there is no .wcnf file, packed or not, in %s", path)
	}
	return files, err
}

func isSuite(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, suite.ManifestName))
	return err == nil
}

func describe(path string, manifest *suite.Manifest) (Instance, error) {
	sum, _, err := textfile.Checksum(path)
	if err != nil {
		return Instance{}, err
	}
	instance := Instance{Name: instanceSuffix.ReplaceAllString(filepath.Base(path), ""), Path: path, SHA256: sum}
	for _, listed := range manifest.Instances {
		if listed.File != filepath.Base(path) {
			continue
		}
		if listed.SHA256 != sum {
			return Instance{},
				fmt.Errorf("%s does not match its checksum in %s; build the suite again", path, suite.ManifestName)
		}
		instance.Group = fmt.Sprintf("%s %s %s", listed.Domain, listed.Encoding, listed.Variant)
		instance.LowerBound = uint64(max(0, listed.LowerBound))
		instance.UpperBound = uint64(max(0, listed.UpperBound))
	}
	return instance, nil
}
