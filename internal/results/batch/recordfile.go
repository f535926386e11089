package batch

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/search/hunt"
)

// RecordFile saves the records of a hunt without losing a better one that is there.
type RecordFile struct {
	// Earlier has the records that the file had, if they are of the same goal. The hunt should start from them.
	Earlier []lzend.Record

	path    string
	goal    hunt.Goal
	note    func(string)
	foreign bool // It has rows of another goal.
	written bool
}

// OpenRecords refuses, before the work, a file that could not be saved.
func OpenRecords(path string, goal hunt.Goal, note func(string)) (*RecordFile, error) {
	if err := atomicfile.Probe(path); err != nil {
		return nil, err
	}
	f := &RecordFile{path: path, goal: goal, note: note}
	if atomicfile.HoldsNothing(path) {
		return f, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, theirs, err := ReadRecords(file)
	if err != nil {
		return nil, fmt.Errorf("cannot replace %s, which holds no records (%w); remove it, or choose another name",
			path, err)
	}
	if f.foreign = theirs != goal; !f.foreign {
		f.Earlier = records
	}
	return f, nil
}

// Save writes the records. It first copies the file aside if that has a record which they do not match: a stored lower
// bound cannot be taken over, and a hunt leaves out texts that are too long for it.
func (f *RecordFile) Save(records []lzend.Record) error {
	var front hunt.Front[hunt.Mark]
	for _, record := range records {
		front.Offer(markOf(record))
	}
	unmatched := slices.ContainsFunc(f.Earlier, func(record lzend.Record) bool { return front.Admits(markOf(record)) })
	if !f.written && (f.foreign || unmatched) {
		aside, err := atomicfile.SetAside(f.path, "earlier")
		if err != nil {
			return err
		}
		f.note(fmt.Sprintf("note: %s held records that this hunt has not matched; they are now in %s", f.path, aside))
	}
	f.written = true
	return outfile.Write(f.path, outfile.JSON, func(w io.Writer) error {
		return WriteRecords(w, JSONLines, f.goal, records)
	})
}

// Finish saves the last records.
func (f *RecordFile) Finish(records []lzend.Record) error { return f.Save(records) }

func markOf(record lzend.Record) hunt.Mark {
	return hunt.Mark{Length: record.Text.Len(), Ratio: hunt.Ratio{Above: record.Above, Below: record.Below}}
}
