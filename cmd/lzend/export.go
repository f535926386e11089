package main

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/toolkit"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name: "export", Usage: "write a result as a file that lz-end-toolkit decodes",
		ArgsUsage: "INPUT… RESULT.json -o FILE.lzend",
		Description: "The result must be of bytes, in the variant kn. Its parsing is verified first.\n\n" +
			examples(`lzend solve book.txt --variant kn --timeout 1m -o result.json
lzend export book.txt result.json -o book.lzend --int-size 4`),
		Flags: append(textFlags(), outputFlag("write to `FILE`"),
			countFlag("int-size", toolkit.UsualWidth, toolkit.Narrowest, toolkit.Widest,
				"write each number in `N` bytes, from 4 to 8", "")),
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
		return stored.blame(fmt.Errorf("it is of %s in the variant %s, "+
			"and lz-end-toolkit decodes only bytes in the variant kn; "+
			"run `lzend solve INPUT --variant kn -o RESULT.json`, without --symbols, and export that", text.Symbols(),
			result.Variant))
	}
	if err := cmp.Or(result.Matches(text), parsing.Verify(text, parsing.KN, result.Phrases)); err != nil {
		return stored.blame(err)
	}
	greedy, err := parsing.Greedy(text, parsing.KN)
	if err != nil {
		return err
	}
	width := countOf(c, "int-size")
	if err := writeOutput(c, outfile.Toolkit, func(w io.Writer) error {
		return toolkit.Write(w, text, result.Phrases, width)
	}); err != nil {
		return err
	}
	return describeExport(c, text, result.Phrases, greedy)
}

// describeExport gives the heights too, since a smaller parsing can be slower to read.
func describeExport(c *cli.Context, text *parsing.Text, phrases, greedy parsing.Parsing) error {
	width := countOf(c, "int-size")
	out := os.Stdout
	if isStandardOutput(c.String("output")) {
		out = os.Stderr
	}
	describe := func(label string, p parsing.Parsing) error {
		reader, err := toolkit.NewReader(text, p)
		if err == nil {
			_, err = fmt.Fprintf(out, "%-9s %d bytes, %s, height %d\n", label, toolkit.FileSize(len(p), width),
				safe.Count(len(p), "phrase"), reader.Height())
		}
		return err
	}
	err := cmp.Or(describe("exported:", phrases), describe("greedy:", greedy))
	if text.Len() == 0 {
		note("note: the text is empty, and lz-end-toolkit refuses such a file; `lzend extract` reads it")
	} else if toolkit.FileSize(len(phrases), width) > int64(text.Len()) {
		note(fmt.Sprintf("note: the file is larger than the text's %s; a phrase takes %d, "+
			"so only a repetitive text gets smaller",
			safe.Count(text.Len(), "byte"), 1+2*width))
	}
	return err
}
