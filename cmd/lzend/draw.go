package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/results/draw"
	"github.com/lzend/lzend/parsing"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name: "draw", Usage: "draw a result below the greedy parsing, or plot rows, as SVG or TikZ",
		ArgsUsage: "INPUT… RESULT.json | ROWS.jsonl",
		Description: "Of several JSON rows, it plots each measure against the length.\n\n" +
			examples(`lzend draw --text aacbbbbaababbabbba result.json -o example.svg
lzend draw book.txt result.json --range 1000:1200 --width 50 -o figure.tex
lzend draw word.txt result.json --outline -o outline.svg
lzend draw --parsing 'a|b|a|aba|ba' -o typed.svg
lzend draw rows.jsonl -o plot.svg`),
		Flags: append(append(textFlags(), typedFlags()...),
			switchFlag("outline", "draw a box for each phrase, with its length, and none for the symbols"),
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
	if err := checkOutput(c.String("output"), pictureFormats[format]); err != nil {
		return err
	}
	if isTyped(c) {
		text, result, err := readTyped(c)
		if err != nil {
			return err
		}
		return drawParsing(c, format, text, result.Variant, result.Phrases, byTyping)
	}
	stored, err := openResults(c)
	if err != nil {
		return err
	}
	defer stored.Close()
	if stored.second != nil && !stored.hasInput {
		return plotRows(c, format, stored)
	}
	text, result, confirmed, err := stored.audit(c)
	if err != nil {
		return err
	}
	if result.Status == lzend.Optimal && confirmed < result.Size {
		note("note: the picture says optimal on the result's word; `lzend verify` tells what is checked")
	}
	return drawParsing(c, format, text, result.Variant, result.Phrases, string(result.Status))
}

var pictureFormats = map[draw.Format]outfile.Format{draw.SVG: outfile.SVG, draw.TikZ: outfile.TikZ}

func plotRows(c *cli.Context, format draw.Format, stored *storedResults) error {
	if c.Bool("outline") || c.IsSet("range") || c.IsSet("width") {
		return usage("--outline, --range and --width go with one result or row; pick one, as with tail -n 1")
	}
	figure, err := batch.Plot(stored.next)
	if err != nil {
		return stored.blame(err)
	}
	if format == draw.TikZ {
		return writeOutput(c, outfile.TikZ, figure.WriteTikZ)
	}
	return writeOutput(c, outfile.SVG, figure.WriteSVG)
}

func drawParsing(
	c *cli.Context, format draw.Format, text *parsing.Text, variant parsing.Variant, phrases parsing.Parsing,
	caption string,
) (err error) {
	figure := draw.Figure{
		Text: text, Below: phrases, Caption: caption, Explicit: variant.Explicit(), Width: countOf(c, "width"),
		Outline: c.Bool("outline"),
	}
	if figure.From, figure.To, err = parseRange(c.String("range"), text.Len()); err != nil {
		return err
	}
	if figure.Greedy, err = parsing.Greedy(text, variant); err != nil {
		return err
	}
	return writeOutput(c, pictureFormats[format], func(w io.Writer) error { return figure.Write(w, format) })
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
