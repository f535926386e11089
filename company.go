package lzend

import (
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/solving"
)

// Company is the place of one search among several that run in one process, as the texts of a table do.
type Company struct {
	// Cores tells how many of Options.Jobs the search may use now. The number may rise as other searches end.
	Cores func() int
	// MemoryPart is the search's part, above 0 and up to 1, of Options.Memory or of the machine's memory.
	MemoryPart float64
	// Earlier may have the positions at which the phrases of a good parsing of a similar text end, such as of a prefix.
	// The search repairs that parsing, and starts from it.
	Earlier []int32
}

func (c *Company) check() error {
	switch {
	case c == nil:
		return nil
	case c.Cores == nil:
		return errors.New("the company has no function for its cores")
	case c.MemoryPart > 0 && c.MemoryPart <= 1:
		return nil
	}
	return fmt.Errorf("the company's part of the memory is %v, but must be above 0 and at most 1", c.MemoryPart)
}

func (c *Company) place() *solving.Company {
	if c == nil {
		return nil
	}
	cores := func() int { return max(1, c.Cores()) }
	return &solving.Company{Cores: cores, MemoryPart: c.MemoryPart, Earlier: c.Earlier}
}

// Stats adds up the time and the gains of each method, over all searches that are given it. The zero value is empty.
type Stats struct{ kept stats.Book }

// String returns a table for people. Its layout may change.
func (s *Stats) String() string {
	if s == nil {
		return ""
	}
	return s.kept.String()
}

func (s *Stats) book() *stats.Book {
	if s == nil {
		return nil
	}
	return &s.kept
}
