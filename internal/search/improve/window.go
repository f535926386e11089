package improve

// windowMin finds the cheapest cost from a given position on, among costs that arrive by increasing position. It keeps
// only those that are cheaper than all later ones.
type windowMin struct{ stack []costAt }

type costAt struct {
	cost                int64
	position, candidate int32
}

func (w *windowMin) reset(first costAt) { w.stack = append(w.stack[:0], first) }

func (w *windowMin) push(next costAt) {
	top := len(w.stack)
	for top > 0 && w.stack[top-1].cost >= next.cost {
		top--
	}
	w.stack = append(w.stack[:top], next)
}

func (w *windowMin) from(position int32) (cheapest costAt, found bool) {
	const linear = 8 // most phrases are short, and are found without the mispredictions of a bisection
	stack := w.stack
	high := len(stack) - 1
	for range linear {
		if high == 0 || stack[high-1].position < position {
			return stack[high], stack[high].position >= position
		}
		high--
	}
	for low := 0; low < high; {
		if middle := (low + high) / 2; stack[middle].position < position {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return stack[high], true
}
