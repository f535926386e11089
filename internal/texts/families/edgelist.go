package families

import (
	"fmt"
	"slices"
	"strings"
)

func (r *graphReader) edgeList() error {
	rows := withoutComments(r.rows)
	above := rows[:headerRows(rows)]
	if len(above) == 0 {
		return r.weightedEdges(rows)
	}
	header := above[len(above)-1]
	if named := slices.IndexFunc(above, func(at row) bool {
		return column(at.fields, "source", "from") >= 0
	}); named >= 0 && len(above[named].fields) > 1 {
		header = above[named]
	}
	if hasRowNames(header, rows[len(above):]) {
		header.fields = append([]string{""}, header.fields...)
	}
	from, to := endColumns(header.fields)
	r.note(fmt.Sprintf("what is above line %d is taken for a header, and the columns %.20q and %.20q for the edges",
		rows[len(above)].line, header.fields[from], header.fields[to]))
	for _, at := range rows[len(above):] {
		if len(at.fields) <= max(from, to) || len(at.fields) > len(header.fields) || at.fields[from] == "" ||
			at.fields[to] == "" {
			return at.unexpected("the columns of the header")
		}
		if err := r.edge(at.line, at.fields[from], at.fields[to]); err != nil {
			return err
		}
	}
	return nil
}

// withoutComments drops the rows that start with c, as in DIMACS, unless that can be a vertex: because the row
// is an edge with weights, or has the columns of the table that it stands in.
func withoutComments(rows []row) (kept []row) {
	columns := 0
	for _, at := range rows {
		if at.fields[0] != "c" {
			columns = len(at.fields)
		}
		isName := func(field string) bool { return field != "{}" && !isNumber(field) }
		if len(at.fields) == columns || len(at.fields) >= 2 && !slices.ContainsFunc(at.fields[2:], isName) {
			kept = append(kept, at)
		}
	}
	return kept
}

// hasRowNames tells a table as R writes it: each row starts with a name of its own, which has no heading.
func hasRowNames(header row, rows []row) bool {
	names := map[string]bool{}
	for _, at := range rows {
		if len(at.fields) != len(header.fields)+1 || names[at.fields[0]] {
			return false
		}
		names[at.fields[0]] = true
	}
	return true
}

// headerRows counts the rows up to the last of the first few that has two or more names and no
// number. Those names, and the first of each row above, must not occur below: as edges, these rows
// would be a graph of their own.
func headerRows(rows []row) (count int) {
	const mostHeaderRows = 5
	var names []string
	for i, at := range rows[:min(mostHeaderRows, max(0, len(rows)-1))] {
		if isNumber(at.fields[0]) {
			break
		}
		names = append(names, at.fields[0])
		if len(at.fields) < 2 || slices.ContainsFunc(at.fields, isNumber) {
			continue
		}
		names = append(names, at.fields[1])
		if !slices.ContainsFunc(rows[i+1:], func(below row) bool {
			return slices.ContainsFunc(below.fields, func(f string) bool {
				return f != "" && slices.Contains(names, f)
			})
		}) && !repeatsAName(rows[:i+1]) {
			count = i + 1
		}
	}
	return count
}

// repeatsAName tells a small graph from a header.
func repeatsAName(rows []row) bool {
	for i, at := range rows {
		if slices.ContainsFunc(rows[:i], func(above row) bool { return slices.Contains(above.fields, at.fields[0]) }) {
			return true
		}
	}
	return false
}

func column(header []string, names ...string) int {
	return slices.IndexFunc(header, func(f string) bool { return slices.Contains(names, strings.ToLower(f)) })
}

// endColumns finds the columns by their usual names, or else takes the first two that are no row number.
func endColumns(header []string) (from, to int) {
	from = column(header, "source", "from", "src", "u")
	to = column(header, "target", "to", "dst", "v")
	if from >= 0 && to >= 0 {
		return from, to
	}
	if len(header) > 2 && column(header, "", "id", "index") == 0 {
		return 1, 2
	}
	return 0, 1
}
