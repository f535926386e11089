package tune

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Variable names the environment variable with the settings.
const Variable = "LZEND_TUNE"

// table looks values up in the settings, and remembers the first fault in those.
type table struct {
	settings map[string]string
	names    []string
	err      error
}

// newTable takes settings of the form "name=value,…".
func newTable(list string) *table {
	t := &table{settings: map[string]string{}}
	for setting := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		name, value, found := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		if _, twice := t.settings[name]; twice {
			t.fail("%q is set twice", name)
		} else if !found {
			t.fail("%q is not name=value", setting)
		}
		t.settings[name] = strings.TrimSpace(value)
	}
	return t
}

func (t *table) fail(format, subject string) {
	if t.err == nil {
		t.err = fmt.Errorf(Variable+": "+format, subject)
	}
}

func (t *table) setting(name string) (value string, set bool) {
	t.names = append(t.names, name)
	value, set = t.settings[name]
	return value, set
}

// method returns true unless the name is set to 0.
func (t *table) method(name string) bool { return t.count(name, 1, 0, 1) == 1 }

func (t *table) count(name string, usual, least, most int) int {
	text, set := t.setting(name)
	if !set {
		return usual
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < least || value > most {
		t.fail(fmt.Sprintf("%s is %%q, but must be a whole number from %d to %d", name, least, most), text)
		return usual
	}
	return value
}

func (t *table) number(name string, usual, least, most float64) float64 {
	text, set := t.setting(name)
	if !set {
		return usual
	}
	value, err := strconv.ParseFloat(text, 64)
	if inRange := least <= value && value <= most; err != nil || !inRange {
		t.fail(fmt.Sprintf("%s is %%q, but must be a number from %v to %v", name, least, most), text)
		return usual
	}
	return value
}

// check returns the first fault. It must be called after all values have been looked up.
func (t *table) check() error {
	for _, name := range slices.Sorted(maps.Keys(t.settings)) {
		if t.err == nil && !slices.Contains(t.names, name) {
			return fmt.Errorf("%s: nothing is named %q; the names are %s", Variable, name, strings.Join(t.names, ", "))
		}
	}
	return t.err
}
