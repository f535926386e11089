package noise_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/base/noise"
)

func TestEveryBitOfASeedChangesTheNoise(t *testing.T) {
	drawn := func(seed uint64) [3]float32 {
		return [3]float32{noise.At(1, seed), noise.At(2, seed), noise.At(3, seed)}
	}
	for bit := range 64 {
		require.NotEqual(t, drawn(0), drawn(1<<bit), bit)
	}
}
