package lzend

import (
	"context"
	"fmt"
	"time"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/parsing"
)

// What lets a long run survive: saving it as it goes, and starting from what was saved.

const savePeriod = 2 * time.Second

// prepare finds the faults of Start and Certificate that show before the text is indexed.
func (o *Options) prepare(text *parsing.Text) error {
	if o.Start != nil {
		if err := parsing.Verify(text, o.Variant, o.Start); err != nil {
			return fmt.Errorf("the parsing to start from is not valid: %w", err)
		}
	}
	if o.Certificate == "" {
		return nil
	}
	if err := o.checkCertifiable(); err != nil {
		return err
	}
	return certify.Prepare(o.Certificate)
}

func (o *Options) resume(ctx context.Context, b *board.Board, plan *portfolio.Plan) error {
	if o.Start == nil {
		return nil
	}
	ends := make([]int32, len(o.Start))
	for i, phrase := range o.Start {
		ends[i] = int32(phrase.Start + phrase.Length)
	}
	if b.Offer(ends, board.ByResuming); plan.Certificate == nil {
		return nil
	}
	return plan.ResumeCertificate(ctx, b)
}

// result also saves the certificate. If that fails, there is a result all the same.
func (o *Options) result(b *board.Board, plan *portfolio.Plan) (*Result, error) {
	standing, uncertified := plan.Standing(b)
	if err := b.Err(); err != nil {
		return nil, err
	}
	result := newResult(b, standing)
	if o.AtMost != nil {
		result.decide(*o.AtMost)
	}
	return result, uncertified
}

func (o *Options) keepSaving(ctx context.Context, b *board.Board, plan *portfolio.Plan) (stop func()) {
	if o.Checkpoint == nil && plan.Certificate == nil {
		return func() {}
	}
	size, lowerBound, noted := -1, -1, false
	return schedule.Every(ctx, savePeriod, func() {
		result, err := o.result(b, plan)
		if err != nil && !noted {
			plan.Note(err.Error())
			noted = true
		}
		if result != nil && o.Checkpoint != nil && (result.Size != size || result.LowerBound != lowerBound) {
			size, lowerBound = result.Size, result.LowerBound
			o.Checkpoint(result)
		}
	})
}
