// Package solverout reads what MaxSAT solvers print, in memory bounded by the number of variables.
//
// read.go cuts the stream into clean lines, lines.go knows what the lines of each solver mean,
// model.go gathers models, and log.go finds the best of several runs.
package solverout

import (
	"bytes"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/wcnf"
)

// Format names a family of output. The empty format accepts them all.
type Format string

// The formats.
const (
	MaxSAT   Format = "maxsat"
	Z3       Format = "z3"
	Toulbar2 Format = "toulbar2"
)

// Validate refuses an unknown format.
func (f Format) Validate() error {
	if f != "" && f != MaxSAT && f != Z3 && f != Toulbar2 {
		return fmt.Errorf("unknown output %q; use maxsat, z3 or toulbar2", f)
	}
	return nil
}

// Options describe the output to come.
type Options struct {
	Variables    int
	Format       Format
	OnLowerBound func(bound int64) // may be nil
}

const (
	// Only a model is read past this many bytes of a line.
	chunkSize = 1024
	// The output may be endless, but a line may not.
	longestLine       = 64 << 20
	longerPerVariable = 16
)

type escapeState int

const (
	outsideEscape escapeState = iota
	afterEscape
	inControlSequence
)

type reader struct {
	Options
	answer wcnf.Answer
	models models
	chunk  []byte
	escape escapeState
	length int64 // of the line so far

	continued bool // the chunk is not the start of its line
	inModel   bool // the line holds a model
	dialogue  dialogue
	ledger    *ledger // nil unless the output is a log
}

// Read reads to the end. Even with an error, it returns what was said until then.
func Read(r io.Reader, options Options) (wcnf.Answer, error) { return read(r, options, nil) }

func read(r io.Reader, options Options, l *ledger) (wcnf.Answer, error) {
	if options.Variables < 0 || options.Variables > wcnf.MaxVariables {
		return wcnf.Answer{},
			fmt.Errorf("a formula has from 0 to %d variables, not %d", wcnf.MaxVariables, options.Variables)
	}
	text, err := textfile.NewReader(r)
	if err != nil {
		return wcnf.Answer{}, err
	}
	out := &reader{Options: options, models: models{variables: options.Variables}, ledger: l}
	_, err = text.WriteTo(out)
	out.flush(true)
	out.conclude()
	return out.answer, err
}

// Write drops colour codes, and takes a carriage return for the end of a line.
func (r *reader) Write(data []byte) (int, error) {
	limit := longestLine + longerPerVariable*int64(r.Variables)
	if r.length > limit {
		return 0, fmt.Errorf("a line is longer than the limit of %s", memory.Spell(limit))
	}
	for _, b := range data {
		r.length++
		switch {
		case b == '\n' || b == '\r':
			r.escape = outsideEscape
			r.length = 0
			r.flush(true)
		case b == 0x1b:
			r.escape = afterEscape
		case r.escape == afterEscape && (b == '[' || b == '('):
			r.escape = inControlSequence
		case r.escape == afterEscape, r.escape == inControlSequence && b >= '@':
			r.escape = outsideEscape
		case r.escape == outsideEscape:
			r.chunk = append(r.chunk, b)
			if len(r.chunk) == chunkSize {
				r.flush(false)
			}
		}
	}
	return len(data), nil
}

// linePrefix is a time stamp of runsolver, or the task number of srun --label.
var linePrefix = pattern(`^(?:[0-9.]+/[0-9.]+\s| *\d+: )`)

func (r *reader) flush(endOfLine bool) {
	chunk := r.chunk
	if !r.continued && len(chunk) > 0 {
		if chunk[0] >= '0' && chunk[0] <= '9' || chunk[0] == ' ' {
			chunk = chunk[len(linePrefix().Find(chunk)):]
		}
		if r.ledger != nil {
			r.ledger.begin(bytes.TrimSpace(chunk), &r.dialogue)
		}
		chunk, r.inModel = r.interpret(chunk)
	}
	if r.inModel {
		r.models.feed(chunk)
	}
	if endOfLine && r.inModel {
		r.models.endLine()
		r.inModel = false
	}
	if endOfLine && r.ledger != nil {
		r.ledger.update(r)
	}
	r.chunk = r.chunk[:0]
	r.continued = !endOfLine
}
