package index

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// symbol is a byte, or the number of a wider symbol.
type symbol interface{ byte | int32 }

// spelling is the symbols of a text as bytes, so that one code compares those of both kinds.
type spelling struct {
	bytes []byte
	shift uint8 // A symbol takes 2^shift bytes.
}

func spell[T symbol](symbols []T) spelling {
	return spelling{bytesOf(symbols), uint8(bits.TrailingZeros(uint(unsafe.Sizeof(symbols[0]))))}
}

func bytesOf[T symbol](symbols []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(symbols))), len(symbols)*int(unsafe.Sizeof(symbols[0])))
}

func (s *spelling) part(from, to int32) []byte {
	return s.bytes[int(from)<<(s.shift&3) : int(to)<<(s.shift&3)]
}

func (s *spelling) agreement(i, j, limit int32) int32 {
	return int32(commonPrefix(s.part(i, i+limit), s.part(j, j+limit)) >> (s.shift & 3))
}

// commonPrefix takes two slices of one length.
func commonPrefix(a, b []byte) (length int) {
	const word = 8
	const stride = 256
	for length+word <= len(a) {
		differing := binary.LittleEndian.Uint64(a[length:]) ^ binary.LittleEndian.Uint64(b[length:])
		if differing != 0 {
			return length + bits.TrailingZeros64(differing)/8
		}
		length += word
		long := length == stride/4 // most agreements end sooner, and words find that end quickest
		for long && length+stride <= len(a) && bytes.Equal(a[length:][:stride], b[length:][:stride]) {
			length += stride
		}
	}
	for length < len(a) && a[length] == b[length] {
		length++
	}
	return length
}

// symbolsIn lends the memory of an array to as many symbols.
func symbolsIn[T symbol](array []int32) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(array))), len(array))
}
