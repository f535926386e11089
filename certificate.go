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
func CheckCertificate(ctx context.Context, text *parsing.Text, variant parsing.Variant, dir string) (lowerBound int, err error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), variant.Validate()); err != nil {
		return 0, err
	}
	certificate, err := certify.Check(ctx, dir, text, cmp.Or(variant, parsing.End))
	if err != nil {
		return 0, err
	}
	return int(certificate.Bound), nil
}

func (o *Options) checkCertifiable() error {
	for _, solver := range o.Solvers {
		if solver != runners.Builtin() {
			return fmt.Errorf("%w with the solver %s, which gives its word but not its reasoning; name no solver, or builtin",
				ErrNotCertifiable, solver.Name())
		}
	}
	if o.Encoding == encode.Paper {
		return fmt.Errorf("%w with the paper's formulation: the checker can tie only the compact one to a text", ErrNotCertifiable)
	}
	return nil
}
