package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/numbering"
	"github.com/lzend/lzend/wcnf"
)

const (
	mostClauses = 1 << 28
	// The variables of a proof have three names: x for the instance's, _b for "this soft clause
	// holds", by its place among all clauses, and y for those that the proof defines.
	instanceVariable = 0
	softVariable     = 1
	definedVariable  = 2
	kindsOfVariable  = 3
)

// literal is twice a variable, plus one if it is negated.
type literal int32

func newLiteral(kind, number int32) literal { return literal(2 * (kindsOfVariable*number + kind)) }

func (l literal) not() literal { return l ^ 1 }

// clauseJudge tells why a clause need not hold for a parsing below the bound, or returns nil if it does hold.
type clauseJudge interface {
	hard(clause []wcnf.Lit) error
	soft(weight int64, clause []wcnf.Lit) error
}

// formula is an instance as a proof sees it: clauses, and a sum to be minimised.
type formula struct {
	clauses           [][]literal
	objective         []term
	variables, places int32 // the largest numbers of x and _b
	literals          int64

	against clauseJudge // may be nil
	stopped func() error
	err     error
}

func readFormula(ctx context.Context, r io.Reader, against clauseJudge) (*formula, error) {
	f := &formula{against: against, stopped: ctx.Err}
	_, err := wcnf.Read(r, f)
	if errors.Is(err, wcnf.ErrChecksum) { // a proof is about the clauses, wherever they come from
		err = nil
	}
	return f, cmp.Or(err, numbering.Check(int(f.variables), f.literals))
}

func (f *formula) Err() error { return cmp.Or(f.err, f.stopped()) }

func (f *formula) Hard(clause []wcnf.Lit) {
	if f.err == nil && f.against != nil {
		f.refuse(f.against.hard(clause))
	}
	f.clauses = append(f.clauses, f.convert(clause))
}

func (f *formula) Soft(weight int64, clause []wcnf.Lit) {
	if f.err == nil && f.against != nil {
		f.refuse(f.against.soft(weight, clause))
	}
	converted := f.convert(clause)
	if len(clause) != 1 {
		holds := newLiteral(softVariable, f.places)
		f.clauses = append(f.clauses, append(converted, holds.not()))
		converted = []literal{holds}
	}
	f.objective = append(f.objective, term{big.NewInt(weight), converted[0].not()})
}

func (f *formula) refuse(reason error) {
	if reason != nil && f.err == nil {
		f.err = fmt.Errorf("clause %d is refused: %w", f.places+1, reason)
	}
}

func (f *formula) convert(clause []wcnf.Lit) []literal {
	before := f.literals + int64(f.places)
	f.places++
	f.literals += int64(len(clause))
	if f.places > mostClauses {
		f.refuse(fmt.Errorf("the limit is %d clauses", mostClauses))
	} else if before/wordsPerLook != (f.literals+int64(f.places))/wordsPerLook {
		f.refuse(memory.Check(wordsPerLook*bytesPerWord + 16*int64(f.places)))
	}
	converted := make([]literal, len(clause))
	for i, l := range clause {
		f.variables = max(f.variables, int32(l.Var()))
		converted[i] = newLiteral(instanceVariable, int32(l.Var()))
		if l < 0 {
			converted[i] = converted[i].not()
		}
	}
	return converted
}

// compareOPB makes sure that other checkers are given the same formula.
func (p *prover) compareOPB() {
	p.expect("min:")
	same := slices.EqualFunc(p.terms(";"), p.objective, func(a, b term) bool {
		return a.literal == b.literal && a.coefficient.Cmp(b.coefficient) == 0
	})
	for i := 0; i < len(p.clauses) && same; i++ {
		same = slices.Equal(p.clause(), p.clauses[i])
		p.expect(";")
	}
	if !same {
		p.fail("it is not the same formula as the instance")
	}
}
