package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

const (
	wholeText = math.MaxInt
	// shortText is the length up to which a final newline was probably not meant.
	shortText = 256
	longText  = 256 << 10
)

// textOptions say how bytes become a text, and which parsings of it are meant.
type textOptions struct {
	symbols parsing.Symbols
	variant parsing.Variant
	prefix  int
}

func textFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "text", Usage: "take `STRING` as the input"},
		countFlag("prefix", wholeText, 0, math.MaxInt, "use only the first `N` symbols", "all"),
		&cli.StringFlag{Name: "symbols", Value: string(parsing.Bytes), Usage: "cut the input into `bytes|runes|tokens`"},
		&cli.StringFlag{Name: "variant", Value: string(parsing.End), Usage: "the paper's definition or Kreft and Navarro's, `end|kn`"},
	}
}

func textOptionsOf(c *cli.Context) (textOptions, error) {
	options := textOptions{
		cmp.Or(parsing.Symbols(c.String("symbols")), parsing.Bytes), cmp.Or(parsing.Variant(c.String("variant")), parsing.End), countOf(c, "prefix"),
	}
	_, err := parsing.NewText(nil, options.symbols)
	return options, asUsage(cmp.Or(err, options.variant.Validate()))
}

// openInput opens --text, the file at path, or standard input.
func openInput(c *cli.Context, path string) (input io.ReadCloser, name string, err error) {
	switch {
	case c.IsSet("text") && path != "":
		return nil, "", usage("give a file or --text, not both")
	case c.IsSet("text"):
		return io.NopCloser(strings.NewReader(c.String("text"))), "--text", nil
	case path == "" && term.IsTerminal(int(os.Stdin.Fd())):
		return nil, "", usage("no input; give a file, a pipe or --text STRING")
	}
	return openWith(textfile.OpenBytes, cmp.Or(path, "-"))
}

// openFile opens a file in one of the formats that may be packed, or standard input for -.
func openFile(path string) (input io.ReadCloser, name string, err error) {
	return openWith(textfile.Open, path)
}

// openWith also keeps the command from overwriting what it opens.
func openWith(open func(string) (*os.File, error), path string) (input io.ReadCloser, name string, err error) {
	if path == "-" {
		atomicfile.ProtectOpen(os.Stdin)
		return io.NopCloser(os.Stdin), "standard input", nil
	}
	atomicfile.Protect(path)
	input, err = open(path)
	return input, path, err
}

// readBytes reads the input up to a limit.
func readBytes(c *cli.Context, path string, limit int) (data []byte, name string, err error) {
	input, name, err := openInput(c, path)
	if err != nil {
		return nil, "", err
	}
	defer input.Close()
	expected := int64(0)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		expected = min(info.Size(), int64(limit))
	}
	if data, err = textfile.Gather(&textfile.Limited{Reader: io.LimitReader(input, int64(limit)), Limit: int64(limit), Cost: 2}, expected); err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	return data, name, nil
}

// readText reads no more than the prefix needs, so that it works on input of any size.
func readText(c *cli.Context, path string, options textOptions) (*parsing.Text, error) {
	limit := parsing.MaxBytes + 1
	switch options.symbols {
	case parsing.Bytes:
		limit = min(limit, options.prefix)
	case parsing.Runes:
		limit = int(min(int64(limit), int64(min(limit, options.prefix))*utf8.UTFMax))
	case parsing.Tokens:
	}
	data, name, err := readBytes(c, path, limit)
	if err != nil {
		return nil, err
	}
	text, err := options.cut(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > longText && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(15) // garbage as large as the index would double the memory
	}
	remarkOn(text, options)
	return text, nil
}

func (o textOptions) cut(data []byte) (*parsing.Text, error) {
	return parsing.NewPrefix(data, o.symbols, o.prefix)
}

// remarkOn points out what counts as text although the user may not have meant it.
func remarkOn(text *parsing.Text, options textOptions) {
	data := text.Slice(0, text.Len())
	if options.prefix > text.Len() && options.prefix != wholeText {
		note(fmt.Sprintf("note: the text has only %d symbols, fewer than --prefix", text.Len()))
	}
	if text.Len() <= shortText && text.Len() != options.prefix && bytes.HasSuffix(data, []byte("\n")) {
		note("note: the text ends in a newline, which counts as a symbol; use printf or --text to leave it out")
	}
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			note("note: the text starts with a byte order mark, which counts as part of it")
		}
	}
}

// readOnlyArgument serves the commands whose one optional argument is the input.
func readOnlyArgument(c *cli.Context) (*parsing.Text, parsing.Variant, error) {
	options, err := textOptionsOf(c)
	if err := cmp.Or(expectArguments(c, 0, 1), err); err != nil {
		return nil, "", err
	}
	text, err := readText(c, c.Args().First(), options)
	return text, options.variant, err
}

// agreeWith takes what a file records, unless a flag says otherwise.
func (o textOptions) agreeWith(c *cli.Context, symbols parsing.Symbols, variant parsing.Variant) (textOptions, error) {
	symbols = cmp.Or(symbols, o.symbols)
	if c.IsSet("symbols") && o.symbols != symbols || c.IsSet("variant") && o.variant != variant {
		return o, fmt.Errorf("it was made with --symbols %s --variant %s", symbols, variant)
	}
	return textOptions{symbols, variant, o.prefix}, nil
}
