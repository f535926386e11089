package check

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Splitting data into blocks, and listing the distinct pieces; blocks.go says what those are. A string is a trigger if
// its hash is low. How long and how low is only a matter of speed.

const (
	multiplier = 0xd1342543de82ef95
	// Shorter data is a single block.
	shortestSplit = 1 << 20
	sampleSize    = 1 << 12
)

// triggers are the strings of some length whose hashes are at most so high.
type triggers struct {
	length  int
	highest uint64
}

func hash(data []byte) (sum uint64) {
	for _, c := range data {
		sum = (sum + uint64(c) + 1) * multiplier
	}
	return sum
}

// chooseTriggers takes the least length at which a sample of the data has many distinct strings.
func chooseTriggers(data []byte) (chosen triggers, found bool) {
	random := rand.New(rand.NewPCG(1, 1))
	hashes := make([]uint64, sampleSize)
	for length := 8; length <= sampleSize && len(data) >= shortestSplit; length *= 2 {
		for i := range hashes {
			hashes[i] = hash(data[random.IntN(len(data)-length):][:length])
		}
		slices.Sort(hashes)
		meanBlock := max(length/2, int(math.Cbrt(float64(len(data))))/8)
		chosen = triggers{length, hashes[sampleSize/meanBlock]}
		if len(slices.Compact(hashes)) >= sampleSize/4 {
			return chosen, true
		}
	}
	return chosen, false
}

type split struct {
	data       []byte
	trigger    int
	boundaries []int   // from 0 to the data's length
	numbers    []int32 // by block: its name
	pieces     []piece
	size       int // of all pieces
}

// piece is a block, and the one before it with its trigger.
type piece struct {
	from       int   // It starts there in the dictionary.
	lead, size int   // These are the bytes before its second block, and all.
	uses       []int // It starts at these offsets of the data, which rise.
}

func singleBlock(data []byte) split {
	return split{
		data: data, trigger: 1, boundaries: []int{0, len(data)}, numbers: []int32{0},
		pieces: []piece{{size: len(data), uses: []int{0}}}, size: len(data),
	}
}

// splitAt returns a single block as soon as the pieces and the blocks would take more than the most bytes.
func splitAt(data []byte, t triggers, most int) split {
	const bytesPerBlock = 8
	s := &splitter{
		split: split{data: data, trigger: t.length, boundaries: []int{0}},
		names: map[string]int32{}, pairs: map[[2]int32]int{},
	}
	leaving := uint64(multiplier)
	for range t.length {
		leaving *= multiplier
	}
	sum := hash(data[:min(t.length, len(data))])
	for end := t.length; end < len(data); end++ {
		if sum <= t.highest {
			if s.addBlock(end); s.size+bytesPerBlock*len(s.numbers) > most {
				return singleBlock(data)
			}
		}
		sum = sum*multiplier + ((uint64(data[end])+1)*multiplier - (uint64(data[end-t.length])+1)*leaving)
	}
	if s.addBlock(len(data)); s.size > most {
		return singleBlock(data)
	}
	return s.split
}

type splitter struct {
	split
	names map[string]int32 // They count from 1. The first block has no trigger, and is the only one named 0.
	pairs map[[2]int32]int // By the names of its blocks, these tell each piece.
}

func (s *splitter) addBlock(end int) {
	k := len(s.numbers)
	pair := [2]int32{-1, 0}
	if k > 0 {
		word := s.data[s.boundaries[k]-s.trigger : end]
		if pair = [2]int32{s.numbers[k-1], s.names[string(word)]}; pair[1] == 0 {
			pair[1] = int32(len(s.names) + 1)
			s.names[string(word)] = pair[1]
		}
	}
	start := max(0, s.boundaries[max(0, k-1)]-s.trigger)
	number, isKnown := s.pairs[pair]
	if !isKnown {
		number = len(s.pieces)
		s.pairs[pair] = number
		s.pieces = append(s.pieces, piece{from: s.size, lead: s.boundaries[k] - start, size: end - start})
		s.size += end - start
	}
	s.pieces[number].uses = append(s.pieces[number].uses, start)
	s.numbers = append(s.numbers, pair[1])
	s.boundaries = append(s.boundaries, end)
}

// spellPieces writes the dictionary.
func (s *split) spellPieces() []byte {
	if len(s.pieces) == 1 {
		return s.data
	}
	dictionary := make([]byte, 0, s.size)
	for _, p := range s.pieces {
		dictionary = append(dictionary, s.data[p.uses[0]:][:p.size]...)
	}
	return dictionary
}
