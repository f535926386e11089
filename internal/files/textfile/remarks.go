package textfile

import "fmt"

// Cases records whether a text's sequences have had upper and lower case, in all its files so far.
type Cases struct{ upper, lower bool }

// remarks points out, once for each kind, what a file of sequences has that was probably not meant as one.
type remarks struct {
	note      func(string)
	uppercase string // the switch
	cases     *Cases // nil if they are folded

	hasSymbols, saidLine bool
	current              lineShape
}

// lineShape is what a line has had so far. Blanks divide it into groups, which in a sequence have one length, except
// for a shorter last one.
type lineShape struct {
	length, dashes    int
	firstGroup, group int // lengths; the first is 0 until there has been a second group
	afterBlank        bool
	capitalised       bool // its first group is written like the first word of a sentence
}

func (r *remarks) blank() { r.current.afterBlank = r.current.length > 0 }

func (r *remarks) symbol(c byte, line int) {
	isUpper := 'A' <= c && c <= 'Z'
	isLower := 'a' <= c && c <= 'z'
	if r.current.extend(isUpper, isLower) {
		r.noSequence(line, "has words")
	}
	switch {
	case isUpper, isLower:
		r.noteCase(isUpper)
	case c == '-':
		r.current.dashes++
	case c != '*' && c != '.': // a stop, and another gap
		r.noSequence(line, fmt.Sprintf("has %q", c))
	}
	r.hasSymbols = true
}

// extend adds a symbol, and tells whether the line's groups now look like words.
func (l *lineShape) extend(isUpper, isLower bool) (hasWords bool) {
	if l.afterBlank {
		hasWords = l.capitalised || l.firstGroup > 0 && l.group != l.firstGroup
		l.firstGroup = l.group
		l.group = 0
		l.afterBlank = false
	}
	if l.firstGroup == 0 {
		l.capitalised = l.length == 0 && isUpper || l.capitalised && isLower
	}
	l.length++
	l.group++
	return hasWords || l.firstGroup > 0 && l.group > l.firstGroup
}

func (r *remarks) noteCase(isUpper bool) {
	cases := r.cases
	if cases == nil || cases.upper && cases.lower {
		return
	}
	cases.upper = cases.upper || isUpper
	cases.lower = cases.lower || !isUpper
	if !cases.upper || !cases.lower {
		return
	}
	files := "has"
	if !r.hasSymbols {
		files = "and the files before it have"
	}
	r.note(fmt.Sprintf("%s both upper and lower case, which count as different symbols; %s folds them", files,
		r.uppercase))
}

func (r *remarks) endLine(line int) {
	if r.current.length == 2 && r.current.dashes == 2 {
		r.noSequence(line, "is the -- that grep puts between matches")
	}
	r.current = lineShape{}
}

func (r *remarks) endFile(line int) {
	r.endLine(line)
	if !r.hasSymbols {
		r.note("is empty: it has no sequence")
	}
}

func (r *remarks) noSequence(line int, why string) {
	if !r.saidLine {
		r.saidLine = true
		r.note(fmt.Sprintf("has what looks like no sequence, but counts as one: line %d %s", line, why))
	}
}
