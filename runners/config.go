package runners

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/files/yamlfile"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/wcnf"
)

// Config is a set of solvers by name. The zero value has only the built-in one.
type Config struct{ entries map[string]Entry }

type configFile struct {
	Solvers map[string]entryKeys `yaml:"solvers"`
}

type entryKeys struct {
	Command   commandWords        `yaml:"command"`
	IfKnown   []string            `yaml:"if_known"`
	Aliases   []string            `yaml:"aliases"`
	Requires  []string            `yaml:"requires"`
	Dialect   yamlfile.At[string] `yaml:"dialect"`
	Output    yamlfile.At[string] `yaml:"output"`
	ModelFlag string              `yaml:"model_flag"`
	URL       string              `yaml:"url"`
	Auto      yamlfile.At[bool]   `yaml:"auto"`
}

// commandWords is a list of words, or one command line.
type commandWords []string

func (c *commandWords) UnmarshalYAML(node *yaml.Node) (err error) {
	if node.Kind == yaml.ScalarNode && node.Tag == "!!str" {
		*c, err = splitCommand(node.Value)
	} else if err := node.Decode((*[]string)(c)); err != nil {
		return err
	}
	if err = cmp.Or(err, checkCommand(*c)); err != nil {
		return fmt.Errorf("line %d: %w", node.Line, err)
	}
	return nil
}

// Load is Add for a file.
func (c *Config) Load(path string) error {
	contents, err := textfile.ReadFile(path, yamlfile.MaxBytes)
	if err != nil {
		return err
	}
	return c.Add(path, contents)
}

// Add takes in the contents of a solvers.yaml found at path. The keys of an entry that is already
// known replace those that it had.
func (c *Config) Add(path string, contents []byte) error {
	if err := argument.Need("configuration", c); err != nil {
		return err
	}
	var file configFile
	if err := yamlfile.Decode(path, contents, &file); err != nil {
		return err
	}
	entries := map[string]Entry{}
	maps.Copy(entries, c.entries)
	for _, name := range slices.Sorted(maps.Keys(file.Solvers)) {
		entry := file.Solvers[name].over(entries[name], filepath.Dir(path))
		entry.Name = name
		if line, err := entry.check(file.Solvers[name]); err != nil {
			return yamlfile.ErrorAt(path, cmp.Or(line, lineOfEntry(contents, name)),
				fmt.Sprintf("solver %s: %v", name, err))
		}
		entries[name] = entry
	}
	c.entries = entries
	return nil
}

func (k entryKeys) over(e Entry, folder string) Entry {
	if k.Command != nil { // what describes the old executable goes with it
		e.Command = slices.Clone(k.Command)
		e.Aliases = nil
		e.IfKnown = nil
		e.Requires = nil
		e.Output = ""
		e.Command[0] = locate(e.Command[0], folder)
	}
	if k.Aliases != nil {
		e.Aliases = k.Aliases
	}
	if k.IfKnown != nil {
		e.IfKnown = k.IfKnown
	}
	if k.Requires != nil {
		e.Requires = k.Requires
	}
	if k.Auto.Line > 0 {
		e.Auto = k.Auto.Value
	}
	e.Dialect = cmp.Or(wcnf.Dialect(k.Dialect.Value), e.Dialect)
	e.Output = cmp.Or(k.Output.Value, e.Output)
	e.ModelFlag = cmp.Or(k.ModelFlag, e.ModelFlag)
	e.URL = cmp.Or(k.URL, e.URL)
	return e
}

// locate expands ~/, and looks for a relative path beside the configuration file first.
func locate(executable, folder string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(executable, "~/") {
		return filepath.Join(home, executable[2:])
	}
	if filepath.Base(executable) != executable && !filepath.IsAbs(executable) {
		if beside, err := filepath.Abs(filepath.Join(folder, executable)); err == nil {
			if _, err := os.Stat(beside); err == nil {
				return beside
			}
		}
	}
	return executable
}

func (e Entry) check(keys entryKeys) (line int, err error) {
	switch {
	case e.Name == BuiltinName || e.Name == "" || strings.Contains(e.Name, ","):
		return 0, errors.New("a name cannot be builtin, be empty, or contain a comma")
	case e.Command == nil:
		return 0, errors.New("it has no command")
	case e.Dialect != "" && e.Dialect.Validate() != nil:
		return keys.Dialect.Line, e.Dialect.Validate()
	}
	return keys.Output.Line, solverout.Format(e.Output).Validate()
}

func lineOfEntry(contents []byte, name string) int {
	var file struct {
		Solvers yaml.Node `yaml:"solvers"`
	}
	_ = yamlfile.Decode("", contents, &file) // it has been read once already
	for i := 0; i < len(file.Solvers.Content); i += 2 {
		if key := file.Solvers.Content[i]; key.Value == name {
			return key.Line
		}
	}
	return file.Solvers.Line
}

func (c *Config) known() map[string]Entry {
	if c == nil {
		return nil
	}
	return c.entries
}

// Entries lists the programs by name, installed or not.
func (c *Config) Entries() []Entry {
	return slices.SortedFunc(maps.Values(c.known()), func(a, b Entry) int { return cmp.Compare(a.Name, b.Name) })
}

// Entry looks up a name. The built-in solver's entry has no command.
func (c *Config) Entry(name string) (Entry, error) {
	entry, known := c.known()[name]
	if !known && name != BuiltinName {
		names := append([]string{BuiltinName}, slices.Sorted(maps.Keys(c.known()))...)
		return entry, fmt.Errorf("unknown solver %q; use --solver-cmd, or one of %s", name, strings.Join(names, ", "))
	}
	entry.Name = name
	return entry, nil
}

// Helpers returns the installed programs that are marked auto.
func (c *Config) Helpers() []Solver {
	var helpers []Solver
	for _, entry := range c.Entries() {
		if !entry.Auto {
			continue
		}
		if solver, err := entry.Solver(); err == nil {
			helpers = append(helpers, solver)
		}
	}
	return helpers
}
