package input

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"sync"

	"github.com/lzend/lzend/parsing"
)

// lookedAt is how many bytes at the start of a line decide what it looks like.
const lookedAt = 256

const numpyMagic = "\x93NUMPY"

// looksListed matches a line that starts a printed list, comma-separated values or JSON, or that is one item of those.
var looksListed = sync.OnceValue(func() *regexp.Regexp {
	const item = `(?:-?[\d.]+|"[^"]*"|'[^']*')`
	return regexp.MustCompile(`^\x{feff}?\s*(?:\w*[\[({]+\s*` + item + `[,:\])\s]|(?:` + item + `[,;]\s*){2}|` +
		item + `[,;]\s*(?:` + item + `\s*)?$|(?:[^\s,;]+[,;]){2})`)
})

// looksLikeTerms matches the start of a list of numbers, as it is pasted from the OEIS or a program's output.
var looksLikeTerms = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\x{feff}?\s*[\[({]?\s*(?:-?\d+\s*[,;]\s*){4}`)
})

// So many lines of an index and a term make a b-file of the OEIS.
const indexedLines = 4

// watcher looks at a file as it is read, for what counts as text although it was probably not meant to.
type watcher struct {
	symbols parsing.Symbols
	note    func(string) // takes words that read on from the file's name
	marks   bool         // a byte order mark would be part of the text

	line  int
	start []byte // of that line
	done  bool   // there is nothing more to look for
	// So many lines have started with an index, of which this was the last. It is -1 once one has not.
	indexed, index int
}

// watch takes the next bytes, and whether they are the last. It fails if the file is not what the symbols say.
func (w *watcher) watch(data []byte, last bool) error {
	for !w.done && (len(data) > 0 || last) {
		piece, rest, ended := bytes.Cut(data, []byte("\n"))
		w.start = append(w.start, piece[:min(len(piece), lookedAt-len(w.start))]...)
		data = rest
		w.done = last && !ended
		if ended || w.done || len(w.start) == lookedAt && w.symbols != parsing.Tokens {
			if err := w.examineLine(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *watcher) examineLine() error {
	line := w.start
	w.start = w.start[:0]
	w.line++
	w.examineIndex(line)
	switch {
	case w.symbols != parsing.Tokens:
		w.done = w.done || w.indexed < 0 || len(line) == lookedAt
		if w.line == 1 && w.symbols.NumberBytes() == 0 && w.marks && looksLikeTerms().Match(line) {
			w.note("looks like a list, but each digit, comma and blank counts as a symbol; " +
				"replace commas and brackets by blanks, and take the symbols as tokens")
		}
	case bytes.ContainsAny(line, ",;[({") && looksListed().Match(line):
		w.done = true
		w.note(fmt.Sprintf("looks like a list in line %d, but only white space separates tokens: "+
			"commas and brackets count as part of them, so replace those by blanks", w.line))
	}
	if w.line > 1 {
		return nil
	}
	return w.examineStart(line)
}

// examineIndex notes a file whose first lines each have the next index and one term.
func (w *watcher) examineIndex(line []byte) {
	words := bytes.Fields(bytes.TrimPrefix(line, []byte("\ufeff")))
	if w.indexed < 0 || len(words) == 0 || words[0][0] == '#' {
		return
	}
	index, err := strconv.Atoi(string(words[0]))
	if err != nil || len(words) != 2 || w.indexed > 0 && index != w.index+1 || !w.marks {
		w.indexed = -1
		return
	}
	w.index = index
	if w.indexed++; w.indexed == indexedLines {
		w.indexed = -1
		w.note("looks like a b-file of the OEIS, whose first column is an index that counts as text; " +
			"keep the terms alone with awk '!/^#/ {print $2}', and take the symbols as tokens")
	}
}

func (w *watcher) examineStart(start []byte) error {
	isNumbers := w.symbols.NumberBytes() > 0
	switch {
	case bytes.HasPrefix(start, []byte(numpyMagic)) && isNumbers:
		return fmt.Errorf("it is in NumPy's format .npy, whose header would count as symbols; "+
			"convert it with numpy.load(FILE).astype('<u%d').tofile(NEW)", w.symbols.NumberBytes())
	case bytes.HasPrefix(start, []byte(numpyMagic)):
		w.note("is in NumPy's format .npy, and its header counts as text")
	case isNumbers, !w.marks:
	case bytes.HasPrefix(start, []byte("\xef\xbb\xbf")), bytes.HasPrefix(start, []byte("\xff\xfe")),
		bytes.HasPrefix(start, []byte("\xfe\xff")):
		w.note("starts with a byte order mark, which counts as part of the text")
	}
	return nil
}
