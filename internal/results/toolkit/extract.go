package toolkit

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sort"

	"github.com/lzend/lzend/internal/base/memory"
)

// Extraction, after Kreft and Navarro. What ends at a phrase's end is read backwards: its last symbol, then
// its copy, which ends at an earlier phrase's end, and then the phrase before. That takes one step for each
// symbol. A range that ends inside a phrase is first moved to that phrase's source, at most as often as the
// parsing is high.

const (
	mostPhrases    = math.MaxInt32
	bytesPerPhrase = 64 // with the garbage of growing, and a piece's stack
	// At least this much is extracted at once, and at least a symbol for each phrase, so that finding a piece's place
	// costs little.
	leastPiece = 1 << 20
)

type phrase struct {
	end, copied int64
	link        int32
	last        byte
}

// File is a text that is held as its phrases.
type File struct{ phrases []phrase }

// Load refuses a file that describes no text.
func Load(r io.Reader) (*File, error) {
	f := &File{}
	if err := readPhrases(r, f.add); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *File) add(last byte, link, length uint64) error {
	switch count := len(f.phrases); {
	case length > uint64(math.MaxInt64-f.Len()):
		return errors.New("makes the text longer than the limit of 2^63 - 1 bytes")
	case length > 1 && int64(length-1) > f.phrases[link].end:
		return errCopiesTooMuch
	case count == mostPhrases:
		return fmt.Errorf("is beyond the limit of %d phrases", mostPhrases)
	case count == cap(f.phrases):
		if err := memory.Check(bytesPerPhrase * int64(count)); err != nil {
			return fmt.Errorf("is too many: the file %w", err)
		}
	}
	f.phrases = append(f.phrases,
		phrase{end: f.Len() + int64(length), copied: int64(length - 1), link: int32(link), last: last})
	return nil
}

// Len is the length of the text.
func (f *File) Len() int64 {
	if len(f.phrases) == 0 {
		return 0
	}
	return f.phrases[len(f.phrases)-1].end
}

// Extract writes the text from one position up to another, which must be within it.
func (f *File) Extract(w io.Writer, from, to int64) error {
	buffer := make([]byte, min(to-from, int64(max(leastPiece, len(f.phrases)))))
	for from < to {
		piece := buffer[:min(to-from, int64(len(buffer)))]
		f.fill(piece, from)
		if _, err := w.Write(piece); err != nil {
			return err
		}
		from += int64(len(piece))
	}
	return nil
}

func (f *File) fill(piece []byte, from int64) {
	for earlier := f.phrases; ; {
		to := from + int64(len(piece))
		at := sort.Search(len(earlier), func(i int) bool { return earlier[i].end >= to })
		p := earlier[at]
		if p.end == to {
			f.fillBackwards(piece, int32(at))
			return
		}
		if start := p.end - p.copied - 1; from < start {
			f.fillBackwards(piece[:start-from], int32(at-1))
			piece = piece[start-from:]
			from = start
		}
		from -= p.end - 1 - earlier[p.link].end
		earlier = earlier[:p.link+1]
	}
}

// fillBackwards fills a piece with the symbols up to the end of a phrase.
func (f *File) fillBackwards(piece []byte, last int32) {
	type suffix struct{ phrase, length int32 }
	var waiting []suffix
	next := suffix{last, int32(len(piece))}
	for i := len(piece) - 1; i >= 0; i-- {
		if next.length == 0 {
			next = waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
		}
		p := &f.phrases[next.phrase]
		piece[i] = p.last
		copied := int32(min(p.copied, int64(next.length-1)))
		if before := next.length - 1 - copied; before > 0 {
			waiting = append(waiting, suffix{next.phrase - 1, before})
		}
		next = suffix{p.link, copied}
	}
}
