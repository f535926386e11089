package textfile

import "fmt"

// remarks points out, once for each kind, what a file of sequences has that was probably not meant as one.
type remarks struct {
	note      func(string)
	uppercase string // the switch

	hasSymbols, hasUpper, hasLower bool
	saidCases, saidLine            bool
	length, dashes                 int // of the line so far
}

func (r *remarks) symbol(c byte, line int) {
	r.hasSymbols = true
	r.length++
	switch {
	case 'A' <= c && c <= 'Z':
		r.hasUpper = true
	case 'a' <= c && c <= 'z':
		r.hasLower = true
	case c == '-':
		r.dashes++
	case c != '*' && c != '.': // a stop, and another gap
		r.noSequence(line, fmt.Sprintf("has %q", c))
	}
	if r.hasUpper && r.hasLower && !r.saidCases {
		r.saidCases = true
		r.note(fmt.Sprintf("has both upper and lower case, which count as different symbols; %s folds them",
			r.uppercase))
	}
}

func (r *remarks) endLine(line int) {
	if r.length == 2 && r.dashes == 2 {
		r.noSequence(line, "is the -- that grep puts between matches")
	}
	r.length = 0
	r.dashes = 0
}

func (r *remarks) endFile(line int) {
	r.endLine(line)
	if !r.hasSymbols {
		r.note("has no sequence, so the text is empty")
	}
}

func (r *remarks) noSequence(line int, why string) {
	if !r.saidLine {
		r.saidLine = true
		r.note(fmt.Sprintf("has what looks like no sequence, but counts as one: line %d %s", line, why))
	}
}
