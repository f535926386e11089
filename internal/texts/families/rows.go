package families

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// row is a line without its comment. Only lines with fields are rows.
type row struct {
	line   int
	fields []string
}

func (r row) unexpected(expected string) error {
	return fmt.Errorf("line %d: expected %s, found %.40q", r.line, expected, strings.Join(r.fields, " "))
}

// counts returns the fields as whole numbers, or nil if one is not.
func (r row) counts() (counts []int) {
	for _, field := range r.fields {
		count, err := strconv.Atoi(field)
		if err != nil || count < 0 {
			return nil
		}
		counts = append(counts, count)
	}
	return counts
}

func isNumber(field string) bool {
	_, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return err == nil && strings.ContainsAny(field, "0123456789")
}

func partsFields(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) }

func looseFields(line string) []string { return strings.FieldsFunc(line, partsFields) }

// uncommented also leaves out NetworkX's attributes, for which it puts a field {}.
func uncommented(line string) string {
	quoted := false
	for i, c := range line {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case (c == '#' || c == '%') && !endsInName(line[:i]):
			return line[:i]
		case c == '{' && i > 0 && strings.ContainsRune(" \t,;", rune(line[i-1])):
			return line[:i] + "{}"
		}
	}
	return line
}

// endsInName tells the # of a name such as C# from one that starts a comment.
func endsInName(before string) bool {
	word := before[strings.LastIndexFunc(before, partsFields)+1:]
	return strings.ContainsFunc(word, unicode.IsLetter) && !isNumber(word)
}

// headMark is what parts a vertex from its neighbours in `1: 2 3` or `1 -> 2`.
var headMark = regexp.MustCompile(`^(\s*(?:"[^"]*"|[^\s:"]+?))\s*(?::|->|=>|\s--\s)([^:]*)$`)

// withoutHeadMarks also drops the brackets round the neighbours. It reports whether most lines had a mark,
// and otherwise changes nothing: a colon may be part of a name.
func withoutHeadMarks(text string) (plain string, marked bool) {
	lines := strings.Split(text, "\n")
	balance := 0
	for i, line := range lines {
		line = uncommented(line)
		if match := headMark.FindStringSubmatch(line); match != nil {
			lines[i] = match[1] + " " + strings.NewReplacer("[", " ", "]", " ").Replace(match[2])
			balance++
		} else if len(looseFields(line)) > 0 {
			balance--
		}
	}
	if balance <= 0 {
		return text, false
	}
	return strings.Join(lines, "\n"), true
}

// splitRows takes the file as a table, whose names may hold spaces, if one delimiter parts every
// row. Otherwise any white space, comma or semicolon parts fields.
func splitRows(text string) []row {
	var loose []row
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = uncommented(line)
		if i == 0 && strings.HasPrefix(line, "sep=") { // for Excel
			continue
		}
		if fields := looseFields(lines[i]); len(fields) > 0 {
			loose = append(loose, row{i + 1, fields})
		}
	}
	for _, delimiter := range ";\t," {
		if table := splitTable(lines, loose, delimiter); table != nil {
			return table
		}
	}
	return loose
}

func splitTable(lines []string, loose []row, delimiter rune) (table []row) {
	for _, r := range loose {
		line := lines[r.line-1]
		fields := strings.Split(line, string(delimiter))
		if strings.Contains(line, `"`) {
			reader := csv.NewReader(strings.NewReader(line))
			reader.Comma = delimiter
			reader.LazyQuotes = true
			reader.TrimLeadingSpace = delimiter != '\t'
			fields, _ = reader.Read() // with no fields, it is no table
		}
		for i, field := range fields {
			fields[i] = strings.TrimSpace(field)
		}
		for len(fields) > 0 && fields[len(fields)-1] == "" {
			fields = fields[:len(fields)-1]
		}
		// Only a header may lack its first name, and two numbers are no name.
		if len(fields) < 2 || fields[1] == "" || fields[0] == "" && (len(table) > 0 || isNumber(fields[1])) ||
			isPair(fields[0]) || isPair(fields[1]) {
			return nil
		}
		table = append(table, row{r.line, fields})
	}
	return table
}

func isPair(field string) bool {
	words := looseFields(field)
	return len(words) > 1 && isNumber(words[0]) && isNumber(words[1])
}
