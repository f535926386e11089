package check

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/internal/base/memory"
)

// spelling is numbers as bytes, equally many for each.
type spelling struct {
	data  []byte
	width int
}

func spell(numbers []int32) spelling {
	s := spelling{width: max(1, (bits.Len32(uint32(slices.Max(numbers)))+7)/8)}
	s.data = make([]byte, 0, len(numbers)*s.width)
	for _, number := range numbers {
		for k := range s.width {
			s.data = append(s.data, byte(number>>(8*k)))
		}
	}
	return s
}

func (s spelling) part(from, to int) []byte { return s.data[from*s.width : to*s.width] }

// finder looks up parts of the text.
type finder struct {
	Problem
	text   spelling
	blocks *blocks
	cores  int
}

// bytesPerSorted is for two suffix arrays, and for the list of a frequent byte's places on its way from one to the
// other.
const bytesPerSorted = 12

func newFinder(text Text) (f *finder, err error) {
	f = &finder{Problem: text.Problem, text: spelling{text.Bytes, 1}, cores: text.Cores}
	if len(text.Numbers) > 0 {
		if err := allowBytes(4 * int64(len(text.Numbers))); err != nil {
			return nil, err
		}
		f.text = spell(text.Numbers)
	}
	data := f.text.data
	parts := singleBlock(data)
	if chosen, found := chooseTriggers(data); found {
		parts = splitAt(data, chosen, min(len(data)/3*2, int(memory.Available()/bytesPerSorted)))
	}
	f.blocks, err = sortBlocks(parts)
	return f, err
}

func sortBlocks(parts split) (*blocks, error) {
	b := &blocks{split: parts, names: spell(parts.numbers)}
	size := int64(b.size) + int64(len(b.names.data))
	if size > math.MaxUint32 {
		return nil, fmt.Errorf("checking it would sort %d bytes, and the limit is %d", size, uint32(math.MaxUint32))
	}
	if err := allowBytes(size * bytesPerSorted); err != nil {
		return nil, err
	}
	var both errgroup.Group
	both.Go(func() (err error) {
		b.sequence, err = sortSuffixes(b.names.data)
		return err
	})
	both.Go(func() (err error) {
		b.dictionary, err = sortSuffixes(b.spellPieces())
		return err
	})
	return b, both.Wait()
}

func (f *finder) part(s, e int32) []byte { return f.text.part(int(s), int(e)) }

// ends lists, in order, the positions up to last at which an occurrence of (s, e] ends.
func (f *finder) ends(s, e, last int32) (ends []int32) {
	width := f.text.width
	for offset := range f.blocks.starts(int(s)*width, int(e)*width, int(last-(e-s))*width) {
		if offset%width == 0 {
			ends = append(ends, e-s+int32(offset/width))
		}
	}
	slices.Sort(ends)
	return ends
}

// agreement counts how many of the limit symbols after i are like those after j.
func (f *finder) agreement(i, j, limit int32) int32 {
	width := f.text.width
	return int32(f.blocks.agreement(int(i)*width, int(j)*width, int(limit)*width) / width)
}
