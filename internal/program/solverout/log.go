package solverout

import (
	"io"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/wcnf"
)

// Log is a saved output. Unlike a solver's own pipe it may hold several runs, as after >> or a job that was requeued.
type Log struct {
	Last wcnf.Answer // as Read gives it
	// Best is the cheapest model, which is an optimum if its own run said so. It is left empty where Last is as good.
	Best wcnf.Answer
	// Unread is the first line that is not blank, if no line at all was understood.
	Unread string
}

// ledger keeps the best of a log's models.
type ledger struct {
	objective int // a model costs 1 for each true variable up to this one
	seen      int // models
	lastCost  int64
	best      wcnf.Answer

	// claimed tells that a claim of an optimum has not yet met a model of the announced cost.
	claimed    bool
	firstLine  string
	understood bool
}

// ReadLog is Read for an instance whose cost is the number of true variables among the first so many.
func ReadLog(r io.Reader, variables, objective int) (Log, error) {
	l := &ledger{objective: objective}
	last, err := read(r, Options{Variables: variables}, l)
	log := Log{Last: last}
	if !l.understood && last.Model == nil && !last.CutOff && !last.HasCost && !last.GaveUp && last.LowerBound == 0 &&
		last.Claim == wcnf.Unknown {
		log.Unread = l.firstLine
	}
	// A last run that calls a worse model optimal is at fault, and that must not be hidden.
	isFaulty := last.Claim == wcnf.Optimum && l.claimed || last.Claim == wcnf.Unsatisfiable
	if !isFaulty && (l.best.Cost < l.lastCost || l.best.Claim == wcnf.Optimum && last.Claim != wcnf.Optimum) {
		log.Best = l.best
		log.Best.LowerBound = last.LowerBound
	}
	return log, err
}

var onlyBits = pattern(`^[01](?: [01])+ ?$`)

// begin is shown the start of each line before that is interpreted.
func (l *ledger) begin(line []byte, state *dialogue) {
	l.understood = l.understood || len(line) > 1 && line[1] == ' ' && slices.Contains([]byte("cos"), line[0])
	if l.firstLine == "" {
		l.firstLine = string(line)
		state.bitsFollow = onlyBits().Match(line) // toulbar2 -w writes nothing else
	}
}

// update is called after each line.
func (l *ledger) update(r *reader) {
	if r.models.completed > l.seen {
		l.seen = r.models.completed
		model := r.models.last()
		l.lastCost = 0
		for _, value := range model[:min(len(model), 1+l.objective)] {
			l.lastCost += int64(flat.Count(value))
		}
		if l.best.Model == nil || l.lastCost < l.best.Cost {
			l.best = wcnf.Answer{Model: model, HasCost: true, Cost: l.lastCost, LowestCost: l.lastCost}
		}
	}
	l.claimed = l.claimed || r.dialogue.justClaimed
	r.dialogue.justClaimed = false
	a := r.answer
	if l.claimed && a.HasCost && l.seen > 0 && a.Cost == l.lastCost && a.Cost == l.best.Cost && a.Cost == a.LowestCost {
		l.best.Claim = wcnf.Optimum
		l.claimed = false
	}
}
