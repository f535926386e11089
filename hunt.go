package lzend

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/lzend/lzend/internal/base/alphabet"
	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/hunt"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// Change is a kind of change of a text.
type Change string

// The changes. All but the last are of one symbol.
const (
	Substitute = Change(change.Substitute)
	Insert     = Change(change.Insert)
	Delete     = Change(change.Delete)
	Reverse    = Change(change.Reverse)
)

// These are the defaults and the limits of a hunt.
const (
	DefaultHuntLength  = 1000
	DefaultHuntTimeout = time.Minute
	MostHuntLength     = 1 << 24
	MostHuntLetters    = len(alphabet.Letters)
)

// HuntOptions adjust Hunt.
type HuntOptions struct {
	Change   Change // with it, the ratio is one measure: its value after the change over that before
	Length   int    // of the longest unchanged text; default DefaultHuntLength
	Alphabet int    // letters, from a on; default 2
	Variant  parsing.Variant
	// Exceed, unless 0, spends the time on the shortest text whose ratio is above it.
	Exceed float64
	// From has records to start from. Only their texts, changes and parsings are used, and all is verified.
	From []Record

	Timeout time.Duration // default DefaultHuntTimeout; it includes working out the records' figures
	Memory  int64         // bytes; 0 for what the machine has
	Jobs    int           // cores; default all. With 1, a longer hunt passes through the same texts as a shorter one.
	Seed    uint64

	// Certificate is a folder, in which each text of a record gets one that supports its lower bound.
	Certificate string
	// Checkpoint, if not nil, is given the records every few seconds, when they have changed.
	Checkpoint func([]Record)
	Note       func(message string) // It may be nil.
}

// Specimen is a text with its figures.
type Specimen struct {
	Text        *parsing.Text
	Result      *Result
	Certificate string // its folder within that of the hunt, or ""
}

// Record is the first text found with the best ratio for its length, if no shorter one has reached that ratio.
type Record struct {
	Specimen
	Change  string    // such as "substitute 17 b", or ""
	Changed *Specimen // nil without a change
	// Above over Below is the ratio that the figures prove. An open z_end counts as its lower bound above the line, and
	// as its size below it.
	Above, Below int
}

// Ratio is Above over Below.
func (r Record) Ratio() float64 { return hunt.Ratio{Above: r.Above, Below: r.Below}.Value() }

// Hunt searches for texts whose ratio is large, and returns the records by rising length. The ratio is two of z, z_no,
// z_kn, z_end and z_e with a slash, such as "z_e/z_end". It ends at the time limit, when ctx ends, or when it has tried
// all texts. If it fails after its start, it returns the records so far beside the error.
func Hunt(ctx context.Context, ratio string, options HuntOptions) ([]Record, error) {
	options.fillIn()
	goal, err := hunt.ParseGoal(ratio, change.Kind(options.Change), options.Variant)
	if err := cmp.Or(argument.Need("context", ctx), options.check(), err); err != nil {
		return nil, err
	}
	spare, err := options.fitMemory()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, options.Timeout)
	defer cancel()
	hunter := hunt.New(hunt.Options{
		Goal: goal, Length: options.Length, Letters: alphabet.Letters[:options.Alphabet], Jobs: options.Jobs,
		Seed: options.Seed, Memory: spare / 2,
	})
	l := newLedger(hunter, options)
	defer l.tidy(nil)
	short, exhausted := hunter.Exhaust(ctx)
	l.enter(short)
	if err := l.adopt(options.From); err != nil {
		return nil, err
	}
	err = l.pursue(ctx, exhausted)
	return l.records(), err
}

func (o *HuntOptions) fillIn() {
	o.Length = cmp.Or(o.Length, DefaultHuntLength)
	o.Alphabet = cmp.Or(o.Alphabet, 2)
	o.Variant = cmp.Or(o.Variant, parsing.End)
	o.Timeout = cmp.Or(o.Timeout, DefaultHuntTimeout)
	if o.Jobs < 1 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	o.Jobs = min(o.Jobs, mostJobs)
	if o.Note == nil {
		o.Note = func(string) {}
	}
}

