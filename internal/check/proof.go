package check

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/lzend/lzend/internal/files/atomicfile"
)

// The part of VeriPB 3.0 that lzend writes. Each step adds a constraint that some cheapest model
// satisfies, once it is extended to the variables defined so far.

const (
	mostBits        = 256
	mostConstraints = math.MaxInt32 - 2
)

// constraint is an inequality, or a clause if that is nil. The zero value is one that is not there.
type constraint struct {
	clause     []literal
	inequality *inequality
}

type prover struct {
	*words
	*formula
	constraints []constraint // by id
	defined     int32        // the largest number of y
	halfDefined int          // the id of the only constraint on the last y, or 0
	isTrue      []bool       // by literal; all false between steps
	trail       []literal
}

func (f *formula) checkProof(ctx context.Context, dir string) (bounds Bounds, err error) {
	p := &prover{formula: f, constraints: make([]constraint, 1, 1+len(f.clauses))}
	for _, clause := range f.clauses {
		p.constraints = append(p.constraints, constraint{clause: clause})
	}
	if err := withWords(ctx, atomicfile.Current(dir, OPBFile), func(w *words) {
		p.words = w
		p.compareOPB()
	}); err != nil {
		return bounds, err
	}
	p.isTrue = make([]bool, newLiteral(0, max(f.variables, f.places)+1))
	err = withWords(ctx, atomicfile.Current(dir, ProofFile), func(w *words) {
		p.words = w
		p.expect(fmt.Sprintf("pseudo-Boolean proof version 3.0 f %d ;", len(f.clauses)))
		for p.until("output") {
			p.step()
		}
		p.expect("NONE ; conclusion BOUNDS")
		bounds = p.conclude()
		p.expect("end pseudo-Boolean proof ;")
	})
	return bounds, err
}

func (p *prover) step() {
	switch {
	case len(p.constraints) > mostConstraints:
		p.fail(fmt.Sprintf("the limit is %d constraints", mostConstraints))
	case p.take("rup"):
		p.propagate()
	case p.take("pol"):
		p.calculate()
	case p.take("red"):
		p.define()
	case p.take("deld"):
		for p.until(";") {
			p.constraints[p.number(int32(len(p.clauses)+1), int32(len(p.constraints)-1))] = constraint{}
		}
	default:
		p.unexpected("rup, pol, red, deld or output")
	}
}

func (p *prover) literal(lastDefined int32) literal {
	name, negated := bytes.CutPrefix(p.word, []byte("~"))
	kind := int32(instanceVariable)
	last := p.variables
	switch {
	case bytes.HasPrefix(name, []byte("_b")):
		kind = softVariable
		last = p.places
		name = name[1:]
	case bytes.HasPrefix(name, []byte("y")):
		kind = definedVariable
		last = lastDefined
	case !bytes.HasPrefix(name, []byte("x")):
		name = []byte("?")
	}
	number := digits(name[1:])
	if number < 1 || number > int64(last) || name[1] == '0' {
		p.unexpected("a literal of a known variable")
		return 0
	}
	p.advance()
	if negated {
		return newLiteral(kind, int32(number)).not()
	}
	return newLiteral(kind, int32(number))
}

// natural reads a number that is not negative.
func (p *prover) natural() *big.Int {
	if p.take("1") {
		return one
	}
	if len(p.word) > 0 && len(p.word) < mostBits/4 && digits(p.word[:1]) >= 0 {
		if number, ok := new(big.Int).SetString(string(p.word), 10); ok {
			p.advance()
			return number
		}
	}
	p.unexpected(fmt.Sprintf("a whole number of fewer than %d digits", mostBits/4))
	return one
}

// terms reads terms up to a closing word. They may use the variable that is about to be defined.
func (p *prover) terms(closing string) (terms []term) {
	for p.until(closing) {
		terms = append(terms, term{p.natural(), p.literal(p.defined + 1)})
	}
	return terms
}

func (p *prover) clause() []literal {
	clause := []literal{}
	for p.take("1") {
		clause = append(clause, p.literal(p.defined))
	}
	p.expect(">= 1")
	return clause
}

func (p *prover) known(id int64) constraint {
	if id < 0 || id >= int64(len(p.constraints)) ||
		p.constraints[id].clause == nil && p.constraints[id].inequality == nil {
		p.fail("a constraint is used that is not there")
		return constraint{clause: []literal{}}
	}
	return p.constraints[id]
}

func (p *prover) id() int64 { return int64(p.number(1, math.MaxInt32)) }

func (c constraint) asInequality() inequality {
	if c.inequality != nil {
		return *c.inequality
	}
	terms := make([]term, len(c.clause))
	for i, l := range c.clause {
		terms[i] = term{one, l}
	}
	return newInequality(terms, one)
}

// assign returns false if the literal is false already.
func (p *prover) assign(l literal) bool {
	p.isTrue[l] = true
	p.trail = append(p.trail, l)
	return !p.isTrue[l.not()]
}

// propagate checks `rup CLAUSE : ~ ID… ;`. Given that the clause is false, each hint has at most one
// literal that is not, and that is then true; until one has none.
func (p *prover) propagate() {
	clause := p.clause()
	consistent := true
	for _, l := range clause {
		consistent = p.assign(l.not()) && consistent
	}
	for p.expect(": ~"); p.until(";"); {
		hint := p.known(p.id())
		open := literal(-1)
		for _, l := range hint.clause {
			if !p.isTrue[l.not()] && l != open {
				if open >= 0 {
					p.fail("a hint does not propagate")
				}
				open = l
			}
		}
		if hint.inequality != nil {
			p.fail("a hint is not a clause")
		}
		consistent = consistent && open >= 0 && p.assign(open)
	}
	if consistent {
		p.fail("the hints of the step before end in no conflict")
	}
	for _, l := range p.trail {
		p.isTrue[l] = false
	}
	p.trail = p.trail[:0]
	p.constraints = append(p.constraints, constraint{clause: clause})
}

