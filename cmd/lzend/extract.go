package main

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/toolkit"
)

func extractCommand() *cli.Command {
	return &cli.Command{
		Name: "extract", Usage: "write the text of a file of lz-end-toolkit, or a part of it", ArgsUsage: "FILE.lzend",
		Description: "A part is read without unpacking the rest.\n\n" + examples(`lzend extract book.lzend -o book.txt
lzend extract book.lzend --range 1000:1200`),
		Flags: []cli.Flag{
			&cli.StringFlag{
				Name: "range", Usage: "write the bytes `FROM:TO`, counted from 0, without TO", DefaultText: "all",
			},
			outputFlag("write to `FILE`"),
		},
		Action: extract,
	}
}

func extract(c *cli.Context) error {
	if err := expectArguments(c, 1, 1); err != nil {
		return err
	}
	file, err := loadToolkitFile(c.Args().First())
	if err != nil {
		return err
	}
	from, to, err := parseRange(c.String("range"), int(file.Size()))
	if err != nil {
		return err
	}
	return writeOutput(c, outfile.Anything, func(w io.Writer) error {
		if w == os.Stdout && isTerminal(os.Stdout) {
			w = visibleWriter{w}
		}
		// A piece has a symbol for each phrase, so finding its place costs little. The wrapper keeps a file from
		// copying in smaller pieces of its own.
		piece := make([]byte, max(1<<20, file.Phrases()))
		_, err := io.CopyBuffer(struct{ io.Writer }{w}, io.NewSectionReader(file, int64(from), int64(to-from)), piece)
		return err
	})
}

func loadToolkitFile(path string) (file *toolkit.Reader, err error) {
	opened, name, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	file, err = toolkit.Load(opened)
	if err != nil {
		return nil, fmt.Errorf("cannot extract from %s: %w", name, err)
	}
	return file, nil
}

// visibleWriter keeps a text from commanding a terminal.
type visibleWriter struct{ io.Writer }

func (w visibleWriter) Write(text []byte) (int, error) {
	_, err := io.WriteString(w.Writer, safe.Lines(string(text)))
	return len(text), err
}
