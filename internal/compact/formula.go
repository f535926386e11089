package compact

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/wcnf"
)

// Formula is the formulation with the source clauses of only some nodes. Long runs make the
// tree deep and the whole formulation quadratic, so on a deep path it starts with nodes whose
// lengths grow geometrically. Its optimum is a lower bound, and a model that is a legal parsing
// is optimal. A Formula never changes; tightening makes a new one.
type Formula struct {
	index *suffixtree.Whole
	kept  []bool
	size  wcnf.Size
	dense int32
}

// New keeps the first dense nodes of every path, and below them one node each time the length
// has grown by the part 4/dense.
func New(ctx context.Context, of *index.Index, dense int32, maxLiterals int64) (*Formula, error) {
	if int64(of.N) > maxLiterals { // the soft clauses alone
		return nil, wcnf.ErrTooLarge
	}
	x, err := suffixtree.NewWhole(ctx, of)
	if err != nil {
		return nil, err
	}
	f := &Formula{index: x, kept: make([]bool, len(x.Nodes)), dense: dense}
	return f, f.complete(ctx, maxLiterals)
}

// Tighten also keeps the nodes that the model leaves unserved, and twice as many of the others:
// each round costs a fresh run of a solver, so there must be few.
func (f *Formula) Tighten(ctx context.Context, model []bool, maxLiterals int64) (*Formula, error) {
	tighter := &Formula{index: f.index, kept: slices.Clone(f.kept), dense: min(2*f.dense, f.index.N)}
	for _, v := range f.Unserved(Ends(model, f.index.N)) {
		tighter.kept[v] = true
	}
	return tighter, tighter.complete(ctx, maxLiterals)
}

func (f *Formula) complete(ctx context.Context, maxLiterals int64) error {
	type path struct{ nodes, lastKept int32 }
	paths := make([]path, len(f.kept))
	for v := int32(1); int(v) < len(paths); v++ {
		above := paths[f.index.Nodes[v].Parent]
		shortest := f.index.Shortest(v)
		paths[v] = path{above.nodes + 1, above.lastKept}
		if above.nodes < f.dense || shortest-above.lastKept > 4*above.lastKept/f.dense {
			f.kept[v] = true
			paths[v].lastKept = shortest
		}
	}
	var err error
	f.size, err = wcnf.Measure(ctx, f.Emit, maxLiterals)
	return err
}

// Unserved lists the nodes whose clauses the ends violate.
func (f *Formula) Unserved(ends []int32) []int32 { return f.index.Unserved(ends) }

// Whole reports whether nothing is left out.
func (f *Formula) Whole() bool { return !slices.Contains(f.kept[1:], false) }

// Size counts what Emit writes.
func (f *Formula) Size() wcnf.Size { return f.size }

// Emit writes the clauses.
func (f *Formula) Emit(sink wcnf.Sink) error {
	_, err := f.EmitLazily(sink)
	return err
}

// EmitLazily is Emit for a solver that takes clauses between searches. The returned function
// writes the source clauses that a model violates, and reports whether there were any.
func (f *Formula) EmitLazily(sink wcnf.Sink) (refine func(model []bool) bool, err error) {
	encoder := NewEncoder(f.index, sink)
	refine = func(model []bool) bool {
		unserved := f.Unserved(Ends(model, f.index.N))
		slices.Sort(unserved)
		for _, v := range slices.Compact(unserved) {
			encoder.CopiesHaveSource(v)
		}
		return len(unserved) > 0
	}
	return refine, encoder.Emit(func(v int32) bool { return f.kept[v] })
}
