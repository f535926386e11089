package lzend

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/portfolio"
)

// MostOptima is the limit on Options.Optima.
const MostOptima = 1_000_000

// addOptima lists the optimal parsings in a result, unless its optimum is not proven.
func (o *Options) addOptima(ctx context.Context, b *board.Board, search *portfolio.Search, r *Result) error {
	r.Optima = [][]int{}
	r.AllOptima = new(false)
	if r.Status != Optimal {
		return nil
	}
	// One more than was asked for shows that there are more.
	found, all, err := search.Optima(ctx, o.Optima+1)
	if err != nil {
		return err
	}
	for _, ends := range found[:min(len(found), o.Optima)] {
		r.Optima = append(r.Optima, lengthsOf(ends))
	}
	slices.SortFunc(r.Optima, slices.Compare)
	r.AllOptima = &all
	if !all && len(found) <= o.Optima {
		r.StoppedBy = interruption(ctx, search)
	}
	return r.checkOptima(b)
}

func lengthsOf(ends []int32) []int {
	lengths := make([]int, len(ends))
	start := int32(0)
	for i, end := range ends {
		lengths[i] = int(end - start)
		start = end
	}
	return lengths
}

// checkOptima verifies each against the text. That there are no others is the solver's word.
func (r *Result) checkOptima(b *board.Board) error {
	if r.Status != Optimal && (len(r.Optima) > 0 || r.AllOptima != nil && *r.AllOptima) {
		return errors.New("it lists optima, but its status is not optimal")
	}
	for i, lengths := range r.Optima {
		if err := verifyLengths(b, lengths, r.Size); err != nil {
			return fmt.Errorf("its optimum %d is not one: %w", i+1, err)
		}
	}
	sorted := slices.SortedFunc(slices.Values(r.Optima), slices.Compare)
	if len(slices.CompactFunc(sorted, slices.Equal)) < len(r.Optima) {
		return errors.New("it lists an optimum twice")
	}
	return nil
}

func verifyLengths(b *board.Board, lengths []int, size int) error {
	var ends []int32
	end := 0
	for _, length := range lengths {
		if length < 1 || length > b.Text.Len()-end {
			return fmt.Errorf("a phrase at %d cannot have the length %d", end, length)
		}
		end += length
		ends = append(ends, int32(end))
	}
	if len(ends) != size || end != b.Text.Len() {
		return fmt.Errorf("it has %d phrases over %d symbols", len(ends), end)
	}
	_, err := compact.Phrases(b.Index, b.Text, b.Variant, ends)
	return err
}
