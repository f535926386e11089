package lzend

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/lzend/lzend/internal/search/hunt"
	"github.com/lzend/lzend/parsing"
)

// This file lets the hunter and the ordinary search take turns. The hunter's counts only suggest texts. A text becomes
// a record on the figures that the search works out for it. The turns follow counted work, and only the last one
// follows the clock, so that a longer hunt passes through the same texts.

const (
	// All work is in rough nanoseconds. A text's first search gets this much, and each further one twice the last.
	leastEffort = 8_000_000
	// Indexing a text and setting its search up take this much for each symbol.
	workPerSymbol = 150
	// Until the last turn, first searches get this part of the hunter's work. Most records are soon beaten.
	figuresPart = 0.15
	// This many texts may wait for a further search.
	mostWaiting = 1024
	// The last turn is given this many times what it is expected to take, and this much to spare.
	reserveFactor = 1.3
	leastReserve  = 30 * time.Millisecond
)

// entry is a text that the hunter has suggested.
type entry struct {
	find   *hunt.Find
	starts [2]parsing.Parsing // The searches of the text and of the changed one start from these.
	effort int64              // This was given to its last search, or is 0.
	record Record
	hope   hunt.Ratio // No further search can prove more.
	failed error
}

// Marked returns what is proven.
func (e *entry) Marked() hunt.Mark {
	return hunt.Mark{Length: e.find.Length, Ratio: hunt.Ratio{Above: e.record.Above, Below: e.record.Below}}
}

// ledger holds what is proven about the hunter's texts.
type ledger struct {
	HuntOptions
	hunter  *hunt.Hunter
	folders *folders

	proven  hunt.Front[*entry]
	entries []*entry            // These wait for a search.
	known   map[*hunt.Find]bool // These records of the hunter have been entered.
	deepest entry               // This has had the most effort.
	credit  int64               // This much work is due to further searches.
	pace    float64             // Searches have taken this many nanoseconds for each unit of work.
}

func newLedger(hunter *hunt.Hunter, options HuntOptions) *ledger {
	return &ledger{
		HuntOptions: options, hunter: hunter, folders: newFolders(options.Certificate), known: map[*hunt.Find]bool{},
		pace: 1,
	}
}

// enter takes texts that must each be searched at least once.
func (l *ledger) enter(finds []*hunt.Find) {
	for _, find := range finds {
		l.entries = append(l.entries, &entry{find: find, hope: find.Ratio})
		l.known[find] = true
	}
}

// fresh lists the hunter's records that have not been entered, and could be records on their figures.
func (l *ledger) fresh() []*hunt.Find {
	return slices.DeleteFunc(slices.Clone(l.hunter.Front()), func(find *hunt.Find) bool {
		return l.known[find] || !l.proven.Admits(find.Mark)
	})
}

// forgetBeaten keeps the memory from growing with the time.
func (l *ledger) forgetBeaten() {
	maps.DeleteFunc(l.known, func(find *hunt.Find, _ bool) bool { return !slices.Contains(l.hunter.Front(), find) })
}

// pursue hunts until ctx ends, or until only texts up to a length that is exhausted could be of use.
func (l *ledger) pursue(ctx context.Context, exhausted int) error {
	err := l.search(ctx, slices.Clone(l.entries))
	for going := l.aim() > exhausted; going && err == nil; {
		before := l.hunter.Work()
		isLast := l.chase(ctx) || l.aim() <= exhausted
		work := l.hunter.Work() - before
		allowed := int64(figuresPart * float64(work))
		if isLast {
			allowed = math.MaxInt64
		}
		l.credit += work
		err = l.settle(ctx, allowed)
		going = work > 0 && ctx.Err() == nil && l.aim() > exhausted
	}
	return cmp.Or(err, l.settle(ctx, math.MaxInt64))
}

// aim returns the length up to which texts are of use.
func (l *ledger) aim() int {
	aim := l.Length
	if place := l.proven.FirstAbove(l.Exceed); l.Exceed > 0 && place < len(l.proven) {
		aim = l.proven[place].find.Length - 1
	}
	counted := l.hunter.Front()
	if place := counted.FirstAbove(l.Exceed); l.Exceed > 0 && place < len(counted) && l.hunter.Above != hunt.ZEnd {
		aim = min(aim, counted[place].Length-1)
	}
	return aim
}

// chase is the hunter's turn. It reports whether it had to end in time for the figures of all that it has found.
func (l *ledger) chase(ctx context.Context) (isLate bool) {
	began := l.hunter.Work()
	period := min(began+leastEffort, int64(savePeriod)*int64(l.Jobs))
	deadline, _ := ctx.Deadline()
	for !isLate && l.hunter.Work()-began < period {
		pending := int64(0)
		for _, find := range l.fresh() {
			pending += l.cost(&entry{find: find})
		}
		reserve := leastReserve + time.Duration(reserveFactor*l.pace*float64(pending)/float64(l.Jobs))
		limited, cancel := context.WithDeadline(ctx, deadline.Add(-reserve))
		l.hunter.AimAt(l.aim())
		l.hunter.Step(limited)
		isLate = limited.Err() != nil
		cancel()
	}
	return isLate
}

