// This program uses the library as its documentation says. It must go on building, and printing output.txt.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/toolkit"
	"github.com/lzend/lzend/wcnf"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	ctx  = context.Background()
	text = must(parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes))
)

func main() {
	read()
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		solve(variant)
		runStages(variant, encode.Paper)
		runStages(variant, encode.Compact)
	}
	certify()
	openStored()
	fail()
	readToolkitFile()
}

func read() {
	options := lzend.ReadOptions{FASTA: true, Uppercase: true, Symbols: parsing.Bytes, Prefix: 6, Note: func(string) {}}
	sequence := must(lzend.ReadText(strings.NewReader(">one\naacb\n>two\nabba\n"), options))
	inputs := []io.Reader{strings.NewReader("ab"), strings.NewReader("ba")}
	joined := must(lzend.ReadCollection(inputs, lzend.ReadOptions{Separator: "$"}))
	fmt.Printf("%s %s %s\n", sequence.Slice(0, sequence.Len()), joined.Slice(0, joined.Len()), text.SHA256())
}

func solve(variant parsing.Variant) {
	fmt.Println(len(must(parsing.Greedy(text, variant))), must(lzend.Greedy(ctx, text, variant)).Size)
	r := must(lzend.Solve(ctx, text, lzend.Options{
		Variant: variant, Jobs: 1, Timeout: time.Minute, Memory: 1 << 30, Optima: 1,
		Progress: func(lzend.Progress) {}, Indexing: func(float64) {},
	}))
	fmt.Println(r.Status, r.Proof, r.Size, r.LowerBound, r.Greedy, r.ZNo, r.Z, len(r.Optima), r.Verify(text))
	fmt.Println(must(lzend.Solve(ctx, text, lzend.Options{Variant: variant, AtMost: new(3)})).Verdict)
}

func runStages(variant parsing.Variant, encoding encode.Encoding) {
	instance := must(encode.New(ctx, text, encode.Options{Encoding: encoding, Variant: variant}))
	var file bytes.Buffer
	fmt.Println(wcnf.Write(ctx, &file, instance, wcnf.Legacy, instance.Header), instance.Size())
	fmt.Println(must(parsing.NewText(file.Bytes(), parsing.Bytes)).SHA256())
	run := must(runners.Builtin().Solve(ctx, runners.Job{Formula: instance}))
	fmt.Println(run.Claim == wcnf.Optimum, run.Cost, len(must(decode.Answer(ctx, text, variant, instance, run.Answer))))
}

func certify() {
	dir := must(os.MkdirTemp("", "program"))
	defer os.RemoveAll(dir)
	rough := must(lzend.Solve(ctx, text, lzend.Options{Gap: 50}))
	fmt.Println(rough.Status, rough.Size, rough.LowerBound, rough.StoppedBy == lzend.GapStop, rough.Matches(text))
	r := must(lzend.Solve(ctx, text, lzend.Options{
		Start: rough.Phrases, Certificate: dir, Checkpoint: func(*lzend.Result) {},
	}))
	fmt.Println(r.StoppedBy == lzend.ProofStop, must(r.Audit(ctx, text)), must(r.VerifyCertified(ctx, text, dir)))
	fmt.Println(lzend.CheckCertificate(ctx, text, parsing.End, dir))
	fmt.Println(lzend.TimeStop, lzend.MemoryStop, lzend.SignalStop, lzend.SolverStop)
}

func openStored() {
	stored := must(wcnf.Open(ctx, "testdata/format1/example.wcnf"))
	decoded := must(lzend.Decode(ctx, text, parsing.End, stored, must(os.Open("testdata/format1/example.out"))))
	fmt.Println(decoded.Status, decoded.Solver, decoded.Phrases)
	fmt.Println(must(wcnf.Load(ctx, "example", must(os.Open("testdata/format1/example.wcnf")))).Size())
	fmt.Println(must(lzend.ReadResult(must(os.Open("testdata/format1/result.json")))).Verify(text))
	fmt.Println(must(must(lzend.KnownSolvers()).Entry("clasp")).Command)
}

func readToolkitFile() {
	var stats lzend.Stats
	company := &lzend.Company{Cores: func() int { return 1 }, MemoryPart: 0.5}
	r := must(lzend.Solve(ctx, text, lzend.Options{Variant: parsing.KN, Company: company, Stats: &stats}))
	fmt.Println(r.Size, strings.Contains(stats.String(), "set-up"))
	var file bytes.Buffer
	fmt.Println(toolkit.Write(&file, text, r.Phrases, toolkit.Narrowest))
	reader := must(toolkit.Load(&file))
	fmt.Printf("%s %d\n", must(io.ReadAll(io.NewSectionReader(reader, 2, 5))), reader.Size())
}

func fail() {
	_, err := encode.New(ctx, text, encode.Options{MaxLiterals: 1})
	fmt.Println(errors.Is(err, wcnf.ErrTooLarge), errors.Is(err, parsing.ErrTooLong))
	instance := must(encode.New(ctx, text, encode.Options{}))
	_, err = decode.Answer(ctx, text, parsing.End, instance, wcnf.Answer{Claim: wcnf.Unsatisfiable})
	fmt.Println(errors.Is(err, decode.ErrUnsatisfiable))
	_, err = lzend.Solve(ctx, text, lzend.Options{Certificate: "unused", Encoding: encode.Paper})
	fmt.Println(errors.Is(err, lzend.ErrNotCertifiable))
}
