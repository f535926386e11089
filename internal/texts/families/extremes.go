package families

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// This file has the texts of docs/open-problems.md, which proves what is said of them here.

// largestP is the most for which the 4p + 1 letters are bytes.
const largestP = 63

// pair numbers two letters, each below p.
type pair struct{ u, v int }

// ratioThree is the text whose z_e/z_end tends to 3. Its letters are the bytes from ! on, so they are printable for p
// up to 23.
func ratioThree(p int) ([]byte, error) {
	if p < 2 || p > largestP {
		return nil, fmt.Errorf("p must be from 2 to %d", largestP)
	}
	kind := func(place int) func(int) byte { return func(i int) byte { return byte('!' + place*p + i) } }
	a := kind(0)
	b := kind(1)
	c := kind(2)
	d := kind(3)
	z := kind(4)(0)
	piece := func(at pair, repeats int) []byte {
		return append(bytes.Repeat([]byte{a(at.u), b(at.v)}, repeats), c(at.u), d(at.v))
	}
	var endings, triples, bridges, longest, pieces []byte
	for u := range p {
		endings = append(endings, d(u), z)
		for v := range p {
			triples = append(triples, c(u), d(v), z)
			bridges = append(bridges, d(u), a(v))
			longest = append(append(longest, piece(pair{u, v}, p+1)...), z)
		}
	}
	visits := map[pair]int{}
	for _, at := range eulerTour(p) {
		visits[at]++
		pieces = append(pieces, piece(at, 1+visits[at])...)
	}
	return slices.Concat(endings, triples, bridges, []byte{z}, longest, pieces), nil
}

// eulerTour takes each arc once, where (u, v) has one to (w, u + w mod p) for each w. It lists the pairs that it
// leaves, and finds them as Hierholzer does.
func eulerTour(p int) (tour []pair) {
	taken := map[pair]int{}
	for path := []pair{{}}; len(path) > 0; {
		at := path[len(path)-1]
		if w := taken[at]; w < p {
			taken[at]++
			path = append(path, pair{w, (at.u + w) % p})
		} else {
			tour = append(tour, at)
			path = path[:len(path)-1]
		}
	}
	slices.Reverse(tour)
	return tour[:len(tour)-1]
}

// slicesOfWord is a prefix of the Thue–Morse word, and then substrings of it that have at least half its length.
func slicesOfWord(p Parameters) ([]byte, error) {
	if p.Size < 2 || p.Copies < 1 || p.Copies >= parsing.MaxBytes/p.Size {
		return nil, fmt.Errorf("slices need a length of at least 2 and at least 1 copy, and the word and its copies "+
			"may have up to %d bytes", parsing.MaxBytes)
	}
	text, err := Morphisms["thue-morse"].Prefix(p.Size)
	source := rand.NewPCG(p.Seed, 0)
	for range p.Copies {
		length := p.Size - 1 - below(source, p.Size/2)
		from := below(source, p.Size-length+1)
		text = append(text, text[from:from+length]...)
	}
	return text, err
}

// InBinary codes a text in two letters. Under the variant End, that adds the same number to the size of its optimum
// whatever the text, given how many different symbols it has.
func InBinary(text *parsing.Text) (coded []byte, added int, err error) {
	if text.Len() == 0 {
		return nil, 0, errors.New("the text to code is empty")
	}
	longest := 3 * (1 + int(slices.Max(text.Ranks())))
	doublings := bits.Len(uint(longest - 1))
	length := 1<<doublings + 1 + int64(longest)*int64(longest+3)/2
	for _, rank := range text.Ranks() {
		length += 6*int64(rank) + 5
	}
	if length > parsing.MaxBytes {
		return nil, 0, fmt.Errorf("the coded text would have %d bytes, and the limit is %d", length, parsing.MaxBytes)
	}
	longestRun := append(bytes.Repeat([]byte("a"), 1<<doublings), 'b')
	run := func(length int) []byte { return longestRun[len(longestRun)-1-length:] }
	coded = append(make([]byte, 0, length), longestRun...)
	for length := 1; length <= longest; length++ {
		coded = append(coded, run(length)...)
	}
	for _, rank := range text.Ranks() {
		coded = append(coded, run(3*int(rank)+1)...)
		coded = append(coded, run(3*int(rank)+2)...)
	}
	return coded, doublings + 1 + longest, nil
}

// huntedTexts are records of `lzend hunt z_end/z_no`, one a line and by rising length. They are stored, so that a suite
// stays the same when the hunt is tuned.
//
//go:embed hunted.txt
var huntedTexts string

// hunted is the longest of those up to a length.
func hunted(length int) (text []byte, err error) {
	texts := strings.Fields(huntedTexts)
	for _, stored := range texts {
		if len(stored) <= length {
			text = []byte(stored)
		}
	}
	if text == nil {
		return nil, fmt.Errorf("the shortest hunted text has %d symbols", len(texts[0]))
	}
	return text, nil
}
