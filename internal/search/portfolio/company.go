package portfolio

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/board"
)

// Company describes the place of one search among several that run in one process.
type Company struct {
	// Cores tells how many cores the search may use now. The number rises as other searches end.
	Cores func() int
	// MemoryPart is the search's part, up to 1, of the memory limit or of the machine's memory.
	MemoryPart float64
	// Earlier has the ends of a good parsing of a similar text, such as a prefix, or is nil.
	Earlier []int32
}

type companyKey struct{}

// InCompany returns a context that makes a search keep to its place.
func InCompany(ctx context.Context, c Company) context.Context {
	return context.WithValue(ctx, companyKey{}, c)
}

// Limit sets the plan's memory for a text. If the context has a Company, the memory and the cores are shared with it.
func (p *Plan) Limit(ctx context.Context, bytes int64, text index.Text) {
	company, isShared := ctx.Value(companyKey{}).(Company)
	if !isShared {
		p.Memory = memory.NewLimit(bytes, int64(len(text.Slice(0, text.Len()))))
		return
	}
	p.company = &company
	p.mostJobs = p.Jobs
	p.Jobs = min(p.Jobs, company.Cores())
	p.Memory = memory.Limit{Bytes: bytes}
}

// ownPart returns this search's part of some memory that all searches share.
func (p Plan) ownPart(bytes int64) int64 {
	if p.company == nil {
		return bytes
	}
	return int64(p.company.MemoryPart * float64(bytes))
}

// AmpleMemory estimates how much memory the search of a text of so many bytes should have, before its phrases are
// known.
func AmpleMemory(bytes int64) int64 {
	const symbolsPerPhrase = 4 // This holds for prose; most texts have fewer phrases.
	return bytes * (1 + index.BytesPerSymbol + 2*leastSearchBytesPerPhrase/symbolsPerPhrase)
}

// extendEarlier repairs and completes the parsing of a similar text. It tries again without each of the last few ends.
func (s *Search) extendEarlier() {
	const retaken = 4
	if s.company == nil {
		return
	}
	x := s.board.Index
	earlier := s.company.Earlier
	for kept := len(earlier); kept > max(0, len(earlier)-retaken) && !s.settled(); kept-- {
		s.board.Offer(growing.Repair(x, append(slices.Clone(earlier[:kept]), x.N)), board.ByResuming)
	}
}
