package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/memory"
)

// longestSkipped bounds a line whose end is only looked for.
const longestSkipped = 1 << 31

// ReadLine returns the next line without its LF or CRLF, or io.EOF. Of a line longer than keep
// bytes, it returns only enough for that to show.
func ReadLine(r *bufio.Reader, keep int) ([]byte, error) {
	var pieces [][]byte
	for length := int64(0); length <= longestSkipped; {
		piece, err := r.ReadSlice('\n')
		if length <= int64(keep+len("\r\n")) {
			pieces = append(pieces, bytes.Clone(piece))
			if len(pieces)%256 == 0 {
				if err := memory.Check(2 * length); err != nil {
					return nil, fmt.Errorf("it is too long: its first %s %w", memory.Spell(length), err)
				}
			}
		}
		length += int64(len(piece))
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil:
			return bytes.TrimSuffix(bytes.TrimSuffix(join(pieces), []byte("\n")), []byte("\r")), nil
		case errors.Is(err, io.EOF) && length > 0:
			return join(pieces), nil
		default:
			return nil, err
		}
	}
	return nil, fmt.Errorf("it has not ended within the limit of %s", memory.Spell(longestSkipped))
}

func join(pieces [][]byte) []byte {
	if len(pieces) == 1 {
		return pieces[0]
	}
	return bytes.Join(pieces, nil)
}
