package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

// How much of a parsing people are shown.
const (
	shownCharacters    = 600
	longestShownPhrase = 40
)

var stopReasons = map[lzend.Stop]string{
	lzend.TimeStop:   "stopped at the time limit",
	lzend.MemoryStop: "stopped at the memory limit",
	lzend.SignalStop: "stopped by a signal",
	lzend.SolverStop: "the solver ended without a proof",
}

// show prints a result for people or for programs.
func show(c *cli.Context, text *parsing.Text, result *lzend.Result, headline string) error {
	if c.Bool("json") {
		return json.NewEncoder(os.Stdout).Encode(result)
	}
	var out strings.Builder
	if result.AtMost != nil {
		fmt.Fprintf(&out, "at most %d phrases: %s\n", *result.AtMost, result.Verdict)
	}
	fmt.Fprintf(&out, "%s\n", safe.Line(headline))
	fmt.Fprintf(&out, "%d %s, variant %s: greedy z_e = %d, z_no = %d, z = %d\n",
		result.Length, result.Symbols, result.Variant, result.Greedy, result.ZNo, result.Z)
	if reason := stopReasons[result.StoppedBy]; reason != "" {
		fmt.Fprintln(&out, reason)
	}
	if result.Size > 0 {
		fmt.Fprintln(&out, spell(text, result.Phrases))
	}
	_, err := io.WriteString(os.Stdout, out.String())
	return err
}

// conclude shows what solve or decode found, and returns the exit status.
func conclude(c *cli.Context, text *parsing.Text, result *lzend.Result) error {
	headline := fmt.Sprintf("feasible: %d phrases; the optimum is at least %d (%s)", result.Size, result.LowerBound, result.LowerBoundBy)
	switch result.Proof {
	case lzend.SolverProof:
		headline = fmt.Sprintf("optimal: %d phrases, proven by %s", result.Size, result.LowerBoundBy)
	case lzend.BoundsProof:
		headline = fmt.Sprintf("optimal: %d phrases, meeting the %s lower bound", result.Size, result.LowerBoundBy)
	}
	if err := show(c, text, result, headline); err != nil {
		return err
	}
	return statusOf(result)
}

func statusOf(result *lzend.Result) exitStatus {
	switch {
	case result.Verdict == lzend.No:
		return exitNo
	case result.Verdict == lzend.Yes, result.Status == lzend.Optimal:
		return 0
	}
	return exitUnproven
}

// spell writes phrases between bars, with long phrases and long parsings shortened.
func spell(text *parsing.Text, phrases parsing.Parsing) string {
	piece := func(start, end int) string {
		symbols := text.Slice(start, end)
		return safe.Visible(string(symbols[:min(len(symbols), shownCharacters)]), `\|`)
	}
	var shown []string
	for i, characters := 0, 0; i < len(phrases); i++ {
		if characters > shownCharacters {
			return fmt.Sprintf("%s|… (%d more phrases; --json lists all)", strings.Join(shown, "|"), len(phrases)-i)
		}
		start, length := phrases[i].Start, phrases[i].Length
		if length > longestShownPhrase {
			shown = append(shown, fmt.Sprintf("%s…(%d)", piece(start, start+longestShownPhrase/2), length))
		} else {
			shown = append(shown, piece(start, start+length))
		}
		characters += 1 + utf8.RuneCountInString(shown[i])
	}
	return strings.Join(shown, "|")
}