func (e *entry) nextEffort() int64 { return max(leastEffort, 2*e.effort) }

// cost is the most work that an entry's next search takes.
func (l *ledger) cost(e *entry) int64 {
	cost := e.nextEffort() + workPerSymbol*int64(e.find.Length)
	if l.Change != "" {
		return 2 * cost
	}
	return cost
}

// settle is the search's turn. It takes the best fresh records that some work allows. With z_end above the line,
// further searches then take as much work as the hunter has.
func (l *ledger) settle(ctx context.Context, allowed int64) error {
	waiting := len(l.entries)
	fresh := l.fresh()
	from := len(fresh)
	for ; from > 0 && allowed > 0; from-- {
		allowed -= l.cost(&entry{find: fresh[from-1]})
	}
	l.enter(fresh[from:])
	if err := l.search(ctx, slices.Clone(l.entries[waiting:])); err != nil {
		return err
	}
	l.enter(l.hunter.TakeRivals())
	l.forgetBeaten()
	for l.dropHopeless(); l.credit > 0 && len(l.entries) > 0 && ctx.Err() == nil; {
		if err := l.search(ctx, l.mostDeserving()); err != nil {
			return err
		}
	}
	l.credit = min(l.credit, 0)
	return nil
}

// dropHopeless keeps the entries that a further search could make records, the most promising first.
func (l *ledger) dropHopeless() {
	aim := l.aim()
	l.entries = slices.DeleteFunc(l.entries, func(e *entry) bool {
		return l.hunter.Above != hunt.ZEnd || e.find.Length > aim ||
			!l.proven.Admits(hunt.Mark{Length: e.find.Length, Ratio: e.hope})
	})
	// A short search leaves a parsing too large, so z_end is expected to be as far below z_e as in the longest search.
	shrinking := 1.0
	if l.deepest.find != nil {
		shrinking = l.deepest.hope.Value() / l.deepest.find.Value()
	}
	promise := func(e *entry) float64 { return min(e.hope.Value(), shrinking*e.find.Value()) }
	slices.SortStableFunc(l.entries, func(e, f *entry) int { return cmp.Compare(promise(f), promise(e)) })
	l.entries = slices.Delete(l.entries, min(len(l.entries), mostWaiting), len(l.entries))
}

// mostDeserving chooses the next searches, so that the few most promising entries get much of the work. The
// records of all lengths share another part, and their rivals a smaller one.
func (l *ledger) mostDeserving() (chosen []*entry) {
	claims := map[*entry]int64{}
	for place, e := range l.entries {
		sharers := 2 * len(l.entries)
		if l.known[e.find] || slices.ContainsFunc(l.proven, func(p *entry) bool { return p.find == e.find }) {
			sharers = len(l.known)
		}
		claims[e] = l.cost(e) * int64(min((1+place)*(1+place), sharers))
	}
	chosen = slices.SortedStableFunc(slices.Values(l.entries), func(e, f *entry) int {
		return cmp.Compare(claims[e], claims[f])
	})
	// Short searches come in numbers, which keeps all cores at work until the longest one ends.
	longest := int64(0)
	sum := int64(0)
	for i, e := range chosen {
		longest = max(longest, l.cost(e))
		sum += l.cost(e)
		if sum >= longest*int64(l.Jobs) {
			return chosen[:i+1]
		}
	}
	return chosen
}

// search works out the figures of some entries, and takes those that are records.
func (l *ledger) search(ctx context.Context, entries []*entry) (err error) {
	work := int64(0)
	for _, e := range entries {
		work += l.cost(e)
	}
	began := time.Now()
	l.workOut(ctx, entries)
	if work > leastEffort*int64(l.Jobs) {
		l.pace = max(l.pace/2, float64(time.Since(began))*float64(min(l.Jobs, len(entries)))/float64(work))
	}
	l.credit -= work
	changed := false
	for _, e := range entries {
		err = cmp.Or(err, e.failed)
		if e.record.Result != nil {
			changed = l.take(e) || changed
		}
	}
	l.dropHopeless()
	if changed && l.Checkpoint != nil {
		l.Checkpoint(l.records())
	}
	l.tidy(l.entries)
	return err
}

// take reports whether the records have changed. An entry's later search replaces its earlier one, unless it proves
// less.
func (l *ledger) take(e *entry) bool {
	if e.effort >= l.deepest.effort {
		l.deepest = *e
	}
	l.proven = slices.DeleteFunc(l.proven, func(earlier *entry) bool {
		return earlier.find == e.find && !earlier.Marked().Exceeds(e.Marked().Ratio)
	})
	return l.proven.Offer(new(*e))
}

func (l *ledger) records() (records []Record) {
	for _, e := range l.proven {
		records = append(records, e.record)
	}
	return records
}

// tidy removes the certificates that the hunt has made, but for those of the records and of some entries.
func (l *ledger) tidy(waiting []*entry) {
	var needed []string
	for _, e := range slices.Concat(l.proven, waiting) {
		needed = append(needed, e.record.Certificate, cmp.Or(e.record.Changed, &Specimen{}).Certificate)
	}
	l.folders.keepOnly(needed)
}
