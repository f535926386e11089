package main

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"
)

// Help is laid out here, since urfave/cli starts all descriptions after its longest flag.
const (
	helpWidth  = 80
	helpColumn = 26
)

func appHelp(app *cli.App) string {
	var out strings.Builder
	fmt.Fprintf(&out, "lzend: %s\n\nUsage: lzend COMMAND [FLAGS] [ARGUMENTS]\n\nCommands:\n", app.Usage)
	for _, command := range app.VisibleCommands() {
		if command.Name != "help" { // urfave/cli may have added its own
			out.WriteString(helpEntry(command.Name, command.Usage, 14))
		}
	}
	out.WriteString(helpEntry("help", "explain a command, as does COMMAND --help", 14))
	fmt.Fprintf(&out, "\nlzend --version prints the version.\n\n%s", helpText(app.Description))
	return out.String()
}

func commandHelp(command *cli.Command) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\nUsage: lzend %s [FLAGS] %s\n\n%s", wrapWords("lzend "+command.Name+": "+command.Usage, 0),
		command.Name, command.ArgsUsage, helpText(command.Description))
	if len(command.Flags) > 0 {
		out.WriteString("\nFlags:\n")
	}
	for _, flag := range command.Flags {
		if described, ok := flag.(cli.DocGenerationFlag); ok {
			out.WriteString(flagHelp(described))
		}
	}
	return out.String()
}

// flagHelp takes the name of the flag's value from between the backticks of its description. A
// choice between words stays in the description.
func flagHelp(flag cli.DocGenerationFlag) string {
	var names []string
	for _, name := range flag.Names() {
		names = append(names, dashed(name))
	}
	term := strings.Join(names, ", ")
	description := strings.ReplaceAll(flag.GetUsage(), "`", "")
	if parts := strings.Split(flag.GetUsage(), "`"); len(parts) == 3 && strings.Contains(parts[1], "|") {
		term += " CHOICE"
	} else if len(parts) == 3 {
		term += " " + parts[1]
	}
	if byDefault := strings.Trim(flag.GetDefaultText(), `"`); byDefault != "" && flag.TakesValue() {
		description += " (default: " + byDefault + ")"
	}
	for _, variable := range flag.GetEnvVars() {
		description += " (or set " + variable + ")"
	}
	return helpEntry(term, description, helpColumn)
}

func dashed(name string) string { return "--"[:min(2, len(name))] + name }

func helpEntry(term, description string, column int) string {
	wrapped := wrapWords(description, column)
	used := 2 + utf8.RuneCountInString(term)
	if used+2 > column {
		return "  " + term + "\n" + wrapped
	}
	return "  " + term + wrapped[used:]
}

// helpText wraps paragraphs. One whose first line ends in a colon is a list, and keeps its lines.
func helpText(text string) string {
	var paragraphs []string
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if title, list, isList := strings.Cut(paragraph, ":\n"); isList {
			paragraphs = append(paragraphs, title+":\n  "+strings.ReplaceAll(list, "\n", "\n  ")+"\n")
		} else {
			paragraphs = append(paragraphs, wrapWords(paragraph, 0))
		}
	}
	return strings.Join(paragraphs, "\n")
}

func wrapWords(text string, indent int) string {
	var out strings.Builder
	used := 0
	for word := range strings.FieldsSeq(text) {
		length := utf8.RuneCountInString(word)
		if used > 0 && used+1+length >= helpWidth {
			out.WriteString("\n")
			used = 0
		}
		gap := 1
		if used == 0 {
			gap = indent
		}
		out.WriteString(strings.Repeat(" ", gap) + word)
		used += gap + length
	}
	return out.String() + "\n"
}
