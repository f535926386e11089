package solverout

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/lzend/lzend/wcnf"
)

// dialogue is the state of the formats in which a line's meaning depends on those before it.
type dialogue struct {
	bitsFollow  bool   // toulbar2 has announced a solution
	z3Verdict   string // sat or unknown, while the model and the cost are still to come
	z3Variable  int    // Z3 has named a variable, and its value is still to come
	unknown     bool   // an s line has said so
	crashed     bool   // MaxHS has caught a fault of its own
	limited     bool   // RC2 has announced a time limit
	justClaimed bool   // the last line has called something an optimum
}

var (
	claims = map[string]wcnf.Claim{
		"OPTIMUM FOUND": wcnf.Optimum, "SATISFIABLE": wcnf.Satisfiable,
		"UNSATISFIABLE": wcnf.Unsatisfiable, "UNKNOWN": wcnf.Unknown,
	}
	// These match the lower bounds of clasp, of RC2, and of the MaxSAT Evaluation and Open-WBO. A number that is cut
	// off is only smaller, and so still a bound.
	commentBound = pattern(
		`^(?:(?:Progression|Bounds) *: \[ *(\d+) *;|cost: (\d+); core sz|LB(?:\s*:\s*|\s+)(\d+)(?:\s|$))`,
	)
	claspLimit = pattern(`^(?:TIME LIMIT|INTERRUPTED) *: 1`)
	// The numbers are those of SIGABRT and SIGSEGV, for which MaxHS prints what it does at a limit.
	maxHSCrash = pattern(`^INTERRUPTED signal (?:6|11)\b`)
	// Its "Optimality gap" lines are no bounds: with -agap or -rgap they leave out what was pruned.
	toulbar2Line = pattern(
		`^(?:(New solution|Optimum): (\d+) |Initial lower and upper bounds: \[(\d+),|No solution in )`,
	)
	toulbar2Limit = pattern(
		`^(?:Time limit expired|Primal bound: |No solution found in |(?:\([^)]*\)-)?[Gg]uaranteed primal bound: )`,
	)
	z3Definition = pattern(`^\(define-fun k!(\d+) \(\) Bool\s*`)
	z3Interval   = pattern(`^\[(\d+):\d+\]$`)
)

// Complaints about output in a format that is not read.
const (
	printsJSON     = "its output is JSON, which lzend does not read; run it without that option (clasp: --outf=2)"
	printsSolution = "its output is the solution file of a MIP solver, which lzend does not read; " +
		"write the variables in order as a line such as `v 1 -2 3`, with a minus for each that is 0"
)

// solutionStarts are those of SCIP, Gurobi, HiGHS, CBC, CPLEX and MIPLIB.
var solutionStarts = []string{
	"solution status: ", "# Objective value = ", "Model status", "Optimal - objective value", "<CPLEXSolution", "=obj=",
}

// IsAboutFormat reports whether a complaint is lzend's own, and says what to do.
func IsAboutFormat(complaint string) bool {
	return complaint == printsJSON || complaint == printsSolution
}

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
	if r.accepts(Toulbar2) && bytes.IndexByte([]byte("NOITPG("), line[0]) >= 0 {
		r.toulbar2Line(line)
	}
	if bytes.HasPrefix(line, []byte(`"Solver": `)) {
		r.answer.Complaint = printsJSON
	}
	if slices.ContainsFunc(solutionStarts, func(start string) bool { return bytes.HasPrefix(line, []byte(start)) }) {
		r.answer.Complaint = printsSolution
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
			r.claim(claim)
			r.dialogue.unknown = claim == wcnf.Unknown
		}
	case 'o':
		number, _, _ := bytes.Cut(rest, []byte(" "))
		if !r.cost(number) && r.answer.Complaint == "" {
			r.answer.Complaint = string(rest)
		}
	case 'c':
		r.comment(rest)
	}
}

func (r *reader) claim(claim wcnf.Claim) {
	r.answer.Claim = claim
	r.dialogue.justClaimed = claim == wcnf.Optimum
}

