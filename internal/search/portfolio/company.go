package portfolio

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
)

// Company is what one of many searches in a process shares with the others.
type Company struct {
	// Cores is how many of the plan's it may use now. That rises when the others end.
	Cores func() int
	// MemoryPart, up to 1, is its part of the limit, or of the machine's memory.
	MemoryPart float64
	// Earlier has the ends of a good parsing of a prefix of its text, or is nil.
	Earlier []int32
}

type companyKey struct{}

// InCompany returns a context for such a search.
func InCompany(ctx context.Context, c Company) context.Context {
	return context.WithValue(ctx, companyKey{}, c)
}

// Limit sets the plan's memory for a text. In company, the limit is for all searches together, and so are the cores.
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

// ownPart is that of an amount of memory which all searches share.
func (p Plan) ownPart(bytes int64) int64 {
	if p.company == nil {
		return bytes
	}
	return int64(p.company.MemoryPart * float64(bytes))
}

// AmpleMemory is about what a search of a text should have, before anything is known of its phrases.
func AmpleMemory(text index.Text) int64 {
	const symbolsPerPhrase = 4 // in prose; most texts have fewer phrases
	return baseMemory(text) - memory.Process + 2*leastSearchBytesPerPhrase*int64(text.Len())/symbolsPerPhrase
}

// extendEarlier completes the parsing of a prefix, from each of its last few ends.
func (s *Search) extendEarlier() {
	const retaken = 4
	if s.company == nil {
		return
	}
	x := s.board.Index
	earlier := s.company.Earlier
	for kept := len(earlier); kept > max(0, len(earlier)-retaken) && !s.settled(); kept-- {
		s.board.Offer(x.Repair(append(slices.Clone(earlier[:kept]), x.N)), board.ByResuming)
	}
}
