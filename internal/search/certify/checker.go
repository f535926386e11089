package certify

import (
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/parsing"
)

// Text describes a text to the checker.
func Text(text *parsing.Text, variant parsing.Variant) check.Text {
	described := check.Text{Problem: problem(text, variant)}
	if text.Symbols() == parsing.Bytes {
		described.Bytes = text.Slice(0, text.Len())
	} else {
		described.Numbers = text.Ranks()
	}
	return described
}

// Check hands the certificate in a folder to the checker.
func Check(ctx context.Context, dir string, text *parsing.Text, variant parsing.Variant) (*check.Certificate, error) {
	certificate, err := check.Folder(ctx, dir, Text(text, variant))
	if err != nil {
		return nil, fmt.Errorf("certificate %s: %w", dir, err)
	}
	return certificate, nil
}

func problem(text *parsing.Text, variant parsing.Variant) check.Problem {
	return check.Problem{
		Variant: string(variant), Symbols: string(text.Symbols()), Length: int32(text.Len()), SHA256: text.SHA256(),
	}
}

// checkPromptly returns as soon as ctx ends. The checker's sorting cannot be interrupted, and is left to end by itself.
func checkPromptly(ctx context.Context, dir, name string, text check.Text) (*check.Certificate, error) {
	return parallel.Await(ctx, func() (*check.Certificate, error) { return check.File(ctx, dir, name, text) })
}
