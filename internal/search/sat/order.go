package sat

import (
	"cmp"
	"slices"
)

// Decisions take the unassigned variable that was in a conflict most recently, with the value it
// had last. Variables form a list, and those of a conflict move to its front. Every variable in
// front of the cursor is assigned. Unlike a heap, the list costs nothing for the many variables
// that assumptions set and unset without any search.

const noVariable = -1

type listed struct {
	stamp         int64 // grows towards the front
	ahead, behind int32
}

type order struct {
	list          []listed
	phases        []Lit
	front, cursor int32
	stamp         int64
}

func newOrder(variables int) order {
	return order{list: make([]listed, 0, variables), phases: make([]Lit, 0, variables), front: noVariable}
}

// add makes room for a variable, which is not in the list until it enters.
func (o *order) add() {
	o.phases = append(o.phases, Positive(len(o.list)).Not())
	o.list = append(o.list, listed{ahead: noVariable})
}

func (o *order) enter(variable int32) {
	o.cursor = variable
	o.pushFront(variable)
}

func (o *order) pushFront(variable int32) {
	o.stamp++
	o.list[variable] = listed{o.stamp, noVariable, o.front}
	if o.front != noVariable {
		o.list[o.front].ahead = variable
	}
	o.front = variable
}

func (o *order) release(variable int) {
	if o.list[variable].stamp > o.list[o.cursor].stamp {
		o.cursor = int32(variable)
	}
}

// bump moves assigned variables to the front, keeping their order.
func (o *order) bump(variables []int32) {
	slices.SortFunc(variables, func(a, b int32) int { return cmp.Compare(o.list[a].stamp, o.list[b].stamp) })
	for _, variable := range variables {
		place := o.list[variable]
		if place.ahead == noVariable {
			continue
		}
		o.list[place.ahead].behind = place.behind
		if place.behind != noVariable {
			o.list[place.behind].ahead = place.ahead
		}
		o.pushFront(variable)
	}
}

// pick finds nothing if all variables of the list are assigned.
func (o *order) pick(values []truth) (l Lit, found bool) {
	for values[Positive(int(o.cursor))] != unset {
		if o.list[o.cursor].behind == noVariable {
			return 0, false
		}
		o.cursor = o.list[o.cursor].behind
	}
	return o.phases[o.cursor], true
}
