package solving

import (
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

// Limit sets the plan's memory for a text. Unless the company is nil, the memory and the cores are shared with it.
func (p *Plan) Limit(bytes int64, text index.Text, company *Company) {
	if company == nil {
		p.Memory = memory.NewLimit(bytes, int64(len(text.Slice(0, text.Len()))))
		return
	}
	p.Company = company
	p.MostJobs = p.Jobs
	p.Jobs = min(p.Jobs, company.Cores())
	p.Memory = memory.Limit{Bytes: bytes}
}

// ownPart returns this search's part of some memory that all searches share.
func (p Plan) ownPart(bytes int64) int64 {
	if p.Company == nil {
		return bytes
	}
	return int64(p.Company.MemoryPart * float64(bytes))
}

// AmpleMemory estimates how much memory the search of a text of so many bytes should have, before its phrases are
// known.
func AmpleMemory(bytes int64) int64 {
	const symbolsPerPhrase = 4 // This holds for prose; most texts have fewer phrases.
	return bytes * (1 + index.BytesPerSymbol + 2*leastSearchBytesPerPhrase/symbolsPerPhrase)
}

// ExtendEarlier repairs and completes the parsing of a similar text. It tries again without each of the last few ends.
func (s *Search) ExtendEarlier() {
	const retaken = 4
	if s.Company == nil {
		return
	}
	x := s.Board.Index
	earlier := slices.DeleteFunc(slices.Clone(s.Company.Earlier), func(e int32) bool { return e > x.N })
	for kept := len(earlier); kept > max(0, len(earlier)-retaken) && !s.Settled(); kept-- {
		s.Board.Offer(growing.Repair(x, append(slices.Clone(earlier[:kept]), x.N)), board.ByResuming)
	}
}
