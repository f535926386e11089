package maxsat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/numbering"
	"github.com/lzend/lzend/wcnf"
)

// What the solver allocates, growth and garbage included.
const (
	bytesPerLiteral  = 24
	bytesPerHard     = 80
	bytesPerSoft     = 500
	bytesPerVariable = 300
)

func need(size wcnf.Size) int64 {
	return bytesPerLiteral*size.Literals + bytesPerHard*size.Hard + bytesPerSoft*size.Soft +
		bytesPerVariable*int64(size.Variables)
}

const (
	hardWeight = -1
	checkEvery = 64 << 20 // bytes of need
)

// Stored is a formula in memory, so that its file is read only once.
type Stored struct {
	Declared int // the variables of its p line, if it has one
	size     wcnf.Size
	literals []wcnf.Lit
	clauses  []storedClause
}

type storedClause struct{ length, weight int64 }

// Load reads an instance, and gives up as soon as it is too large to be solved on this machine.
func Load(ctx context.Context, r io.Reader, note func(string)) (*Stored, error) {
	l := &loader{stopped: ctx.Err, note: note}
	if _, err := wcnf.Read(r, l); errors.Is(err, wcnf.ErrChecksum) {
		note(err.Error() + "; it is solved as it is")
	} else if err != nil {
		return nil, err
	}
	if l.Declared > wcnf.MaxVariables {
		return nil, fmt.Errorf("its p line declares more than the limit of %d variables", wcnf.MaxVariables)
	}
	return &l.Stored, cmp.Or(numbering.Check(l.size.Variables, l.size.Literals), l.fits(need(l.size)))
}

// Size counts the clauses.
func (s *Stored) Size() wcnf.Size { return s.size }

// AddHard appends a hard clause.
func (s *Stored) AddHard(clause []wcnf.Lit) { s.add(hardWeight, clause) }

func (s *Stored) add(weight int64, clause []wcnf.Lit) {
	if weight == hardWeight {
		s.size.Hard++
	} else {
		s.size.Soft++
		s.size.SoftWeight += weight
	}
	for _, lit := range clause {
		s.size.Variables = max(s.size.Variables, lit.Var())
	}
	s.size.Literals += int64(len(clause))
	s.literals = append(s.literals, clause...)
	s.clauses = append(s.clauses, storedClause{int64(len(clause)), weight})
}

// Emit hands out the clauses.
func (s *Stored) Emit(sink wcnf.Sink) error {
	rest := s.literals
	for i, clause := range s.clauses {
		if clause.weight == hardWeight {
			sink.Hard(rest[:clause.length])
		} else {
			sink.Soft(clause.weight, rest[:clause.length])
		}
		rest = rest[clause.length:]
		if i%4096 == 0 && sink.Err() != nil {
			break
		}
	}
	return sink.Err()
}

type loader struct {
	Stored
	stopped func() error
	note    func(string)
	checked int64 // the need when the machine was last asked
	err     error
}

func (l *loader) Declare(variables int) { l.Declared = variables }

func (l *loader) Note(message string) { l.note(message) }

func (l *loader) Hard(clause []wcnf.Lit) { l.take(hardWeight, clause) }

func (l *loader) Soft(weight int64, clause []wcnf.Lit) { l.take(weight, clause) }

func (l *loader) take(weight int64, clause []wcnf.Lit) {
	if l.err != nil {
		return
	}
	l.add(weight, clause)
	// The variables count at the end, once their numbering has been checked.
	if clauses := need(l.size) - bytesPerVariable*int64(l.size.Variables); clauses > l.checked+checkEvery {
		l.err = l.fits(clauses)
		l.checked = clauses
	}
}

func (l *loader) fits(bytes int64) error {
	if l.size.Literals+l.size.Hard+l.size.Soft > mostLiterals {
		return fmt.Errorf("%w: the built-in solver's limit is %d literals and clauses", wcnf.ErrTooLarge, mostLiterals)
	}
	if err := memory.Check(bytes); err != nil {
		return fmt.Errorf("%w: solving its first %d clauses %w", wcnf.ErrTooLarge, len(l.clauses), err)
	}
	return nil
}

func (l *loader) Err() error { return cmp.Or(l.err, l.stopped()) }