func (r *reader) comment(text []byte) {
	switch match := commentBound().FindSubmatch(text); {
	case match != nil:
		for _, number := range match[1:] {
			r.lowerBound(number)
		}
	case maxHSCrash().Match(text):
		r.dialogue.crashed = true
		r.answer.Complaint = string(text)
	case bytes.HasPrefix(text, []byte("timeout: ")):
		r.dialogue.limited = true
	case claspLimit().Match(text), r.dialogue.limited && bytes.HasPrefix(text, []byte("oracle time: ")):
		r.answer.GaveUp = true
	}
}

// conclude settles what only the whole output shows.
func (r *reader) conclude() {
	a := &r.answer
	if r.dialogue.z3Verdict == "sat" && !r.models.garbled && !r.models.begun() && !a.HasCost {
		a.Claim = wcnf.Optimum // without -model
	}
	// Z3 prints no cost where there are no soft clauses. Only a value for every variable shows
	// that the output was not cut off instead.
	if r.dialogue.z3Verdict == "sat" && r.models.begun() && r.models.partial.count == r.Variables {
		r.models.finishLiterals()
		a.Claim = wcnf.Optimum
	}
	a.Model, a.CutOff = r.models.result()
	// UNKNOWN alone is also what some solvers say of a dialect that they do not read.
	a.GaveUp = a.GaveUp || r.dialogue.unknown && (a.HasCost || a.LowerBound != 0)
	a.GaveUp = a.GaveUp && !r.dialogue.crashed && a.Claim != wcnf.Optimum && a.Claim != wcnf.Unsatisfiable
}

func (r *reader) toulbar2Line(line []byte) {
	switch match := toulbar2Line().FindSubmatch(line); {
	case match == nil:
		r.answer.GaveUp = r.answer.GaveUp || toulbar2Limit().Match(line)
	case string(match[1]) == "New solution":
		r.dialogue.bitsFollow = r.cost(match[2])
	case string(match[1]) == "Optimum":
		if r.cost(match[2]) {
			r.claim(wcnf.Optimum)
		}
	case match[3] != nil:
		r.lowerBound(match[3])
	default:
		r.answer.Claim = wcnf.Unsatisfiable
	}
}

// z3Line reads sat, then definitions, then the cost. Z3 says sat only for an optimum. Otherwise it
// says unknown, and closes with an interval.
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
		state.z3Verdict = word
	case word == "unknown", word == "timeout":
		state.z3Verdict = "unknown"
		r.answer.GaveUp = true
	case word == "unsat":
		r.answer.Claim = wcnf.Unsatisfiable
	case state.z3Variable > 0 && (word == "true)" || word == "false)"):
		r.models.assign(state.z3Variable, word == "true)")
		state.z3Variable = 0
	case state.z3Verdict == "sat" && r.models.begun() && isNumber(line):
		r.models.finishLiterals() // Z3 leaves out variables whose value does not matter
		state.z3Verdict = ""
		if r.cost(line) {
			r.claim(wcnf.Optimum)
		}
	case state.z3Verdict == "unknown" && isNumber(line), state.z3Verdict != "" && z3Interval().Match(line):
		r.models.finishLiterals()
		lower, _, _ := bytes.Cut(bytes.TrimPrefix(line, []byte("[")), []byte(":"))
		state.z3Verdict = ""
		r.answer.GaveUp = true
		r.lowerBound(lower)
	}
}

func isNumber(word []byte) bool { return len(word) > 0 && len(bytes.Trim(word, "0123456789")) == 0 }

func (r *reader) cost(number []byte) bool {
	cost, err := strconv.ParseUint(string(number), 10, 64)
	if err != nil {
		return false
	}
	if !r.answer.HasCost || cost < uint64(r.answer.LowestCost) {
		r.answer.LowestCost = int64(cost)
	}
	r.answer.HasCost = true
	r.answer.Cost = int64(cost)
	r.models.breakOff()
	return true
}

func (r *reader) lowerBound(number []byte) {
	if bound, err := strconv.ParseUint(string(number), 10, 64); err == nil && bound > uint64(r.answer.LowerBound) {
		r.answer.LowerBound = int64(bound)
		if r.OnLowerBound != nil {
			r.OnLowerBound(int64(bound))
		}
	}
}
