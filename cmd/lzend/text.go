package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

const (
	wholeText = math.MaxInt
	// shortText is the length up to which a final newline was probably not meant.
	shortText = 256
	longText  = 256 << 10
	hugeText  = 4 << 20
)

// textOptions say how bytes become a text, and which parsings of it are meant.
type textOptions struct {
	symbols   parsing.Symbols
	variant   parsing.Variant
	prefix    int
	separator string
	// inferred is set if the prefix comes from the length of a result, and not from the user.
	inferred bool
	// exact is set if a text that is shorter than the prefix is an error.
	exact bool
	// whole is set if a result is of all of its input, so that a longer one is an error.
	whole bool
	// subject is what notes call the text, if it is one of many.
	subject string
}

func textFlags() []cli.Flag {
	return append(sourceFlags(),
		&cli.StringFlag{Name: "text", Usage: "take `STRING` as the input"},
		countFlag("prefix", wholeText, 0, math.MaxInt, "use only the first `N` symbols, such as 5000 or 4K", "all"),
		symbolsFlag("cut the input"),
		&cli.GenericFlag{
			Name: "separator", Value: &separator{},
			Usage: "put `BYTE` after each input, and with --fasta after each record", DefaultText: "none",
		},
		variantFlag(),
	)
}

func symbolsFlag(help string) cli.Flag {
	return &cli.StringFlag{
		Name: "symbols", Value: string(parsing.Bytes), Usage: help + " into `bytes|runes|tokens|u16|u32|u64`",
	}
}

func variantFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "variant", Value: string(parsing.End), Usage: "the paper's definition or Kreft and Navarro's, `end|kn`",
	}
}

func sourceFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("unpack", "undo gzip, xz, bzip2 or zstd"),
		switchFlag("fasta", "take only the sequences of a FASTA or FASTQ file, packed or not"),
		switchFlag("uppercase", "turn a to z into A to Z, as for soft-masked sequence"),
	}
}

func textOptionsOf(c *cli.Context) (textOptions, error) {
	options := textOptions{
		symbols:   cmp.Or(parsing.Symbols(c.String("symbols")), parsing.Bytes),
		variant:   cmp.Or(parsing.Variant(c.String("variant")), parsing.End),
		prefix:    countOf(c, "prefix"),
		separator: valueOf[*separator](c, "separator").value,
	}
	_, err := parsing.NewText(nil, options.symbols)
	return options, asUsage(cmp.Or(err, options.variant.Validate()))
}

func readText(c *cli.Context, paths []string, options textOptions) (*parsing.Text, error) {
	return awaitInput(c, paths, func() (*parsing.Text, error) { return readAndCut(c, paths, options) })
}

func readAndCut(c *cli.Context, paths []string, options textOptions) (*parsing.Text, error) {
	in, err := inputOf(c, paths, options, false)
	if err != nil {
		return nil, err
	}
	text, hasMore, err := in.Text(options.cut())
	if err != nil {
		return nil, err
	}
	name := in.Name()
	if text.Len() <= len(options.separator) && options.prefix > text.Len() {
		remarkOnEmpty(name)
	}
	if options.exact && text.Len() < options.prefix {
		return nil, fmt.Errorf("%s has only %s, so there is no prefix of %d", name, safe.Count(text.Len(), "symbol"),
			options.prefix)
	}
	limitGarbage(len(text.Slice(0, text.Len())))
	switch {
	case !options.inferred:
		remarkOn(text, options)
	case !hasMore:
	case options.whole:
		return nil, fmt.Errorf("%s has grown: the row is of all of it, but has only %s",
			name, safe.Count(text.Len(), "symbol"))
	default:
		note(fmt.Sprintf("note: the result is of a prefix of %s: its first %s", name, safe.Count(text.Len(), "symbol")))
	}
	return text, nil
}

// limitGarbage keeps garbage as large as the index from doubling the memory. Collecting is cheapest
// for a huge text: the solver, whose data alone has many pointers, does not run on it.
func limitGarbage(textBytes int) {
	switch {
	case os.Getenv("GOGC") != "":
	case textBytes > 8*hugeText:
		debug.SetGCPercent(2)
	case textBytes > hugeText:
		debug.SetGCPercent(5)
	case textBytes > longText:
		debug.SetGCPercent(15)
	}
}

func (o textOptions) cut() input.Cut {
	return input.Cut{Symbols: o.symbols, Prefix: o.prefix, TellsMore: o.inferred}
}

func remarkOnEmpty(name string) {
	if name == standardInput {
		note("note: standard input is empty; did the command before it fail?")
	}
}

// remarkOn points out what counts as text although the user may not have meant it.
func remarkOn(text *parsing.Text, options textOptions) {
	data := text.Slice(0, text.Len())
	subject := cmp.Or(options.subject, "the text")
	if options.prefix > text.Len() && options.prefix != wholeText {
		note(fmt.Sprintf("note: %s has only %s, fewer than --prefix", subject, safe.Count(text.Len(), "symbol")))
	}
	if text.Symbols().NumberBytes() > 0 {
		return
	}
	if options.separator == "" && text.Len() <= shortText && text.Len() != options.prefix &&
		bytes.HasSuffix(data, []byte("\n")) {
		note("note: " + subject + " ends in a newline, which counts as a symbol; use printf or --text to leave it out")
	}
}

// readArguments serves the commands whose arguments are all inputs.
func readArguments(c *cli.Context) (*parsing.Text, parsing.Variant, error) {
	options, err := textOptionsOf(c)
	if err != nil {
		return nil, "", err
	}
	text, err := readText(c, c.Args().Slice(), options)
	return text, options.variant, err
}

// agreeWith takes over the options that a file records, unless a flag says otherwise.
func (o textOptions) agreeWith(c *cli.Context, symbols parsing.Symbols, variant parsing.Variant) (textOptions, error) {
	symbols = cmp.Or(symbols, o.symbols)
	if c.IsSet("symbols") && o.symbols != symbols || c.IsSet("variant") && o.variant != variant {
		return o, fmt.Errorf("it was made with --symbols %s --variant %s", symbols, variant)
	}
	o.symbols = symbols
	o.variant = variant
	return o, nil
}

// forResult cuts a text as it was cut for a result, unless a flag says otherwise.
func (o textOptions) forResult(c *cli.Context, result *lzend.Result) (textOptions, error) {
	if !c.IsSet("prefix") {
		o.prefix = max(0, result.Length)
		o.inferred = true
	}
	return o.agreeWith(c, result.Symbols, result.Variant)
}
