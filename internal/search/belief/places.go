package belief

import (
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/search/paths"
)

// Sampling is propagation on a few positions, which are drawn at random by their shares. In a long repeat, so few
// positions form none of the short loops that propagation misjudges.
const (
	// A position with this share is always drawn. With more positions the loops come back, and with
	// fewer the samples only repeat the best parsing.
	surelyDrawn = 0.2
	// That share is halved where the gap is this part of the phrases. The wider it is, the more thinly shares are
	// spread.
	halvingDoubt = 0.12
	leanToDrawn  = 2
)

// Sample returns the ends of the best parsing, and positions that it draws. Doubt is the gap, as a part of the phrases.
func Sample(best []int32, shares []paths.Share, doubt float64, seed uint64) []Place {
	var drawn []paths.Share
	spread := float32(doubt / halvingDoubt)
	sure := surelyDrawn / (1 + spread*spread)
	for _, share := range shares {
		if share.Value >= sure*noise.At(share.Position, seed) {
			drawn = append(drawn, share)
		}
	}
	positions := append(paths.Positions(drawn, 0), best...)
	slices.Sort(positions)
	return Leaning(slices.Compact(positions), drawn, leanToDrawn)
}

// Leaning makes places of positions, and favours those that have a share. The positions must include all of those.
func Leaning(positions []int32, towards []paths.Share, strength float32) []Place {
	places := memory.Large[Place](len(positions))
	for i, e := range positions {
		places[i].Position = e
		if len(towards) > 0 && towards[0].Position == e {
			places[i].Leaning = strength * towards[0].Value
			towards = towards[1:]
		}
	}
	return places
}
