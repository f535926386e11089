package runners

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/google/shlex"

	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/wcnf"
)

// Entry describes a solver program. docs/solvers.md explains the keys of solvers.yaml.
type Entry struct {
	Name      string
	Command   []string     // with the placeholders {instance}, {timeout} and {seed}
	IfKnown   []string     // flags that only some builds have; each is added if the program's -h lists it
	Aliases   []string     // other names of the executable
	Requires  []string     // files that must exist too
	Dialect   wcnf.Dialect // empty: legacy, and 2022 if that gets no valid model
	Output    string       // maxsat, z3 or toulbar2; empty: recognise it
	ModelFlag string       // what makes it print a model, for advice
	URL       string
	Auto      bool // worth trying when no solver is named
}

// ParseCommand makes an entry, named after its program, from a command line. Quotes group words
// as in a shell, but no shell runs it.
func ParseCommand(line string) (Entry, error) {
	words, err := splitCommand(line)
	if err != nil {
		return Entry{}, err
	}
	if err := checkCommand(words); err != nil {
		return Entry{}, err
	}
	return Entry{Name: filepath.Base(words[0]), Command: words}, nil
}

func splitCommand(line string) ([]string, error) {
	if runtime.GOOS == "windows" {
		line = strings.ReplaceAll(line, `\`, `\\`)
	}
	words, err := shlex.Split(line)
	if err != nil {
		return nil, errors.New("the command has an unclosed quote or ends with a backslash")
	}
	return words, nil
}

// A shell's ${name} is not a placeholder.
var placeholder = regexp.MustCompile(`(?:^|[^$])(\{[a-z_-]+\})`)

func checkCommand(words []string) error {
	if len(words) == 0 || words[0] == "" {
		return errors.New("the command is empty")
	}
	known := []string{instancePlaceholder, timeoutPlaceholder, seedPlaceholder}
	for _, word := range words {
		if strings.ContainsRune(word, '\u00a0') {
			return fmt.Errorf("the command has a no-break space in %+q; type a plain one", word)
		}
		// A word with spaces is likely a script, whose braces are its own.
		match := placeholder.FindStringSubmatch(word)
		if match != nil && !strings.Contains(word, " ") && !slices.Contains(known, match[1]) {
			return fmt.Errorf("the command has the unknown placeholder %s; use %s", match[1], strings.Join(known, ", "))
		}
	}
	return nil
}

// ErrNotInstalled is the cause of an error about a solver whose program is missing.
var ErrNotInstalled = errors.New("is not installed")

// Find returns the path of the executable.
func (e Entry) Find() (string, error) {
	if err := checkCommand(e.Command); err != nil {
		return "", fmt.Errorf("solver %s: %w", e.Name, err)
	}
	source := ""
	if e.URL != "" {
		source = "; get it from " + e.URL
	}
	for _, file := range e.Requires {
		if _, err := os.Stat(file); err != nil {
			return "", fmt.Errorf("solver %s %w: %s is missing%s", e.Name, ErrNotInstalled, file, source)
		}
	}
	names := slices.Concat(e.Command[:1], e.Aliases)
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.Abs(path)
		}
	}
	if filepath.Base(names[0]) != names[0] {
		return "", fmt.Errorf("solver %s %w: %s is not an executable file%s", e.Name, ErrNotInstalled, names[0], source)
	}
	return "", fmt.Errorf("solver %s %w: there is no %s on the PATH%s", e.Name, ErrNotInstalled,
		strings.Join(names, " or "), source)
}

// Solver finds the program, and returns it ready to run.
func (e Entry) Solver() (Solver, error) {
	if e.Name == BuiltinName && e.Command == nil {
		return Builtin(), nil
	}
	path, err := e.Find()
	if err != nil {
		return nil, err
	}
	e.Command = e.CommandFor(path)
	return &program{Entry: e, path: path}, nil
}

// CommandFor returns the command for the executable at a path, with those flags of IfKnown that it knows.
func (e Entry) CommandFor(path string) []string {
	command := []string{path}
	if len(e.IfKnown) > 0 {
		help := strings.Fields(helpOf(path))
		command = append(command, slices.DeleteFunc(slices.Clone(e.IfKnown), func(flag string) bool {
			return !slices.Contains(help, flag)
		})...)
	}
	return append(command, e.Command[min(1, len(e.Command)):]...)
}

// helpOf returns what a program prints for -h, as far as that comes in a few seconds.
func helpOf(path string) string {
	const (
		patience    = 5 * time.Second
		longestHelp = 1 << 20
	)
	scratch, err := proc.NewScratch()
	if err != nil {
		return ""
	}
	defer scratch.Close()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var output, complaints []byte
	_, _ = scratch.Run(ctx, proc.Command{
		Args:   []string{path, "-h"},
		Stdout: func(r io.Reader) { output, _ = io.ReadAll(io.LimitReader(r, longestHelp)) },
		Stderr: func(r io.Reader) { complaints, _ = io.ReadAll(io.LimitReader(r, longestHelp)) },
	})
	return string(output) + "\n" + string(complaints)
}
