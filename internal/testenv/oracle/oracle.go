// Package oracle is exhaustive search written from the definitions, for tests to compare with.
// A parsing is the list of its ends, and explicit is 1 for Kreft and Navarro's variant.
package oracle

import (
	"slices"
	"strings"

	"pgregory.net/rapid"
)

func allowed(text string, explicit int, ends []int32, start, end int) bool {
	return end-start == 1 || slices.ContainsFunc(ends, func(earlier int32) bool {
		return strings.HasSuffix(text[:earlier], text[start:end-explicit])
	})
}

func walk(text string, explicit int, ends []int32, start int, promising func([]int32) bool, found func([]int32)) {
	if start == len(text) {
		found(slices.Clone(ends))
		return
	}
	for end := len(text); end > start && promising(ends); end-- {
		if allowed(text, explicit, ends, start, end) {
			walk(text, explicit, append(ends, int32(end)), end, promising, found)
		}
	}
}

// Parsings lists every parsing. The first is the greedy one.
func Parsings(text string, explicit int) (all [][]int32) {
	walk(text, explicit, []int32{}, 0, func([]int32) bool { return true }, func(ends []int32) {
		all = append(all, ends)
	})
	return all
}

// Greedy is the parsing that always takes the longest phrase.
func Greedy(text string, explicit int) (greedy []int32) {
	walk(text, explicit, []int32{}, 0, func([]int32) bool { return greedy == nil },
		func(ends []int32) { greedy = ends })
	return greedy
}

// Optimum is the size of a smallest parsing.
func Optimum(text string, explicit int) int {
	best := len(text)
	walk(text, explicit, nil, 0, func(ends []int32) bool {
		return len(ends)+1 < best
	}, func(ends []int32) { best = len(ends) })
	return best
}

// LZ77 is the size of the left-to-right LZ77 parsing.
func LZ77(text string, overlap bool) (size int) {
	for start := 0; start < len(text); size++ {
		end := start + 1
		for ; end < len(text); end++ {
			window := text[:start]
			if overlap {
				window = text[:end]
			}
			if !strings.Contains(window, text[start:end+1]) {
				break
			}
		}
		start = end
	}
	return size
}

// Texts draws texts of at most so many letters, with runs and repeats among them.
func Texts(longest int) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		length := longest - rapid.IntRange(0, longest).Draw(t, "shorter")
		letters := rapid.SampledFrom([]string{"ab", "ab", "abc", "aaab", "abcd"}).Draw(t, "letters")
		var text []byte
		for len(text) < length {
			if len(text) > 0 && rapid.IntRange(0, 5).Draw(t, "move") == 5 {
				from := rapid.IntRange(0, len(text)-1).Draw(t, "from")
				for k := range rapid.IntRange(1, longest/2+1).Draw(t, "copied") {
					text = append(text, text[from+k])
				}
			} else {
				text = append(text,
					letters[rapid.Uint64().Draw(t, "letter")*0x9e3779b97f4a7c15>>40%uint64(len(letters))])
			}
		}
		return string(text[:length])
	})
}

// Repetitive draws periodic texts with a few flaws, version histories, and what Texts draws.
func Repetitive(longest int) *rapid.Generator[string] {
	letter := rapid.SampledFrom([]byte("aabbc"))
	return rapid.OneOf(Texts(longest), rapid.Custom(func(t *rapid.T) string {
		length := longest - rapid.IntRange(0, longest/2).Draw(t, "shorter")
		version := rapid.SliceOfN(letter, 1, max(1, longest/3)).Draw(t, "first version")
		rarity := rapid.IntRange(0, 6).Draw(t, "rarity of edits")
		var text []byte
		for len(text) < length {
			text = append(text, version...)
			if rapid.IntRange(0, rarity).Draw(t, "edit") == rarity {
				at := rapid.IntRange(0, len(version)-1).Draw(t, "place")
				version = slices.Replace(version, at, at+rapid.IntRange(0, 1).Draw(t, "removed"),
					letter.Draw(t, "letter"))
			}
		}
		return string(text[:length])
	}))
}
