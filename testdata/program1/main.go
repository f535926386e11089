// A program against the first release. It must go on building, and printing output.txt.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	text := must(parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes))
	fmt.Println(text.Len(), text.SHA256(), text.Ranks())
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		fmt.Println(must(parsing.Greedy(text, variant)))
		r := must(lzend.Solve(ctx, text, lzend.Options{Variant: variant, Jobs: 1, Timeout: time.Minute, Progress: func(lzend.Progress) {}}))
		fmt.Println(r.Status, r.Proof, r.Size, r.LowerBound, r.LowerBoundBy, r.Greedy, r.ZNo, r.Z, r.Phrases, r.Verify(text))
		r = must(lzend.Solve(ctx, text, lzend.Options{Variant: variant, AtMost: new(3)}))
		fmt.Println(r.Verdict)
		for _, encoding := range []encode.Encoding{encode.Paper, encode.Compact} {
			instance := must(encode.New(ctx, text, encode.Options{Encoding: encoding, Variant: variant}))
			var file bytes.Buffer
			fmt.Println(wcnf.Write(ctx, &file, instance, wcnf.Legacy, instance.Header), instance.Size(), must(parsing.NewText(file.Bytes(), parsing.Bytes)).SHA256())
			run := must(runners.Builtin().Solve(ctx, runners.Job{Formula: instance}))
			fmt.Println(run.Claim == wcnf.Optimum, run.Cost, len(must(decode.Answer(ctx, text, variant, instance, run.Answer))))
		}
	}
	stored := must(wcnf.Open(ctx, "testdata/format1/example.wcnf"))
	decoded := must(lzend.Decode(ctx, text, parsing.End, stored, must(os.Open("testdata/format1/example.out"))))
	fmt.Println(decoded.Status, decoded.Solver, decoded.Phrases)
	fmt.Println(must(lzend.ReadResult(must(os.Open("testdata/format1/result.json")))).Verify(text))
	fmt.Println(must(must(lzend.KnownSolvers()).Entry("clasp")).Command)
	_, err := encode.New(ctx, text, encode.Options{MaxLiterals: 1})
	fmt.Println(errors.Is(err, wcnf.ErrTooLarge))
	_, err = decode.Answer(ctx, text, parsing.End, stored, wcnf.Answer{Claim: wcnf.Unsatisfiable})
	fmt.Println(errors.Is(err, decode.ErrUnsatisfiable))
}
