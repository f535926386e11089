package jsonfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/testenv"
)

func TestOnlyAFileOfTheKnownFormatIsRead(t *testing.T) {
	var into struct {
		Size int `json:"size"`
	}
	for contents, reason := range map[string]string{
		`{"format":2,"size":"new"}`: "upgrade lzend", `{"size":1}`: `lacks "format"`,
		`{"format":1,"size":"1"}`: "should be a whole number", `{"format":1`: "damaged",
	} {
		require.ErrorContains(t, jsonfile.Read(testenv.File(t, t.TempDir(), "file", contents), 1, &into), reason)
	}
	require.NoError(t,
		jsonfile.Read(testenv.File(t, t.TempDir(), "file", "\ufeff"+`{"format":1,"size":3,"later":true}`), 1, &into))
	assert.Equal(t, 3, into.Size)
}

func TestObjectsComeOneByOne(t *testing.T) {
	objects, err := jsonfile.NewObjects(strings.NewReader(`{"a":"}\""}` + "\r\n{} x"))
	require.NoError(t, err)
	for _, want := range []string{`{"a":"}\""}`, "{}"} {
		object, err := objects.Next()
		require.NoError(t, err)
		assert.JSONEq(t, want, string(object))
	}
	_, err = objects.Next()
	require.ErrorContains(t, err, "invalid character 'x'")
}
