package lzend_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

const storedResult = "testdata/format1/result.json"

func TestAStoredResultOpensWhole(t *testing.T) {
	stored, err := os.ReadFile(storedResult)
	require.NoError(t, err)
	result, err := lzend.ReadResult(bytes.NewReader(stored))
	require.NoError(t, err)
	require.NoError(t, result.Verify(testenv.Text(t, example)))
	rewritten, err := json.Marshal(result)
	require.NoError(t, err)
	require.JSONEq(t, string(stored), string(rewritten))
}

func TestDamagedResults(t *testing.T) {
	stored, err := os.ReadFile(storedResult)
	require.NoError(t, err)
	for _, c := range []struct{ old, new, reason string }{
		{`"format":1`, `"format":2`, "upgrade lzend"},
		{`"format":1,`, ``, "not a result"},
		{`]}`, ``, "not a valid result"},
		{`"size":11`, `"size":10`, "lists 11 phrases"},
		{`"lower_bound":11`, `"lower_bound":10`, "says optimal"},
		{`"greedy":12`, `"greedy":99`, "its greedy is 99, but that of the text is 12"},
		{`"z_no":10`, `"z_no":11`, "its z_no is 11"},
		{`"z":9`, `"z":-9`, "its z is -9"},
		{`"lower_bound":11`, `"lower_bound":-1`, "negative"},
		{`"verdict":"yes"`, `"verdict":"no"`, `give "yes"`},
		{`"at_most":11,`, ``, "no at_most"},
		{`"size":11`, `"size":"11"`, `"size" should be a whole number`},
		{`"status":"optimal"`, `"status":"feasible"`, "names a proof"},
		{`]}`, `]}{}`, "more follows"},
		{`"sha256":"`, `"sha256":"0`, "another text"},
		{`"variant":"end"`, `"variant":"x"`, "unknown variant"},
		{`{"start":0,`, `{`, "lacks"},
		{`"source":0`, `"source":-1`, "negative source"},
		{`"source":0`, `"source":9223372036854775807`, "phrase 2 "},
	} {
		result, err := lzend.ReadResult(strings.NewReader(strings.Replace(string(stored), c.old, c.new, 1)))
		if err == nil {
			err = result.Verify(testenv.Text(t, example))
		}
		require.ErrorContains(t, err, c.reason)
	}
}

func FuzzReadResult(f *testing.F) {
	stored, err := os.ReadFile(storedResult)
	require.NoError(f, err)
	f.Add(stored)
	for _, packed := range testenv.Packed(f, stored) {
		f.Add(packed)
	}
	f.Add([]byte(`{"format":1,"length":18,"phrases":[null,{"start":0,"length":1e3}]}`))
	f.Fuzz(func(t *testing.T, contents []byte) {
		result, err := lzend.ReadResult(bytes.NewReader(contents))
		if err == nil && result.Variant == "end" && result.Verify(testenv.Text(t, example)) == nil {
			require.GreaterOrEqual(t, result.Size, 11)
		}
	})
}

func TestAGreedySizeOfZeroIsNotStated(t *testing.T) {
	text := testenv.Text(t, example)
	result, err := lzend.Greedy(t.Context(), text, parsing.End)
	require.NoError(t, err)
	result.Greedy = 0
	require.NoError(t, result.Verify(text))
	result.ZE = new(13)
	require.ErrorContains(t, result.Verify(text), "its z_e is 13, but that of the text is 12")
}
