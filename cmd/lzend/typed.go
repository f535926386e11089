package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// This file takes a parsing that is typed on the command line, in place of a result.

const byTyping = "typed"

func typedFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "parsing", Usage: "take `PHRASES` such as 'a|b|ab' in place of a result"},
		&cli.StringFlag{Name: "lengths", Usage: "the same as a `LIST` of the phrases' lengths, such as 1,1,2"},
	}
}

func isTyped(c *cli.Context) bool { return c.IsSet("parsing") || c.IsSet("lengths") }

// readTyped returns the text, and a result with the verified parsing. Without an input, the phrases spell the text.
func readTyped(c *cli.Context) (*parsing.Text, *lzend.Result, error) {
	if c.IsSet("parsing") && c.IsSet("lengths") || c.IsSet("certificate") {
		return nil, nil, usage("choose one of --parsing, --lengths and a result, which alone can have a --certificate")
	}
	text, variant, lengths, err := readTypedLengths(c)
	if err != nil {
		return nil, nil, err
	}
	phrases, err := parsing.FromLengths(text, variant, lengths)
	if err != nil {
		return nil, nil, fmt.Errorf("the parsing is not valid under the variant %s: %w", variant, err)
	}
	greedy, err := lzend.Greedy(c.Context, text, variant)
	if err != nil {
		return nil, nil, err
	}
	result, err := greedy.WithParsing(text, phrases, byTyping)
	return text, result, err
}

func readTypedLengths(c *cli.Context) (text *parsing.Text, variant parsing.Variant, lengths []int, err error) {
	options, err := textOptionsOf(c)
	if err != nil {
		return nil, "", nil, err
	}
	var spelt *parsing.Text
	if c.IsSet("lengths") {
		lengths, err = input.TypedLengths(c.String("lengths"))
	} else {
		spelt, lengths, err = input.TypedPhrases(c.String("parsing"), options.symbols)
	}
	if err != nil || spelt != nil && c.NArg() == 0 && !c.IsSet("text") {
		return spelt, options.variant, lengths, asUsage(err)
	}
	if text, err = readText(c, c.Args().Slice(), options); err == nil && spelt != nil {
		err = input.CheckSpelling(text, spelt, lengths)
	}
	return text, options.variant, lengths, err
}
