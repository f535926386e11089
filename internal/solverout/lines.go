package solverout

import (
	"bytes"
	"regexp"
	"strconv"
	"sync"

	"github.com/lzend/lzend/wcnf"
)

// dialogue is the state of the formats in which a line's meaning depends on those before it.
type dialogue struct {
	bitsFollow bool // toulbar2 has announced a solution
	z3Sat      bool // Z3 has said sat, and its cost is still to come
	z3Variable int  // Z3 has named a variable, and its value is still to come
}

var (
	claims = map[string]wcnf.Claim{
		"OPTIMUM FOUND": wcnf.Optimum, "SATISFIABLE": wcnf.Satisfiable,
		"UNSATISFIABLE": wcnf.Unsatisfiable, "UNKNOWN": wcnf.Unknown,
	}
	// The lower bounds of clasp and RC2. Each pattern ends after the number, which may be cut off.
	commentBound = pattern(`^(?:(?:Progression|Bounds) *: \[(\d+);|cost: (\d+); core sz)`)
	toulbar2Line = pattern(
		`^(?:(New solution|Optimum): (\d+) |(?:Optimality gap|Initial lower and upper bounds): \[(\d+),|No solution in )`)
	z3Definition = pattern(`^\(define-fun k!(\d+) \(\) Bool\s*`)
)

// pattern compiles on first use, since most commands read no solver.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// interpret takes the start of a line, and returns the part of it that is a model, if any.
func (r *reader) interpret(line []byte) (model []byte, isModel bool) {
	line = bytes.TrimLeft(line, " \t")
	if len(line) == 0 {
		return nil, false
	}
	if r.dialogue.bitsFollow && (line[0] == '0' || line[0] == '1') {
		r.dialogue.bitsFollow = false
		return line, true
	}
	if r.accepts(MaxSAT) && len(line) > 1 && (line[1] == ' ' || line[1] == '\t') {
		if line[0] == 'v' {
			return line[1:], true
		}
		r.evaluationLine(line[0], bytes.TrimSpace(line[1:]))
	}
	if r.accepts(Toulbar2) && (line[0] == 'N' || line[0] == 'O' || line[0] == 'I') {
		r.toulbar2Line(line)
	}
	if r.accepts(Z3) {
		r.z3Line(bytes.TrimSpace(line))
	}
	return nil, false
}

func (r *reader) accepts(format Format) bool { return r.Format == "" || r.Format == format }

// evaluationLine reads the MaxSAT Evaluation's lines other than v.
func (r *reader) evaluationLine(kind byte, rest []byte) {
	switch kind {
	case 's':
		if claim, known := claims[string(bytes.Join(bytes.Fields(rest), []byte(" ")))]; known {
			r.answer.Claim = claim
		}
	case 'o':
		number, _, _ := bytes.Cut(rest, []byte(" "))
		if !r.cost(number) && r.answer.Complaint == "" {
			r.answer.Complaint = string(rest)
		}
	case 'c':
		if match := commentBound().FindSubmatch(rest); match != nil {
			r.lowerBound(match[1])
			r.lowerBound(match[2])
		}
	}
}

func (r *reader) toulbar2Line(line []byte) {
	switch match := toulbar2Line().FindSubmatch(line); {
	case match == nil:
	case string(match[1]) == "New solution":
		r.dialogue.bitsFollow = r.cost(match[2])
	case string(match[1]) == "Optimum":
		if r.cost(match[2]) {
			r.answer.Claim = wcnf.Optimum
		}
	case match[3] != nil:
		r.lowerBound(match[3])
	default:
		r.answer.Claim = wcnf.Unsatisfiable
	}
}

// z3Line reads sat, then definitions, then the cost. Z3 says sat only for an optimum.
func (r *reader) z3Line(line []byte) {
	state := &r.dialogue
	if bytes.HasPrefix(line, []byte("(define-fun")) {
		if match := z3Definition().FindSubmatch(line); match != nil {
			state.z3Variable, _ = strconv.Atoi(string(match[1]))
			line = line[len(match[0]):]
		}
	}
	switch word := string(line); {
	case word == "sat":
		state.z3Sat = true
	case word == "unsat":
		r.answer.Claim = wcnf.Unsatisfiable
	case state.z3Variable > 0 && (word == "true)" || word == "false)"):
		r.models.assign(state.z3Variable, word == "true)")
		state.z3Variable = 0
	case state.z3Sat && r.models.begun() && isNumber(line):
		r.models.finishLiterals() // Z3 leaves out variables whose value does not matter
		if state.z3Sat = false; r.cost(line) {
			r.answer.Claim = wcnf.Optimum
		}
	}
}

func isNumber(word []byte) bool { return len(word) > 0 && len(bytes.Trim(word, "0123456789")) == 0 }

func (r *reader) cost(number []byte) bool {
	cost, err := strconv.ParseInt(string(number), 10, 64)
	if err != nil {
		return false
	}
	if !r.answer.HasCost || cost < r.answer.LowestCost {
		r.answer.LowestCost = cost
	}
	r.answer.HasCost, r.answer.Cost = true, cost
	r.models.breakOff()
	return true
}

func (r *reader) lowerBound(number []byte) {
	if bound, err := strconv.ParseInt(string(number), 10, 64); err == nil && bound > r.answer.LowerBound {
		if r.answer.LowerBound = bound; r.OnLowerBound != nil {
			r.OnLowerBound(bound)
		}
	}
}
