// Package outfile makes an output what its name says: it packs a file that is named as packed, and
// refuses a name that promises another format.
package outfile

import (
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/lzend/lzend/internal/files/atomicfile"
)

// Format is what a file holds once it is unpacked.
type Format string

// The formats that lzend writes under a name of the user's choice.
const (
	Text    Format = "plain text"
	WCNF    Format = "WCNF"
	SVG     Format = "SVG"
	TikZ    Format = "TikZ"
	HTML    Format = "HTML"
	CSV     Format = "CSV"
	JSON    Format = "JSON"
	Toolkit Format = "a file of lz-end-toolkit"
	// Anything is a user's own text, which may be in any format.
	Anything Format = ""
)

var promises = map[string]Format{
	".wcnf": WCNF, ".svg": SVG, ".tex": TikZ, ".tikz": TikZ, ".html": HTML, ".htm": HTML, ".csv": CSV, ".json": JSON,
	".jsonl": JSON, ".lzend": Toolkit,
}

// foreign are the extensions of formats that people might expect, and that lzend does not write.
var foreign = strings.Fields(`.bz2 .bz .lzma .lz .lz4 .br .z .zip .7z .rar .tar .tgz .txz .tbz2 .svgz
	.pdf .eps .ps .png .jpg .jpeg .gif .webp .bmp .tif .tiff .emf .doc .docx .xls .xlsx .ods .tsv .opb .wbo .lp .mps
	.cnf .dimacs .smt2`)

var packers = map[string]func(io.Writer) (io.WriteCloser, error){
	".gz": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriterLevel(w, gzip.DefaultCompression) },
	".xz": func(w io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{DictCap: 1 << 20}.NewWriter(w) },
	".zst": func(w io.Writer) (io.WriteCloser, error) {
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
	},
}

// extensions returns the extension of the contents, and that of the packing if there is one.
func extensions(path string) (contents, packing string) {
	path = strings.ToLower(path)
	if packers[filepath.Ext(path)] != nil {
		packing = filepath.Ext(path)
	}
	return filepath.Ext(strings.TrimSuffix(path, packing)), packing
}

// Promised is the format that a name asks for, or "".
func Promised(path string) Format {
	contents, _ := extensions(path)
	return promises[contents]
}

// Check refuses what Write would refuse, before any work is done.
func Check(path string, format Format) error {
	contents, _ := extensions(path)
	if format == Anything {
		return atomicfile.Check(path)
	}
	if promised := promises[contents]; promised != "" && promised != format || slices.Contains(foreign, contents) ||
		packers[contents] != nil {
		return fmt.Errorf("cannot write %s: the output is %s, not %s; choose another name, which may end in .gz, "+
			".xz or .zst", path, format, contents)
	}
	return atomicfile.Check(path)
}

// Write replaces the file at path, whole or not at all.
func Write(path string, format Format, fill func(io.Writer) error) error {
	if err := Check(path, format); err != nil {
		return err
	}
	atomicfile.SweepBeside(path)
	_, packing := extensions(path)
	if packing == "" {
		return atomicfile.Write(path, fill)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		packed, err := packers[packing](w)
		if err != nil {
			return err
		}
		if err := fill(packed); err != nil {
			return err
		}
		return packed.Close()
	})
}
