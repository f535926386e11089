// Package safe keeps users' text from being taken for anything else in terminals, spreadsheets,
// LaTeX and shell scripts.
package safe

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Visible spells out control characters, invisible ones and invalid UTF-8 as Go escapes. The
// characters in also get a backslash.
func Visible(text, also string) string {
	if !strings.ContainsFunc(text, func(r rune) bool {
		return r < ' ' || r > '~'
	}) && !strings.ContainsAny(text, also) {
		return text
	}
	var out strings.Builder
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\t':
			out.WriteString(`\t`)
		case r == '\r':
			out.WriteString(`\r`)
		case size == 1 && (r == utf8.RuneError || !unicode.IsPrint(r)):
			fmt.Fprintf(&out, `\x%02x`, text[at])
		case !unicode.IsPrint(r) && r <= 0xffff:
			fmt.Fprintf(&out, `\u%04x`, r)
		case !unicode.IsPrint(r):
			fmt.Fprintf(&out, `\U%08x`, r)
		case strings.ContainsRune(also, r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
		at += size
	}
	return out.String()
}

// Line makes one line for a terminal.
func Line(text string) string { return Visible(text, "") }

// Lines is Line for a message whose line breaks are meant.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}

// Cell makes a CSV value. One that a spreadsheet would evaluate, or that starts with the
// apostrophe that prevents this, gets an apostrophe in front.
func Cell(text string) string {
	text = Visible(text, `\`)
	if trimmed := strings.TrimLeft(text, " "); trimmed != "" && strings.ContainsRune("=+-@'", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}

// ShellWord quotes one word for a POSIX shell.
func ShellWord(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// Count writes a number with its noun, whose plural takes an s.
func Count[T ~int | ~int32 | ~int64](number T, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", number, noun)
}
