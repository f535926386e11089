package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"sync/atomic"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

func encodeCommand() *cli.Command {
	return &cli.Command{
		Name: "encode", Usage: "write a text's MaxSAT instance", ArgsUsage: "[INPUT…]",
		Description: "By default it writes the formulation of the paper, which is quadratic; " +
			"solve uses the compact one.\n\n" +
			examples(`lzend encode --text aacbbbbaababbabbba --dialect legacy -o example.wcnf
lzend encode book.txt --prefix 8192 --encoding compact -o book.wcnf.xz`),
		Flags: slices.Concat(textFlags(), encodingFlags(encode.Paper), []cli.Flag{
			&cli.StringFlag{Name: "dialect", Value: string(wcnf.Dialect2022), Usage: "the WCNF dialect, `2022|legacy`"},
			outputFlag("write to `FILE`, packed if it ends in .gz, .xz or .zst"),
		}),
		Action: encodeText,
	}
}

func encodeText(c *cli.Context) error {
	encoding := encode.Encoding(c.String("encoding"))
	dialect := wcnf.Dialect(c.String("dialect"))
	if err := asUsage(cmp.Or(encoding.Validate(), dialect.Validate())); err != nil {
		return err
	}
	atomicfile.Protect(c.Args().Slice()...)
	if err := checkOutput(c.String("output"), outfile.WCNF); err != nil {
		return err
	}
	text, variant, err := readArguments(c)
	if err != nil {
		return err
	}
	instance, err := encode.New(c.Context, text, encode.Options{
		Encoding: encoding, Variant: variant, MaxLiterals: int64(countOf(c, "max-literals")),
	})
	if err != nil {
		return err
	}
	if encoding == encode.Paper && estimateBytes(instance.Size()) > largeInstance {
		compareWithCompact(c.Context, text, variant, instance.Size())
	}
	counted := &countedFormula{Formula: instance}
	defer liveLine.startBesideOutput(c.String("output"), counted.state)()
	if isStandardOutput(c.String("output")) {
		return wcnf.Write(c.Context, os.Stdout, counted, dialect, instance.Header)
	}
	return wcnf.WriteFile(interruptible(), c.String("output"), counted, dialect, instance.Header)
}

// largeInstance is the number of bytes from which the compact formulation is worth a note.
const largeInstance = 10e6

// estimateBytes allows each literal about its digits, a blank and a sign.
func estimateBytes(size wcnf.Size) float64 {
	return float64(size.Literals)*(math.Log10(float64(size.Variables+1))+1.2) + 4*float64(size.Hard+size.Soft)
}

func compareWithCompact(ctx context.Context, text *parsing.Text, variant parsing.Variant, paper wcnf.Size) {
	compact, err := encode.New(ctx, text,
		encode.Options{Encoding: encode.Compact, Variant: variant, MaxLiterals: paper.Literals / 2})
	if err == nil {
		note(fmt.Sprintf("note: the paper's formulation takes about %.0f MB unpacked; with --encoding compact, "+
			"about %.1f MB",
			estimateBytes(paper)/1e6, estimateBytes(compact.Size())/1e6))
	}
}

// countedFormula keeps count of how much of a formula has been written.
type countedFormula struct {
	wcnf.Formula
	passes, clauses atomic.Int64
}

func (f *countedFormula) Emit(sink wcnf.Sink) error {
	f.passes.Add(1)
	return f.Formula.Emit(&countingSink{Sink: sink, published: &f.clauses})
}

// state describes the progress. The first pass over the formula only computes the header's checksum.
func (f *countedFormula) state() []string {
	doing := "writing"
	if f.passes.Load() < 2 {
		doing = "making the checksum"
	}
	return []string{fmt.Sprintf("%s, %d%%", doing, 100*f.clauses.Load()/max(1, f.Size().Hard))}
}

type countingSink struct {
	wcnf.Sink
	clauses   int64
	published *atomic.Int64
}

func (s *countingSink) Hard(clause []wcnf.Lit) {
	s.clauses++
	if s.clauses%1024 == 1 {
		s.published.Store(s.clauses)
	}
	s.Sink.Hard(clause)
}