// calculate checks `pol … ;`, which is in postfix: ids and literals, `+`, `N *`, `N d` and `s`.
func (p *prover) calculate() {
	var stack []inequality
	for p.until(";") {
		switch top := len(stack) - 1; {
		case top >= 1 && p.take("+"):
			stack = append(stack[:top-1], stack[top-1].plus(stack[top]))
		case top >= 0 && p.take("s"):
			stack[top] = stack[top].saturated()
		case len(p.word) > 0 && digits(p.word[:1]) < 0:
			stack = append(stack, inequality{[]term{{one, p.literal(p.defined)}}, new(big.Int)})
		default:
			stack = p.applyNumber(stack, p.natural())
		}
		if p.words.err == nil && stack[len(stack)-1].bits() > mostBits {
			p.fail(fmt.Sprintf("a number has more than the limit of %d bits", mostBits))
		}
	}
	if len(stack) != 1 {
		p.fail("the step before does not leave one constraint")
		return
	}
	added := constraint{inequality: &stack[0]}
	if stack[0].degree.Cmp(one) == 0 && stack[0].bits() == 1 {
		added = constraint{clause: make([]literal, len(stack[0].terms))}
		for i, t := range stack[0].terms {
			added.clause[i] = t.literal
		}
	}
	p.constraints = append(p.constraints, added)
}

func (p *prover) applyNumber(stack []inequality, number *big.Int) []inequality {
	switch top := len(stack) - 1; {
	case top >= 0 && number.Sign() > 0 && p.take("*"):
		stack[top] = stack[top].times(number)
	case top >= 0 && number.Sign() > 0 && p.take("d"):
		stack[top] = stack[top].over(number)
	case number.IsInt64():
		stack = append(stack, p.known(number.Int64()).asInequality())
	default:
		p.fail("an id is too large")
	}
	return stack
}

// define checks `red INEQUALITY : y -> VALUE : subproof qed ;`. With y at that value the inequality
// holds, so a model that violates it can be mended, if no other constraint minds. Either y is new,
// or it occurs only in the constraint before, whose rest follows from the violation.
func (p *prover) define() {
	added := newInequality(p.terms(">="), p.natural())
	p.expect(":")
	y := p.literal(p.defined + 1)
	next := newLiteral(definedVariable, p.defined+1)
	p.expect("->")
	mended := y ^ literal(1-p.number(0, 1))
	p.expect(": subproof qed ;")
	last := len(p.constraints) - 1
	hasNext := slices.ContainsFunc(added.terms, func(t term) bool { return t.literal>>1 == next>>1 })
	switch {
	case added.coefficient(mended).Cmp(added.degree) < 0:
		p.fail("the witness of the step before does not satisfy it")
	case y == next && p.defined < mostClauses:
		p.defined++
		p.halfDefined = last + 2
		p.isTrue = append(p.isTrue, make([]bool, max(0, int(next)+2-len(p.isTrue)))...)
	case y == next-2*kindsOfVariable && p.halfDefined == last && !hasNext:
		before := p.known(int64(last)).asInequality()
		before.terms = slices.DeleteFunc(slices.Clone(before.terms), func(t term) bool {
			return t.literal == mended.not()
		})
		if before.coefficient(mended).Sign() > 0 || !added.negated().implies(before) {
			p.fail("the step before does not complete a definition")
		}
	default:
		p.fail("the step before defines no new variable")
	}
	// The first id belongs to the constraint's negation.
	p.constraints = append(p.constraints, constraint{}, constraint{inequality: &added})
}

// conclude checks `LOWER : ID UPPER : MODEL ;`. Either bound may be INF, and then there is no model.
func (p *prover) conclude() (bounds Bounds) {
	goal := inequality{degree: one}
	bounds.Unsatisfiable = p.take("INF")
	if !bounds.Unsatisfiable {
		bounds.Lower = p.cost()
		goal = newInequality(slices.Clone(p.objective), new(big.Int).SetUint64(bounds.Lower))
	}
	p.expect(":")
	if !p.known(p.id()).asInequality().implies(goal) {
		p.fail("the lower bound does not follow from its constraint")
	}
	bounds.HasModel = !p.take("INF")
	if !bounds.HasModel {
		p.expect(";")
		return bounds
	}
	bounds.Upper = p.cost()
	valid := true
	cost := uint64(0)
	for p.expect(":"); p.until(";"); {
		valid = p.assign(p.literal(0)) && valid
	}
	for _, clause := range p.clauses {
		valid = valid && slices.ContainsFunc(clause, func(l literal) bool { return p.isTrue[l] })
	}
	for _, t := range p.objective {
		if !p.isTrue[t.literal.not()] {
			cost += t.coefficient.Uint64()
		}
	}
	if !valid || cost > bounds.Upper {
		p.fail("the model does not show the upper bound")
	}
	return bounds
}

func (p *prover) cost() uint64 {
	number := p.natural()
	if !number.IsUint64() {
		p.fail("a bound is above the limit of 2^64-1")
	}
	return number.Uint64()
}
