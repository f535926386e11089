package portfolio

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/tune"
)

// Each kind of method is allotted a part of the memory. If that is little, it makes do with fewer constraints,
// positions or literals.

const (
	// The board holds the best parsing, and another while it verifies that.
	boardBytesPerPhrase = 100
	// With less memory than this, no method can do anything.
	leastSearchBytesPerPhrase = 1200
	bytesPerLiteral           = 40
	// The methods' sets of positions, and the garbage of those, take this part of the index's size however few the
	// phrases are.
	leastSearchPart = 8
)

// allotment holds the bytes for each kind of method.
type allotment struct{ bound, parser, solver, counts int64 }

// AllowIndex returns what refuses an index of the text that does not fit in the limit, and otherwise clears away the
// garbage that is in its way.
func (p Plan) AllowIndex(text index.Text) func(bytes int64) error {
	return func(bytes int64) error {
		if need := baseMemory(text, bytes); p.Memory.Bytes > 0 && need > p.Memory.Bytes {
			return fmt.Errorf("%w for the memory limit of %s: with its index it needs about %s or more; raise the limit, "+
				"or take a prefix",
				index.ErrTooLong, memory.Spell(p.Memory.Bytes), memory.Spell(need))
		}
		p.Memory.MakeRoom(bytes)
		return nil
	}
}

// solverMemory returns the limit for each installed solver, when the given number of them run at once.
func (p Plan) solverMemory(running int) int64 {
	return p.ownPart(cmp.Or(p.Memory.Bytes, memory.ForPrograms(running)))
}

// baseMemory returns what a process needs for a text and an index of so many bytes.
func baseMemory(text index.Text, indexBytes int64) int64 {
	return memory.Process + int64(len(text.Slice(0, text.Len()))) + indexBytes
}

// heldMemory is what a process holds before it searches.
func (s *Search) heldMemory() int64 {
	return baseMemory(s.board.Text, s.board.Index.Bytes()) + s.boardMemory()
}

// spareMemory returns what the limit and the machine leave beside the text, its index and the board.
func (s *Search) spareMemory() int64 { return min(s.spareOfMachine(), s.spareOfLimit()) }

func (s *Search) boardMemory() int64 { return boardBytesPerPhrase * int64(s.board.Greedy) }

func (s *Search) spareOfMachine() int64 { return s.ownPart(memory.Available()) - s.boardMemory() }

func (s *Search) spareOfLimit() int64 {
	if s.Memory.Bytes == 0 {
		return math.MaxInt64
	}
	return memory.Process + s.ownPart(s.Memory.Bytes-memory.Process) - s.heldMemory()
}

// allot divides a part of the memory that the limit and the machine leave. It keeps about a fifth back for garbage.
func (s *Search) allot(part float64) (allotment, error) {
	spare := s.spareOfMachine()
	least := leastSearchBytesPerPhrase * int64(s.board.Greedy)
	if spare < least {
		return allotment{}, fmt.Errorf("the search needs about %s of memory, and only %s is available; take a prefix",
			memory.Spell(least), memory.Spell(max(0, spare)))
	}
	underLimit := s.spareOfLimit()
	if need := max(least, s.board.Index.Bytes()/leastSearchPart); underLimit < need {
		return allotment{}, fmt.Errorf("stopped at the memory limit: a search of this text needs at least %s",
			memory.Spell(s.heldMemory()+need))
	}
	spare = min(spare, underLimit)
	if spare = int64(part * float64(spare)); spare < least {
		return allotment{}, errors.New("stopped at the memory limit, which even the smallest search has outgrown")
	}
	var allotted allotment
	length := int64(s.board.Index.N)
	if literals := length * leastLiteralsPerSymbol; literals <= min(mostLiterals, spare/4/bytesPerLiteral) {
		allotted.solver = spare / 4
	}
	if tune.Counts && s.board.Greedy <= tune.CountedPhrases {
		allotted.counts = spare / 4
	}
	allotted.bound = (spare - allotted.solver - allotted.counts) * 2 / 5
	allotted.parser = allotted.bound
	return allotted, nil
}
