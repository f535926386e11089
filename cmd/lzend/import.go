package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/toolkit"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name: "import", Usage: "turn a file of lz-end-toolkit into a result", ArgsUsage: "INPUT… FILE.lzend",
		Description: "The parsing is verified against the text. The result is of bytes, in the variant kn.\n\n" +
			examples(`lzend import book.txt book.lzend -o result.json
lzend solve book.txt --resume result.json -o result.json --timeout 1m`),
		Flags: slices.Concat(textFlags(), resultFlags(),
			[]cli.Flag{outputFlag("also save the result as JSON in `FILE`")}),
		Action: importParsing,
	}
}

func importParsing(c *cli.Context) error {
	text, phrases, err := readImported(c)
	if err != nil {
		return err
	}
	saved, err := openResultOutput(c, text, parsing.KN)
	if err != nil {
		return err
	}
	greedy, err := lzend.Greedy(c.Context, text, parsing.KN)
	if err != nil {
		return err
	}
	result, err := greedy.WithParsing(text, phrases, board.ByImporting)
	if err != nil {
		return err
	}
	return saved.finish(result, nil, func() error {
		return show(c, text, result, "imported: "+safe.Count(result.Size, "phrase"))
	})
}

func readImported(c *cli.Context) (*parsing.Text, parsing.Parsing, error) {
	options, err := textOptionsOf(c)
	inputs, path, argumentsErr := inputsAndFile(c)
	if err := cmp.Or(argumentsErr, needInput(c, inputs), checkResultFlags(c), err); err != nil {
		return nil, nil, err
	}
	if options, err = options.agreeWith(c, parsing.Bytes, parsing.KN); err != nil {
		return nil, nil, usage("a file of lz-end-toolkit is always of bytes, in the variant kn")
	}
	file, name, err := openFile(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	text, err := readText(c, inputs, options)
	if err != nil {
		return nil, nil, err
	}
	phrases, err := toolkit.Read(file, text)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot import %s: %w", name, err)
	}
	return text, phrases, nil
}
