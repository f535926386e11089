package main

import (
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/toolkit"
	"github.com/lzend/lzend/parsing"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name: "export", Usage: "write a result as a file that lz-end-toolkit decodes", ArgsUsage: "INPUT RESULT.json -o FILE.lzend",
		Description: "The result must be of bytes, in the variant kn. It is verified first.\n\n" +
			examples(`lzend solve book.txt --variant kn --timeout 1m -o result.json
lzend export book.txt result.json -o book.lzend`),
		Flags:  append(textFlags(), outputFlag("write to `FILE`")),
		Action: export,
	}
}

func export(c *cli.Context) error {
	if err := checkOutput(c.String("output"), outfile.Toolkit); err != nil {
		return err
	}
	stored, err := openResults(c)
	if err != nil {
		return err
	}
	defer stored.Close()
	if isStandardOutput(c.String("output")) && isTerminal(os.Stdout) {
		return usage("the file is binary; give -o FILE.lzend, or a pipe")
	}
	text, result, err := stored.read(c)
	if err != nil {
		return err
	}
	if result.Variant != parsing.KN || text.Symbols() != parsing.Bytes {
		return stored.blame(fmt.Errorf("it is of %s in the variant %s, and lz-end-toolkit decodes only bytes in the variant kn; "+
			"run `lzend solve INPUT --variant kn -o RESULT.json`, without --symbols, and export that", text.Symbols(), result.Variant))
	}
	if err := result.Verify(text); err != nil {
		return stored.blame(err)
	}
	return writeOutput(c, outfile.Toolkit, func(w io.Writer) error { return toolkit.Write(w, text, result.Phrases) })
}
