package sat

// Decisions take the unassigned variable that was most active in recent conflicts (VSIDS), with
// the value it had last. Every unassigned variable is in the heap.

const (
	activityDecay = 0.95
	absent        = -1
)

type order struct {
	activity  []float64
	phases    []Lit
	heap      []int32
	slots     []int32 // by variable: its place in the heap, or absent
	increment float64
}

func newOrder(variables int) order {
	return order{
		activity:  make([]float64, 0, variables),
		phases:    make([]Lit, 0, variables),
		heap:      make([]int32, 0, variables),
		slots:     make([]int32, 0, variables),
		increment: 1,
	}
}

func (o *order) add() {
	variable := len(o.slots)
	o.activity = append(o.activity, 0)
	o.phases = append(o.phases, Positive(variable).Not())
	o.slots = append(o.slots, absent)
	o.release(variable)
}

func (o *order) release(variable int) {
	if o.slots[variable] == absent {
		o.heap = append(o.heap, 0)
		o.rise(int32(variable), int32(len(o.heap)-1))
	}
}

func (o *order) bump(variable int) {
	o.activity[variable] += o.increment
	if slot := o.slots[variable]; slot != absent {
		o.rise(int32(variable), slot)
	}
}

func (o *order) decay() {
	if o.increment /= activityDecay; o.increment > 1e100 {
		for variable := range o.activity {
			o.activity[variable] /= o.increment
		}
		o.increment = 1
	}
}

func (o *order) pick(values []truth) Lit {
	for {
		top, last := o.heap[0], o.heap[len(o.heap)-1]
		o.heap = o.heap[:len(o.heap)-1]
		if len(o.heap) > 0 {
			o.sink(last)
		}
		o.slots[top] = absent
		if values[Positive(int(top))] == unset {
			return o.phases[top]
		}
	}
}

func (o *order) rise(variable, slot int32) {
	for activity := o.activity[variable]; slot > 0; {
		parent := (slot - 1) / 2
		if o.activity[o.heap[parent]] >= activity {
			break
		}
		o.place(o.heap[parent], slot)
		slot = parent
	}
	o.place(variable, slot)
}

// sink puts a variable at the top of the heap and lets it fall.
func (o *order) sink(variable int32) {
	slot, size := int32(0), int32(len(o.heap))
	for activity := o.activity[variable]; 2*slot+1 < size; {
		child := 2*slot + 1
		if child+1 < size && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= activity {
			break
		}
		o.place(o.heap[child], slot)
		slot = child
	}
	o.place(variable, slot)
}

func (o *order) place(variable, slot int32) { o.heap[slot], o.slots[variable] = variable, slot }
