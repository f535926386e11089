package toolkit_test

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/toolkit"
)

func load(t require.TestingT, file []byte) *toolkit.Reader {
	loaded, err := toolkit.Load(bytes.NewReader(file))
	require.NoError(t, err)
	return loaded
}

func extract(t require.TestingT, file *toolkit.Reader, from, to int64) string {
	text := make([]byte, to-from)
	n, err := file.ReadAt(text, from)
	require.NoError(t, err)
	return string(text[:n])
}

// heightBySymbols works from the definition.
func heightBySymbols(records []record) (height int) {
	var copies, ends []int
	for _, r := range records {
		for k := range int(r.length) - 1 {
			copies = append(copies, 1+copies[ends[r.link]-int(r.length)+1+k])
		}
		copies = append(copies, 1)
		ends = append(ends, len(copies))
	}
	return slices.Max(append(copies, 0))
}

func drawRecords(t *rapid.T, most, longest uint64) (records []record) {
	ends := []uint64{0}
	for i := range rapid.Uint64Range(0, most).Draw(t, "phrases") {
		back := rapid.Uint64Range(0, max(1, i)-1).Draw(t, "link")
		r := record{last: 'a' + byte(i), link: max(1, i) - 1 - back, length: 1}
		if i > 0 {
			r.length += rapid.Uint64Range(0, min(longest, ends[r.link+1])).Draw(t, "copied")
		}
		records = append(records, r)
		ends = append(ends, ends[i]+r.length)
	}
	return records
}

func TestEveryRangeOfAnyFileIsExtracted(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		records := drawRecords(t, 12, 9)
		file := load(t, fileOf(4, records...))
		text := expand(fileOf(4, records...))
		require.Len(t, text, int(file.Size()))
		for to := range file.Size() + 1 {
			for from := range to + 1 {
				require.Equal(t, text[from:to], extract(t, file, from, to))
			}
		}
	})
}

// doubling has phrases that each copy all before them.
func doubling(phrases int) []byte {
	var records []record
	for i := range uint64(phrases) {
		records = append(records, record{byte(i), max(1, i) - 1, 1 << i})
	}
	return fileOf(8, records...)
}

func TestASmallFileMayHoldAnEnormousText(t *testing.T) {
	file := load(t, doubling(63))
	require.Equal(t, int64(math.MaxInt64), file.Size())
	assert.Equal(t, "\x3c\x3d\x00\x00\x01\x00", extract(t, file, 1<<62-3, 1<<62+3))
	assert.Equal(t, "\x3d\x3e", extract(t, file, file.Size()-2, file.Size()))
	assert.Equal(t, expand(doubling(22))[5:], extract(t, file, 5, 1<<22-1))
	assert.Equal(t, 63, file.Height())
}

func TestAFileThatDescribesNoTextIsRefused(t *testing.T) {
	for reason, file := range map[string][]byte{
		"phrase 64 makes the text longer": doubling(64),
		"phrase 2 copies more":            fileOf(5, sample[0], record{'b', 0, 3}),
		"phrase 2 copies from a phrase":   fileOf(5, sample[0], record{'b', 1, 2}),
		"phrase 1 is empty":               fileOf(5, record{}),
		"cut off within phrase 4":         fileOf(5, sample...)[:50],
	} {
		_, err := toolkit.Load(bytes.NewReader(file))
		require.ErrorContains(t, err, reason)
	}
}

func TestHeightIsTheLongestChainOfCopies(t *testing.T) {
	assert.Equal(t, 3, load(t, fileOf(5, sample...)).Height(), "in a|b|abc|bcd, the last b is a copy of a copy")
	testenv.Check(t, 1000, func(t *rapid.T) {
		records := drawRecords(t, 60, 200)
		require.Equal(t, heightBySymbols(records), load(t, fileOf(4, records...)).Height())
	})
}

func TestAReaderKeepsToWhatTheStandardLibraryExpects(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err := packer.Write(doubling(8))
	require.NoError(t, cmp.Or(err, packer.Close()))
	file := load(t, packed.Bytes())
	require.NoError(t, iotest.TestReader(io.NewSectionReader(file, 0, file.Size()), []byte(expand(doubling(8)))))
	for offset, want := range map[int64]int{file.Size() - 3: 3, file.Size(): 0, math.MaxInt64: 0} {
		n, err := file.ReadAt(make([]byte, 4), offset)
		require.ErrorIs(t, err, io.EOF)
		assert.Equal(t, want, n)
	}
	_, err = file.ReadAt(nil, -1)
	require.ErrorContains(t, err, "negative")
}

func TestOnlyAVerifiedParsingOfBytesIsWritten(t *testing.T) {
	text := testenv.Text(t, sampleText)
	phrases, err := parsing.Greedy(text, parsing.KN)
	require.NoError(t, err)
	tokens, err := parsing.NewText([]byte("a b"), parsing.Tokens)
	require.NoError(t, err)
	for reason, err := range map[string]error{
		"the width is 3": toolkit.Write(io.Discard, text, phrases, 3),
		"phrases cover":  toolkit.Write(io.Discard, text, phrases[:1], 4),
		"of tokens":      toolkit.Write(io.Discard, tokens, phrases, 4),
	} {
		require.ErrorContains(t, err, reason)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(fileOf(4, sample...))
	f.Add(doubling(40))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := toolkit.Load(bytes.NewReader(data))
		if err != nil {
			return
		}
		const most = 1 << 12
		text := extract(t, file, max(0, file.Size()/2-most), min(file.Size(), file.Size()/2+most))
		if file.Size() <= most {
			require.Equal(t, expand(data), text)
		}
	})
}
