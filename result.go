package lzend

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

const resultFormat = 1

// Status says whether a parsing is proven to be the smallest.
type Status string

// The statuses.
const (
	Optimal  Status = "optimal"
	Feasible Status = "feasible"
)

// Proof says what kind of evidence makes a result optimal.
type Proof string

// The kinds of proof.
const (
	SolverProof Proof = "solver" // the word of the solver named in LowerBoundBy
	BoundsProof Proof = "bounds" // one of lzend's own lower bounds meets the parsing
)

// Verdict answers whether a parsing of at most so many phrases exists.
type Verdict string

// The verdicts.
const (
	Yes       Verdict = "yes"
	No        Verdict = "no"
	Undecided Verdict = "undecided"
)

// Stop says why a search ended.
type Stop string

// The reasons.
const (
	ProofStop  Stop = "proof"  // the optimum, or the answer to AtMost, is proven
	GapStop    Stop = "gap"    // the bounds are within Gap
	TimeStop   Stop = "time"   // Timeout, or the context's deadline
	MemoryStop Stop = "memory" // Memory, or the machine's
	SignalStop Stop = "signal" // the context was cancelled, as the command does on a signal
	SolverStop Stop = "solver" // the named solvers ended without a proof
)

// Result is a verified parsing and what is known of the optimum. docs/formats.md describes its JSON.
type Result struct {
	Format       int             `json:"format"`
	Variant      parsing.Variant `json:"variant"`
	Symbols      parsing.Symbols `json:"symbols"`
	Length       int             `json:"length"`
	SHA256       string          `json:"sha256"`
	Size         int             `json:"size"`
	Status       Status          `json:"status"`
	Proof        Proof           `json:"proof,omitempty"`
	LowerBound   int             `json:"lower_bound"`
	LowerBoundBy string          `json:"lower_bound_by"`
	// LowerBoundBySolver tells that LowerBoundBy is a solver, and none of lzend's own bounds.
	LowerBoundBySolver bool            `json:"lower_bound_by_solver,omitempty"`
	Greedy             int             `json:"greedy"`
	ZEnd               *int            `json:"z_end,omitempty"` // the size, if that is proven optimal
	ZE                 *int            `json:"z_e,omitempty"`   // the same as Greedy
	ZNo                int             `json:"z_no"`
	Z                  int             `json:"z"`
	ZKN                int             `json:"z_kn,omitempty"` // under KN: z_no with an explicit symbol in each phrase
	Solver             string          `json:"solver"`         // the solver or method that settled the result
	ParsingBy          string          `json:"parsing_by"`     // the one that found the phrases
	AtMost             *int            `json:"at_most,omitempty"`
	Verdict            Verdict         `json:"verdict,omitempty"`
	Phrases            parsing.Parsing `json:"phrases"`
	StoppedBy          Stop            `json:"stopped_by,omitempty"` // empty if there was no search
	// Optima and AllOptima are set if Options.Optima asks for them. The first has different optimal parsings, each as
	// the lengths of its phrases. The second tells whether it is proven that there are no others.
	Optima    [][]int `json:"optima,omitzero"`
	AllOptima *bool   `json:"all_optima,omitempty"`
}

func newResult(b *board.Board, standing board.Standing) *Result {
	r := &Result{
		Format: resultFormat, Variant: b.Variant, Symbols: b.Text.Symbols(), Length: b.Text.Len(),
		SHA256:     b.Text.SHA256(),
		LowerBound: standing.Lower.Value, LowerBoundBy: standing.Lower.By, LowerBoundBySolver: standing.Lower.BySolver,
		Greedy: b.Greedy, ZE: new(b.Greedy), ZNo: b.ZNo, Z: b.Z, ZKN: b.ZKN,
	}
	r.setParsing(standing.Phrases, standing.FoundBy)
	return r
}

// setParsing takes a verified parsing, and works out all that follows from it and the lower bound.
func (r *Result) setParsing(phrases parsing.Parsing, by string) {
	r.Phrases = phrases
	r.Size = len(phrases)
	r.ParsingBy = by
	r.Solver = by
	r.Status = Feasible
	r.Proof = ""
	r.ZEnd = nil
	if r.AtMost != nil {
		r.decide(*r.AtMost)
	}
	if r.LowerBound != r.Size {
		return
	}
	r.Status = Optimal
	r.Proof = BoundsProof
	r.ZEnd = new(r.Size)
	if r.LowerBoundBySolver {
		r.Proof = SolverProof
		r.Solver = r.LowerBoundBy
	}
}

// WithParsing returns the result with another parsing of its text, which it verifies. By says who found that.
func (r *Result) WithParsing(text *parsing.Text, phrases parsing.Parsing, by string) (*Result, error) {
	if err := r.Matches(text); err != nil {
		return nil, err
	}
	if err := parsing.Verify(text, r.Variant, phrases); err != nil {
		return nil, err
	}
	if len(phrases) < r.LowerBound {
		return nil, r.refutedBy(len(phrases))
	}
	changed := *r
	changed.setParsing(phrases, by)
	return &changed, nil
}

func (r *Result) decide(atMost int) { r.AtMost, r.Verdict = &atMost, r.verdictOn(atMost) }

func (r *Result) verdictOn(atMost int) Verdict {
	switch {
	case r.Size <= atMost:
		return Yes
	case r.LowerBound > atMost:
		return No
	}
	return Undecided
}

func (r *Result) stopReason(withoutProof Stop) Stop {
	if r.Status == Optimal || r.Verdict == Yes || r.Verdict == No {
		return ProofStop
	}
	return withoutProof
}

// ReadResult reads a result's JSON. It does not check the parsing; see [Result.Verify].
func ReadResult(r io.Reader) (*Result, error) {
	if err := argument.Need("reader", r); err != nil {
		return nil, err
	}
	objects, err := input.Results(r)
	if err != nil {
		return nil, err
	}
	data, err := objects.Next()
	if err != nil {
		return nil, fmt.Errorf("it is not a valid result: %w", err)
	}
	if _, err := objects.Next(); err == nil || errors.Is(err, jsonfile.ErrNoObject) {
		return nil, errors.New("it is not a valid result: more follows its JSON object")
	} else if !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("it is not a valid result: %w", err)
	}
	result := &Result{}
	err = jsonfile.Decode(data, result)
	var version jsonfile.Version
	if err != nil && jsonfile.Decode(data, &version) == nil {
		result.Format = version.Format
	}
	switch {
	case result.Format > resultFormat:
		return nil, fmt.Errorf("it has format %d, and this lzend reads format %d; %w", result.Format, resultFormat,
			textfile.ErrLaterFormat)
	case err != nil:
		return nil, fmt.Errorf("it is not a valid result: %w", err)
	case result.Format != resultFormat || result.Phrases == nil:
		return nil, errors.New(`it is not a result: it lacks "format": 1 or "phrases"`)
	}
	result.Variant = cmp.Or(result.Variant, parsing.End)
	return result, result.Variant.Validate()
}
