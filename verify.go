package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// auditEffort is the work, in rough milliseconds, that Audit spends on a lower bound.
const auditEffort = 500

// Verify checks the parsing against the text, computes z, z_no and the greedy size again, and
// checks the result's figures against each other. One of those three that is 0 counts as not
// stated. Verify does not check the lower bound; see [Result.Audit] and [Result.VerifyCertified]. Nor does it check
// that a list of optima is complete; see [Result.AuditOptima].
func (r *Result) Verify(text *parsing.Text) error {
	_, err := r.verify(context.Background(), text)
	return err
}

// Audit is Verify followed by a brief search of its own, which fails if it finds a parsing below
// the result's lower bound. It returns how much of that bound the search has proven again.
func (r *Result) Audit(ctx context.Context, text *parsing.Text) (confirmed int, err error) {
	b, err := r.verify(ctx, text)
	if err != nil {
		return 0, err
	}
	floor := b.Standing().Lower.Value
	plan := solving.WithEffort(auditEffort)
	plan.AtMost = new(r.LowerBound - 1)
	standing, err := portfolio.Spend(ctx, plan.On(b))
	if err != nil {
		return 0, err
	}
	if size := len(standing.Phrases); size < r.LowerBound {
		return 0, r.refutedBy(size)
	}
	if r.LowerBoundBy == certify.ByFloor && r.LowerBound > floor {
		return 0, fmt.Errorf("its lower_bound %d is said to be by lz77, which gives only %d", r.LowerBound, floor)
	}
	return min(r.LowerBound, standing.Lower.Value), nil
}

func (r *Result) refutedBy(size int) error {
	if r.Status == Optimal {
		return fmt.Errorf("it says optimal at %s, which is refuted: %d phrases suffice", safe.Count(r.Size, "phrase"),
			size)
	}
	return fmt.Errorf("its lower_bound %d is refuted: %d phrases suffice", r.LowerBound, size)
}

func (r *Result) verify(ctx context.Context, text *parsing.Text) (*board.Board, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("result", r),
		argument.Need("text", text), tune.Err()); err != nil {
		return nil, err
	}
	if err := r.Matches(text); err != nil {
		return nil, err
	}
	if err := cmp.Or(parsing.Verify(text, r.Variant, r.Phrases), r.checkBounds(), r.checkVerdict()); err != nil {
		return nil, err
	}
	b, err := board.New(ctx, text, r.Variant, index.Options{})
	if err != nil {
		return nil, err
	}
	return b, cmp.Or(r.checkFigures(b), r.checkOptima(b))
}

// Matches tells why the result is not of this text, or returns nil. It checks nothing else, and is
// quick. To go on from a result that matches, give its Variant and Phrases to [Solve] as Variant and Start.
func (r *Result) Matches(text *parsing.Text) error {
	if err := cmp.Or(argument.Need("result", r), argument.Need("text", text)); err != nil {
		return err
	}
	switch {
	case r.Length != text.Len():
		return fmt.Errorf("it is of a text of %s, but this text has %d", safe.Count(r.Length, "symbol"), text.Len())
	case r.SHA256 != "" && r.SHA256 != text.SHA256():
		return errors.New("it is of another text: the SHA-256 differs")
	}
	return nil
}

func (r *Result) checkBounds() error {
	switch {
	case r.Size != len(r.Phrases):
		return fmt.Errorf("its size is %d, but it lists %s", r.Size, safe.Count(len(r.Phrases), "phrase"))
	case r.Status != Optimal && r.Status != Feasible:
		return fmt.Errorf("its status is %q, not optimal or feasible", r.Status)
	case r.LowerBound < 0:
		return fmt.Errorf("its lower_bound %d is negative", r.LowerBound)
	case r.LowerBound > r.Size:
		return fmt.Errorf("its lower_bound %d exceeds its size %d", r.LowerBound, r.Size)
	case r.Status == Optimal && r.LowerBound != r.Size:
		return fmt.Errorf("it says optimal, but its lower_bound %d is below its size %d", r.LowerBound, r.Size)
	case r.ZE != nil && (r.Greedy != 0 && *r.ZE != r.Greedy || *r.ZE == 0 && r.Length > 0):
		return fmt.Errorf("its z_e is %d, but its greedy is %d", *r.ZE, r.Greedy)
	case r.ZEnd != nil && (r.Status != Optimal || *r.ZEnd != r.Size):
		return fmt.Errorf("its z_end is %d, but its bounds are %d..%d", *r.ZEnd, r.LowerBound, r.Size)
	case r.Proof != "" && r.Proof != SolverProof && r.Proof != BoundsProof:
		return fmt.Errorf("its proof is %q, not solver or bounds", r.Proof)
	case r.Proof != "" && r.Status != Optimal:
		return errors.New("it names a proof, but its status is not optimal")
	}
	return nil
}

func (r *Result) checkVerdict() error {
	switch {
	case r.AtMost == nil && r.Verdict != "":
		return fmt.Errorf("it has the verdict %q but no at_most", r.Verdict)
	case r.AtMost != nil && r.Verdict != r.verdictOn(*r.AtMost):
		return fmt.Errorf("its verdict on at most %s is %q, but its bounds %d..%d give %q",
			safe.Count(*r.AtMost, "phrase"), r.Verdict, r.LowerBound, r.Size, r.verdictOn(*r.AtMost))
	case r.StoppedBy == ProofStop && r.stopReason(SolverStop) != ProofStop:
		return errors.New("its stopped_by says proof, but it proves nothing")
	}
	return nil
}

func (r *Result) checkFigures(b *board.Board) error {
	type figure struct {
		key            string
		stated, actual int
	}
	figures := []figure{
		{"greedy", r.Greedy, b.Greedy}, {"z_no", r.ZNo, b.ZNo}, {"z", r.Z, b.Z},
		{"z_kn", r.ZKN, b.ZKN}, {"z_e", *cmp.Or(r.ZE, new(0)), b.Greedy},
	}
	if b.Greedy < r.LowerBound {
		return r.refutedBy(b.Greedy)
	}
	for _, f := range figures {
		if f.stated != 0 && f.stated != f.actual {
			return fmt.Errorf("its %s is %d, but that of the text is %d", f.key, f.stated, f.actual)
		}
	}
	return nil
}
