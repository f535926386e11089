package jsonfile

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strconv"

	strictjson "sigs.k8s.io/json"

	"github.com/lzend/lzend/internal/files/textfile"
)

// An object may be this large, or larger if it begins with the length of a text that needs it.
const (
	largestObject   = 1 << 31
	bytesPerSymbol  = 64
	mostSymbols     = 1 << 31
	memoryPerByte   = 5
	mostBlanksFirst = 1 << 20
)

var statedLength = regexp.MustCompile(`"length": *(\d+)`)

// ErrNoObject is the error about input that goes on with something else.
var ErrNoObject = errors.New("it is not a JSON object")

// Objects reads one object after another, and holds only one at a time.
type Objects struct {
	limited *textfile.Limited
	decoder *json.Decoder
}

// NewObjects takes text in any form that textfile reads.
func NewObjects(r io.Reader) (*Objects, error) {
	text, err := textfile.NewReader(r)
	if err != nil {
		return nil, err
	}
	if err := expectObject(text); err != nil {
		return nil, err
	}
	limited := &textfile.Limited{Reader: text, Limit: largestObject, Cost: memoryPerByte}
	start, _ := text.Peek(text.Buffered())
	if match := statedLength.FindSubmatch(start); match != nil {
		length, _ := strconv.ParseInt(string(match[1]), 10, 64)
		limited.Limit = max(largestObject, bytesPerSymbol*min(length, mostSymbols))
	}
	return &Objects{limited, json.NewDecoder(limited)}, nil
}

func expectObject(text *bufio.Reader) error {
	for range mostBlanksFirst {
		switch b, err := text.ReadByte(); {
		case errors.Is(err, io.EOF):
			return ErrNoObject
		case err != nil:
			return err
		case b == '{':
			return text.UnreadByte()
		case b != ' ' && b != '\n' && b != '\r' && b != '\t':
			return ErrNoObject
		}
	}
	return ErrNoObject
}

// Next returns io.EOF after the last object.
func (o *Objects) Next() ([]byte, error) {
	o.limited.Taken = 0
	var object json.RawMessage
	switch err := o.decoder.Decode(&object); {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, fmt.Errorf("%w in the middle of its JSON", textfile.ErrCutOff)
	case err != nil:
		return nil, err
	case object[0] != '{':
		return nil, ErrNoObject
	}
	return object, nil
}

// Decode is json.Unmarshal with errors in the user's terms. Unlike that, it minds the case of a key and refuses one
// that comes twice, so that it takes no other value than other readers do.
func Decode[T any](data []byte, into *T) error {
	twice, err := strictjson.UnmarshalStrict(data, into, strictjson.DisallowDuplicateFields)
	if len(twice) > 0 {
		return twice[0]
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	expected := map[reflect.Kind]string{
		reflect.String: "text", reflect.Bool: "true or false", reflect.Slice: "a list", reflect.Struct: "an object",
		reflect.Float64: "a number",
	}[mismatch.Type.Kind()]
	if expected == "" {
		expected = "a whole number"
	}
	if mismatch.Field == "" {
		return fmt.Errorf("expected %s, found %s", expected, mismatch.Value)
	}
	return fmt.Errorf("%q should be %s, found %s", mismatch.Field, expected, mismatch.Value)
}
