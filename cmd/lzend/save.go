package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/results/resultfile"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/parsing"
)

func savingFlags() []cli.Flag {
	return []cli.Flag{
		outputFlag("also save the best result as JSON in `FILE`, every few seconds"),
		&cli.StringFlag{Name: "resume", Usage: "start from the parsing in the result `FILE`", TakesFile: true},
		certificateFlag("write what proves the lower bound into `DIR`, and go on from what is there"),
	}
}

func certificateFlag(help string) cli.Flag {
	return &cli.StringFlag{Name: "certificate", Usage: help, TakesFile: true}
}

// certificateFolder refuses an empty name, as from an unset variable, which would mean no certificate.
func certificateFolder(c *cli.Context) (string, error) {
	if c.IsSet("certificate") && isStandardOutput(c.String("certificate")) {
		return "", usage("--certificate needs the name of a folder")
	}
	return c.String("certificate"), nil
}

// checkSavedOutput refuses a name for -o that is not one of JSON, or that the certificate needs.
func checkSavedOutput(c *cli.Context) error {
	target := atomicfile.Target(c.String("output"))
	dir := c.String("certificate")
	if c.IsSet("certificate") && certify.Uses(filepath.Base(target)) && isSamePlace(filepath.Dir(target), dir) {
		return usage(fmt.Sprintf("-o %s is a file of the certificate in %s; choose another name",
			c.String("output"), dir))
	}
	return checkOutput(c.String("output"), outfile.JSON)
}

// isSamePlace reports whether two paths lead to one file or folder, or will once it is made.
func isSamePlace(path, other string) bool {
	info, err := os.Stat(path)
	otherInfo, otherErr := os.Stat(other)
	return filepath.Clean(path) == filepath.Clean(other) ||
		err == nil && otherErr == nil && os.SameFile(info, otherInfo)
}

// openResultOutput refuses, before the work, a file that could not be saved.
func openResultOutput(c *cli.Context, text *parsing.Text, variant parsing.Variant) (*saver[*lzend.Result], error) {
	if isStandardOutput(c.String("output")) {
		return &saver[*lzend.Result]{}, nil
	}
	if err := checkSavedOutput(c); err != nil {
		return nil, err
	}
	file, err := resultfile.Open(c.String("output"), text, cmp.Or(variant, parsing.End), note)
	return newSaver[*lzend.Result](c, file), err
}

// remarkOnResumed explains why a result has a lower bound below that of the result that it resumed from.
func remarkOnResumed(c *cli.Context, resumed, result *lzend.Result) {
	if resumed == nil || result.LowerBound >= resumed.LowerBound || resumed.LowerBound > result.Size {
		return
	}
	reason := "only a --certificate can carry one"
	if c.IsSet("certificate") {
		reason = "this run has checked no certificate that proves it"
	}
	note(fmt.Sprintf("note: the lower bound %d of %s is not taken over: %s", resumed.LowerBound, c.String("resume"),
		reason))
}

// readResumed returns nil if there is nothing to resume. The file is not protected as an input,
// since -o is meant to replace it.
func readResumed(c *cli.Context) (*lzend.Result, error) {
	path := c.String("resume")
	if !c.IsSet("resume") {
		return nil, nil
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && path == c.String("output") {
		note("note: " + path + " does not exist yet, so the search starts afresh")
		return nil, nil
	}
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	result, err := lzend.ReadResult(file)
	if err != nil {
		return nil, fmt.Errorf("cannot resume from %s: %w", path, err)
	}
	return result, nil
}

// readTextToResume cuts the text as it was cut for the result.
func readTextToResume(c *cli.Context, resumed *lzend.Result) (*parsing.Text, error) {
	options, err := textOptionsOf(c)
	if err != nil {
		return nil, err
	}
	refuse := func(err error) error { return fmt.Errorf("cannot resume from %s: %w", c.String("resume"), err) }
	if options, err = options.agreeWith(c, resumed.Symbols, resumed.Variant); err != nil {
		return nil, refuse(err)
	}
	text, err := readText(c, c.Args().Slice(), options)
	if err != nil {
		return nil, err
	}
	if err := resumed.Matches(text); err != nil {
		return nil, refuse(fmt.Errorf("%w; give the same input, --separator and --prefix", err))
	}
	return text, nil
}
