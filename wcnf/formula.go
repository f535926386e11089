// Package wcnf reads and writes weighted partial MaxSAT instances: [Write] streams a [Formula] in
// either [Dialect], and [Read] streams a file of either, packed or not, into a [Sink].
//
// A weight is below 2^63, but weights may add up to 2^64-2. So every int64 that holds a sum of
// weights, a cost or a bound on one holds the bits of a uint64: convert it before comparing.
package wcnf

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/base/argument"
)

// Lit is a variable, counted from 1, or its negation.
type Lit int32

// Var is the literal's variable.
func (l Lit) Var() int { return max(int(l), -int(l)) }

// Sink receives clauses. It must not keep or change the slices.
type Sink interface {
	Hard(clause []Lit)
	Soft(weight int64, clause []Lit)
	// Err is non-nil once further clauses are pointless. Producers ask now and then, and stop.
	Err() error
}

// Formula produces the same clauses each time it is asked, so nobody has to store them.
type Formula interface {
	Emit(Sink) error
	Size() Size
}

// Dialect is a spelling of the file format.
type Dialect string

// The dialects. An empty one is Dialect2022.
const (
	Dialect2022 Dialect = "2022"   // no p line; hard clauses start with h
	Legacy      Dialect = "legacy" // a p line; hard clauses weigh its top value
)

// Validate refuses an unknown dialect.
func (d Dialect) Validate() error {
	if d != "" && d != Dialect2022 && d != Legacy {
		return fmt.Errorf("unknown dialect %q; use 2022 or legacy", d)
	}
	return nil
}

type cancellable struct {
	Sink
	cancelled func() error
}

// Until returns a sink that also stops its producer when ctx ends.
func Until(ctx context.Context, sink Sink) Sink {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("sink", sink)); err != nil {
		return cancellable{&counter{}, func() error { return err }}
	}
	return cancellable{sink, ctx.Err}
}

func (c cancellable) Err() error {
	if err := c.cancelled(); err != nil {
		return err
	}
	return c.Sink.Err()
}
