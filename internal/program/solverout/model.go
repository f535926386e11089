package solverout

import "slices"

// A model is a row of bits, spaced or not, or a list of signed literals, and may be wrapped over
// lines. Words of only 0 and 1 are read both ways until a word appears that only a literal can
// be; any list for two or more variables has one.

type models struct {
	variables  int
	isLiterals bool
	garbled    bool // something unusable came after the last complete model

	word     word
	skipping bool // the rest of this line

	lineBits, wrappedBits []bool
	completeBits          []bool

	partial, complete assignment
	generation        uint64
	completed         int // models so far
}

type word struct {
	length, digits int
	number         int
	negative       bool
	onlyLiteral    bool
}

// assignment is cleared by taking a new generation, so that many short models cost little.
type assignment struct {
	stamps     []uint64 // by variable: twice the generation that set it, plus its value
	generation uint64
	count      int
}

func (m *models) feed(text []byte) {
	for _, b := range text {
		if m.skipping {
			return
		}
		switch w := &m.word; {
		case b == ' ' || b == '\t':
			m.endWord()
			continue
		case b >= '0' && b <= '9':
			w.digits++
			w.number = min(10*w.number+int(b-'0'), m.variables+1)
			w.onlyLiteral = w.onlyLiteral || b > '1'
			if !m.isLiterals && len(m.lineBits) < m.variables {
				m.lineBits = append(m.lineBits, b == '1')
			}
		case b == '-' && w.length == 0:
			w.negative = true
			w.onlyLiteral = true
		case (b == 'x' || b == '+') && w.digits == 0:
			w.onlyLiteral = true
		default:
			m.discardLine()
			return
		}
		m.word.length++
	}
}

func (m *models) discardLine() {
	m.breakOff()
	m.word = word{}
	m.lineBits = m.lineBits[:0]
	m.skipping = true
	m.garbled = true
}

func (m *models) endWord() {
	w := m.word
	m.word = word{}
	switch {
	case w.length == 0:
		return
	case w.digits == 0:
		m.discardLine()
		return
	case w.onlyLiteral && !m.isLiterals:
		m.isLiterals = true
		m.lineBits = nil
		m.wrappedBits = nil
	}
	if w.number > 0 {
		m.assign(w.number, !w.negative)
	}
	// Solvers may leave out variables that occur in no clause, but the last one does occur.
	if m.isLiterals && (m.partial.count == m.variables || w.number == 0 && m.partial.has(m.variables)) {
		m.finishLiterals()
	} else if w.number == 0 && m.isLiterals {
		m.breakOff()
	}
}

func (a *assignment) has(variable int) bool {
	return a.count > 0 && a.stamps[variable]>>1 == a.generation
}

// assign starts another model if the variable already has a value.
func (m *models) assign(variable int, value bool) {
	if variable > m.variables {
		return
	}
	a := &m.partial
	if a.stamps == nil {
		a.stamps = make([]uint64, m.variables+1)
	}
	if a.count == 0 || a.has(variable) {
		m.generation++
		a.generation = m.generation
		a.count = 0
	}
	a.count++
	a.stamps[variable] = a.generation << 1
	if value {
		a.stamps[variable]++
	}
}

func (m *models) begun() bool { return m.partial.count > 0 }

func (m *models) finishLiterals() {
	if m.begun() {
		m.partial, m.complete = m.complete, m.partial
		m.partial.count = 0
		m.completeBits = nil
		m.completed++
		m.garbled = false
	}
}

func (m *models) endLine() {
	m.endWord()
	bits := m.lineBits
	m.lineBits = m.lineBits[:0]
	m.skipping = false
	if m.isLiterals || len(bits) == 0 {
		return
	}
	if len(bits) == m.variables {
		m.wrappedBits = m.wrappedBits[:0]
	}
	m.wrappedBits = append(m.wrappedBits, bits...)
	if len(m.wrappedBits) >= m.variables {
		m.completeBits = append(append(m.completeBits[:0], false), m.wrappedBits[:m.variables]...)
		m.wrappedBits = m.wrappedBits[:0]
		m.partial.count = 0
		m.completed++
		m.garbled = false
	}
}

// breakOff gives up on an unfinished model.
func (m *models) breakOff() {
	m.garbled = m.garbled || m.begun() || len(m.wrappedBits) > 0
	m.partial.count = 0
	m.wrappedBits = m.wrappedBits[:0]
}

func (m *models) result() (model []bool, cutOff bool) {
	m.breakOff()
	return m.last(), m.garbled
}

// last returns a copy of the last complete model, or nil.
func (m *models) last() []bool {
	if m.completeBits != nil || m.complete.count == 0 {
		return slices.Clone(m.completeBits)
	}
	model := make([]bool, m.variables+1)
	for variable := range model {
		model[variable] = m.complete.stamps[variable] == m.complete.generation<<1+1
	}
	return model
}
