package lzend

import (
	"context"
	"errors"
	"time"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/parsing"
)

// instantSetUp is a length up to which setting up is not worth interrupting.
const instantSetUp = 1 << 16

// setUp indexes the text and parses it greedily. There is nothing to show without that, so it ignores a deadline, and
// goes on for the grace period after a cancellation. Sorting cannot be interrupted, so a late set-up is left to end by
// itself.
func setUp(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, grace time.Duration, indexing index.Options,
) (*board.Board, error) {
	if text.Len() <= instantSetUp {
		return board.New(context.WithoutCancel(ctx), text, variant, indexing)
	}
	if indexing.Workers != 1 {
		go text.SHA256() // Every result has it, and parts of the set-up leave a core free.
	}
	patient, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() {
		if !errors.Is(ctx.Err(), context.DeadlineExceeded) {
			time.AfterFunc(grace, giveUp)
		}
	})()
	if tell := indexing.Progress; tell != nil {
		indexing.Progress = func(part float64) {
			if patient.Err() == nil {
				tell(part)
			}
		}
	}
	b, err := parallel.Await(patient, func() (*board.Board, error) {
		return board.New(patient, text, variant, indexing)
	})
	if patient.Err() == nil {
		return b, err
	}
	return nil, errors.New("stopped before the greedy parsing was ready; allow more time, or take a prefix")
}
