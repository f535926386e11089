package toolkit

// Height is the longest chain of copies that leads to an explicit symbol, which counts too. It is the most
// steps that reading one symbol takes. It is 0 for an empty text, and 1 if nothing is copied.
//
// It needs no memory for each symbol. A copy is some whole phrases, whose heights are known, after the suffix of one
// more. That suffix is followed back in the same way, for as long as it could be the highest part.
func (r *Reader) Height() int {
	r = r.orEmpty()
	heights := newMaxima(len(r.phrases))
	for i, p := range r.phrases {
		highest := int32(1)
		for copies, last, length := int32(1), int(p.link), p.copied; length > 0; copies++ {
			first := r.holding(r.phrases[last].end-length+1, last)
			highest = max(highest, copies+max(1, heights.between(first+1, last+1)))
			if copies+heights.between(first, first+1) <= highest {
				break
			}
			partial := r.phrases[first]
			length -= r.phrases[last].end - partial.end + 1
			if last = int(partial.link); length == partial.copied {
				highest = copies + heights.between(first, first+1)
				break
			}
		}
		heights.set(i, highest)
	}
	return int(heights.between(0, len(r.phrases)))
}

// maxima is a list in the second half of a binary heap, whose other entries each hold the higher of their two children.
type maxima []int32

func newMaxima(size int) maxima { return make(maxima, 2*size) }

func (m maxima) set(i int, value int32) {
	for at := len(m)/2 + i; at > 0 && m[at] < value; at /= 2 {
		m[at] = value
	}
}

// between is the highest of the entries from..to-1, or 0.
func (m maxima) between(from, to int) (highest int32) {
	for from, to = len(m)/2+from, len(m)/2+to; from < to; from, to = (from+1)/2, to/2 {
		highest = max(highest, m[from]*int32(from%2), m[to-1]*int32(to%2))
	}
	return highest
}
