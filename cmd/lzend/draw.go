package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/results/draw"
	"github.com/lzend/lzend/parsing"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", Usage: "draw a result below the greedy parsing, as SVG or TikZ",
		ArgsUsage: "INPUT… RESULT.json",
		Description: examples(`lzend draw --text aacbbbbaababbabbba result.json -o example.svg
lzend draw book.txt result.json --range 1000:1200 --width 50 -o figure.tex`),
		Flags: append(textFlags(),
			outputFlag("write to `FILE`"),
			&cli.StringFlag{
				Name: "format", Usage: "`svg|tikz`", DefaultText: "tikz for .tex and .tikz files, else svg",
			},
			&cli.StringFlag{
				Name: "range", Usage: "draw the symbols `FROM:TO`, counted from 0, without TO", DefaultText: "all",
			},
			countFlag("width", 40, 4, math.MaxInt, "wrap after about `N` symbols", "")),
		Action: drawResult,
	}
}

func drawResult(c *cli.Context) error {
	format := draw.SVG
	if outfile.Promised(c.String("output")) == outfile.TikZ {
		format = draw.TikZ
	}
	if c.IsSet("format") {
		format = draw.Format(c.String("format"))
	}
	if format != draw.SVG && format != draw.TikZ {
		return usage(fmt.Sprintf("unknown format %q; use svg or tikz", format))
	}
	written := map[draw.Format]outfile.Format{draw.SVG: outfile.SVG, draw.TikZ: outfile.TikZ}[format]
	if err := checkOutput(c.String("output"), written); err != nil {
		return err
	}
	text, result, confirmed, err := readVerified(c)
	if err != nil {
		return err
	}
	if result.Status == lzend.Optimal && confirmed < result.Size {
		note("note: the picture says optimal on the result's word; `lzend verify` tells what is checked")
	}
	figure := draw.Figure{Text: text, Below: result.Phrases, Caption: string(result.Status), Width: countOf(c, "width")}
	if figure.From, figure.To, err = parseRange(c.String("range"), text.Len()); err != nil {
		return err
	}
	if figure.Greedy, err = parsing.Greedy(text, result.Variant); err != nil {
		return err
	}
	figure.Explicit = result.Variant.Explicit()
	return writeOutput(c, written, func(w io.Writer) error { return figure.Write(w, format) })
}

func parseRange(spec string, length int) (from, to int, err error) {
	first, last, hasColon := strings.Cut(spec, ":")
	start := count{maximum: math.MaxInt}
	end := count{value: length, maximum: math.MaxInt}
	malformed := spec != "" && !hasColon || first != "" && start.Set(first) != nil || last != "" && end.Set(last) != nil
	if malformed || spec != "" && start.value >= min(end.value, length) {
		return 0, 0, usage(fmt.Sprintf("--range %q: expected FROM:TO with FROM before TO, within 0:%d", spec, length))
	}
	return start.value, min(end.value, length), nil
}
