package lagrange

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
)

func TestAStringOfEveryVersionGetsItsConstraintInTheEnd(t *testing.T) {
	const versions, timesInAVersion = 10_000, 4
	const narrow, wide = 0.02, 0.5
	const earlier = versions * timesInAVersion
	assert.Less(t, allowanceAt(1, narrow).most, earlier)
	assert.Greater(t, allowanceAt(1, narrow).most, earlier/10)
	assert.Less(t, allowanceAt(1, wide).most, earlier/10)
	assert.Greater(t, allowanceAt(1000, narrow).most, earlier)
	assert.Greater(t, allowanceAt(100_000, wide).most, earlier, "even if the gap stands still")
	assert.Greater(t, allowanceAt(1000, 0).most, earlier)
}

func TestAFaultIsLengthenedJustUntilItIsRare(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 100)
		if len(c.Text) < 2 {
			return
		}
		end := rapid.Int32Range(2, c.Index.N).Draw(t, "end")
		f := fault{copyEnd: end, copied: rapid.Int32Range(1, end/2).Draw(t, "copied")}
		f.length = rapid.Int32Range(1, f.copied).Draw(t, "length")
		allowed := allowance{few: rapid.IntRange(1, 6).Draw(t, "few")}
		allowed.harmless = 2 * allowed.few
		count := func(length, last int32) (occurrences int) {
			for j := range last + 1 {
				if strings.HasSuffix(c.Text[:j], c.Text[end-length:end]) {
					occurrences++
				}
			}
			return occurrences
		}
		want := f.length
		for count(f.length, end-f.length) > allowed.harmless && count(want, end-want) > allowed.few &&
			count(want, c.Index.N) > count(f.copied, c.Index.N) {
			want++
		}
		require.Equal(t, want, allowed.lengthened(&widener{index: c.Index}, f).length)
	})
}
