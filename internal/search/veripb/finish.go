package veripb

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/wcnf"
)

type conclusion struct {
	formula wcnf.Formula
	lower   string
	id      sat.ID
	upper   []byte
}

// Conclude ends the steps. The cores add up to "the objective is at least lower".
func (p *Proof) Conclude(formula wcnf.Formula, lower uint64, cores []Summand) {
	p.conclusion = conclusion{formula: formula, lower: strconv.FormatUint(lower, 10), upper: []byte("INF")}
	if len(cores) > 0 {
		p.conclusion.id = p.Sum(1, cores...)
	} else {
		// A conclusion needs some constraint, and even an empty formula allows this one.
		p.conclusion.id = p.Define(sat.Positive(len(p.names)), nil, 0).IfFalse
	}
	p.flush()
}

// Refute ends the steps with the empty clause.
func (p *Proof) Refute(formula wcnf.Formula, empty sat.ID) {
	p.conclusion = conclusion{formula: formula, lower: "INF", id: empty, upper: []byte("INF")}
	p.flush()
}

// AddModel adds an upper bound to the conclusion. The model is indexed by the formula's variables.
func (p *Proof) AddModel(model []bool, cost uint64) {
	line := append(strconv.AppendUint(nil, cost, 10), " :"...)
	for variable := 1; variable <= p.conclusion.formula.Size().Variables; variable++ {
		line = appendLiteral(line, Name{Instance, uint32(variable)}, !model[variable])
	}
	_ = p.conclusion.formula.Emit(&visitor{visit: func(soft Name, _ int64, clause []wcnf.Lit) { // which never fails
		if soft.Number > 0 && len(clause) != 1 {
			line = appendLiteral(line, soft, !slices.ContainsFunc(clause, func(l wcnf.Lit) bool {
				return model[l.Var()] == (l > 0)
			}))
		}
	}})
	p.conclusion.upper = line
}

// Formula is what a concluded proof is about, with the clauses that were added on the way.
func (p *Proof) Formula() wcnf.Formula { return p.conclusion.formula }

// Write writes a concluded proof.
func (p *Proof) Write(w io.Writer) error {
	if err := p.Err(); err != nil {
		return err
	}
	p.isAdded.Reset(int32(p.last))
	for _, id := range p.added {
		p.isAdded.Add(int32(id))
	}
	p.isAdded.Count()
	if _, err := fmt.Fprintf(w, "pseudo-Boolean proof version 3.0\nf %d ;\n", int(p.first)+len(p.added)); err != nil {
		return err
	}
	if err := p.copySteps(w,
		io.MultiReader(io.NewSectionReader(p.file, 0, p.length), bytes.NewReader(p.buffer))); err != nil {
		return err
	}
	c := p.conclusion
	_, err := fmt.Fprintf(w, "output NONE ;\nconclusion BOUNDS %s : %d %s ;\nend pseudo-Boolean proof ;\n", c.lower,
		p.finalID(c.id), c.upper)
	return err
}

// finalID makes room for the added clauses, which belong before all steps.
func (p *Proof) finalID(id sat.ID) sat.ID {
	if id <= p.first {
		return id
	}
	before := int(p.isAdded.Below(int32(id)))
	if p.isAdded.Has(int32(id)) {
		return p.first + 1 + sat.ID(before)
	}
	return id + sat.ID(len(p.added)-before)
}

func (p *Proof) copySteps(w io.Writer, steps io.Reader) error {
	if len(p.added) == 0 {
		_, err := io.Copy(w, steps)
		return err
	}
	lines := bufio.NewScanner(steps)
	lines.Buffer(make([]byte, bufferSize), math.MaxInt32)
	var line []byte
	for lines.Scan() {
		line = append(p.renumber(line[:0], lines.Bytes()), '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return lines.Err()
}

// renumber knows the ids of a step by their places: after a rup's "~", and in a pol or deld
// wherever a number is no factor or divisor.
func (p *Proof) renumber(out, step []byte) []byte {
	start := len(step)
	if bytes.HasPrefix(step, []byte("rup")) {
		start = bytes.LastIndexByte(step, '~') + 2
	} else if bytes.HasPrefix(step, []byte("pol")) || bytes.HasPrefix(step, []byte("deld")) {
		start = bytes.IndexByte(step, ' ') + 1
	}
	for out, step = append(out, step[:start]...), step[start:]; len(step) > 0; {
		word, rest, more := bytes.Cut(step, []byte(" "))
		step = rest
		if word[0] < '0' || word[0] > '9' || rest[0] == '*' || rest[0] == 'd' {
			out = append(out, word...)
		} else {
			id, _ := strconv.Atoi(string(word))
			out = strconv.AppendUint(out, uint64(p.finalID(sat.ID(id))), 10)
		}
		if more {
			out = append(out, ' ')
		}
	}
	return out
}
