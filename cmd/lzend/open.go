package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/input"
)

const standardInput = "standard input"

// inputOf returns some files, standard input or --text. If lines are wanted, each FASTA sequence becomes a line that
// starts with its name.
func inputOf(c *cli.Context, paths []string, options textOptions, lines bool) (input.Input, error) {
	collection := input.Collection{
		Source: textfile.Source{
			Unpack: c.Bool("unpack"), FASTA: c.Bool("fasta"), Uppercase: c.Bool("uppercase"),
			Separator: options.separator,
		},
		Switches: textfile.Switches{
			Unpack: "--unpack", FASTA: "--fasta", Uppercase: "--uppercase", Separator: "--separator",
		},
		Symbols: options.symbols, Lines: lines, Note: func(remark string) { note("note: " + remark) },
	}
	if lines && collection.FASTA {
		collection.Separator = "\n"
		collection.Named = true
		collection.Switches.Separator = ""
	}
	if err := collection.Validate(); err != nil {
		return input.Input{}, asUsage(err)
	}
	files, err := inputFiles(c, paths)
	return input.Input{Collection: collection, Files: files}, err
}

// inputFiles lists the inputs, and reports a missing file before any is read.
func inputFiles(c *cli.Context, paths []string) (files []input.File, err error) {
	switch piped := slices.Index(paths, "-"); {
	case c.IsSet("text") && len(paths) > 0:
		return nil, usage("give a file or --text, not both")
	case c.IsSet("text"):
		text := io.NopCloser(strings.NewReader(c.String("text")))
		return []input.File{{Name: "--text", Open: func() (io.ReadCloser, error) { return text, nil }}}, nil
	case len(paths) == 0 && isTerminal(os.Stdin):
		return nil, usage("no input; give a file, a pipe or --text STRING")
	case len(paths) == 0:
		paths = []string{"-"}
	case piped >= 0 && slices.Contains(paths[piped+1:], "-"):
		return nil, usage("only one input can come from standard input")
	}
	for _, path := range paths {
		file, err := inputFile(c, path)
		if errors.Is(err, fs.ErrNotExist) && len(paths) == 1 && c.Command.Name != "gen" &&
			!strings.ContainsAny(path, `./\`) {
			err = fmt.Errorf("%w; to take that string itself as the text, use --text %s", err, safe.ShellWord(path))
		}
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func inputFile(c *cli.Context, path string) (input.File, error) {
	protectInput(path)
	if path == "-" {
		return input.File{Name: standardInput, Open: func() (io.ReadCloser, error) {
			return io.NopCloser(os.Stdin), nil
		}}, nil
	}
	open := textfile.OpenBytes
	if c.Bool("unpack") || c.Bool("fasta") {
		open = textfile.Open
	}
	file := input.File{Name: path, Open: func() (io.ReadCloser, error) { return open(path) }}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		file.Size = info.Size()
	} else if err == nil && !info.IsDir() {
		return file, nil // a pipe can be opened only once
	}
	opened, err := open(path)
	if err != nil {
		return file, err
	}
	return file, opened.Close()
}

// openFile opens a file in one of the formats that may be packed, or standard input for -. It also
// keeps the command from overwriting it.
func openFile(path string) (opened io.ReadCloser, name string, err error) {
	protectInput(path)
	if path == "-" {
		return io.NopCloser(os.Stdin), standardInput, nil
	}
	opened, err = textfile.Open(path)
	return opened, path, err
}

func protectInput(path string) {
	if path == "-" {
		atomicfile.ProtectOpen(os.Stdin)
	} else {
		atomicfile.Protect(path)
	}
}
