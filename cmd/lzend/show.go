package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// These limit how much of a parsing is shown to people.
const (
	shownCharacters    = 600
	longestShownPhrase = 40
)

var stopReasons = map[lzend.Stop]string{
	lzend.GapStop:    "stopped at the gap that was asked for",
	lzend.TimeStop:   "stopped at the time limit",
	lzend.MemoryStop: "stopped at the memory limit",
	lzend.SignalStop: "stopped by a signal",
	lzend.SolverStop: "the solver ended without a proof",
}

// show prints a result for people or for programs.
func show(c *cli.Context, text *parsing.Text, result *lzend.Result, headline string) error {
	if c.Bool("json") || c.String("output") != "" && isStandardOutput(c.String("output")) {
		return writeJSON(os.Stdout, result)
	}
	var out strings.Builder
	if result.AtMost != nil {
		fmt.Fprintf(&out, "at most %s: %s\n", safe.Count(*result.AtMost, "phrase"), result.Verdict)
	}
	fmt.Fprintf(&out, "%s\n", safe.Line(headline))
	fmt.Fprintln(&out, describeText(result))
	lackedSolver := result.StoppedBy == lzend.SolverStop && result.Status == lzend.Optimal // for more optima
	if reason := stopReasons[result.StoppedBy]; reason != "" && !lackedSolver {
		fmt.Fprintln(&out, reason)
	}
	if c.Bool("phrases") {
		fmt.Fprint(os.Stderr, out.String())
		return writePhrases(os.Stdout, text, result.Phrases)
	}
	if len(result.Optima) == 0 && result.Size > 0 {
		fmt.Fprintln(&out, spell(text, result.Phrases, "--phrases"))
	}
	if _, err := io.WriteString(os.Stdout, out.String()); err != nil || len(result.Optima) == 0 {
		return err
	}
	return listOptima(os.Stdout, text, result)
}

// listOptima writes a line for each. One that is too long for that starts where it differs from the one before.
func listOptima(w io.Writer, text *parsing.Text, result *lzend.Result) error {
	out := bufio.NewWriter(w)
	rest := "there may be more"
	if *result.AllOptima {
		rest = "that is all"
	} else if result.StoppedBy == lzend.ProofStop {
		rest = "there are more"
	}
	fmt.Fprintf(out, "%s; %s\n", safe.Count(len(result.Optima), "optimal parsing"), rest)
	var before parsing.Parsing
	for _, lengths := range result.Optima {
		phrases := make(parsing.Parsing, len(lengths))
		start := 0
		for i, length := range lengths {
			phrases[i] = parsing.Phrase{Start: start, Length: length}
			start += length
		}
		fmt.Fprintln(out, spellBeside(text, phrases, before))
		before = phrases
	}
	return out.Flush()
}

// spellBeside takes another parsing of the same size, or nil.
func spellBeside(text *parsing.Text, phrases, other parsing.Parsing) string {
	if len(spellStart(text, phrases)) == len(phrases) || other == nil {
		return spell(text, phrases, "--json")
	}
	from, to := 0, len(phrases)
	for phrases[from] == other[from] {
		from++
	}
	for phrases[to-1] == other[to-1] {
		to--
	}
	return fmt.Sprintf("as above, but from position %d to %d: %s", phrases[from].Start,
		phrases[to-1].Start+phrases[to-1].Length, spell(text, phrases[from:to], "--json"))
}

func describeText(result *lzend.Result) string {
	unit := strings.TrimSuffix(string(result.Symbols), "s")
	if result.Symbols.NumberBytes() > 0 {
		unit += " number"
	}
	figures := fmt.Sprintf("%s, variant %s: greedy z_e = %d, z_no = %d, z = %d",
		safe.Count(result.Length, unit), result.Variant, result.Greedy, result.ZNo, result.Z)
	if result.Variant == parsing.KN {
		figures += fmt.Sprintf(", z_kn = %d", result.ZKN)
	}
	return figures
}

func writeJSON(w io.Writer, result *lzend.Result) error { return json.NewEncoder(w).Encode(result) }

// writePhrases writes control characters and backslashes as escapes, so that a line is a phrase.
func writePhrases(w io.Writer, text *parsing.Text, phrases parsing.Parsing) error {
	out := bufio.NewWriter(w)
	for _, phrase := range phrases {
		fmt.Fprintln(out, safe.Visible(string(input.Spell(text, phrase.Start, phrase.Start+phrase.Length)), `\`))
	}
	return out.Flush()
}

// conclude shows what solve or decode found, and returns the exit status.
func conclude(c *cli.Context, text *parsing.Text, result *lzend.Result) error {
	by := result.LowerBoundBy
	if c.Command.Name == "decode" && by == result.Solver { // a log does not tell the solver's name
		by = "the solver"
	}
	headline := fmt.Sprintf("feasible: %s; the optimum is at least %d (%s)", safe.Count(result.Size, "phrase"),
		result.LowerBound, by)
	switch result.Proof {
	case lzend.SolverProof:
		headline = fmt.Sprintf("optimal: %s, proven by %s", safe.Count(result.Size, "phrase"), by)
	case lzend.BoundsProof:
		headline = fmt.Sprintf("optimal: %s, meeting the %s lower bound", safe.Count(result.Size, "phrase"), by)
	}
	if err := show(c, text, result, headline); err != nil {
		return err
	}
	return statusOf(result)
}

func statusOf(result *lzend.Result) exitStatus {
	switch {
	case result.AllOptima != nil && result.StoppedBy != lzend.ProofStop:
		return exitUnproven
	case result.Verdict == lzend.No:
		return exitNo
	case result.Verdict == lzend.Yes, result.Status == lzend.Optimal:
		return 0
	}
	return exitUnproven
}

// spell writes phrases between bars, with long phrases and long parsings shortened. It names the flag that shows all.
func spell(text *parsing.Text, phrases parsing.Parsing, flag string) string {
	shown := spellStart(text, phrases)
	if left := len(phrases) - len(shown); left > 0 {
		shown = append(shown, fmt.Sprintf("… (%s; %s lists all)", safe.Count(left, "more phrase"), flag))
	}
	return strings.Join(shown, "|")
}

// spellStart spells as many phrases as fit a few lines.
func spellStart(text *parsing.Text, phrases parsing.Parsing) (shown []string) {
	piece := func(start, end int) string {
		symbols := input.Spell(text, start, end)
		return safe.Visible(string(symbols[:min(len(symbols), shownCharacters)]), `\|`)
	}
	for i, characters := 0, 0; i < len(phrases) && characters <= shownCharacters; i++ {
		start := phrases[i].Start
		length := phrases[i].Length
		if length > longestShownPhrase {
			shown = append(shown, fmt.Sprintf("%s…(%d)", piece(start, start+longestShownPhrase/2), length))
		} else {
			shown = append(shown, piece(start, start+length))
		}
		characters += 1 + utf8.RuneCountInString(shown[i])
	}
	return shown
}
