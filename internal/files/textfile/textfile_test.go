package textfile_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
)

// emptyBzip2 and oneLineBzip2 are what bzip2 makes of "" and "h 1 0\n".
const (
	emptyBzip2   = "BZh9\x17rE8P\x90\x00\x00\x00\x00"
	oneLineBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x42\x9a\xa9\x6f\x00\x00\x02\xd9\x00\x00\x10" +
		"\x40\x00\x60\x00\x00\x40\x20\x00\x21\x83\x41\x9a\x0b\x81\x1c\x5d\xc9\x14\xe1\x42\x41\x0a\x6a\xa5\xbc"
)

func TestTheLimitIsOnWhatComesOut(t *testing.T) {
	for _, packed := range testenv.Packed(t, bytes.Repeat([]byte("a"), 1<<20+1)) {
		_, err := textfile.ReadAll(bytes.NewReader(packed), 1<<20)
		require.ErrorContains(t, err, "longer than the limit of 1 MiB")
	}
}

// Whatever unpacks without an error never does so, as something else, with its end cut off.
func FuzzPacked(f *testing.F) {
	for _, packed := range testenv.Packed(f, []byte("p wcnf 2 2 5\n5 1 -2 0\n1 2 0\n")) {
		f.Add(packed)
	}
	f.Add([]byte(emptyBzip2))
	f.Add([]byte(oneLineBzip2))
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := textfile.ReadAll(bytes.NewReader(data), 1<<20)
		packed := bytes.HasPrefix(data, []byte("\x1f\x8b")) || bytes.HasPrefix(data, []byte("\xfd7zXZ\x00")) ||
			bytes.HasPrefix(data, []byte("\x28\xb5\x2f\xfd")) || bytes.HasPrefix(data, []byte("BZh91AY&SY"))
		if err == nil && packed {
			cut, err := textfile.ReadAll(bytes.NewReader(data[:len(data)-1]), 1<<20)
			require.True(t, err != nil || bytes.Equal(whole, cut))
		}
	})
}
