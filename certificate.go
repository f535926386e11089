package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

// ErrNotCertifiable is the cause of an error about options with which there can be no certificate.
var ErrNotCertifiable = errors.New("there can be no certificate")

// CheckCertificate checks the certificate in a folder against the text, and returns the lower
// bound that it proves. The checker shares nothing with the search; docs/certificates.md says what
// remains to be trusted.
func CheckCertificate(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, dir string,
) (lowerBound int, err error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), variant.Validate()); err != nil {
		return 0, err
	}
	certificate, err := certify.Check(ctx, dir, text, cmp.Or(variant, parsing.End))
	if err != nil {
		return 0, err
	}
	return int(certificate.Bound), nil
}

// VerifyCertified is [Result.Verify], and also checks that the certificate in a folder proves the
// result's lower bound. It returns the bound that is proven, which may be higher.
func (r *Result) VerifyCertified(ctx context.Context, text *parsing.Text, dir string) (lowerBound int, err error) {
	if _, err := r.verify(ctx, text); err != nil {
		return 0, fmt.Errorf("the result is not valid: %w", err)
	}
	proven, err := CheckCertificate(ctx, text, r.Variant, dir)
	switch {
	case err != nil:
		return 0, err
	case proven < r.LowerBound:
		return 0, fmt.Errorf("certificate %s: it proves the lower bound %d, but the result says %d", dir, proven,
			r.LowerBound)
	case proven > r.Size:
		return 0, fmt.Errorf("internal error: the certificate proves %d, but a verified parsing has %d; "+
			"please report this", proven, r.Size)
	}
	return proven, nil
}

func (o *Options) checkCertifiable() error {
	for _, solver := range o.Solvers {
		if solver != runners.Builtin() {
			return fmt.Errorf("%w with the solver %s, which gives its word but not its reasoning; name no solver, "+
				"or builtin",
				ErrNotCertifiable, solver.Name())
		}
	}
	if o.Encoding == encode.Paper {
		return fmt.Errorf("%w with the paper's formulation: the checker can tie only the compact one to a text",
			ErrNotCertifiable)
	}
	return nil
}
