package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/judge"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// unnamedSolver is how a decoded result names its solver, which a log does not reveal.
const unnamedSolver = "external"

// Decode examines a solver's output for an instance of the text, with the same distrust as Solve.
// The result holds the solver's own parsing, even if that is larger than the greedy one; of several runs in one log,
// the best. If the instance is a [wcnf.File] that was edited, none of the solver's bounds holds for the text.
func Decode(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, instance wcnf.Formula, output io.Reader,
) (*Result, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), argument.Need("instance", instance),
		argument.Need("reader", output), variant.Validate()); err != nil {
		return nil, err
	}
	log, err := solverout.ReadLog(output, instance.Size().Variables, text.Len())
	if err != nil {
		return nil, fmt.Errorf("cannot read the solver's output: %w", err)
	}
	if log.Unread != "" && log.Last.Complaint == "" && text.Len() > 0 {
		return nil, fmt.Errorf("the solver %w that can be read: no line of its output is in a known format, "+
			"and the first is %.100q; remove what stands before each line, or see if it reads this dialect",
			wcnf.ErrNoModel, log.Unread)
	}
	b, err := board.New(ctx, text, variant, index.Options{})
	if err != nil {
		return nil, err
	}
	ends, err := examineLog(ctx, b, instance, log)
	if err != nil {
		return nil, err
	}
	phrases, err := compact.Phrases(b.Index, text, b.Variant, ends)
	if err := cmp.Or(err, b.Err()); err != nil {
		return nil, err
	}
	standing := b.Standing()
	standing.Phrases = phrases
	standing.FoundBy = unnamedSolver
	result := newResult(b, standing)
	result.StoppedBy = result.stopReason(SolverStop)
	return result, nil
}

// examineLog returns the ends of the solver's parsing, and posts what may be believed.
func examineLog(ctx context.Context, b *board.Board, instance wcnf.Formula, log solverout.Log) ([]int32, error) {
	answer := log.Last
	if _, err := log.Best.Check(instance); err == nil {
		answer = log.Best
	}
	var ends []int32
	var err error
	if file, isFile := instance.(*wcnf.File); isFile && file.Edited {
		ends, err = examineEdited(b.Index, instance, answer)
	} else {
		ends, err = judge.Judge{Board: b, Solver: unnamedSolver}.Answer(ctx, instance, false, answer)
	}
	if faults := b.Faults(); len(faults) > 0 {
		err = errors.Unwrap(faults[0])
	}
	if err != nil {
		return nil, fmt.Errorf("the solver %w%s", err, adviseOnLog(answer, err))
	}
	return ends, nil
}

// examineEdited believes no bound, since the optimum of an edited instance need not be the text's.
func examineEdited(x *index.Index, instance wcnf.Formula, answer wcnf.Answer) ([]int32, error) {
	if answer.Claim == wcnf.Unsatisfiable {
		return nil, errors.New("reported that the edited instance has no model")
	}
	ends, _, err := compact.Legal(x, instance, answer)
	if errors.Is(err, compact.ErrNoParsing) {
		return nil, fmt.Errorf("%w; the instance was cut off or edited, and may lack clauses", err)
	}
	return ends, err
}

func adviseOnLog(answer wcnf.Answer, err error) string {
	switch {
	case !errors.Is(err, wcnf.ErrNoModel) || answer.CutOff:
		return ""
	case solverout.IsAboutFormat(answer.Complaint):
		return " that can be read: " + answer.Complaint
	case answer.Claim == wcnf.Optimum:
		return "; run it again, and add -model for Z3, -vv for RC2, -s for toulbar2, " +
			"or your solver's flag for printing the model"
	case answer.Complaint != "":
		return fmt.Sprintf(" and said %.100q; does it read this dialect?", answer.Complaint)
	case answer.LowerBound != 0:
		return fmt.Sprintf("; it was stopped after reaching the lower bound %d", uint64(answer.LowerBound))
	case answer.GaveUp:
		return "; it stopped at a limit of its own"
	}
	return "; it was stopped too early, or does not read this dialect (see encode --dialect)"
}
