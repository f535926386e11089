package main

import (
	"cmp"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/parsing"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check a result's parsing against its text", ArgsUsage: "INPUT RESULT.json",
		Description: "The result says how the text was cut, and which variant is meant.\n\n" +
			examples(`lzend verify book.txt result.json --prefix 8192
lzend solve --text abaababa --json | lzend verify --text abaababa -`),
		Flags: textFlags(),
		Action: func(c *cli.Context) error {
			_, result, err := readVerified(c)
			if err != nil {
				return err
			}
			_, err = fmt.Printf("valid: %d phrases over %d symbols, variant %s\n", result.Size, result.Length, result.Variant)
			return err
		},
	}
}

// readVerified reads the arguments INPUT RESULT.json, the first absent with --text.
func readVerified(c *cli.Context) (*parsing.Text, *lzend.Result, error) {
	options, err := textOptionsOf(c)
	arguments, inputPath := 2, c.Args().First()
	if c.IsSet("text") {
		arguments, inputPath = 1, ""
	}
	if err := cmp.Or(expectArguments(c, arguments, arguments), err); err != nil {
		return nil, nil, err
	}
	resultPath := c.Args().Get(arguments - 1)
	if inputPath == "-" && resultPath == "-" {
		return nil, nil, usage("only one of the text and the result can come from standard input")
	}
	file, name, err := openFile(resultPath)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	result, err := lzend.ReadResult(file)
	if err == nil {
		options, err = options.agreeWith(c, result.Symbols, result.Variant)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("result %s: %w", name, err)
	}
	text, err := readText(c, inputPath, options)
	if err != nil {
		return nil, nil, err
	}
	if err := result.Verify(text); err != nil {
		if result.Length < text.Len() {
			err = fmt.Errorf("%w; if it is of a prefix, add --prefix %d", err, result.Length)
		}
		return nil, nil, fmt.Errorf("result %s: %w", name, err)
	}
	return text, result, nil
}
