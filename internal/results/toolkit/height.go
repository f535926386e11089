package toolkit

import (
	"slices"

	"github.com/lzend/lzend/parsing"
)

// Height is the longest chain of copies that leads to an explicit symbol, which counts too. It is the most
// steps that reading one symbol takes. The parsing must be a verified one in the variant kn.
func Height(phrases parsing.Parsing) (height int32) {
	if len(phrases) == 0 {
		return 0
	}
	last := phrases[len(phrases)-1]
	copies := make([]int32, last.Start+last.Length) // by symbol
	for _, p := range phrases {
		for k := range p.Length - 1 {
			copies[p.Start+k] = copies[p.Source+k] + 1
		}
	}
	return slices.Max(copies) + 1
}
