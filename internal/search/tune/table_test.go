package tune

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type values struct {
	merging bool
	sweeps  int
	heat    float64
}

func read(list string) (values, error) {
	t := newTable(list)
	v := values{t.method("merging"), t.count("sweeps", 16, 1, 512), t.number("heat", 0.5, 0, 1)}
	return v, t.check()
}

func TestSettingsOverrideValues(t *testing.T) {
	for list, want := range map[string]values{
		"":                          {true, 16, 0.5},
		"merging=0":                 {false, 16, 0.5},
		"heat = 1e-1 , sweeps=512,": {true, 512, 0.1},
	} {
		got, err := read(list)
		require.NoError(t, err, list)
		assert.Equal(t, want, got, list)
	}
}

func TestAWrongSettingIsNamed(t *testing.T) {
	for list, want := range map[string]string{
		"merge=0":           `LZEND_TUNE: nothing is named "merge"; the names are merging, sweeps, heat`,
		"merging":           `LZEND_TUNE: "merging" is not name=value`,
		"merging=off":       `LZEND_TUNE: merging is "off", but must be a whole number from 0 to 1`,
		"sweeps=1.5":        `LZEND_TUNE: sweeps is "1.5", but must be a whole number from 1 to 512`,
		"heat=NaN":          `LZEND_TUNE: heat is "NaN", but must be a number from 0 to 1`,
		"heat=%d":           `LZEND_TUNE: heat is "%d", but must be a number from 0 to 1`,
		"heat=0.5,heat=0.5": `LZEND_TUNE: "heat" is set twice`,
	} {
		got, err := read(list)
		require.EqualError(t, err, want)
		assert.Equal(t, values{true, 16, 0.5}, got, list)
	}
}
