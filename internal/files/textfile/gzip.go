package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const (
	gzipMagic   = "\x1f\x8b"
	mostPadding = 64 << 20
)

var errTrailing = errors.New("other bytes follow its gzip data")

// gzipMembers reads the members of a gzip file one after another. The blocks of bgzip are members, so
// a file that is cut between two is whole gzip; only the empty block that should end it is missing.
type gzipMembers struct {
	file    *bufio.Reader
	member  *gzip.Reader
	hasData bool // the member, so far
}

func openGzip(file *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return &gzipMembers{file: file, member: member}, nil
}

func (g *gzipMembers) Read(data []byte) (n int, err error) {
	for n == 0 && err == nil && len(data) > 0 {
		n, err = g.member.Read(data)
		g.hasData = g.hasData || n > 0
		if errors.Is(err, io.EOF) {
			err = g.nextMember()
		}
	}
	return n, err
}

// inBlocks reports whether the member has the extra field with which bgzip gives a block's size.
func (g *gzipMembers) inBlocks() bool { return bytes.HasPrefix(g.member.Extra, []byte("BC\x02\x00")) }

func (g *gzipMembers) nextMember() error {
	unfinished := g.inBlocks() && g.hasData
	cutBetweenBlocks := fmt.Errorf("%w: it lacks the empty block with which bgzip ends a file", ErrCutOff)
	matched, ended := match(g.file, gzipMagic)
	switch {
	case matched == len(gzipMagic), matched > 0 && ended:
	case unfinished:
		return cutBetweenBlocks
	case ended:
		_, err := g.file.Peek(1)
		return err
	default:
		return skipPadding(g.file)
	}
	if err := g.member.Reset(g.file); err != nil {
		return err
	}
	if unfinished && !g.inBlocks() { // another file was joined to one that is cut off
		return cutBetweenBlocks
	}
	g.member.Multistream(false)
	g.hasData = false
	return nil
}

// skipPadding allows the zeros with which tapes and dd fill a block, as gzip does.
func skipPadding(file *bufio.Reader) error {
	for range mostPadding {
		if b, err := file.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return cmp.Or(file.UnreadByte(), errTrailing)
		}
	}
	return errTrailing
}
