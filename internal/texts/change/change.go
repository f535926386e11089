// Package change has the small changes of a text: one symbol is substituted, inserted or deleted, or the text is
// reversed.
package change

import (
	"fmt"
	"iter"
	"slices"
)

// Kind is a kind of change. It is empty for none.
type Kind string

// The kinds.
const (
	Substitute Kind = "substitute"
	Insert     Kind = "insert"
	Delete     Kind = "delete"
	Reverse    Kind = "reverse"
)

// Kinds lists them all.
var Kinds = []Kind{Substitute, Insert, Delete, Reverse}

// Validate refuses an unknown kind.
func (k Kind) Validate() error {
	if !slices.Contains(Kinds, k) {
		return fmt.Errorf("unknown change %q; use substitute, insert, delete or reverse", k)
	}
	return nil
}

// Removes is the number of symbols that a change of this kind takes out.
func (k Kind) Removes() int {
	if k == Substitute || k == Delete {
		return 1
	}
	return 0
}

// Adds is the number of symbols that it puts in.
func (k Kind) Adds() int {
	if k == Substitute || k == Insert {
		return 1
	}
	return 0
}

// Edit is a change of a sequence of symbols.
type Edit[S comparable] struct {
	Kind     Kind
	Position int // It counts from 0.
	Symbol   S   // This is put in, if anything is.
}

// Append appends the changed sequence to a list.
func (e Edit[S]) Append(list, symbols []S) []S {
	if e.Kind == Reverse {
		list = append(list, symbols...)
		slices.Reverse(list[len(list)-len(symbols):])
		return list
	}
	list = append(list, symbols[:e.Position]...)
	if e.Kind.Adds() > 0 {
		list = append(list, e.Symbol)
	}
	return append(list, symbols[e.Position+e.Kind.Removes():]...)
}

// Edits yields the changes of one kind that put in only symbols of an alphabet. Each gives another sequence, and none
// gives the same one back: in a run of equal symbols, only the first place counts.
func Edits[S comparable](kind Kind, symbols, alphabet []S) iter.Seq[Edit[S]] {
	return func(yield func(Edit[S]) bool) {
		if kind == Reverse {
			if edit := (Edit[S]{Kind: kind}); !slices.Equal(edit.Append(nil, symbols), symbols) {
				yield(edit)
			}
			return
		}
		if kind == Delete {
			alphabet = make([]S, 1)
		}
		for position := range len(symbols) + 1 - kind.Removes() {
			for _, symbol := range alphabet {
				if edit := (Edit[S]{kind, position, symbol}); edit.isFirst(symbols) && !yield(edit) {
					return
				}
			}
		}
	}
}

// isFirst reports whether the edit changes the sequence, and no edit at an earlier position gives the same.
func (e Edit[S]) isFirst(symbols []S) bool {
	switch {
	case e.Kind == Substitute:
		return symbols[e.Position] != e.Symbol
	case e.Position == 0:
		return true
	case e.Kind == Insert:
		return symbols[e.Position-1] != e.Symbol
	}
	return symbols[e.Position-1] != symbols[e.Position]
}
