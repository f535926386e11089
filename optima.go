package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// MostOptima is the limit on Options.Optima.
const MostOptima = 1_000_000

// optimaEffort is the work, in rough milliseconds, that AuditOptima spends.
const optimaEffort = 5000

// withOptima returns a result with a list of optimal parsings, which is empty unless the optimum is proven. It does so
// even with an error.
func (o *Options) withOptima(ctx context.Context, b *board.Board, search *solving.Search, r *Result,
) (*Result, error) {
	if r.Status != Optimal {
		return r.listing(nil), nil
	}
	// One more than was asked for shows that there are more.
	list := search.NewOptima(o.Optima+1, r.Size)
	if err := list.Add(b.BestEnds()); err != nil {
		return r, err
	}
	latest := func() *Result {
		found := list.Found()
		listed := r.listing(found[:min(len(found), o.Optima)])
		listed.StoppedBy = ""
		return listed
	}
	if o.Checkpoint != nil {
		o.Checkpoint(latest()) // The proof must not wait for the list.
	}
	stopSaving := o.keepSaving(ctx, latest)
	all, err := search.ListOptima(ctx, list)
	stopSaving()
	listed := latest()
	listed.AllOptima = &all
	switch {
	case all || len(list.Found()) > o.Optima:
		listed.StoppedBy = ProofStop
	case list.IsFull():
		listed.StoppedBy = MemoryStop
	default:
		listed.StoppedBy = interruption(ctx, search)
	}
	return listed, err
}

// listing returns the result with a list that is not known to be complete.
func (r *Result) listing(found [][]int32) *Result {
	listed := *r
	listed.Optima = make([][]int, len(found))
	for i, ends := range found {
		listed.Optima[i] = lengthsOf(ends)
	}
	slices.SortFunc(listed.Optima, slices.Compare)
	listed.AllOptima = new(false)
	return &listed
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

// checkOptima verifies each against the text. It does not check that there are no others.
func (r *Result) checkOptima(b *board.Board) error {
	switch {
	case r.Status != Optimal && (len(r.Optima) > 0 || r.hasAllOptima()):
		return errors.New("it lists optima, but its status is not optimal")
	case r.hasAllOptima() && len(r.Optima) == 0:
		return errors.New("it has all_optima, but lists none")
	}
	for i, lengths := range r.Optima {
		ends, err := r.endsOf(lengths)
		if err == nil {
			_, err = compact.Phrases(b.Index, b.Text, b.Variant, ends)
		}
		if err != nil {
			return fmt.Errorf("its optimum %d is not one: %w", i+1, err)
		}
	}
	sorted := slices.SortedFunc(slices.Values(r.Optima), slices.Compare)
	if len(slices.CompactFunc(sorted, slices.Equal)) < len(r.Optima) {
		return errors.New("it lists an optimum twice")
	}
	return nil
}

func (r *Result) hasAllOptima() bool { return r != nil && r.AllOptima != nil && *r.AllOptima }

func (r *Result) endsOf(lengths []int) (ends []int32, err error) {
	end := 0
	for _, length := range lengths {
		if length < 1 || length > r.Length-end {
			return nil, fmt.Errorf("a phrase at %d cannot have the length %d", end, length)
		}
		end += length
		ends = append(ends, int32(end))
	}
	if len(ends) != r.Size || end != r.Length {
		return nil, fmt.Errorf("it has %d phrases over %d symbols", len(ends), end)
	}
	return ends, nil
}

// AuditOptima checks a result's claim to list all optimal parsings, by listing them again for a few seconds. It fails
// if it finds another. It returns false if it could not tell, and true at once if the result makes no such claim.
func (r *Result) AuditOptima(ctx context.Context, text *parsing.Text) (confirmed bool, err error) {
	if !r.hasAllOptima() {
		return true, nil
	}
	b, err := r.verify(ctx, text)
	if err != nil {
		return false, err
	}
	search := solving.WithEffort(optimaEffort).On(b)
	list := search.NewOptima(len(r.Optima)+1, r.Size)
	for _, lengths := range r.Optima {
		ends, _ := r.endsOf(lengths) // They have been verified.
		if err := list.Add(ends); err != nil {
			return false, err
		}
	}
	confirmed, err = search.ListOptima(ctx, list)
	if len(list.Found()) > len(r.Optima) {
		return false, fmt.Errorf("it has all_optima, but lacks the optimal parsing with the lengths %.200s",
			fmt.Sprint(lengthsOf(list.Found()[len(r.Optima)])))
	}
	return confirmed, cmp.Or(err, ctx.Err())
}
