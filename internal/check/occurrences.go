package check

import (
	"bytes"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
)

// finder looks up parts of the text.
type finder struct {
	Problem
	*suffixes
	width int // the bytes of each symbol in the data
	cores int
}

// bytesPerByte is for two suffix arrays, and for the list of a frequent byte's places on its way from one to the other.
const bytesPerByte = 12

func newFinder(text Text) (f *finder, err error) {
	f = &finder{Problem: text.Problem, width: 1, cores: text.Cores}
	if len(text.Numbers) > 0 {
		f.width = max(1, (bits.Len32(uint32(slices.Max(text.Numbers)))+7)/8)
	}
	size := int64(f.Length) * int64(f.width)
	if err := memory.Check(size * bytesPerByte); err != nil {
		return nil, fmt.Errorf("checking it %w", err)
	}
	data := text.Bytes
	if len(text.Numbers) > 0 {
		data = make([]byte, 0, size)
		for _, number := range text.Numbers {
			for k := range f.width {
				data = append(data, byte(number>>(8*k)))
			}
		}
	}
	f.suffixes, err = sortSuffixes(data)
	return f, err
}

func (f *finder) part(s, e int32) []byte { return f.data[int(s)*f.width : int(e)*f.width] }

// ends lists, in any order, the positions up to last at which an occurrence of (s, e] ends.
func (f *finder) ends(s, e, last int32) (ends []int32) {
	for offset := range f.starts(f.part(s, e), int(last-(e-s))*f.width) {
		if offset%f.width == 0 {
			ends = append(ends, int32(offset/f.width)+e-s)
		}
	}
	return ends
}

// agreement counts how many of the limit symbols after i are like those after j.
func (f *finder) agreement(i, j, limit int32) int32 {
	a := f.part(i, i+limit)
	b := f.part(j, j+limit)
	equal := 0
	for _, stride := range [...]int{1024, 32, 1} {
		for equal+stride <= len(a) && bytes.Equal(a[equal:equal+stride], b[equal:equal+stride]) {
			equal += stride
		}
	}
	return int32(equal / f.width)
}
