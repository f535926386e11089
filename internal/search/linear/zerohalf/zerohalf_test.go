package zerohalf_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/zerohalf"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/rows"
)

func TestACutIsHalfTheSumRoundedUp(t *testing.T) {
	const length = 9
	testenv.Check(t, 500, func(t *rapid.T) {
		of := []matrix.Row{rows.Draw(t, length), rows.Draw(t, length)}
		flips := rapid.SliceOfNDistinct(rapid.Int32Range(1, length), 0, 4, rapid.ID).Draw(t, "flips")
		slices.Sort(flips)
		cut, derived := zerohalf.Derive(of, flips, nil, length, pace.Unlimited)
		require.True(t, derived)
		half := func(sum int32) int32 { return int32(math.Ceil(float64(sum) / 2)) }
		require.Equal(t, half(of[0].Floor+of[1].Floor+int32(len(flips)%2)), cut.Floor)
		for end := int32(1); end <= length; end++ {
			for start := range end {
				sum := rows.Coefficient(of[0], start, end) + rows.Coefficient(of[1], start, end)
				for i, flip := range flips {
					if start < flip && flip <= end {
						sum += int32(1 - 2*(i%2))
					}
				}
				require.Equal(t, half(sum), rows.Coefficient(cut, start, end), "(%d, %d]", start, end)
			}
		}
	})
}

// separateTriangle has three stretches of two symbols, of which one of any two must be split. The shares split each by
// the given part.
func separateTriangle(t *testing.T, split [3]float32) (*matrix.Matrix, []zerohalf.Cut) {
	t.Helper()
	var columns []matrix.Column
	var splits []matrix.Term
	for i, share := range split {
		s := int32(2 * i)
		columns = append(columns, matrix.Column{Start: s, End: s + 1, Share: share},
			matrix.Column{Start: s, End: s + 2, Share: 1 - share},
			matrix.Column{Start: s + 1, End: s + 2, Share: share})
		splits = append(splits, matrix.Term{
			Starts: paths.Span{First: s, Last: s}, Ends: paths.Span{First: s + 1, Last: s + 1}, Coefficient: 1,
		})
	}
	search := zerohalf.Search{
		Usable: []bool{true, true, true}, Between: func(_, after int32) int32 { return after },
		Eliminations: 2, Most: 10,
	}
	for i := range splits {
		search.Rows = append(search.Rows, matrix.Row{Terms: []matrix.Term{splits[i], splits[(i+1)%3]}, Floor: 1})
	}
	search.Matrix = matrix.New(columns, search.Rows, math.MaxInt64, pace.Alone)
	cuts, going := search.Separate(pace.Alone)
	require.True(t, going)
	return search.Matrix, cuts
}

func TestTheCutOfAnOddCycleIsFound(t *testing.T) {
	m, cuts := separateTriangle(t, [3]float32{0.5, 0.5, 0.5})
	require.Len(t, cuts, 1)
	assert.Equal(t, []int32{0, 1, 2}, cuts[0].Of)
	assert.InDelta(t, float32(cuts[0].Floor)-0.5, m.Sum(m.AppendEntries(nil, cuts[0].Terms)), 1e-6)
}

func TestABlendOfWholeSolutionsViolatesNoCut(t *testing.T) {
	_, cuts := separateTriangle(t, [3]float32{0.7, 0.7, 0.6})
	assert.Empty(t, cuts)
}
