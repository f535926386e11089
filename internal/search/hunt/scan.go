package hunt

// This file finds a copy by reading the text before it, as Knuth, Morris and Pratt do. That takes time for each symbol,
// but serves copies that may stop anywhere, and runs.

// scanner knows how much of a pattern the symbols that it has read end with.
type scanner struct {
	pattern []byte
	borders []int32 // by length: that of the longest proper border. They are worked out as they are needed.
	matched int32
	symbols int64 // It has read this many since that was last asked.
}

func (s *scanner) reset(pattern []byte) {
	s.pattern = pattern
	s.borders = append(s.borders[:0], 0, 0)
	s.matched = 0
}

func (s *scanner) after(matched int32, symbol byte) int32 {
	for matched > 0 && (int(matched) == len(s.pattern) || s.pattern[matched] != symbol) {
		matched = s.borders[matched]
	}
	if int(matched) < len(s.pattern) && s.pattern[matched] == symbol {
		matched++
	}
	return matched
}

func (s *scanner) read(symbol byte) {
	s.symbols++
	s.matched = s.after(s.matched, symbol)
	if known := len(s.borders) - 1; int(s.matched) > known {
		s.borders = append(s.borders, s.after(s.borders[known], s.pattern[known]))
	}
}

// longestAnywhere returns the longest prefix of the pattern that occurs in a text and starts before a position.
func (s *scanner) longestAnywhere(text, pattern []byte, before int32) (longest span) {
	s.reset(pattern)
	for i, symbol := range text {
		s.read(symbol)
		found := span{int32(i+1) - s.matched, int32(i + 1)}
		if found.from >= before {
			break
		}
		if s.matched > longest.to-longest.from {
			longest = found
		}
	}
	return longest
}

// longestAtEnds returns the longest prefix of the pattern that occurs at the end of a phrase, and that phrase's number.
func (s *scanner) longestAtEnds(text, pattern []byte, nodes []node) (length, source int32) {
	s.reset(pattern)
	for number := 1; number < len(nodes); number++ {
		for _, symbol := range text[nodes[number-1].end:nodes[number].end] {
			s.read(symbol)
		}
		if s.matched > length {
			length = s.matched
			source = int32(number)
		}
	}
	return length, source
}
