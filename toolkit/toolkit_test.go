package toolkit_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/toolkit"
)

// expand is a decoder, written from the format alone.
func expand(file []byte) string {
	width := (int(file[1]) + 1) / 8
	number := func(at int) (value int) {
		for i := range width {
			value |= int(file[at+i]) << (8 * i)
		}
		return value
	}
	var text []byte
	var ends []int
	for at := 8; at < len(file); at += 1 + 2*width {
		if copied := number(at+1+width) - 1; copied > 0 {
			end := ends[number(at+1)]
			text = append(text, text[end-copied:end]...)
		}
		text = append(text, file[at])
		ends = append(ends, len(text))
	}
	return string(text)
}

type record struct {
	last         byte
	link, length uint64
}

func fileOf(width int, records ...record) []byte {
	file := []byte{7, byte(8*width - 1), 0, 0, 0, 0, 0, 0}
	for _, r := range records {
		file = append(file, r.last)
		for _, number := range []uint64{r.link, r.length} {
			for i := range width {
				file = append(file, byte(number>>(8*i)))
			}
		}
	}
	return file
}

// The parsing a|b|abc|bcd. A phrase without a copy may have any link.
const sampleText = "ababcbcd"

var sample = []record{{'a', 99, 1}, {'b', 0, 1}, {'c', 1, 3}, {'d', 2, 3}}

func TestAnExportDecodesAndComesBack(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		data := oracle.Repetitive(60).Draw(t, "text")
		text := testenv.Text(t, data)
		result, err := lzend.Solve(t.Context(), text, lzend.Options{Variant: parsing.KN})
		require.NoError(t, err)
		var file bytes.Buffer
		width := rapid.IntRange(toolkit.Narrowest, toolkit.Widest).Draw(t, "width")
		require.NoError(t, toolkit.Write(&file, text, result.Phrases, width))
		require.Equal(t, toolkit.FileSize(result.Size, width), int64(file.Len()))
		require.Equal(t, data, expand(file.Bytes()))
		phrases, err := toolkit.Read(&file, text)
		require.NoError(t, err)
		require.ElementsMatch(t, result.Phrases, phrases)
	})
}

func TestEachWidthWholeAndCutShort(t *testing.T) {
	text := testenv.Text(t, sampleText)
	for width := 4; width <= 8; width++ {
		file := fileOf(width, sample...)
		phrases, err := toolkit.Read(bytes.NewReader(file), text)
		require.NoError(t, err)
		assert.Equal(t, parsing.Phrase{Start: 5, Length: 3, Source: 3}, phrases[3])
		for length := range file {
			_, err := toolkit.Read(bytes.NewReader(file[:length]), text)
			require.ErrorContains(t, err, "cut off", length)
		}
	}
}

func TestAFaultIsNamed(t *testing.T) {
	third := func(r record) []byte { return fileOf(8, sample[0], sample[1], r, sample[3]) }
	for reason, file := range map[string][]byte{
		"it is JSON":                        []byte(`{"format":1}`),
		"not a file of lz-end-toolkit":      []byte(sampleText),
		"symbols have 16 bits":              {15, 39, 0, 0, 0, 0, 0, 0},
		"numbers have 3 bytes":              fileOf(3),
		"numbers have 9 bytes":              fileOf(9),
		"phrase 3 is empty":                 third(record{'c', 1, 0}),
		"phrase 3 runs past":                third(record{'c', 1, 1<<64 - 1}),
		"phrase 5 runs past":                fileOf(5, append(sample, sample[0])...),
		"phrase 3 copies from a phrase":     third(record{'c', 2, 3}),
		"phrase 3 copies more":              third(record{'c', 0, 3}),
		"phrase 3 ends in the byte 0x78":    third(record{'x', 1, 3}),
		"phrase 4 (start 5, length 3) diff": fileOf(5, sample[0], sample[1], sample[2], record{'d', 1, 3}),
	} {
		_, err := toolkit.Read(bytes.NewReader(file), testenv.Text(t, sampleText))
		require.ErrorContains(t, err, reason)
	}
}

// A file that is accepted decodes to the text.
func FuzzRead(f *testing.F) {
	for width := 4; width <= 8; width++ {
		f.Add(fileOf(width, sample...), sampleText)
	}
	f.Fuzz(func(t *testing.T, file []byte, text string) {
		if _, err := toolkit.Read(bytes.NewReader(file), testenv.Text(t, text)); err == nil {
			require.Equal(t, text, expand(file))
		}
	})
}
