// Package parsing holds texts and their LZ-End parsings: make a [Text], take its [Greedy] parsing,
// and check any parsing with [Verify]. Positions count symbols from 0.
package parsing

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/safe"
)

// Variant selects the definition of LZ-End.
type Variant string

// The definitions. An empty Variant is End.
const (
	// Under End, a phrase is one symbol, or a copy that ends where an earlier phrase ends.
	End Variant = "end"
	// Under KN, named after Kreft and Navarro, a phrase is such a copy, possibly empty, and then one symbol.
	KN Variant = "kn"
)

// Explicit is the number of symbols that follow the copy in a phrase. The variant must be valid.
func (v Variant) Explicit() int {
	if v == KN {
		return 1
	}
	return 0
}

// Validate refuses an unknown variant.
func (v Variant) Validate() error {
	if v != "" && v != End && v != KN {
		return fmt.Errorf("unknown variant %q; use end or kn", v)
	}
	return nil
}

// NoSource is the Source of a phrase that copies nothing.
const NoSource = -1

// Phrase is one piece of a parsing.
type Phrase struct {
	Start  int
	Length int // with the explicit symbol, under KN
	Source int // where the copied occurrence starts, or NoSource
}

// Parsing lists phrases from left to right.
type Parsing []Phrase

// New makes the parsing whose phrases stop before the given positions and copy from the given
// sources, one for each end. It returns it only if it passes [Verify].
func New(text *Text, variant Variant, ends, sources []int32) (Parsing, error) {
	if len(sources) != len(ends) {
		return nil, fmt.Errorf("there are %s but %s", safe.Count(len(ends), "end"), safe.Count(len(sources), "source"))
	}
	phrases := make(Parsing, len(ends))
	start := 0
	for i, end := range ends {
		phrases[i] = Phrase{Start: start, Length: int(end) - start, Source: int(sources[i])}
		start = int(end)
	}
	if err := Verify(text, variant, phrases); err != nil {
		return nil, err
	}
	return phrases, nil
}

// MarshalJSON writes start, length and, if there is one, source.
func (p Phrase) MarshalJSON() ([]byte, error) {
	out := strconv.AppendInt(append(make([]byte, 0, 56), `{"start":`...), int64(p.Start), 10)
	out = strconv.AppendInt(append(out, `,"length":`...), int64(p.Length), 10)
	if p.Source != NoSource {
		out = strconv.AppendInt(append(out, `,"source":`...), int64(p.Source), 10)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Phrase) UnmarshalJSON(data []byte) error {
	var fields struct {
		Start  *int `json:"start"`
		Length *int `json:"length"`
		Source *int `json:"source"`
	}
	if err := cmp.Or(argument.Need("phrase", p), jsonfile.Decode(data, &fields)); err != nil {
		return err
	}
	if fields.Start == nil || fields.Length == nil {
		return errors.New(`a phrase lacks "start" or "length"`)
	}
	*p = Phrase{Start: *fields.Start, Length: *fields.Length, Source: NoSource}
	if fields.Source != nil {
		p.Source = *fields.Source
		if p.Source < 0 {
			return fmt.Errorf("the phrase at %d has the negative source %d", p.Start, p.Source)
		}
	}
	return nil
}
