package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

// Results opens a file of one result or several. If it is something else, the error says what to do.
func Results(r io.Reader) (*jsonfile.Objects, error) {
	contents, err := textfile.Unpack(r)
	if err != nil {
		return nil, err
	}
	start, _ := contents.Peek(toolkitHeaderBytes)
	advice := "write a result with --json"
	if len(start) == toolkitHeaderBytes && start[0]%8 == 7 && start[1]%8 == 7 &&
		len(bytes.TrimRight(start, "\x00")) == 2 {
		advice = "it is a file of lz-end-toolkit, of which `lzend import` makes a result"
	}
	objects, err := jsonfile.NewObjects(contents)
	if errors.Is(err, jsonfile.ErrNoObject) {
		return nil, fmt.Errorf("%w; %s", err, advice)
	}
	return objects, err
}

// toolkitHeaderBytes are two sizes in bits, each less one, and zeros.
const toolkitHeaderBytes = 8
