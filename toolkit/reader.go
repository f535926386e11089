package toolkit

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/parsing"
)

// Extraction, after Kreft and Navarro. What ends at a phrase's end is read backwards: its last symbol, then
// its copy, which ends at an earlier phrase's end, and then the phrase before. That takes one step for each
// symbol. A range that ends inside a phrase is first moved to that phrase's source, at most as often as the
// parsing is high.

const (
	mostPhrases    = math.MaxInt32
	bytesPerPhrase = 64 // with the garbage of growing, and a piece's stack
	longestPiece   = math.MaxInt32
)

type phrase struct {
	end, copied int64
	link        int32
	last        byte
}

// Reader is a text that is held as its phrases, in 24 bytes each. It is an [io.ReaderAt], and is safe for concurrent
// use. [io.NewSectionReader] makes an [io.ReadSeeker] of it.
type Reader struct{ phrases []phrase }

// Load reads a file, which may be packed with gzip, xz, bzip2 or zstd. It refuses one that describes no text.
func Load(r io.Reader) (*Reader, error) {
	loaded := &Reader{}
	if err := readPhrases(r, loaded.add); err != nil {
		return nil, err
	}
	return loaded, nil
}

// NewReader verifies a parsing, and returns what [Load] would for its file. That does not keep the text.
func NewReader(text *parsing.Text, phrases parsing.Parsing) (*Reader, error) {
	if err := cmp.Or(checkText(text), parsing.Verify(text, parsing.KN, phrases)); err != nil {
		return nil, err
	}
	data := text.Slice(0, text.Len())
	r := &Reader{make([]phrase, len(phrases))}
	for i, p := range phrases {
		end := p.Start + p.Length
		r.phrases[i] = phrase{end: int64(end), copied: int64(p.Length - 1), last: data[end-1]}
		if p.Length > 1 {
			r.phrases[i].link = int32(r.holding(int64(p.Source+p.Length-1), i))
		}
	}
	return r, nil
}

// orEmpty lets the methods of a nil reader answer as those of an empty one.
func (r *Reader) orEmpty() *Reader { return cmp.Or(r, &Reader{}) }

func (r *Reader) add(last byte, link, length uint64) error {
	switch count := len(r.phrases); {
	case length > uint64(math.MaxInt64-r.Size()):
		return errors.New("makes the text longer than the limit of 2^63 - 1 bytes")
	case length > 1 && int64(length-1) > r.phrases[link].end:
		return errCopiesTooMuch
	case count == mostPhrases:
		return fmt.Errorf("is beyond the limit of %d phrases", mostPhrases)
	case count == cap(r.phrases):
		if err := memory.Check(bytesPerPhrase * int64(count)); err != nil {
			return fmt.Errorf("is too many: the file %w", err)
		}
	}
	r.phrases = append(r.phrases,
		phrase{end: r.Size() + int64(length), copied: int64(length - 1), link: int32(link), last: last})
	return nil
}

// Size is the length of the text.
func (r *Reader) Size() int64 {
	if r.Phrases() == 0 {
		return 0
	}
	return r.phrases[len(r.phrases)-1].end
}

// Phrases counts the phrases.
func (r *Reader) Phrases() int { return len(r.orEmpty().phrases) }

// ReadAt fills p with the text from an offset on, and returns [io.EOF] if that ends sooner. It takes time for the
// length of p and for the [Reader.Height].
func (r *Reader) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, fmt.Errorf("the offset %d is negative", offset)
	}
	n = int(max(0, min(int64(len(p)), r.Size()-offset)))
	for done := 0; done < n; done += min(n-done, longestPiece) {
		r.fill(p[done:][:min(n-done, longestPiece)], offset+int64(done))
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// holding returns the first phrase that ends at or after a position. It gallops back from a phrase that does, since
// a part is mostly near the end of its source.
func (r *Reader) holding(position int64, later int) int {
	step := 1
	for ; step <= later && r.phrases[later-step].end >= position; step *= 2 {
		later -= step
	}
	for step /= 2; step > 0; step /= 2 {
		if step <= later && r.phrases[later-step].end >= position {
			later -= step
		}
	}
	return later
}

func (r *Reader) fill(piece []byte, from int64) {
	for at := len(r.phrases) - 1; ; {
		to := from + int64(len(piece))
		at = r.holding(to, at)
		p := r.phrases[at]
		if p.end == to {
			r.fillBackwards(piece, int32(at))
			return
		}
		if start := p.end - p.copied - 1; from < start {
			r.fillBackwards(piece[:start-from], int32(at-1))
			piece = piece[start-from:]
			from = start
		}
		from -= p.end - 1 - r.phrases[p.link].end
		at = int(p.link)
	}
}

// fillBackwards fills a piece with the symbols up to the end of a phrase.
func (r *Reader) fillBackwards(piece []byte, last int32) {
	type suffix struct{ phrase, length int32 }
	waiting := make([]suffix, 0, 32) // That is mostly enough, and then not allocated.
	next := suffix{last, int32(len(piece))}
	for i := len(piece) - 1; i >= 0; i-- {
		if next.length == 0 {
			next = waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
		}
		p := &r.phrases[next.phrase]
		piece[i] = p.last
		copied := int32(min(p.copied, int64(next.length-1)))
		if before := next.length - 1 - copied; before > 0 {
			waiting = append(waiting, suffix{next.phrase - 1, before})
		}
		next = suffix{p.link, copied}
	}
}
