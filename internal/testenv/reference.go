package testenv

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// Row is a slice of a corpus file with its known values. ZNo is 0 where it is not given.
type Row struct {
	File                 string
	Variant              parsing.Variant
	Text                 []byte
	ZNo, Greedy, Optimum int
}

func (r Row) String() string { return fmt.Sprintf("%s:%d:%s", r.File, len(r.Text), r.Variant) }

// Optima reads reference/optima.tsv and the slices that it names.
func Optima() ([]Row, error) {
	table, err := os.ReadFile(filepath.Join(SharedDir(), "reference", "optima.tsv"))
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var row Row
		var offset, length int
		var zNo string
		if _, err := fmt.Sscan(line, &row.File, &offset, &length, &row.Variant, &zNo, &row.Greedy,
			&row.Optimum); err != nil {
			return nil, fmt.Errorf("optima.tsv: %q: %w", line, err)
		}
		data, err := os.ReadFile(filepath.Join(SharedDir(), "corpus", row.File))
		if err != nil {
			return nil, err
		}
		row.ZNo, _ = strconv.Atoi(zNo)
		row.Text = data[offset : offset+length]
		rows = append(rows, row)
	}
	return rows, nil
}

// Word is a prefix of a morphic word, the best bounds known for it, and a time limit that suits it.
type Word struct {
	Name, Rules  string
	Length       int
	Variant      parsing.Variant
	Lower, Upper int
	Seconds      int
}

// Words reads reference/words.tsv.
func Words() ([]Word, error) {
	table, err := os.ReadFile(filepath.Join(SharedDir(), "reference", "words.tsv"))
	if err != nil {
		return nil, err
	}
	var words []Word
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var w Word
		var greedy int
		_, err := fmt.Sscan(line, &w.Name, &w.Rules, &w.Length, &w.Variant, &greedy, &w.Lower, &w.Upper, &w.Seconds)
		if err != nil {
			return nil, fmt.Errorf("words.tsv: %q: %w", line, err)
		}
		words = append(words, w)
	}
	return words, nil
}
