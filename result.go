package lzend

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/strategy"
	"github.com/lzend/lzend/internal/textfile"
	"github.com/lzend/lzend/parsing"
)

const (
	resultFormat  = 1
	largestResult = 64 * parsing.MaxBytes
)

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
	Greedy       int             `json:"greedy"`
	ZNo          int             `json:"z_no"`
	Z            int             `json:"z"`
	Solver       string          `json:"solver"`     // the solver or method that settled the result
	ParsingBy    string          `json:"parsing_by"` // the one that found the phrases
	AtMost       *int            `json:"at_most,omitempty"`
	Verdict      Verdict         `json:"verdict,omitempty"`
	Phrases      parsing.Parsing `json:"phrases"`
}

func newResult(board *strategy.Board) (*Result, error) {
	if err := board.Err(); err != nil {
		return nil, err
	}
	standing := board.Standing()
	r := &Result{
		Format: resultFormat, Variant: board.Variant, Symbols: board.Text.Symbols(), Length: board.Text.Len(),
		SHA256: board.Text.SHA256(), Size: len(standing.Phrases), Status: Feasible,
		LowerBound: standing.Lower.Value, LowerBoundBy: standing.Lower.By,
		Greedy: board.Greedy, ZNo: board.ZNo, Z: board.Z,
		Solver: standing.FoundBy, ParsingBy: standing.FoundBy, Phrases: standing.Phrases,
	}
	switch {
	case standing.Optimal() && standing.Lower.BySolver:
		r.Status, r.Proof, r.Solver = Optimal, SolverProof, standing.Lower.By
	case standing.Optimal():
		r.Status, r.Proof = Optimal, BoundsProof
	}
	return r, nil
}

func (r *Result) decide(atMost int) {
	switch r.AtMost = &atMost; {
	case r.Size <= atMost:
		r.Verdict = Yes
	case r.LowerBound > atMost:
		r.Verdict = No
	default:
		r.Verdict = Undecided
	}
}

// ReadResult reads a result's JSON. It does not check the parsing; see [Result.Verify].
func ReadResult(r io.Reader) (*Result, error) {
	data, err := textfile.ReadAll(r, largestResult)
	if err != nil {
		return nil, err
	}
	var version struct{ Format int }
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return nil, errors.New("it is not a JSON object; write a result with --json")
	}
	result := &Result{}
	if err := json.Unmarshal(data, result); err != nil {
		if json.Unmarshal(data, &version) != nil || version.Format <= resultFormat {
			return nil, fmt.Errorf("it is not a valid result: %w", err)
		}
		result.Format = version.Format
	}
	switch {
	case result.Format > resultFormat:
		return nil, fmt.Errorf("it has format %d, and this lzend reads format %d; upgrade lzend", result.Format, resultFormat)
	case result.Format != resultFormat || result.Phrases == nil:
		return nil, errors.New(`it is not a result: it lacks "format": 1 or "phrases"`)
	}
	result.Variant = cmp.Or(result.Variant, parsing.End)
	return result, result.Variant.Validate()
}

// Verify checks the parsing against the text, and the result's figures against each other. It
// cannot check a proof of optimality.
func (r *Result) Verify(text *parsing.Text) error {
	switch {
	case r.Length != text.Len():
		return fmt.Errorf("it is of a text of %d symbols, but this text has %d", r.Length, text.Len())
	case r.SHA256 != "" && r.SHA256 != text.SHA256():
		return errors.New("it is of another text: the SHA-256 differs")
	}
	if err := parsing.Verify(text, r.Variant, r.Phrases); err != nil {
		return err
	}
	switch {
	case r.Size != len(r.Phrases):
		return fmt.Errorf("its size is %d, but it lists %d phrases", r.Size, len(r.Phrases))
	case r.Status != Optimal && r.Status != Feasible:
		return fmt.Errorf("its status is %q, not optimal or feasible", r.Status)
	case r.LowerBound > r.Size:
		return fmt.Errorf("its lower bound %d exceeds its size %d", r.LowerBound, r.Size)
	case r.Status == Optimal && r.LowerBound != r.Size:
		return fmt.Errorf("it says optimal, but its lower bound %d is below its size %d", r.LowerBound, r.Size)
	case r.Status == Optimal && r.Greedy > 0 && r.Greedy < r.Size:
		return fmt.Errorf("it says optimal, but its greedy size %d is below its size %d", r.Greedy, r.Size)
	}
	return nil
}
