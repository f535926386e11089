// Package families generates the texts that the paper and its field study.
package families

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// The families that callers treat specially.
const (
	Random      = "random"
	LowerBound  = "lower-bound"
	VertexCover = "vertex-cover"
	All         = "all"
	Versions    = "versions"
	Morphic     = "morphic"
	Sturmian    = "sturmian"
)

const (
	letters  = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	largestK = 13 // w_14 is longer than parsing.MaxBytes
)

// Parameters choose a member of a family.
type Parameters struct {
	Size      int // the length; k for LowerBound; the number of vertices for VertexCover
	Alphabet  int
	Seed      uint64
	Morphism         // of Morphic
	Directive string // of Sturmian, such as 2,1,3
}

// Validate refuses what no family can do.
func (p Parameters) Validate() error {
	if p.Size < 0 || p.Size > parsing.MaxBytes {
		return fmt.Errorf("the length must be from 0 to %d", parsing.MaxBytes)
	}
	if p.Alphabet < 1 || p.Alphabet > len(letters) {
		return fmt.Errorf("the alphabet must have from 1 to %d letters", len(letters))
	}
	return nil
}

// Names lists the families of one text each. Generate makes all but Versions; see History.
func Names() []string {
	return append(slices.Sorted(maps.Keys(Morphisms)), Morphic, Sturmian, Random, LowerBound, VertexCover, Versions)
}

// Generate makes a text. That of VertexCover is in tokens, and is of a seeded cubic graph.
func Generate(family string, p Parameters) ([]byte, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	switch morphism, known := Morphisms[family]; {
	case known:
		return morphism.Prefix(p.Size)
	case family == Morphic:
		return p.Prefix(p.Size)
	case family == Sturmian:
		return sturmian(p.Directive, p.Size)
	case family == Random:
		return random(p), nil
	case family == LowerBound:
		return lowerBound(p)
	case family == VertexCover:
		return reduceCubicGraph(p.Size, p.Seed)
	}
	return nil, fmt.Errorf("unknown family %q; use one of %s", family, strings.Join(Names(), ", "))
}

// below draws from PCG directly, whose stream, unlike that of rand's helpers, is fixed.
func below(source *rand.PCG, n int) int { return int(source.Uint64() % uint64(n)) }

func random(p Parameters) []byte {
	source := rand.NewPCG(p.Seed, 0)
	word := make([]byte, p.Size)
	for i := range word {
		word[i] = letters[below(source, p.Alphabet)]
	}
	return word
}

// lowerBound is w_k = a^(K+2) b^4 (a b^3) (a^2 b^3) … (a^K b^3), where K = 2^(k+1) - 2.
func lowerBound(p Parameters) ([]byte, error) {
	if p.Size < 1 || p.Size > largestK {
		return nil, fmt.Errorf("k must be from 1 to %d", largestK)
	}
	run := bytes.Repeat([]byte("a"), 2<<p.Size)
	word := slices.Concat(run, []byte("bbbb"))
	for i := 1; i <= len(run)-2; i++ {
		word = append(append(word, run[:i]...), "bbb"...)
	}
	return word, nil
}

// WriteAll writes, one a line and in alphabetical order, every word of the length over at most so
// many letters in which the letters first occur in their order.
func WriteAll(w io.Writer, p Parameters) error {
	out := bufio.NewWriter(w)
	word := append(bytes.Repeat([]byte{letters[0]}, p.Size), '\n')
	ranks := make([]uint8, p.Size)
	highest := make([]uint8, p.Size) // the largest rank up to each position
	for {
		if _, err := out.Write(word); err != nil {
			return err
		}
		i := p.Size - 1
		for i > 0 && (ranks[i] > highest[i-1] || int(ranks[i]) == p.Alphabet-1) {
			i--
		}
		if i <= 0 {
			return out.Flush()
		}
		for rank := ranks[i] + 1; i < p.Size; i, rank = i+1, 0 {
			ranks[i] = rank
			highest[i] = max(rank, highest[i-1])
			word[i] = letters[rank]
		}
	}
}
