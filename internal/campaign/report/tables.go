package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/lzend/lzend/internal/files/safe"
)

// WriteTable writes the scores for a terminal.
func (r *Report) WriteTable(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\tsolved\tPAR-2\tanytime\twrong\terrors")
	for _, s := range r.Scores {
		fmt.Fprintf(table, "%s\t%d\t%.2f\t%.3f\t%d\t%d\n", safe.Line(s.Solver), len(s.Times), s.PAR2, s.Anytime,
			s.Wrong, s.Error)
	}
	spread := r.Spread()
	fmt.Fprintf(table, "\n%s, %g s each: %d solved by every solver, %d by some, %d by none\n",
		safe.Count(len(r.Rows), "instance"), r.Timeout, spread.All, spread.Some, spread.None)
	if r.Missing > 0 {
		fmt.Fprintf(table, "INCOMPLETE: %s missing, counted as unsolved\n", safe.Count(r.Missing, "run"))
	}
	for _, flag := range r.Flags {
		fmt.Fprintf(table, "FLAGGED: %s\n", safe.Line(flag))
	}
	return table.Flush()
}

// WriteCSV writes a row for each run that was made.
func (r *Report) WriteCSV(w io.Writer) error {
	rows := [][]string{{
		"instance", "solver", "status", "cost", "best_cost", "wall_seconds", "cpu_seconds", "peak_memory_bytes",
		"message", "lower_bound", "log",
	}}
	hasLogs := false
	for _, row := range r.Rows {
		for _, record := range row.Records {
			if record != nil {
				rows = append(rows, []string{
					safe.Cell(row.Name), safe.Cell(record.Solver), safe.Cell(string(record.Status)),
					spellCost(record.Cost), spellCost(row.Best),
					fmt.Sprintf("%.3f", record.Wall), fmt.Sprintf("%.3f", record.CPU),
					spellKnown(uint64(record.PeakMemory)), safe.Cell(record.Message),
					spellKnown(record.LowerBound), safe.Cell(record.Log),
				})
				hasLogs = hasLogs || record.Log != ""
			}
		}
	}
	for i := 0; i < len(rows) && !hasLogs; i++ { // Records without a log have no bound either.
		rows[i] = rows[i][:len(rows[i])-2]
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// spellKnown leaves a cell empty for 0, which stands for an unknown value.
func spellKnown(value uint64) string {
	if value == 0 {
		return ""
	}
	return strconv.FormatUint(value, 10)
}

func spellCost(cost *uint64) string {
	if cost == nil {
		return ""
	}
	return strconv.FormatUint(*cost, 10)
}