func (o *HuntOptions) check() error {
	switch {
	case o.Length < 1 || o.Length > MostHuntLength:
		return fmt.Errorf("the length is %d, but must be from 1 to %d", o.Length, MostHuntLength)
	case o.Alphabet < 2 || o.Alphabet > MostHuntLetters:
		return fmt.Errorf("the alphabet has %d letters, but must have from 2 to %d", o.Alphabet, MostHuntLetters)
	case o.Exceed < 0 || math.IsNaN(o.Exceed):
		return fmt.Errorf("the ratio to exceed is %v, but must be at least 0", o.Exceed)
	}
	return cmp.Or(o.Variant.Validate(), tune.Err())
}

// fitMemory lowers the number of cores if they would not all fit, and returns the bytes that those leave.
func (o *HuntOptions) fitMemory() (spare int64, err error) {
	// The records hold about this many times the length. A search takes as much again as its index.
	const recordedLengths = 32
	spare = memory.Available()
	if o.Memory > 0 {
		spare = min(spare, o.Memory-memory.Process)
	}
	spare -= recordedLengths * int64(o.Length)
	perCore := hunt.WorkerBytes(o.Length) + 2*index.BytesPerSymbol*int64(o.Length)
	if spare < perCore {
		return 0, fmt.Errorf("%w for the memory: a hunt up to %d symbols needs about %s", parsing.ErrTooLong, o.Length,
			memory.Spell(memory.Process+recordedLengths*int64(o.Length)+perCore))
	}
	o.Jobs = int(min(int64(o.Jobs), spare/perCore))
	return spare - int64(o.Jobs)*perCore, nil
}

// adopt takes the records of earlier hunts. It leaves out those that this hunt could not have found.
func (l *ledger) adopt(records []Record) error {
	unfit := 0
	for i, record := range records {
		edit, err := record.check(l.Variant)
		if err != nil {
			return fmt.Errorf("record %d to start from: %w", i+1, err)
		}
		text := record.Text.Slice(0, record.Text.Len())
		if len(text) == 0 || len(text) > l.Length || edit.Kind != l.hunter.Change ||
			strings.Trim(string(text)+edit.Symbol, l.hunter.Letters) != "" {
			unfit++
			continue
		}
		letter := (edit.Symbol + "\x00")[0]
		find := l.hunter.Adopt(text, record.Result.Phrases,
			change.Edit[byte]{Kind: edit.Kind, Position: edit.Position, Symbol: letter})
		l.enter([]*hunt.Find{find})
		l.entries[len(l.entries)-1].starts = [2]parsing.Parsing{record.Result.Phrases}
	}
	if unfit > 0 {
		l.Note(fmt.Sprintf("note: %d of the records to start from are left out, for their length, letters or change",
			unfit))
	}
	return nil
}

// check verifies what a hunt takes of a record, and returns its change.
func (r Record) check(variant parsing.Variant) (edit change.Edit[string], err error) {
	if err := cmp.Or(argument.Need("text", r.Text), argument.Need("result", r.Result)); err != nil {
		return edit, err
	}
	if r.Text.Symbols() != parsing.Bytes || cmp.Or(r.Result.Variant, parsing.End) != variant {
		return edit, fmt.Errorf("it is of %s under the variant %s, and this hunt is of bytes under %s",
			r.Text.Symbols(), r.Result.Variant, variant)
	}
	if r.Change != "" {
		if edit, err = change.Parse(r.Change, parsing.Bytes); err == nil {
			_, err = change.Apply(edit, r.Text)
		}
	}
	return edit, cmp.Or(err, parsing.Verify(r.Text, variant, r.Result.Phrases))
}
