package check

import (
	"context"
	"fmt"
	"math"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

// These are the versions of the certificate's file. The second adds stairs, the third cuts, and the fourth counts.
const (
	firstFormat  = 1
	stairsFormat = 2
	cutsFormat   = 3
	countsFormat = 4
	// Format is the version that is written.
	Format = countsFormat
)

// Basis is what a certificate's bound rests on, as its file spells that.
type Basis string

// A bound has one of these bases. All but prices need the files of a proof.
const (
	ByPrices Basis = "prices"
	ByProof  Basis = "proof"  // about the compact formulation
	ByCounts Basis = "counts" // a proof about a formula on counts
)

const (
	// Unit is the price of one phrase.
	Unit = 1 << 20
	// These limits, with mostSupplies, keep every sum of prices below 2^62.
	highestPrice = 128 * Unit
	mostLines    = 1 << 28
)

// Certificate is the contents of CertificateFile.
type Certificate struct {
	Problem
	Bound    int32
	Basis    Basis
	Prices             // true of the text, whatever the basis
	Meanings []Meaning // of the variables of a formula on counts
	Cost     int64     // of the cheapest path; set by the checker, if the basis is prices
}

// Prices are statements about every parsing. The phrase (s, e] is the text between the positions s and e.
type Prices struct {
	Steps   int32 // that found them; it tells a search where to go on, and proves nothing
	Windows []WindowLine
	Ranges  []Range
	Cuts    []Cut
	Phrases []Phrase // that the linear program had last; like the steps they prove nothing
}

// Phrase is (S, E], and how much of it is taken, in parts of a Unit.
type Phrase struct{ S, E, Share int32 }

// WindowLine is a window as a certificate states it: no phrase covers (S, E].
type WindowLine struct{ S, E int32 }

// Range is the range constraint of S < A <= B, and its price.
type Range struct {
	S, A, B, Price int32
	Stair          bool // each occurrence's range starts a symbol further on than that of the one before
}

// Cut is half the sum of some rows, rounded up, and its price. The rows are the ranges and then the
// cuts, numbered from 1.
type Cut struct {
	Price int32
	Rows  []int32 // earlier ones, in rising order
	Flips []int32 // positions, in rising order
}

func readFormat(w *words) int32 {
	w.expect("lzend certificate")
	format := w.number(firstFormat, math.MaxInt32)
	if format > Format {
		w.stop(fmt.Errorf("it has format %d, and this lzend reads formats up to %d; %w", format, Format,
			textfile.ErrLaterFormat))
	}
	return format
}

// Readable tells why a certificate does not start like one of a known format. It reads no further.
func Readable(dir, name string) error {
	return withWords(context.Background(), atomicfile.Current(dir, name), func(w *words) {
		readFormat(w)
		w.word = nil
	})
}

// Stated reads what a certificate is about, its bound and its basis. It checks nothing.
func Stated(dir string) (*Certificate, error) {
	c := &Certificate{}
	err := withWords(context.Background(), atomicfile.Current(dir, CertificateFile), func(w *words) {
		format := readFormat(w)
		c.readProblem(w)
		c.readClaim(w, format)
		w.word = nil
	})
	return c, err
}

func readCertificate(ctx context.Context, path string, problem Problem) (*Certificate, error) {
	c := &Certificate{}
	return c, withWords(ctx, path, func(w *words) {
		format := readFormat(w)
		c.readProblem(w)
		w.stop(c.differsFrom(problem))
		c.readClaim(w, format)
		w.expect("steps")
		c.Steps = w.number(0, math.MaxInt32)
		for more := c.Basis == ByCounts; more; {
			more = c.readMeaning(w)
		}
		for w.until("end") {
			c.readLine(w, format)
		}
	})
}

func (c *Certificate) readProblem(w *words) {
	c.Variant = w.value("variant")
	c.Symbols = w.value("symbols")
	w.expect("length")
	c.Length = w.number(0, math.MaxInt32)
	c.SHA256 = w.value("sha256")
}

func (c *Certificate) readClaim(w *words, format int32) {
	w.expect("bound")
	c.Bound = w.number(0, c.Length)
	w.expect("by")
	switch {
	case w.take(string(ByProof)):
		c.Basis = ByProof
	case format >= countsFormat && w.take(string(ByCounts)):
		c.Basis = ByCounts
	default:
		w.expect(string(ByPrices))
		c.Basis = ByPrices
	}
}

// readMeaning returns false if the next word starts none.
func (c *Certificate) readMeaning(w *words) bool {
	var m Meaning
	switch {
	case len(c.Meanings) > mostLines:
		w.fail(fmt.Sprintf("the limit is %d variables", mostLines))
		return false
	case w.take(Count.String()):
		m = Meaning{Sense: Count, A: w.number(0, c.Length), B: w.number(0, c.Length)}
	case w.take(Some.String()):
		m.Sense = Some
		m.A, m.B = c.readInterval(w)
	case w.take(Both.String()):
		m.Sense = Both
		m.A, m.B = c.readInterval(w)
		m.C, m.D = c.readInterval(w)
	default:
		return false
	}
	c.Meanings = append(c.Meanings, m)
	return true
}

func (c *Certificate) readInterval(w *words) (after, last int32) {
	after = w.number(0, c.Length-1)
	return after, w.number(after+1, c.Length)
}

func (p Problem) differsFrom(wanted Problem) error {
	switch {
	case p.Variant != wanted.Variant || p.Symbols != wanted.Symbols:
		return fmt.Errorf("it is for the variant %.20q and the symbols %.20q, not %s and %s", p.Variant, p.Symbols,
			wanted.Variant, wanted.Symbols)
	case p.Length != wanted.Length:
		return fmt.Errorf("it is of a text of %d symbols, but this text has %d", p.Length, wanted.Length)
	case p != wanted:
		return fmt.Errorf("it is of another text: the SHA-256 is not %s", wanted.SHA256)
	}
	return nil
}

func (c *Certificate) readLine(w *words, format int32) {
	// A phrase of one symbol is always legal, so every statement is about longer ones.
	switch {
	case len(c.Windows)+len(c.Ranges)+len(c.Cuts)+len(c.Phrases) == mostLines:
		w.fail(fmt.Sprintf("the limit is %d windows, ranges and cuts", mostLines))
	case format >= cutsFormat && w.take("cut"):
		c.readCut(w)
	case len(c.Cuts) > 0:
		w.unexpected("cut or end")
	case w.take("window"):
		s := w.number(0, c.Length-2)
		c.Windows = append(c.Windows, WindowLine{s, w.number(s+2, c.Length)})
	case w.take("range"):
		c.readRange(w, false)
	case format >= stairsFormat && w.take("stair"):
		c.readRange(w, true)
	case format >= countsFormat && w.take("phrase"):
		s := w.number(0, c.Length-1)
		c.Phrases = append(c.Phrases, Phrase{s, w.number(s+1, c.Length), w.number(0, Unit)})
	default:
		w.unexpected("window, range or end")
	}
}

func (c *Certificate) readRange(w *words, stair bool) {
	lastCopyEnd := c.Length - c.explicit()
	s := w.number(0, c.Length-2)
	a := w.number(s+2-c.explicit(), lastCopyEnd)
	c.Ranges = append(c.Ranges, Range{s, a, w.number(a, lastCopyEnd), w.number(0, highestPrice), stair})
}

func (c *Certificate) readCut(w *words) {
	cut := Cut{Price: w.number(0, highestPrice)}
	w.expect("of")
	cut.Rows = w.risingNumbers(int32(len(c.Ranges) + len(c.Cuts)))
	w.expect("flips")
	cut.Flips = w.risingNumbers(c.Length)
	c.Cuts = append(c.Cuts, cut)
}
