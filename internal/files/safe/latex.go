package safe

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".",
	0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

var latexLetters = map[rune]string{
	'ß': `{\ss}`, 'æ': `{\ae}`, 'Æ': `{\AE}`, 'œ': `{\oe}`, 'Œ': `{\OE}`,
	'ø': `{\o}`, 'Ø': `{\O}`, 'ł': `{\l}`, 'Ł': `{\L}`, 'ı': `{\i}`,
}

// LaTeX makes ASCII source that any engine typesets as the text, with no package loaded. A
// character that the standard fonts lack appears as its code point.
func LaTeX(text string) string {
	var out strings.Builder
	for _, r := range norm.NFC.String(Line(text)) {
		switch {
		case strings.ContainsRune(`\{}_^~<>|"`, r): // only the typewriter font has all of these
			fmt.Fprintf(&out, `\texttt{\char%d}`, r)
		case strings.ContainsRune("#$%&", r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("-`[]*", r): // braces stop ligatures and optional arguments
			out.WriteString("{" + string(r) + "}")
		case r <= unicode.MaxASCII:
			out.WriteRune(r)
		default:
			out.WriteString(latexLetter(r))
		}
	}
	return out.String()
}

// LaTeXCharacters counts what LaTeX will set, which for some characters is an escape or a code point.
func LaTeXCharacters(text string) (count int) {
	for _, r := range Line(text) {
		if spelled := LaTeX(string(r)); strings.HasPrefix(spelled, "U+") {
			count += len(spelled) - 1
		}
		count++
	}
	return count
}

func latexLetter(r rune) string {
	if command, known := latexLetters[r]; known {
		return command
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] <= 'z' && unicode.IsLetter(parts[0]) {
		if accent, known := latexAccents[parts[1]]; known {
			return fmt.Sprintf(`\%s{%c}`, accent, parts[0])
		}
	}
	return fmt.Sprintf("U+%04X", r)
}
