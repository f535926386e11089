package main

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/atomicfile"
)

func isStandardOutput(path string) bool { return path == "" || path == "-" }

// writeOutput writes to the file of -o, whole or not at all, or to standard output.
func writeOutput(c *cli.Context, fill func(io.Writer) error) error {
	if isStandardOutput(c.String("output")) {
		return fill(os.Stdout)
	}
	if err := refuseOverwriting(c); err != nil {
		return err
	}
	ctx, stop := interruptible(c)
	defer stop()
	return atomicfile.Write(c.String("output"), func(w io.Writer) error { return fill(interruptibleWriter{w, ctx.Err}) })
}

type interruptibleWriter struct {
	io.Writer
	interrupted func() error
}

func (w interruptibleWriter) Write(data []byte) (int, error) {
	if err := w.interrupted(); err != nil {
		return 0, err
	}
	return w.Writer.Write(data)
}

// refuseOverwriting keeps -o from replacing a command's own input.
func refuseOverwriting(c *cli.Context) error {
	output, err := os.Stat(c.String("output"))
	for _, path := range c.Args().Slice() {
		if input, inputErr := os.Stat(path); err == nil && inputErr == nil && output.Mode().IsRegular() && os.SameFile(input, output) {
			return usage(fmt.Sprintf("-o would overwrite the input %s", path))
		}
	}
	return nil
}
