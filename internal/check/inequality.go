package check

import (
	"cmp"
	"math/big"
	"slices"
)

// Arithmetic on inequalities over literals that are 0 or 1. Numbers are never changed in place.

var one = big.NewInt(1)

type term struct {
	coefficient *big.Int
	literal     literal
}

// inequality says that its terms add up to at least its degree. They are in the order of their
// variables, no two share one, and their coefficients are positive.
type inequality struct {
	terms  []term
	degree *big.Int
}

func byVariable(a, b term) int { return cmp.Compare(a.literal>>1, b.literal>>1) }

// newInequality takes over terms whose coefficients are not negative, in any order.
func newInequality(terms []term, degree *big.Int) inequality {
	slices.SortFunc(terms, byVariable)
	return collect(terms, degree)
}

// collect joins neighbours with the same variable. A literal and its negation add up to 1.
func collect(sorted []term, degree *big.Int) inequality {
	terms := sorted[:0]
	for _, t := range sorted {
		if top := len(terms) - 1; top >= 0 && byVariable(terms[top], t) == 0 {
			other := terms[top]
			terms = terms[:top]
			if t.coefficient.Cmp(other.coefficient) < 0 {
				t, other = other, t
			}
			if t.literal == other.literal {
				t.coefficient = new(big.Int).Add(t.coefficient, other.coefficient)
			} else {
				degree = new(big.Int).Sub(degree, other.coefficient)
				t.coefficient = new(big.Int).Sub(t.coefficient, other.coefficient)
			}
		}
		if t.coefficient.Sign() > 0 {
			terms = append(terms, t)
		}
	}
	return inequality{terms, degree}
}

func (a inequality) plus(b inequality) inequality {
	merged := make([]term, 0, len(a.terms)+len(b.terms))
	left := a.terms
	right := b.terms
	for len(left) > 0 && len(right) > 0 {
		if byVariable(left[0], right[0]) > 0 {
			left, right = right, left
		}
		merged = append(merged, left[0])
		left = left[1:]
	}
	return collect(append(append(merged, left...), right...), new(big.Int).Add(a.degree, b.degree))
}

// apply maps each coefficient and the degree.
func (a inequality) apply(f func(*big.Int) *big.Int) inequality {
	terms := make([]term, len(a.terms))
	for i, t := range a.terms {
		terms[i] = term{f(t.coefficient), t.literal}
	}
	return inequality{terms, f(a.degree)}
}

// times needs a positive factor.
func (a inequality) times(factor *big.Int) inequality {
	return a.apply(func(x *big.Int) *big.Int { return new(big.Int).Mul(x, factor) })
}

// over needs a positive divisor, and rounds up.
func (a inequality) over(divisor *big.Int) inequality {
	return a.apply(func(x *big.Int) *big.Int {
		quotient := new(big.Int).Neg(x)
		return quotient.Neg(quotient.Div(quotient, divisor))
	})
}

// saturated lowers each coefficient to the degree.
func (a inequality) saturated() inequality {
	if a.degree.Sign() <= 0 {
		return inequality{degree: a.degree}
	}
	return a.apply(func(x *big.Int) *big.Int {
		if x.Cmp(a.degree) > 0 {
			return a.degree
		}
		return x
	})
}

func (a inequality) negated() inequality {
	terms := make([]term, len(a.terms))
	degree := new(big.Int).Sub(one, a.degree)
	for i, t := range a.terms {
		terms[i] = term{t.coefficient, t.literal.not()}
		degree.Add(degree, t.coefficient)
	}
	return inequality{terms, degree}
}

// coefficient is 0 for a literal that has no term.
func (a inequality) coefficient(l literal) *big.Int {
	if at, found := slices.BinarySearchFunc(a.terms, term{literal: l}, byVariable); found && a.terms[at].literal == l {
		return a.terms[at].coefficient
	}
	return new(big.Int)
}

// implies reports whether b holds even if all that a counts in excess of it is true.
func (a inequality) implies(b inequality) bool {
	degree := new(big.Int).Set(a.degree)
	excess := new(big.Int)
	for _, t := range a.terms {
		if excess.Sub(t.coefficient, b.coefficient(t.literal)).Sign() > 0 {
			degree.Sub(degree, excess)
		}
	}
	return degree.Cmp(b.degree) >= 0 || b.degree.Sign() <= 0
}

func (a inequality) bits() int {
	bits := a.degree.BitLen()
	for _, t := range a.terms {
		bits = max(bits, t.coefficient.BitLen())
	}
	return bits
}
