package lagrange

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// A listing has the occurrences that give supplies, by their position. Most of those in a repetitive text are in the
// index's word lists. The others are put into buckets by a counting sort, which takes time for each occurrence and none
// for each symbol. If there are too many, it holds some buckets at a time.

const (
	// There are up to 2^bucketCountBits buckets. With more, filling them leaves the cache.
	bucketCountBits = 13
	leastBucketBits = 8
	// mostListed trades memory against going through the constraints again.
	mostListed     = 1 << 25
	bytesPerListed = 8
	// Each worker gets this many batches, which evens out their times.
	sharesOfAWorker = 4

	workPerLookedUp = 30
	workPerCounted  = 2
)

// occurrence is an earlier occurrence of a constraint's string.
type occurrence struct{ end, constraint int32 }

type listing struct {
	index       *index.Index
	constraints []ranges.Constraint
	lastOf      func(id int32) int32 // No later occurrence of a constraint is listed.
	inWords     *index.WordLists
	room        int // in occurrences
	shift       int
	batches     []*batch
	firsts      []int // by bucket, and one past the last: the occurrences before it

	from, to    int // the buckets that it holds
	occurrences []occurrence
	// places has the place of each occurrence of a stair among those of its constraint. Only kn has stairs.
	places []uint16
}

// batch is some of the constraints, which one worker goes through.
type batch struct {
	ids    []int32
	counts []int // by bucket
}

// newListing counts the occurrences of some constraints, up to their horizons unless that is nil. It returns nil if it
// was stopped.
func newListing(
	x *index.Index, constraints []ranges.Constraint, ids []int32, horizons func(id int32) int32, resources Resources,
) *listing {
	l := &listing{index: x, constraints: constraints, lastOf: horizons, room: mostListed}
	if horizons == nil {
		l.lastOf = func(id int32) int32 { return constraints[id].S }
	}
	var wanted []index.Wanted
	ids = slices.DeleteFunc(slices.Clone(ids), func(id int32) bool {
		c := &constraints[id]
		if c.Rise > 0 || !x.RepeatsInWords(c.Match) {
			return false
		}
		wanted = append(wanted, index.Wanted{Match: c.Match, Last: l.lastOf(id), Number: id})
		return true
	})
	l.inWords = x.NewWordLists(wanted)
	if resources.Memory > 0 {
		l.room = int(min(mostListed, resources.Memory/evaluationPart/bytesPerListed))
	}
	l.shift = max(leastBucketBits, bits.Len32(uint32(x.N))-bucketCountBits)
	buckets := l.bucket(x.N) + 1
	for some := range slices.Chunk(ids, len(ids)/(sharesOfAWorker*resources.Size())+1) {
		l.batches = append(l.batches, &batch{ids: some, counts: make([]int, buckets)})
	}
	if !resources.Pace(workPerLookedUp*l.inWords.Size()) || !resources.Each(len(l.batches), func(worker, i int) int {
		return l.count(l.batches[i], resources.Inside(worker))
	}) {
		return nil
	}
	l.firsts = make([]int, buckets+1)
	for bucket := range buckets {
		l.firsts[bucket+1] = l.firsts[bucket]
		for _, b := range l.batches {
			l.firsts[bucket+1] += b.counts[bucket]
		}
	}
	return l
}

func (l *listing) bucket(position int32) int { return int(position >> l.shift) }

//go:noinline
func (l *listing) touch(ids []int32) (sum int32) {
	for _, id := range ids {
		sum += l.index.TouchMatch(l.constraints[id].Match)
	}
	return sum
}

func (l *listing) count(b *batch, working pace.Func) (work int) {
	var ends []int32
	for i, id := range b.ids {
		flat.ReadAhead(b.ids, i, l.touch)
		c := &l.constraints[id]
		ends, _ = l.index.AppendUpTo(ends[:0], c.Match, l.lastOf(id), math.MaxInt)
		for _, j := range ends {
			b.counts[l.bucket(j)]++
		}
		work += workPerLookedUp + workPerCounted*len(ends)
		if !working.NowAndThen(&work) {
			break
		}
	}
	return work
}

// sample returns the rough position of one in every paths.SampleEvery occurrences.
func (l *listing) sample() (positions []int32) {
	next := 0
	for bucket, first := range l.firsts[:len(l.firsts)-1] {
		for size := l.firsts[bucket+1] - first; next < first+size; next += paths.SampleEvery {
			positions = append(positions, int32(bucket<<l.shift+(next-first)<<l.shift/size))
		}
	}
	return l.inWords.AppendSample(positions, paths.SampleEvery)
}

// cover lists the occurrences that end in a span, and as many after it as there is room for. It returns false if it was
// stopped.
func (l *listing) cover(span paths.Span, team pace.Team) bool {
	from, to := l.bucket(span.First), l.bucket(span.Last)+1
	if l.from <= from && to <= l.to {
		return true
	}
	for to+1 < len(l.firsts) && l.firsts[to+1]-l.firsts[from] <= l.room {
		to++
	}
	l.from = from
	l.to = to
	l.occurrences = flat.Resized(l.occurrences, l.firsts[to]-l.firsts[from])
	l.places = flat.Resized(l.places, len(l.occurrences)*int(l.index.Explicit))
	places := make([][]int, len(l.batches)) // by bucket: of the batch's next occurrence
	for i := range places {
		places[i] = make([]int, to-from)
	}
	place := 0
	for bucket := from; bucket < to; bucket++ {
		for i, b := range l.batches {
			places[i][bucket-from] = place
			place += b.counts[bucket]
		}
	}
	return team.Each(len(l.batches), func(worker, i int) int {
		return l.fill(l.batches[i], places[i], team.Inside(worker))
	})
}

func (l *listing) fill(b *batch, places []int, working pace.Func) (work int) {
	first := int32(l.from << l.shift)
	last := int32(min(l.to<<l.shift-1, int(l.index.N)))
	var ends []int32
	for i, id := range b.ids {
		c := &l.constraints[id]
		if l.lastOf(id) < first {
			continue
		}
		flat.ReadAhead(b.ids, i, l.touch)
		ends, _ = l.index.AppendUpTo(ends[:0], c.Match, min(l.lastOf(id), last), math.MaxInt)
		if c.Rise > 0 {
			slices.Sort(ends)
		}
		for k, j := range ends {
			if j >= first {
				place := &places[l.bucket(j-first)]
				l.occurrences[*place] = occurrence{j, id}
				if len(l.places) > 0 {
					l.places[*place] = uint16(k)
				}
				*place++
			}
		}
		work += workPerLookedUp + 2*workPerCounted*len(ends)
		if !working.NowAndThen(&work) {
			break
		}
	}
	return work
}

// each visits the occurrences that end in a covered span, until that returns false. That of a stair has its place among
// the stops of its constraint.
func (l *listing) each(span paths.Span, visit func(o occurrence, place int) bool) (finished bool) {
	base := l.firsts[l.from]
	for at := l.firsts[l.bucket(span.First)] - base; at < l.firsts[l.bucket(span.Last)+1]-base; at++ {
		place := 0
		if len(l.places) > 0 {
			place = int(l.places[at])
		}
		if o := l.occurrences[at]; span.Has(o.end) && !visit(o, place) {
			return false
		}
	}
	finished = true
	l.inWords.Each(span.First, span.Last, func(end, constraint int32) bool {
		finished = visit(occurrence{end, constraint}, 0)
		return finished
	})
	return finished
}
