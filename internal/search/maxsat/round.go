package maxsat

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/search/sat"
)

// A round assumes the terms in random order and collects disjoint cores, first by propagation
// alone and then by search. Which cores are taken decides how hard the last ones are, so a core
// above the size limit is passed over, and the limit grows only when few others are left.
// A core that the guide violates more than once counts as larger: it would have to be opened again.
//
// Where all cores are large, being choosy costs more than it gains. Then the terms are assumed in
// their own order, which packs the cores from left to right, and every core is taken.

const (
	limitGrowth  = 1.5  // more takes large cores too soon, and less spends rounds on passing them over
	guidePenalty = 100  // so a core that the guide breaks twice waits for nearly all others
	fewPerPassed = 5    // Cores are few if less than one is taken for this many that are passed over.
	sparseCores  = 12   // with more terms than this for each core met, all cores count as large
	sideSearch   = 2000 // conflicts for a search that cannot be the last
)

type round struct {
	cores        []core
	members      []int32
	assumed      []int32
	waiting      []int32 // terms yet to be assumed, the next one last
	passed       int
	smallestOver float32
	searching    bool
}

func (r *round) unproductive() bool { return len(r.cores)*fewPerPassed <= r.passed }

// collectCores runs a round. It returns false if the hard clauses are unsatisfiable.
func (s *Solver) collectCores() bool {
	s.beginRound()
	r := &s.round
	for !s.engine.Stopped() {
		if s.assumeWaiting() && (!r.searching && !r.unproductive() || !s.searchForCore()) {
			break
		}
		if len(s.engine.Core()) == 0 {
			return false
		}
		s.judgeCore()
	}
	s.rounds++
	if s.rounds == 1 && len(s.active) > sparseCores*(len(r.cores)+r.passed) {
		s.choosy = false
	}
	if len(r.cores)+r.passed == 0 {
		s.lowerStratum()
	}
	if r.passed > 0 && r.unproductive() {
		s.sizeLimit = max(s.sizeLimit*limitGrowth, r.smallestOver)
	}
	return true
}

func (s *Solver) beginRound() {
	s.engine.Retract(0)
	s.active = slices.DeleteFunc(s.active, func(t int32) bool {
		return s.terms[t].weight == 0 || s.engine.Fixed(s.terms[t].free)
	})
	if s.choosy {
		s.random.Shuffle(len(s.active), func(i, j int) { s.active[i], s.active[j] = s.active[j], s.active[i] })
	} else {
		slices.Sort(s.active)
		slices.Reverse(s.active)
	}
	r := &s.round
	*r = round{
		cores: r.cores[:0], members: r.members[:0], assumed: r.assumed[:0],
		waiting: append(r.waiting[:0], s.active...), smallestOver: math.MaxFloat32,
	}
}

// assumeWaiting returns false at the first core.
func (s *Solver) assumeWaiting() bool {
	r := &s.round
	for len(r.waiting) > 0 && !s.engine.Stopped() {
		next := r.waiting[len(r.waiting)-1]
		r.waiting = r.waiting[:len(r.waiting)-1]
		if t := &s.terms[next]; t.weight >= s.stratum {
			t.level = int32(len(r.assumed))
			r.assumed = append(r.assumed, next)
			if !s.engine.Assume(t.free) {
				return false
			}
		}
	}
	return true
}

func (s *Solver) searchForCore() bool {
	r := &s.round
	r.searching = true
	conflicts := int64(math.MaxInt64)
	if len(r.cores)+r.passed > 0 {
		conflicts = sideSearch
	}
	outcome := s.engine.Solve(conflicts)
	if outcome == sat.Satisfiable {
		s.keepModel(s)
	}
	return outcome == sat.Unsatisfiable
}

// judgeCore takes or passes over the engine's core. Either way its latest member sits out the
// rest of the round.
func (s *Solver) judgeCore() {
	r := &s.round
	first := len(r.members)
	weight := uint64(math.MaxUint64)
	guide := float32(0)
	earliest := int32(math.MaxInt32)
	latest := int32(0)
	for _, lit := range s.engine.Core() {
		member := s.termOf[lit] - 1
		t := &s.terms[member]
		r.members = append(r.members, member)
		weight = min(weight, t.weight)
		guide += t.guide
		earliest = min(earliest, t.level)
		latest = max(latest, t.level)
	}
	members := r.members[first:]
	size := float32(math.Floor(float64(len(members)) * float64(1+guidePenalty*max(0, guide-1))))
	// While propagation finds cores, spent terms stay assumed: a round then costs one pass.
	keep := latest
	switch {
	case s.choosy && size > s.sizeLimit:
		r.passed++
		r.smallestOver = min(r.smallestOver, size)
		r.members = r.members[:first]
	case weight == 0:
		r.members = r.members[:first]
	default:
		for _, member := range members {
			s.terms[member].weight -= weight
		}
		s.lower += weight
		r.cores = append(r.cores, core{members, weight, s.engine.ProveCore()})
		if r.searching || !s.choosy {
			keep = earliest
		}
	}
	s.engine.Retract(int(keep))
	for level := len(r.assumed) - 1; level >= s.engine.Assumed(); level-- {
		if level != int(latest) {
			r.waiting = append(r.waiting, r.assumed[level])
		}
	}
	r.assumed = r.assumed[:s.engine.Assumed()]
}
