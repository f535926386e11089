package compact

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/wcnf"
)

// Relaxation is the formulation with the source clauses of only some nodes. Long runs make the
// tree deep and the whole formulation quadratic, so on a deep path it starts with nodes whose
// lengths grow geometrically. Its optimum is a lower bound, and a model that is a legal parsing
// is optimal. A Relaxation never changes; tightening makes a new one.
type Relaxation struct {
	index     *suffixtree.Whole
	kept      []bool
	size      wcnf.Size
	dense     int32
	forbidden bitset.Set // ends; may be nil
}

// Relax keeps the first dense nodes of every path, and below them one node each time the length
// has grown by a share of 4/dense.
func Relax(ctx context.Context, of *index.Index, dense int32, maxLiterals int64) (*Relaxation, error) {
	if int64(of.N) > maxLiterals { // the soft clauses alone
		return nil, wcnf.ErrTooLarge
	}
	x, err := suffixtree.NewWhole(of)
	if err != nil {
		return nil, err
	}
	r := &Relaxation{index: x, kept: make([]bool, len(x.Nodes)), dense: dense}
	return r, r.complete(ctx, maxLiterals)
}

// Tighten also keeps the nodes that the model leaves unserved, and twice as many of the others:
// each round costs a fresh run of a solver, so there must be few.
func (r *Relaxation) Tighten(ctx context.Context, model []bool, maxLiterals int64) (*Relaxation, error) {
	tighter := &Relaxation{index: r.index, kept: slices.Clone(r.kept), dense: min(2*r.dense, r.index.N)}
	for _, v := range r.Unserved(Ends(model, r.index.N)) {
		tighter.kept[v] = true
	}
	return tighter, tighter.complete(ctx, maxLiterals)
}

func (r *Relaxation) complete(ctx context.Context, maxLiterals int64) error {
	type path struct{ nodes, lastKept int32 }
	paths := make([]path, len(r.kept))
	for v := int32(1); int(v) < len(paths); v++ {
		above, shortest := paths[r.index.Nodes[v].Parent], r.index.Shortest(v)
		paths[v] = path{above.nodes + 1, above.lastKept}
		if above.nodes < r.dense || shortest-above.lastKept > 4*above.lastKept/r.dense {
			r.kept[v], paths[v].lastKept = true, shortest
		}
	}
	var err error
	r.size, err = wcnf.Measure(ctx, r.Emit, maxLiterals)
	return err
}

// Without returns the formula with some ends forbidden, which is no longer a relaxation of all parsings.
func (r *Relaxation) Without(forbidden bitset.Set) *Relaxation {
	narrower := *r
	narrower.forbidden = forbidden
	for range forbidden.All {
		narrower.size.Hard++
		narrower.size.Literals++
	}
	return &narrower
}

// Unserved lists the nodes whose clauses the ends violate.
func (r *Relaxation) Unserved(ends []int32) []int32 { return r.index.Unserved(ends) }

// Whole reports whether nothing is left out.
func (r *Relaxation) Whole() bool { return !slices.Contains(r.kept[1:], false) }

// Size counts what Emit writes.
func (r *Relaxation) Size() wcnf.Size { return r.size }

// Emit writes the clauses.
func (r *Relaxation) Emit(sink wcnf.Sink) error {
	_, err := r.EmitLazily(sink)
	return err
}

// EmitLazily is Emit for a solver that takes clauses between searches. The returned function
// writes the source clauses that a model violates, and reports whether there were any.
func (r *Relaxation) EmitLazily(sink wcnf.Sink) (refine func(model []bool) bool, err error) {
	encoder := NewEncoder(r.index, sink)
	for e := range r.forbidden.All {
		sink.Hard([]wcnf.Lit{-end(e)})
	}
	refine = func(model []bool) bool {
		unserved := r.Unserved(Ends(model, r.index.N))
		slices.Sort(unserved)
		for _, v := range slices.Compact(unserved) {
			encoder.CopiesHaveSource(v)
		}
		return len(unserved) > 0
	}
	return refine, encoder.Emit(func(v int32) bool { return r.kept[v] })
}
