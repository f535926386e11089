package flat

// TouchedAtOnce is how many items are worth touching together.
const TouchedAtOnce = 64

// ReadAhead is for a loop over a list. Now and then it has the next items touched, so that their cache misses overlap.
// Touching returns a sum only to keep the compiler from leaving the reading out.
func ReadAhead[T comparable](list []T, at int, touch func(next []T) int32) {
	if at%TouchedAtOnce == 0 {
		touch(list[at:min(len(list), at+TouchedAtOnce)])
	}
}
