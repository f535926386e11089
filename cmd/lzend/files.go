package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/textfile"
)

// This file lists the inputs of --each.

const longestList = 1 << 30

// filesToSolve returns the arguments, and then the names in --files-from. It leaves out what a pattern of the shell
// catches by accident.
func filesToSolve(c *cli.Context) ([]string, error) {
	if c.IsSet("text") {
		return nil, usage("--each takes files, not --text")
	}
	paths := c.Args().Slice()
	if list := c.String("files-from"); c.IsSet("files-from") {
		listed, err := awaitInput(c, []string{list}, func() (string, error) { return readList(list) })
		if err != nil {
			return nil, err
		}
		paths = append(paths, namesIn(listed)...)
		if len(paths) == 0 {
			return nil, usage(fmt.Sprintf("--files-from %s names no file", list))
		}
		if list == "-" && slices.Contains(paths, "-") {
			return nil, usage("standard input cannot be both the list and one of its files")
		}
	}
	if len(paths) == 0 {
		_, err := inputFiles(c, paths)
		return []string{"-"}, err
	}
	if paths = slices.DeleteFunc(paths, isNoText); len(paths) == 0 {
		return nil, errors.New("none of the inputs is a text")
	}
	_, err := inputFiles(c, paths)
	return paths, err
}

func readList(path string) (string, error) {
	file, name, err := openFile(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	list, err := textfile.ReadAll(file, longestList)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	return string(list), nil
}

// isNoText notes a folder, and a file that this command is writing.
func isNoText(path string) bool {
	info, err := os.Stat(path)
	if err != nil || path == "-" {
		return false
	}
	isOutput := func(stream *os.File) bool {
		written, err := stream.Stat()
		return err == nil && info.Mode().IsRegular() && os.SameFile(info, written)
	}
	switch {
	case info.IsDir():
		note("note: " + path + " is a folder, and is left out")
	case isOutput(os.Stdout), isOutput(originalStderr):
		note("note: " + path + " is this command's own output, and is left out")
	default:
		return false
	}
	return true
}

// namesIn returns the name on each line. Blanks at its ends count only if there is such a file.
func namesIn(list string) (names []string) {
	for _, name := range strings.FieldsFunc(list, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if _, err := os.Lstat(name); err != nil {
			name = strings.TrimSpace(name)
		}
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}
