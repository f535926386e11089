package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

func genCommand() *cli.Command {
	return &cli.Command{
		Name: "gen", Usage: "write a text of a known family", ArgsUsage: "FAMILY ARG [LENGTH]",
		Description: `Families:
fibonacci LENGTH     also thue-morse, period-doubling, paper-folding
                     and tribonacci
morphic RULES LENGTH
                     the fixed point of a morphism such as a=ab,b=a
sturmian DIRECTIVE LENGTH
                     the standard word of a directive such as 2,1,3
random LENGTH        a seeded random word
lower-bound K        the paper's w_k
vertex-cover GRAPH   the paper's W_G, as tokens
versions FILE        the file, and versions that each edit the one before
ratio-three P        a text whose z_e/z_end tends to 3 as P grows
slices LENGTH        the Thue-Morse word, and random substrings of it
hunted LENGTH        a stored text whose z_end is far above its z_no
binary FILE          the file coded in two letters, as hard as it was
all LENGTH           every string up to renaming, one a line

` + examples(`lzend gen lower-bound 3 | lzend solve
lzend gen morphic a=abc,b=ac,c=b 1000 --coding a=2,b=1,c=0
lzend gen vertex-cover petersen.col | lzend solve --symbols tokens
lzend gen versions chapter.txt --copies 50 --edits 10 | lzend solve
lzend gen all 10 --alphabet 3 | lzend solve --lines`),
		Flags: append([]cli.Flag{
			&cli.GenericFlag{
				Name: "alphabet", Aliases: []string{"k"}, Value: &count{2, 1, math.MaxInt},
				Usage: "use `K` letters, for random and all",
			},
			countFlag("copies", 10, 1, parsing.MaxBytes, "write `N` versions, the file included, or N slices", ""),
			countFlag("edits", 1, 0, parsing.MaxBytes, "for versions, replace `K` short stretches in each", ""),
			&cli.StringFlag{Name: "coding", Usage: "for morphic, then rename letters by `RULES` such as a=0,b=1"},
			symbolsFlag("for binary, cut the file"),
			seedFlag(),
			outputFlag("write to `FILE`"),
			&cli.StringFlag{
				Name: "graph-format", Usage: "read the graph as `" + families.GraphFormats("|") + "`",
				DefaultText: "whichever fits",
			},
		}, sourceFlags()...),
		Action: generate,
	}
}

// familyFlags lists the families that a flag goes with. A graph is always unpacked.
var familyFlags = map[string][]string{
	"coding": {families.Morphic}, "alphabet": {families.Random, families.All}, "graph-format": {families.VertexCover},
	"copies": {families.Versions, families.Slices}, "edits": {families.Versions}, "symbols": {families.Binary},
	"unpack": {families.Versions, families.Binary}, "fasta": {families.Versions, families.Binary},
	"uppercase": {families.Versions, families.Binary},
}

func generate(c *cli.Context) error {
	family := c.Args().First()
	if known := append(families.Names(), families.All); c.NArg() > 0 && !slices.Contains(known, family) {
		return usage(fmt.Sprintf("unknown family %q; %suse one of %s", family, suggest(family, known),
			strings.Join(known, ", ")))
	}
	arguments := 2
	if family == families.Morphic || family == families.Sturmian {
		arguments++
	}
	if err := expectArguments(c, arguments, arguments); err != nil {
		return err
	}
	for flag, takers := range familyFlags {
		if c.IsSet(flag) && !slices.Contains(takers, family) {
			return usage(fmt.Sprintf("--%s goes with %s", flag, strings.Join(takers, " and ")))
		}
	}
	fill, err := generator(c, family, c.Args().Get(arguments-1))
	if err != nil {
		return err
	}
	return writeOutput(c, outfile.Text, fill)
}

func generator(c *cli.Context, family, argument string) (fill func(io.Writer) error, err error) {
	var text []byte
	fill = func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
	if family == families.VertexCover {
		text, err = reduceGraph(argument, families.GraphFormat(c.String("graph-format")))
		return fill, err
	}
	if family == families.Binary {
		text, err = codeInBinary(c, argument)
		return fill, err
	}
	if family == families.Versions {
		history := families.History{
			Copies: countOf(c, "copies"), Edits: countOf(c, "edits"), Seed: uint64(countOf(c, "seed")),
		}
		in, err := inputOf(c, []string{argument}, textOptions{}, false)
		if err == nil {
			text, err = in.Bytes(input.All)
		}
		if err != nil {
			return nil, err
		}
		return func(w io.Writer) error { return history.Write(w, text) }, asUsage(history.Check(text))
	}
	size := count{maximum: math.MaxInt}
	if err := size.Set(argument); err != nil {
		return nil, usage(fmt.Sprintf("gen %s %q: %v", family, argument, err))
	}
	parameters := families.Parameters{
		Size: size.value, Alphabet: countOf(c, "alphabet"), Copies: countOf(c, "copies"),
		Seed:     uint64(countOf(c, "seed")),
		Morphism: families.Morphism{Rules: c.Args().Get(1), Coding: c.String("coding")}, Directive: c.Args().Get(1),
	}
	if family == families.All {
		return func(w io.Writer) error { return families.WriteAll(w, parameters) }, asUsage(parameters.Validate())
	}
	text, err = families.Generate(family, parameters)
	return fill, asUsage(err)
}

func codeInBinary(c *cli.Context, path string) ([]byte, error) {
	options := textOptions{symbols: parsing.Symbols(c.String("symbols")), prefix: wholeText}
	if _, _, err := options.cut().Text(nil); err != nil {
		return nil, asUsage(err)
	}
	text, err := readText(c, []string{path}, options)
	if err != nil {
		return nil, err
	}
	coded, _, err := families.InBinary(text)
	return coded, err
}

func reduceGraph(path string, format families.GraphFormat) ([]byte, error) {
	if err := format.Validate(); err != nil {
		return nil, asUsage(err)
	}
	file, name, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	graph, err := families.ReadGraph(file, families.GraphOptions{
		Format: format, Switch: "--graph-format", Note: func(remark string) {
			note("note: graph " + name + ": " + remark)
		},
	})
	if err != nil {
		return nil, fmt.Errorf("graph %s: %w", name, err)
	}
	return graph.Reduce()
}
