package check

import (
	"bytes"
	"fmt"
	"index/suffixarray"
	"math"
	"math/bits"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
)

// finder looks up parts of the text in the standard library's suffix array.
type finder struct {
	Problem
	data  []byte
	width int // the bytes of each symbol in data
	array *suffixarray.Index
}

func newFinder(text Text) (*finder, error) {
	f := &finder{Problem: text.Problem, data: text.Bytes, width: 1}
	if len(text.Numbers) > 0 {
		f.width = max(1, (bits.Len32(uint32(slices.Max(text.Numbers)))+7)/8)
	}
	size := int64(f.Length) * int64(f.width)
	perByte := int64(5)
	if size > math.MaxInt32 {
		perByte = 9
	}
	if err := memory.Check(size * perByte); err != nil {
		return nil, fmt.Errorf("checking it %w", err)
	}
	if len(text.Numbers) > 0 {
		f.data = make([]byte, 0, size)
		for _, number := range text.Numbers {
			for k := range f.width {
				f.data = append(f.data, byte(number>>(8*k)))
			}
		}
	}
	f.array = suffixarray.New(f.data)
	return f, nil
}

func (f *finder) part(s, e int32) []byte { return f.data[int(s)*f.width : int(e)*f.width] }

// ends lists, in any order, the positions up to last at which an occurrence of (s, e] ends.
func (f *finder) ends(s, e, last int32) []int32 {
	offsets := f.array.Lookup(f.part(s, e), -1)
	ends := make([]int32, 0, len(offsets))
	for _, offset := range offsets {
		if j := int32(offset/f.width) + e - s; offset%f.width == 0 && j <= last {
			ends = append(ends, j)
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
