// Package yamlfile decodes the YAML that users type, strictly, with errors that give the file and
// the line in their terms.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/lzend/lzend/internal/files/textfile"
)

// MaxBytes is the size of the largest file.
const MaxBytes = 1 << 20

// Decode fills into from a file's contents. An unknown key is an error; an empty file is not.
func Decode[T any](name string, contents []byte, into *T) error {
	text, err := textfile.ReadAll(bytes.NewReader(contents), MaxBytes)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for number, line := range bytes.Split(text, []byte("\n")) {
		if !utf8.Valid(line) {
			return ErrorAt(name, number+1, "this is not UTF-8; save the file as UTF-8")
		}
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(into); err != nil && !errors.Is(err, io.EOF) {
		return explain(name, err)
	}
	var second yaml.Node
	if decoder.Decode(&second) == nil && len(second.Content) > 0 && second.Content[0].Tag != "!!null" {
		return ErrorAt(name, second.Line, "a second document starts here; join it to the first")
	}
	return nil
}

// ErrorAt makes an error about a line.
func ErrorAt(name string, line int, message string) error {
	return fmt.Errorf("%s, line %d: %s", name, line, message)
}

// At is a value that knows its line, which is 0 if the key was absent. T must not be a struct,
// whose unknown keys would go unnoticed.
type At[T any] struct {
	Value T
	Line  int
}

// UnmarshalYAML records the line.
func (a *At[T]) UnmarshalYAML(node *yaml.Node) error {
	a.Line = node.Line
	return node.Decode(&a.Value)
}

// List also takes one value without brackets.
type List[T string | int | uint64] []T

// UnmarshalYAML reads a list or a single value.
func (l *List[T]) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.ScalarNode {
		return node.Decode((*[]T)(l))
	}
	*l = make(List[T], 1)
	return node.Decode(&(*l)[0])
}

var (
	unknownKey = regexp.MustCompile(`(?s)field (.*) not found in type .*`)
	wrongType  = regexp.MustCompile("(?s)cannot unmarshal !!(\\w+)( `.*`)? into (.*)")
)

func explain(name string, err error) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	if typeErr, ok := errors.AsType[*yaml.TypeError](err); ok {
		message = typeErr.Errors[0]
	}
	message = unknownKey.ReplaceAllString(message, `unknown key "$1"`)
	if match := wrongType.FindStringSubmatch(message); match != nil {
		message = strings.Replace(message, match[0],
			"expected "+expected(match[3])+", found "+found(match[1], match[2]), 1)
	}
	if strings.Contains(message, "cannot start any token") {
		message += " (indent with spaces, not tabs, and quote text that starts with a sign)"
	}
	if strings.HasPrefix(message, "line ") {
		return fmt.Errorf("%s, %s", name, message)
	}
	return fmt.Errorf("%s: %s", name, message)
}

func expected(goType string) string {
	switch {
	case strings.HasPrefix(goType, "[]"):
		return "a list"
	case strings.Contains(goType, "int"):
		return "a whole number"
	case goType == "bool":
		return "true or false"
	case goType == "string":
		return "text"
	}
	return "keys with values"
}

func found(tag, value string) string {
	switch tag {
	case "seq":
		return "a list"
	case "map":
		return "keys with values (text in braces needs quotes)"
	}
	return strings.TrimSpace(value)
}
