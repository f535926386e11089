// A program against what the third release added. It must go on building, and printing output.txt.
package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/parsing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, dir := context.Background(), must(os.MkdirTemp("", "program3"))
	defer os.RemoveAll(dir)
	options := lzend.ReadOptions{
		Unpack: false, FASTA: true, Uppercase: true, Symbols: parsing.Bytes, Prefix: 18, Note: func(string) {},
	}
	text := must(lzend.ReadText(strings.NewReader(">one\naacbbbbaab\n>two\nabbabbbacc\n"), options))
	fmt.Println(string(text.Slice(0, text.Len())))
	r := must(lzend.Solve(ctx, text, lzend.Options{Jobs: 1, Certificate: dir}))
	fmt.Println(r.Status, r.Size, r.Matches(text), must(r.VerifyCertified(ctx, text, dir)))
	fmt.Println(r.Matches(must(parsing.NewText([]byte("other"), parsing.Bytes))) != nil)
	r = must(lzend.Solve(ctx, text, lzend.Options{Jobs: 1, Gap: 50}))
	fmt.Println(r.Status, r.Size, r.LowerBound, r.StoppedBy == lzend.GapStop, lzend.GapStop)
}
