package compact

import (
	"math/bits"

	"github.com/lzend/lzend/wcnf"
)

// smallestBlock is the logarithm of the shortest block of positions that gets a variable.
const smallestBlock = 2

// abbreviate returns a new variable that implies the disjunction. The converse is not needed,
// since such variables occur only positively elsewhere.
func (c *Encoder) abbreviate(disjunction []wcnf.Lit) wcnf.Lit {
	c.variables++
	c.sink.Hard(append(disjunction, -c.variables))
	return c.variables
}

// appendSomeEnd appends literals for "a phrase ends in from..to-1", covering a long range with
// aligned blocks.
func (c *Encoder) appendSomeEnd(clause []wcnf.Lit, from, to int32) []wcnf.Lit {
	long := to-from > shareAbove
	for from < to {
		level := min(bits.TrailingZeros32(uint32(from)), bits.Len32(uint32(to-from))-1)
		if long && level >= smallestBlock {
			clause = append(clause, c.block(level, from))
			from += 1 << level
		} else {
			clause = append(clause, end(from))
			from++
		}
	}
	return clause
}

// block is the variable for "a phrase ends among the 2^level positions that start at from".
func (c *Encoder) block(level int, from int32) wcnf.Lit {
	if c.blocks[level] == nil {
		c.blocks[level] = make([]wcnf.Lit, c.N>>level+1)
	}
	known := &c.blocks[level][from>>level]
	if *known == 0 {
		parts := make([]wcnf.Lit, 0, 1<<smallestBlock+1)
		if level == smallestBlock {
			parts = c.appendSomeEnd(parts, from, from+1<<level)
		} else {
			parts = append(parts, c.block(level-1, from), c.block(level-1, from+1<<(level-1)))
		}
		*known = c.abbreviate(parts)
	}
	return *known
}
