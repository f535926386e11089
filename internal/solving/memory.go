package solving

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
)

const (
	// The board holds the best parsing, and another while it verifies that.
	boardBytesPerPhrase = 100
	// With less memory than this, no method can do anything.
	leastSearchBytesPerPhrase = 1200
	// The methods' sets of positions, and the garbage of those, take this part of the index's size however few the
	// phrases are.
	leastSearchPart = 8
)

// AllowIndex returns what refuses an index of the text that does not fit in the limit, and otherwise clears away the
// garbage that is in its way.
func (p Plan) AllowIndex(text index.Text) func(bytes int64) error {
	limit := p.Memory
	return func(bytes int64) error {
		if need := baseMemory(text, bytes); limit.Bytes > 0 && need > limit.Bytes {
			return fmt.Errorf("%w for the memory limit of %s: with its index it needs about %s or more; "+
				"raise the limit, or take a prefix",
				index.ErrTooLong, memory.Spell(limit.Bytes), memory.Spell(need))
		}
		limit.MakeRoom(bytes)
		return nil
	}
}

// SolverMemory returns the limit for each installed solver, when the given number of them run at once.
func (p Plan) SolverMemory(running int) int64 {
	return p.ownPart(cmp.Or(p.Memory.Bytes, memory.ForPrograms(running)))
}

// baseMemory returns what a process needs for a text and an index of so many bytes.
func baseMemory(text index.Text, indexBytes int64) int64 {
	return memory.Process + int64(len(text.Slice(0, text.Len()))) + indexBytes
}

// heldMemory is what a process holds before it searches.
func (s *Search) heldMemory() int64 {
	return baseMemory(s.Board.Text, s.Board.Index.Bytes()) + s.boardMemory()
}

// spareMemory returns what the limit and the machine leave beside the text, its index and the board.
func (s *Search) spareMemory() int64 { return min(s.spareOfMachine(), s.spareOfLimit()) }

func (s *Search) boardMemory() int64 { return boardBytesPerPhrase * int64(s.Board.Greedy) }

func (s *Search) spareOfMachine() int64 { return s.ownPart(memory.Available()) - s.boardMemory() }

func (s *Search) spareOfLimit() int64 {
	if s.Memory.Bytes == 0 {
		return math.MaxInt64
	}
	return memory.Process + s.ownPart(s.Memory.Bytes-memory.Process) - s.heldMemory()
}

// LeastMemory is what any search needs beside the text, its index and the board.
func (s *Search) LeastMemory() int64 { return leastSearchBytesPerPhrase * int64(s.Board.Greedy) }

// MemoryToSearch returns the spare memory, or says why that is too little.
func (s *Search) MemoryToSearch() (int64, error) {
	spare := s.spareOfMachine()
	if spare < s.LeastMemory() {
		return 0, fmt.Errorf("the search needs about %s of memory, and only %s is available; take a prefix",
			memory.Spell(s.LeastMemory()), memory.Spell(max(0, spare)))
	}
	underLimit := s.spareOfLimit()
	if need := max(s.LeastMemory(), s.Board.Index.Bytes()/leastSearchPart); underLimit < need {
		return 0, fmt.Errorf("stopped at the memory limit: a search of this text needs at least %s",
			memory.Spell(s.heldMemory()+need))
	}
	return min(spare, underLimit), nil
}
