package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/input"
)

const standardInput = "standard input"

// openInput opens the text, with what --unpack and --fasta undo undone. For lines, each sequence is one.
func openInput(c *cli.Context, path string, lines bool) (opened io.ReadCloser, name string, err error) {
	file, name, err := openRawInput(c, path)
	if err != nil {
		return nil, "", err
	}
	source := textfile.Source{Unpack: c.Bool("unpack"), FASTA: c.Bool("fasta"), Uppercase: c.Bool("uppercase"), Records: lines}
	switches := textfile.Switches{Unpack: "--unpack", FASTA: "--fasta", Uppercase: "--uppercase"}
	text := source.Reader(file, switches, func(remark string) { note("note: " + name + " " + remark) })
	return struct {
		io.Reader
		io.Closer
	}{text, file}, name, nil
}

// openRawInput opens --text, the file at path, or standard input.
func openRawInput(c *cli.Context, path string) (opened io.ReadCloser, name string, err error) {
	open := textfile.OpenBytes
	switch {
	case c.IsSet("text") && path != "":
		return nil, "", usage("give a file or --text, not both")
	case c.IsSet("text"):
		return io.NopCloser(strings.NewReader(c.String("text"))), "--text", nil
	case path == "" && isTerminal(os.Stdin):
		return nil, "", usage("no input; give a file, a pipe or --text STRING")
	case c.Bool("unpack") || c.Bool("fasta"):
		open = textfile.Open
	}
	opened, name, err = openWith(open, cmp.Or(path, "-"))
	takesText := c.Command.Name != "gen"
	if errors.Is(err, fs.ErrNotExist) && takesText && !strings.ContainsAny(path, `./\`) {
		err = fmt.Errorf("%w; to take that string itself as the text, use --text %s", err, safe.ShellWord(path))
	}
	return opened, name, err
}

// openFile opens a file in one of the formats that may be packed, or standard input for -.
func openFile(path string) (opened io.ReadCloser, name string, err error) {
	return openWith(textfile.Open, path)
}

// openWith also keeps the command from overwriting what it opens.
func openWith(open func(string) (*os.File, error), path string) (opened io.ReadCloser, name string, err error) {
	protectInput(path)
	if path == "-" {
		return io.NopCloser(os.Stdin), standardInput, nil
	}
	opened, err = open(path)
	return opened, path, err
}

func protectInput(path string) {
	if path == "-" {
		atomicfile.ProtectOpen(os.Stdin)
	} else {
		atomicfile.Protect(path)
	}
}

// readBytes reads the input up to a limit.
func readBytes(c *cli.Context, path string, limit int, lines bool) (data []byte, name string, err error) {
	file, name, err := openInput(c, path, lines)
	if err != nil {
		return nil, "", err
	}
	defer file.Close()
	expected := int64(0)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		expected = info.Size()
	}
	if data, err = input.Read(file, limit, expected); err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	if len(data) == 0 && limit > 0 {
		remarkOnEmpty(name)
	}
	return data, name, nil
}
