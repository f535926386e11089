package runners

import (
	"fmt"
	"strings"

	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/wcnf"
)

const (
	tailBytes = 1024
	tailLines = 8
)

// tail keeps the end of a stream.
type tail struct{ data []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.data = append(t.data, data[max(0, len(data)-tailBytes):]...)
	t.data = t.data[:copy(t.data, t.data[max(0, len(t.data)-tailBytes):])]
	return len(data), nil
}

func (t *tail) quote(stream string) string {
	text := strings.TrimSpace(strings.ReplaceAll(string(t.data), "\r\n", "\n"))
	if text == "" {
		return ""
	}
	lines := strings.Split(text, "\n")
	return "; its " + stream + " ends with:\n    " + strings.Join(lines[max(0, len(lines)-tailLines):], "\n    ")
}

// advise explains a run that ended by itself with no model.
func (p *program) advise(answer wcnf.Answer, exit string, stdout, stderr *tail) string {
	if answer.Claim == wcnf.Optimum && !answer.CutOff {
		if p.ModelFlag != "" {
			return fmt.Sprintf("add %s to its command in solvers.yaml", p.ModelFlag)
		}
		return "add its flag for printing the model to its command (RC2: -vv, Z3: -model, toulbar2: -s)"
	}
	advice := "it ended with " + exit
	if solverout.IsAboutFormat(answer.Complaint) {
		return answer.Complaint
	}
	if answer.Complaint != "" {
		advice += fmt.Sprintf(" after saying %.100q", answer.Complaint)
	}
	if p.Dialect != "" && !answer.HasCost && answer.LowerBound == 0 {
		advice += fmt.Sprintf(" (it was given the %s dialect; `lzend solvers check` tests whether it reads that)",
			p.Dialect)
	}
	if quoted := stderr.quote("standard error"); quoted != "" || answer.CutOff {
		return advice + quoted
	}
	return advice + stdout.quote("output")
}
