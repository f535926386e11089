package bounds

// windowMin is the shortest path's helper: costs arrive by increasing position, and it finds the
// cheapest from a given position on. It keeps only those that are cheaper than all later ones.
type windowMin struct{ stack []costAt }

type costAt struct {
	cost     int64
	position int32
}

func (w *windowMin) reset(position int32) { w.stack = append(w.stack[:0], costAt{0, position}) }

func (w *windowMin) push(position int32, cost int64) {
	top := len(w.stack)
	for top > 0 && w.stack[top-1].cost >= cost {
		top--
	}
	w.stack = append(w.stack[:top], costAt{cost, position})
}

// from expects a position no later than the last one pushed.
func (w *windowMin) from(position int32) costAt {
	const linear = 8
	stack := w.stack
	high := len(stack) - 1
	for range linear {
		if high == 0 || stack[high-1].position < position {
			return stack[high]
		}
		high--
	}
	low := max(0, high-int(stack[high].position-position))
	for low < high {
		if middle := (low + high) / 2; stack[middle].position < position {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return stack[high]
}
