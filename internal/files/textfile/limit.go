package textfile

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
)

// checkEvery is the number of bytes between two looks at the machine's memory.
const checkEvery = 16 << 20

// Limited is a reader that fails once it has read more than a limit, or more than the machine could work on.
type Limited struct {
	Reader io.Reader
	Limit  int64
	Cost   int64 // the memory that is yet to be allocated for each byte read
	Taken  int64 // may be set back to 0 once the bytes so far are done with
}

func (l *Limited) Read(data []byte) (int, error) {
	n, err := l.Reader.Read(data[:min(len(data), checkEvery)])
	due := l.Taken/checkEvery < (l.Taken+int64(n))/checkEvery
	l.Taken += int64(n)
	if l.Taken > l.Limit {
		return 0, fmt.Errorf("it is longer than the limit of %s", memory.Spell(l.Limit))
	}
	if due {
		if err := memory.Check(l.Cost * l.Taken); err != nil {
			return 0, fmt.Errorf("it is too long: its first %s %w", memory.Spell(l.Taken), err)
		}
	}
	return n, err
}

// Gather reads to the end, in at most twice the memory of the result. With the right size expected,
// it takes no more than the result.
func Gather(r io.Reader, expected int64) ([]byte, error) {
	if err := memory.Check(expected); err != nil {
		return nil, fmt.Errorf("it %w", err)
	}
	var full [][]byte
	for piece := make([]byte, 0, max(expected+1, 512)); ; {
		n, err := r.Read(piece[len(piece):cap(piece)])
		piece = piece[:len(piece)+n]
		switch {
		case errors.Is(err, io.EOF) && full == nil:
			return piece, nil
		case errors.Is(err, io.EOF):
			return slices.Concat(append(full, piece)...), nil
		case err != nil:
			return nil, err
		case len(piece) == cap(piece):
			full = append(full, piece)
			piece = make([]byte, 0, min(2*len(piece), checkEvery))
		}
	}
}
