package wcnf

import (
	"cmp"
	"context"
	"errors"

	"github.com/lzend/lzend/internal/base/argument"
)

// Size counts the parts of a formula.
type Size struct {
	Variables  int   `json:"variables"` // the largest one used
	Hard       int64 `json:"hard"`
	Soft       int64 `json:"soft"`
	Literals   int64 `json:"literals"`
	SoftWeight int64 `json:"soft_weight"`
}

// ErrTooLarge is the cause of errors about a formula above a limit.
var ErrTooLarge = errors.New("the formula is too large")

// Measure counts what emit produces. It gives up with ErrTooLarge past maxLiterals.
func Measure(ctx context.Context, emit func(Sink) error, maxLiterals int64) (Size, error) {
	if emit == nil {
		return Size{}, errors.New("the function to measure is nil")
	}
	count := &counter{maxLiterals: maxLiterals}
	err := emit(Until(ctx, count))
	return count.size, cmp.Or(err, argument.Need("context", ctx))
}

type counter struct {
	size        Size
	maxLiterals int64
}

func (c *counter) Hard(clause []Lit) {
	c.size.Hard++
	c.count(clause)
}

func (c *counter) Soft(weight int64, clause []Lit) {
	c.size.Soft++
	c.size.SoftWeight += weight
	c.count(clause)
}

func (c *counter) count(clause []Lit) {
	c.size.Literals += int64(len(clause))
	for _, lit := range clause {
		c.size.Variables = max(c.size.Variables, lit.Var())
	}
}

func (c *counter) Err() error {
	if c.size.Literals > c.maxLiterals {
		return ErrTooLarge
	}
	return nil
}
