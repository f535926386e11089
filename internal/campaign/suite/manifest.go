package suite

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/wcnf"
)

// ManifestName is the manifest's file in a suite's folder.
const ManifestName = "manifest.json"

const manifestFormat = 1

// Manifest lists a suite's instances.
type Manifest struct {
	Format    int        `json:"format"`
	Title     string     `json:"title,omitempty"`
	Authors   []Author   `json:"authors,omitempty"`
	License   string     `json:"license,omitempty"`
	Generator Generator  `json:"generator,omitzero"`
	Campaign  *Campaign  `json:"campaign,omitempty"` // by which the instances were selected
	Instances []Instance `json:"instances"`
}

// Generator says how to build the instances again.
type Generator struct {
	Version string `json:"version"`
	Command string `json:"command"` // without folders, so that it is the same wherever it was run
}

// Campaign is how solvers fared on the instances.
type Campaign struct {
	Timeout float64 `json:"timeout_seconds"`
	Solvers []Score `json:"solvers"`
}

// Score says how many instances a solver has solved.
type Score struct {
	Name   string `json:"name"`
	Solved int    `json:"solved"`
}

// Instance describes one file.
type Instance struct {
	File       string `json:"file"`
	SHA256     string `json:"sha256"`
	Bytes      int64  `json:"bytes"`
	Domain     string `json:"domain"`
	Origin     Origin `json:"origin"`
	Length     int    `json:"length"`
	Symbols    string `json:"symbols"`
	TextSHA256 string `json:"text_sha256"`
	Encoding   string `json:"encoding"`
	Variant    string `json:"variant"`
	wcnf.Size
	LowerBound int `json:"lower_bound"`
	UpperBound int `json:"upper_bound"`
	Optimum    int `json:"optimum,omitempty"` // when the bounds meet
	// Certificate is the folder, within the suite's, that proves the optimum.
	Certificate string `json:"certificate,omitempty"`
	// BestSeconds is the time of the campaign's fastest solver, if any solved it.
	BestSeconds *float64 `json:"best_seconds,omitempty"`
}

// Origin says how to get a text again.
type Origin struct {
	File        string  `json:"file,omitempty"`
	Unpack      bool    `json:"unpack,omitempty"`
	FASTA       bool    `json:"fasta,omitempty"`
	Uppercase   bool    `json:"uppercase,omitempty"`
	Graph       string  `json:"graph,omitempty"`
	GraphFormat string  `json:"graph_format,omitempty"`
	Family      string  `json:"family,omitempty"`
	Rules       string  `json:"rules,omitempty"`
	Coding      string  `json:"coding,omitempty"`
	Directive   string  `json:"directive,omitempty"`
	Size        int     `json:"size,omitempty"`
	Alphabet    int     `json:"alphabet,omitempty"`
	Copies      int     `json:"copies,omitempty"`
	Edits       *int    `json:"edits,omitempty"`
	Seed        *uint64 `json:"seed,omitempty"`
	Binary      bool    `json:"binary,omitempty"` // The text was then coded in two letters.
}

// ReadManifest reads the manifest in a folder.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, ManifestName)
	manifest := &Manifest{}
	if err := jsonfile.Read(path, manifestFormat, manifest); err != nil {
		return nil, err
	}
	for _, instance := range manifest.Instances {
		if filepath.Base(instance.File) != instance.File || !filepath.IsLocal(instance.File) {
			return nil, fmt.Errorf("%s: %q is not the name of a file beside it", path, instance.File)
		}
		if instance.Certificate != "" &&
			(!strings.HasPrefix(instance.Certificate, CertificatesFolder+"/") || !fs.ValidPath(instance.Certificate)) {
			return nil, fmt.Errorf("%s: %q is not a folder in %s", path, instance.Certificate, CertificatesFolder)
		}
	}
	return manifest, nil
}

// checkReplaceable refuses a folder with a manifest that this release cannot have written.
func checkReplaceable(dir string) error {
	switch _, err := ReadManifest(dir); {
	case err == nil, errors.Is(err, fs.ErrNotExist):
		return nil
	case errors.Is(err, textfile.ErrLaterFormat):
		return fmt.Errorf("%w, or choose another folder", err)
	default:
		return fmt.Errorf("%w; remove it, or choose another folder", err)
	}
}
