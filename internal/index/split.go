package index

import (
	"bytes"
	"hash/maphash"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/base/parallel"
)

// Splitting the text into blocks. This is prefix-free parsing, after Boucher, Gagie, Kuhnle and Manzini. A string of
// the trigger's length is a trigger if its hash is in an interval, and a sample of the text chooses both. No choice can
// make an answer wrong.

const (
	// The sample has one in so many of the text's strings, up to a limit.
	sampledPart = 128
	mostSampled = 1 << 13
	// Triggers are as short as they can be while one in distinctPart of the sampled strings is distinct. A morphic
	// word has so few strings of one length that it needs triggers of hundreds of symbols.
	distinctPart    = 8
	shortestTrigger = 8
	// A block has about the cube root of the text's length, divided by this.
	blockDivisor = 5
	// The words may be this part of the text, and there may be a block for so many symbols. Beyond that a single block
	// takes hardly more memory, and answers sooner.
	dictionaryPart = 4
	leastMeanBlock = 16

	// A task scans so many symbols, which are still in the cache when its words are compared.
	symbolsPerTask = 1 << 19
	tasksAtOnce    = 2 // for each worker

	hashBase = 0x9e3779b97f4a7c15
)

// Splitting says which strings are triggers.
type Splitting struct {
	Trigger     int32
	Least, Span uint64 // of their hashes
}

func hashOf[T symbol](symbols []T) (hash uint64) {
	for _, c := range symbols {
		hash = (hash + uint64(c)) * hashBase
	}
	return hash
}

// chooseSplitting returns nil if the text has too few distinct strings of any useful length.
func chooseSplitting[T symbol](text []T) *Splitting {
	hashes := make([]uint64, min(mostSampled, len(text)/sampledPart))
	random := rand.New(rand.NewPCG(0, 0))
	ends := make([]int, len(hashes))
	for i := range ends {
		ends[i] = len(hashes) + random.IntN(len(text)-len(hashes))
	}
	seed := maphash.MakeSeed()
	distinct := map[uint64]uint64{}
	for trigger := shortestTrigger; trigger <= len(hashes); trigger *= 2 {
		clear(distinct)
		for i, e := range ends {
			hashes[i] = maphash.Bytes(seed, bytesOf(text[e-trigger:e]))
			distinct[hashes[i]] = uint64(e)
		}
		if distinctPart*len(distinct) < len(hashes) {
			continue
		}
		for quick, e := range distinct { // The hash that rolls is far slower, so each string gets it once.
			distinct[quick] = hashOf(text[int(e)-trigger : e])
		}
		for i, quick := range hashes {
			hashes[i] = distinct[quick]
		}
		// Longer blocks are fewer, but each edit then makes more heads. And each word holds a trigger anyway.
		meanBlock := max(int(math.Cbrt(float64(len(text)))/blockDivisor), trigger/2)
		return splittingOf(hashes, int32(trigger), max(1, len(hashes)/meanBlock))
	}
	return nil
}

// splittingOf makes triggers of about so many of the sampled strings, and passes over those that alone are more.
func splittingOf(hashes []uint64, trigger int32, wanted int) *Splitting {
	slices.Sort(hashes)
	for from := 0; from+wanted < len(hashes); {
		to, _ := slices.BinarySearch(hashes, hashes[from+wanted])
		if 2*(to-from) > wanted {
			return &Splitting{trigger, hashes[from], hashes[to] - hashes[from]}
		}
		from, _ = slices.BinarySearch(hashes, min(hashes[to], math.MaxUint64-1)+1)
	}
	return nil
}

// split is a text as a sequence of words.
type split struct {
	trigger    int32
	boundaries []int32 // Block k has the positions after boundaries[k], up to boundaries[k+1].
	wordOf     []int32 // by block
	words      []word  // in the order of their first blocks
	size       int64   // of all words
}

type word struct {
	from, to int32 // of its first block, with the trigger before that
	uses     int32
}

// splitter makes a split.
type splitter[T symbol] struct {
	Splitting
	split
	text  []T
	seed  maphash.Seed
	known map[uint64]int32 // The words are filed under their hashes.
}

// found is a boundary, and the hash of the word before it. That is 0 for the first boundary that a task finds.
type found struct {
	boundary int32
	hash     uint64
}

// splitText tells goOn of the split so far and of how much of the text that covers, and gives up if that says so.
func splitText[T symbol](text []T, how Splitting, workers int, goOn func(*split, int32) bool) *split {
	s := &splitter[T]{Splitting: how, text: text, seed: maphash.MakeSeed(), known: map[uint64]int32{}}
	s.split = split{trigger: how.Trigger, boundaries: []int32{0}}
	tasks := make([][]found, tasksAtOnce*max(1, workers))
	for done := int(how.Trigger); done < len(text); done += len(tasks) * symbolsPerTask {
		parallel.Each(len(tasks), workers, func(_, i int) {
			from := done + i*symbolsPerTask
			tasks[i] = s.scan(tasks[i][:0], from, min(from+symbolsPerTask, len(text)))
		})
		for _, task := range tasks {
			for _, f := range task {
				s.addBlock(f)
			}
		}
		if !goOn(&s.split, int32(min(done+len(tasks)*symbolsPerTask, len(text)))) {
			return nil
		}
	}
	s.addBlock(found{boundary: int32(len(text))})
	return new(s.split)
}

// scan appends the boundaries from..to-1.
func (s *splitter[T]) scan(list []found, from, to int) []found {
	if from >= to {
		return list
	}
	trigger := int(s.Trigger)
	leaving := uint64(hashBase) // This is the factor of a symbol that has just left the string.
	for range trigger {
		leaving *= hashBase
	}
	least, span := s.Least, s.Span
	hash := hashOf(s.text[from-trigger : from])
	left := s.text[from-trigger : to-trigger]
	for i, c := range s.text[from:to][:len(left)] {
		if hash-least < span {
			list = append(list, found{boundary: int32(from + i)})
		}
		hash = hash*hashBase + (uint64(c)*hashBase - uint64(left[i])*leaving)
	}
	for i := 1; i < len(list); i++ {
		list[i].hash = maphash.Bytes(s.seed, bytesOf(s.text[list[i-1].boundary-s.Trigger:list[i].boundary]))
	}
	return list
}

func (s *splitter[T]) spell(w word) []byte { return bytesOf(s.text[w.from:w.to]) }

func (s *splitter[T]) addBlock(f found) {
	w := word{from: max(0, s.boundaries[len(s.wordOf)]-s.Trigger), to: f.boundary}
	if f.hash == 0 {
		f.hash = maphash.Bytes(s.seed, s.spell(w))
	}
	id, isKnown := s.known[f.hash]
	for isKnown && !bytes.Equal(s.spell(s.words[id]), s.spell(w)) {
		f.hash++
		id, isKnown = s.known[f.hash]
	}
	if !isKnown {
		id = int32(len(s.words))
		s.known[f.hash] = id
		s.words = append(s.words, w)
		s.size += int64(w.to - w.from)
	}
	s.words[id].uses++
	s.boundaries = append(s.boundaries, f.boundary)
	s.wordOf = append(s.wordOf, id)
}
