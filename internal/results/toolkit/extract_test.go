package toolkit_test

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/results/toolkit"
	"github.com/lzend/lzend/internal/testenv"
)

func load(t require.TestingT, file []byte) *toolkit.File {
	loaded, err := toolkit.Load(bytes.NewReader(file))
	require.NoError(t, err)
	return loaded
}

func extract(t require.TestingT, file *toolkit.File, from, to int64) string {
	var text strings.Builder
	require.NoError(t, file.Extract(&text, from, to))
	return text.String()
}

func TestEveryRangeOfAnyFileIsExtracted(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		var records []record
		ends := []uint64{0}
		for i := range rapid.Uint64Range(0, 12).Draw(t, "phrases") {
			r := record{last: 'a' + byte(i), link: rapid.Uint64Range(0, max(1, i)-1).Draw(t, "link"), length: 1}
			if i > 0 {
				r.length += rapid.Uint64Range(0, min(9, ends[r.link+1])).Draw(t, "copied")
			}
			records = append(records, r)
			ends = append(ends, ends[i]+r.length)
		}
		file := load(t, fileOf(4, records...))
		text := expand(fileOf(4, records...))
		require.Len(t, text, int(file.Len()))
		for to := range file.Len() + 1 {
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
	require.Equal(t, int64(math.MaxInt64), file.Len())
	assert.Equal(t, "\x3c\x3d\x00\x00\x01\x00", extract(t, file, 1<<62-3, 1<<62+3))
	assert.Equal(t, "\x3d\x3e", extract(t, file, file.Len()-2, file.Len()))
	assert.Equal(t, expand(doubling(22))[5:], extract(t, file, 5, 1<<22-1), "several pieces")
	_, closed := io.Pipe()
	require.NoError(t, closed.Close())
	require.ErrorIs(t, file.Extract(closed, 0, file.Len()), io.ErrClosedPipe)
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
	// In a|b|abc|bcd, the last b is a copy of a copy.
	for height, file := range map[int32][]byte{0: fileOf(5), 1: fileOf(5, sample[:2]...), 3: fileOf(5, sample...),
		10: doubling(10)} {
		phrases, err := toolkit.Read(bytes.NewReader(file), testenv.Text(t, expand(file)))
		require.NoError(t, err)
		assert.Equal(t, height, toolkit.Height(phrases))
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
		if text := extract(t, file, max(0, file.Len()/2-most), min(file.Len(), file.Len()/2+most)); file.Len() <= most {
			require.Equal(t, expand(data), text)
		}
	})
}
