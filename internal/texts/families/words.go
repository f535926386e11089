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

	"github.com/lzend/lzend/internal/base/alphabet"
	"github.com/lzend/lzend/internal/base/memory"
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
	RatioThree  = "ratio-three"
	Slices      = "slices"
	Hunted      = "hunted"
	Binary      = "binary"
)

const largestK = 14 // w_15 is longer than parsing.MaxBytes

// Parameters choose a member of a family.
type Parameters struct {
	Size      int // the length; k for LowerBound; p for RatioThree; the number of vertices for VertexCover
	Alphabet  int
	Copies    int // of Slices
	Seed      uint64
	Morphism         // of Morphic
	Directive string // of Sturmian, such as 2,1,3
}

// Validate refuses what no family can do.
func (p Parameters) Validate() error {
	if p.Size < 0 || p.Size > parsing.MaxBytes {
		return fmt.Errorf("the length must be from 0 to %d", parsing.MaxBytes)
	}
	if p.Alphabet < 1 || p.Alphabet > len(alphabet.Letters) {
		return fmt.Errorf("the alphabet must have from 1 to %d letters", len(alphabet.Letters))
	}
	return nil
}

// Names lists the families of one text each. Generate makes all but Versions and Binary, which take a text.
func Names() []string {
	return append(slices.Sorted(maps.Keys(Morphisms)), Morphic, Sturmian, Random, LowerBound, VertexCover, Versions,
		RatioThree, Slices, Hunted, Binary)
}

// Generate makes a text. That of VertexCover is in tokens, and is of a seeded cubic graph.
func Generate(family string, p Parameters) ([]byte, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := memory.Check(int64(p.Size)); err != nil {
		return nil, fmt.Errorf("the text %w", err)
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
	case family == RatioThree:
		return ratioThree(p.Size)
	case family == Slices:
		return slicesOfWord(p)
	case family == Hunted:
		return hunted(p.Size)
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
		word[i] = alphabet.Letters[below(source, p.Alphabet)]
	}
	return word
}

// lowerBound is w_k = a^(K+2) b^4 (a b^3) (a^2 b^3) … (a^K b^3), where K = 2^(k+1) - 2.
func lowerBound(p Parameters) ([]byte, error) {
	if p.Size < 1 || p.Size > largestK {
		return nil, fmt.Errorf("k must be from 1 to %d", largestK)
	}
	run := bytes.Repeat([]byte("a"), 2<<p.Size)
	length := len(run) * (len(run) + 5) / 2
	if err := memory.Check(int64(length)); err != nil {
		return nil, fmt.Errorf("the text %w", err)
	}
	word := append(append(make([]byte, 0, length), run...), "bbbb"...)
	for i := 1; i <= len(run)-2; i++ {
		word = append(append(word, run[:i]...), "bbb"...)
	}
	return word, nil
}

// WriteAll writes every word of the length up to renaming, one a line.
func WriteAll(w io.Writer, p Parameters) error {
	out := bufio.NewWriter(w)
	for word := range alphabet.Words(p.Size, p.Alphabet) {
		if _, err := out.Write(append(append(out.AvailableBuffer(), word...), '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}
