// A program against what the second release added. It must go on building, and printing output.txt.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, dir := context.Background(), must(os.MkdirTemp("", "program2"))
	defer os.RemoveAll(dir)
	text := must(parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes))
	greedy := must(lzend.Greedy(ctx, text, parsing.End))
	r := must(lzend.Solve(ctx, text, lzend.Options{
		Jobs: 1, Start: greedy.Phrases, Certificate: dir, Checkpoint: func(*lzend.Result) {}, Indexing: func(float64) {},
	}))
	fmt.Println(r.Status, r.Size, r.LowerBound, r.StoppedBy == lzend.ProofStop, must(r.Audit(ctx, text)))
	fmt.Println(lzend.CheckCertificate(ctx, text, parsing.End, dir))
	for _, sample := range []string{"prices", "proof", "forbidding"} {
		fmt.Println(lzend.CheckCertificate(ctx, text, parsing.End, "testdata/certificate1/"+sample))
	}
	_, err := lzend.Solve(ctx, text, lzend.Options{Certificate: dir, Encoding: encode.Paper})
	fmt.Println(errors.Is(err, lzend.ErrNotCertifiable), errors.Is(err, parsing.ErrTooLong))
	fmt.Println(lzend.TimeStop, lzend.MemoryStop, lzend.SignalStop, lzend.SolverStop)
	stored := must(os.ReadFile("testdata/format1/example.wcnf"))
	fmt.Println(must(wcnf.Load(ctx, "example", bytes.NewReader(stored))).Size())
}
