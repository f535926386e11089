package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// This file lets a long run survive, by saving it as it goes, and by starting from what was saved.

const savePeriod = 2 * time.Second

// prepare finds the faults of Start and Certificate that show before the text is indexed, and opens
// the certificate's folder if there is to be one.
func (o *Options) prepare(text *parsing.Text, note func(string)) (*certify.Folder, error) {
	if o.Start != nil {
		if err := parsing.Verify(text, o.Variant, o.Start); err != nil {
			return nil, fmt.Errorf("the parsing to start from is not valid: %w", err)
		}
	}
	if o.Certificate == "" {
		return nil, nil
	}
	if err := o.checkCertifiable(); err != nil {
		return nil, err
	}
	return certify.Open(o.Certificate, text, cmp.Or(o.Variant, parsing.End), note)
}

// resume waits for the check of a certificate, whatever the time limit. Giving up on it would lose its bound, and a
// series of short runs would never get further.
func (o *Options) resume(ctx context.Context, b *board.Board, search *solving.Search, folder *certify.Folder) error {
	if o.Start != nil {
		b.OfferPhrases(o.Start, board.ByResuming)
	}
	if folder == nil {
		return nil
	}
	b.Certify(folder)
	err := search.ResumeCertificate(ctx)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		b.LeaveCertificate()
		search.Note(fmt.Sprintf("stopped before the certificate in %s was checked; it stays as it is, "+
			"and the result lacks its bound", o.Certificate))
		return nil //nolint:nilerr // being stopped is no failure
	case errors.As(err, &memory.Shortage{}):
		return fmt.Errorf("cannot resume from the certificate in %s: %w", o.Certificate, err)
	case o.Start != nil:
		return fmt.Errorf("cannot resume from the certificate in %s: %w; remove it, or choose another folder",
			o.Certificate, err)
	}
	return folder.MakeRoom(err)
}

// deadline leaves a resumed search half of the time limit, however long its certificate has taken to check.
func (o *Options) deadline(began time.Time, search *solving.Search) time.Time {
	left := o.Timeout - time.Since(began)
	if search.Resumed != nil {
		left = max(left, o.Timeout/2)
	}
	return time.Now().Add(left)
}

// result saves the certificate, and returns the best result so far. It returns one even with an error: if saving fails,
// or if lzend has contradicted itself.
func (o *Options) result(b *board.Board) (*Result, error) {
	standing, uncertified := b.SavedStanding()
	result := newResult(b, standing)
	if o.AtMost != nil {
		result.decide(*o.AtMost)
	}
	return result, cmp.Or(b.Err(), uncertified)
}

// latest returns the function that makes the best result so far. That saves the certificate, and notes its first
// failure.
func (o *Options) latest(b *board.Board, search *solving.Search) func() *Result {
	noted := false
	return func() *Result {
		result, err := o.result(b)
		if err != nil && !noted {
			search.Note(err.Error())
			noted = true
		}
		return result
	}
}

// keepSaving asks for the latest result every few seconds, and hands it to Checkpoint if it has changed.
func (o *Options) keepSaving(ctx context.Context, latest func() *Result) (stop func()) {
	if o.Checkpoint == nil && o.Certificate == "" {
		return func() {}
	}
	saved := [3]int{-1}
	return schedule.Every(ctx, savePeriod, func() {
		result := latest()
		if state := [3]int{result.Size, result.LowerBound, len(result.Optima)}; o.Checkpoint != nil && state != saved {
			saved = state
			o.Checkpoint(result)
		}
	})
}
