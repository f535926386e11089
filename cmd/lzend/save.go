package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

func savingFlags() []cli.Flag {
	return []cli.Flag{
		outputFlag("also save the best result as JSON in `FILE`, every few seconds"),
		&cli.StringFlag{Name: "resume", Usage: "start from the parsing in the result `FILE`, and from the --certificate", TakesFile: true},
		certificateFlag("write what proves the lower bound into `DIR`"),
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

// resultFile is the file of -o, if there is one.
type resultFile struct {
	path   string
	failed bool
}

// newResultFile refuses, before the work, a file that could not be saved.
func newResultFile(c *cli.Context) (*resultFile, error) {
	path := c.String("output")
	if isStandardOutput(path) {
		return &resultFile{}, nil
	}
	if err := checkOutput(path, outfile.JSON); err != nil {
		return nil, err
	}
	return &resultFile{path: path}, atomicfile.Probe(path)
}

func (f *resultFile) save(result *lzend.Result) error {
	if f.path == "" {
		return nil
	}
	return outfile.Write(f.path, outfile.JSON, func(w io.Writer) error { return writeJSON(w, result) })
}

// checkpoint is nil where there is no file that could be replaced.
func (f *resultFile) checkpoint() func(*lzend.Result) {
	if f.path == "" || atomicfile.IsStream(f.path) {
		return nil
	}
	return func(result *lzend.Result) {
		if err := f.save(result); err != nil && !f.failed {
			note(err.Error() + "; the search goes on")
			f.failed = true
		}
	}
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
	if err := cmp.Or(expectArguments(c, 0, 1), err); err != nil {
		return nil, err
	}
	refuse := func(err error) error { return fmt.Errorf("cannot resume from %s: %w", c.String("resume"), err) }
	if options, err = options.agreeWith(c, resumed.Symbols, resumed.Variant); err != nil {
		return nil, refuse(err)
	}
	text, err := readText(c, c.Args().First(), options)
	switch {
	case err != nil:
		return nil, err
	case text.Len() != resumed.Length:
		return nil, refuse(fmt.Errorf("it is of a text of %s, but this text has %d; give the same input and --prefix", safe.Count(resumed.Length, "symbol"), text.Len()))
	case resumed.SHA256 != "" && resumed.SHA256 != text.SHA256():
		return nil, refuse(errors.New("it is of another text: the SHA-256 differs"))
	}
	return text, nil
}
