package certify

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

var (
	proofNames = []string{check.ProofFile, check.OPBFile, check.InstanceFile}
	allNames   = append([]string{check.CertificateFile}, proofNames...)
)

// StrayProof lists the files of a proof that lie beside a certificate which has none.
func StrayProof(dir string) (names []string) {
	if stated, err := check.Stated(dir); err != nil || stated.Basis != check.ByPrices {
		return nil
	}
	for _, name := range proofNames {
		if Holds(dir, name) {
			names = append(names, name)
		}
	}
	return names
}

// proofFiles returns the files of a concluded proof and of its instance in both formats.
func proofFiles(dir string, proof *veripb.Proof) []atomicfile.File {
	return []atomicfile.File{
		{Name: check.InstanceFile, Fill: func(w io.Writer) error {
			// It has no header, since it may lack source clauses, and decode must not take it for the text's.
			return wcnf.Write(context.Background(), w, proof.Formula(), wcnf.Dialect2022, nil)
		}},
		{Name: check.OPBFile, Fill: func(w io.Writer) error { return veripb.WriteOPB(w, proof.Formula()) }},
		{Name: check.ProofFile, Fill: func(w io.Writer) error {
			if proof.Err() != nil {
				return streamingErr(dir, proof)
			}
			return proof.Write(w)
		}},
	}
}

// streamingErr names the file that a failed proof was meant for.
func streamingErr(dir string, proof *veripb.Proof) error {
	return fmt.Errorf("cannot write %s: %w", filepath.Join(dir, check.ProofFile), proof.Err())
}

func writeCertificate(w io.Writer, c *check.Certificate) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "lzend certificate %d\nvariant %s\nsymbols %s\nlength %d\nsha256 %s\nbound %d\nby %s\nsteps %d\n",
		check.Format, c.Variant, c.Symbols, c.Length, c.SHA256, c.Bound, c.Basis, c.Steps)
	for _, m := range c.Meanings {
		if m.Sense == check.Both {
			writeWords(out, m.Sense.String(), m.A, m.B, m.C, m.D)
		} else {
			writeWords(out, m.Sense.String(), m.A, m.B)
		}
	}
	for _, window := range c.Windows {
		writeWords(out, "window", window.S, window.E)
	}
	for _, r := range c.Ranges {
		key := "range"
		if r.Stair {
			key = "stair"
		}
		writeWords(out, key, r.S, r.A, r.B, r.Price)
	}
	for _, phrase := range c.Phrases {
		writeWords(out, "phrase", phrase.S, phrase.E, phrase.Share)
	}
	for _, cut := range c.Cuts {
		writeWords(out, "cut", cut.Price)
		writeWords(out, " of", cut.Rows...)
		writeWords(out, " flips", cut.Flips...)
	}
	writeWords(out, "end")
	return out.Flush()
}

// writeWords writes a line. A failure shows when the writer is flushed.
func writeWords(out *bufio.Writer, key string, numbers ...int32) {
	line := append(out.AvailableBuffer(), key...)
	for _, number := range numbers {
		line = strconv.AppendInt(append(line, ' '), int64(number), 10)
	}
	_, _ = out.Write(append(line, '\n'))
}
