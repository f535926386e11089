package families

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/lzend/lzend/parsing"
)

// Prose is a first version for a history that is given none.
//
//go:embed prose.txt
var Prose string

const (
	longestEdit = 8
	// mostHistoryEdits keeps a history of a few bytes from taking for ever.
	mostHistoryEdits = 1 << 26
)

// History says how a text is followed by later versions.
type History struct {
	Copies int // versions, the first included
	Edits  int // from each version to the next
	Seed   uint64
}

// Check refuses a history that is empty or would be too long.
func (h History) Check(first []byte) error {
	switch {
	case len(first) == 0:
		return errors.New("the first version is empty")
	case h.Copies < 1 || h.Edits < 0:
		return errors.New("a history has at least 1 copy and 0 edits")
	case h.Copies > parsing.MaxBytes/len(first):
		return fmt.Errorf("%d copies of %d bytes are longer than the limit of %d bytes", h.Copies, len(first),
			parsing.MaxBytes)
	case h.Edits > mostHistoryEdits/h.Copies:
		return fmt.Errorf("the limit is %d edits in all", mostHistoryEdits)
	}
	return nil
}

// Write writes the versions with nothing between them. An edit replaces a short stretch by another
// from the first version. Stretches are whole characters if that version is UTF-8, and no version is
// longer than it, so the length is at most Copies times its own.
func (h History) Write(w io.Writer, first []byte) error {
	if err := h.Check(first); err != nil {
		return err
	}
	e := editor{first: first, source: rand.NewPCG(h.Seed, 0), characters: utf8.Valid(first)}
	version := slices.Clone(first)
	next := []byte(nil)
	for copies := 1; ; copies++ {
		if _, err := w.Write(version); err != nil || copies == h.Copies {
			return err
		}
		version, next = e.revise(next[:0], version, h.Edits), version
	}
}

type editor struct {
	first      []byte
	source     *rand.PCG
	characters bool
}

// boundary moves a place in a text back to the start of its character.
func (e *editor) boundary(text []byte, at int) int {
	for at = min(at, len(text)); e.characters && at < len(text) && !utf8.RuneStart(text[at]); {
		at--
	}
	return at
}

// revise appends the next version in one pass. Edits that would overlap follow one another.
func (e *editor) revise(next, version []byte, edits int) []byte {
	places := make([]int, edits)
	for i := range places {
		places[i] = e.boundary(version, below(e.source, max(1, len(version))))
	}
	slices.Sort(places)
	done := 0
	for _, place := range places {
		place = max(place, done)
		next = append(next, version[done:place]...)
		done = e.boundary(version, place+1+below(e.source, longestEdit))
		room := len(e.first) - len(next) - (len(version) - done)
		from := e.boundary(e.first, below(e.source, len(e.first)))
		// The more a version has shrunk, the more is put in.
		length := min(room, 1+below(e.source, longestEdit)+room/(4*longestEdit))
		next = append(next, e.first[from:e.boundary(e.first, from+length)]...)
	}
	return append(next, version[done:]...)
}
