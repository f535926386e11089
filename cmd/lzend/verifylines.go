package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/parsing"
)

func verifyLines(c *cli.Context, stored *storedResults) error {
	audit := batch.Audit{Next: stored.next, CutterFor: func(result *lzend.Result) (batch.Cutter, error) {
		options, err := stored.options.forResult(c, result)
		if !stored.hasInput {
			options.prefix = stored.options.prefix // the stored text is the whole text
		}
		return options.cutLine, err
	}}
	if stored.hasInput {
		input, _, err := openInput(c, stored.inputs, stored.options, true)
		if err != nil {
			return err
		}
		defer input.Close()
		audit.Input = batch.NewInput(input, c.Bool("fasta"))
	}
	summary, err := audit.Run(c.Context)
	if err != nil {
		return stored.blame(err)
	}
	_, err = fmt.Print(summary)
	return err
}

// cutLine is a batch.Cutter.
func (o textOptions) cutLine(line []byte) (text *parsing.Text, isPrefix bool, err error) {
	text, err = o.cut(line)
	return text, err == nil && o.inferred && o.leavesOut(line, text), err
}
