package index

import (
	"fmt"
	"math"
)

// NoSource marks a phrase that copies nothing.
const NoSource = -1

// Sources returns where the earliest source of each phrase starts, or names the first illegal phrase.
func (x *Index) Sources(ends []int32) ([]int32, error) {
	set := x.NewEndSet(ends)
	sources := make([]int32, len(ends))
	s := int32(0)
	for i, e := range ends {
		if i%TouchedAtOnce == 0 {
			set.touch(ends[i:min(len(ends), i+TouchedAtOnce)])
		}
		sourceEnd := int32(math.MaxInt32)
		copied := e - s - x.Explicit
		if copied > 0 {
			sourceEnd = set.First(s+copied, copied)
		}
		switch {
		case sourceEnd <= s:
			sources[i] = sourceEnd - copied
		case e-s == 1:
			sources[i] = NoSource
		default:
			return nil, fmt.Errorf("phrase %d (start %d, length %d) has no earlier occurrence that ends where a "+
				"phrase ends",
				i+1, s, e-s)
		}
		s = e
	}
	return sources, nil
}
