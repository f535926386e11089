package wcnf_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/wcnf"
)

func everyByte(t *testing.T) *encode.Instance {
	t.Helper()
	text := []byte("abab")
	for b := range 256 {
		text = append(text, byte(b))
	}
	instance, err := encode.New(t.Context(), testenv.Text(t, string(text)), encode.Options{})
	require.NoError(t, err)
	return instance
}

func read(contents []byte) (size wcnf.Size, header *wcnf.Header, err error) {
	size, err = wcnf.Measure(context.Background(), func(sink wcnf.Sink) (err error) {
		header, err = wcnf.Read(bytes.NewReader(contents), sink)
		return err
	}, math.MaxInt64)
	return size, header, err
}

func TestRoundTrip(t *testing.T) {
	instance := everyByte(t)
	for _, name := range []string{"a.wcnf", "a.wcnf.gz", "a.wcnf.xz", "a.wcnf.zst"} {
		for _, dialect := range []wcnf.Dialect{wcnf.Dialect2022, wcnf.Legacy} {
			path := filepath.Join(t.TempDir(), name)
			require.NoError(t, wcnf.WriteFile(t.Context(), path, instance, dialect, instance.Header))
			file, err := wcnf.Open(t.Context(), path)
			require.NoError(t, err)
			assert.Equal(t, instance.Header, file.Header)
			assert.Equal(t, instance.Size(), file.Size())

			contents, err := os.ReadFile(path)
			require.NoError(t, err)
			_, _, err = read(contents[:len(contents)-30])
			require.Error(t, err, "%s cut off", name)
		}
	}
}

func TestDamageIsNoticed(t *testing.T) {
	instance := everyByte(t)
	var written strings.Builder
	require.NoError(t, wcnf.Write(t.Context(), &written, instance, wcnf.Dialect2022, instance.Header))
	for _, c := range []struct{ old, new, reason string }{
		{"h 1 0\n", "", "cut off or edited"},
		{"h 1 0\n", "h 1 0\nh 4 0\n", "cut off or edited"},
		{"1 -1 0\n", "2 -1 0\n", "cut off or edited"},
		{"variant end", "variant kn", "header is damaged"},
		{"text YWJh", "text YWJi", "header is damaged"},
		{"1\n", "1\r", "CR alone"},
		{"format 1", "format 2", "upgrade lzend"},
		{"h 1 0\n", "h one 0\n", "expected a literal"},
		{"h 1 0\n", "h 99999999999 0\n", "expected a literal"},
	} {
		_, _, err := read([]byte(strings.Replace(written.String(), c.old, c.new, 1)))
		require.ErrorContains(t, err, c.reason)
	}
	_, header, err := read([]byte("\xef\xbb\xbf" + strings.ReplaceAll(written.String(), "\n", "\r\n")))
	require.NoError(t, err)
	assert.Equal(t, instance.Header, header)
}

func TestAnInterruptedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.wcnf")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, wcnf.WriteFile(ctx, path, everyByte(t), wcnf.Legacy, nil), context.Canceled)
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
	contents, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(contents))
}

type inMemory struct {
	contents []byte
	size     wcnf.Size
}

func (m inMemory) Size() wcnf.Size { return m.size }

func (m inMemory) Emit(sink wcnf.Sink) error {
	_, err := wcnf.Read(bytes.NewReader(m.contents), sink)
	return err
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("p wcnf 2 2 5\n5 1 -2 0\n1 2 0\n"))
	f.Add([]byte("c lzend format 1\nh 1\n2 0 3 -1 0"))
	for _, name := range []string{"example.wcnf", "example.legacy.wcnf.gz", "example.kn.wcnf.xz"} {
		contents, err := os.ReadFile(filepath.Join("..", "testdata", "format1", name))
		require.NoError(f, err)
		f.Add(contents)
	}
	for _, packed := range testenv.Packed(f, []byte("p cnf 2 2\n1 -2 0\n2 0\n")) {
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, contents []byte) {
		size, _, err := read(contents)
		if err != nil {
			return
		}
		var rewritten bytes.Buffer
		require.NoError(t, wcnf.Write(t.Context(), &rewritten, inMemory{contents, size}, wcnf.Legacy, nil))
		again, _, err := read(rewritten.Bytes())
		require.NoError(t, err)
		require.Equal(t, size, again)
	})
}

func ExampleWrite() {
	file, err := wcnf.Open(context.Background(), "../testdata/format1/example.wcnf")
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s, %s formulation\n", file.Header.Text, file.Header.Encoding)
	fmt.Println(wcnf.Write(context.Background(), io.Discard, file, wcnf.Legacy, file.Header))
	// Output:
	// aacbbbbaababbabbba, compact formulation
	// <nil>
}
