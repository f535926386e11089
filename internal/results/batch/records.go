package batch

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/search/hunt"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// This file has the records of a hunt as rows. They are those of lines, with a change and a ratio.

// WriteRecords writes a row for each text of the records.
func WriteRecords(output io.Writer, format Format, goal hunt.Goal, records []lzend.Record) error {
	w := newWriter(output, Layout{
		Format: format, Variant: goal.Variant, HasText: true, HasChange: goal.Change != "", Hunt: goal.Name(),
	})
	var rows []*row
	add := func(s lzend.Specimen, change string) {
		item := Item{Line: s.Text.Slice(0, s.Text.Len()), change: change}
		rows = append(rows, &row{Item: item, number: len(rows) + 1, certificate: s.Certificate, result: s.Result})
	}
	for _, record := range records {
		add(record.Specimen, "")
		if record.Changed != nil {
			add(*record.Changed, record.Change)
		}
		rows[len(rows)-1].ratio = new(record.Ratio())
	}
	for _, next := range rows {
		if err := w.write(next); err != nil {
			return err
		}
	}
	return w.finish()
}

// DescribeRecord says what a record proves.
func DescribeRecord(goal hunt.Goal, record lzend.Record) string {
	name := goal.Name()
	if goal.Change != "" {
		name += " after over before"
	}
	return fmt.Sprintf("%s = %d/%d = %.4f at %s", name, record.Above, record.Below, record.Ratio(),
		safe.Count(record.Text.Len(), "symbol"))
}

// ReadRecords reads the rows of a hunt, or any that hold their texts. It checks each ratio against the figures of its
// rows, and returns the goal of the last one.
func ReadRecords(r io.Reader) (records []lzend.Record, goal hunt.Goal, err error) {
	objects, err := input.Results(r)
	if err != nil {
		return nil, goal, err
	}
	var before Stored
	for number := 1; ; number++ {
		object, err := objects.Next()
		if errors.Is(err, io.EOF) {
			return records, goal, nil
		}
		var stored Stored
		var record lzend.Record
		if err == nil {
			stored, err = ReadStored(object)
		}
		if err == nil {
			record, goal, err = stored.record(before)
		}
		if err != nil {
			return nil, goal, fmt.Errorf("row %d: %w", number, err)
		}
		if record.Changed != nil {
			records = records[:len(records)-1]
		}
		records = append(records, record)
		before = stored
	}
}

func (s Stored) specimen() (lzend.Specimen, error) {
	if !s.HasText || s.Result == nil {
		return lzend.Specimen{}, errors.New("it lacks its text or its result")
	}
	text, err := parsing.NewText(s.Text, s.Result.Symbols)
	return lzend.Specimen{Text: text, Result: s.Result, Certificate: s.Certificate}, err
}

// record takes the row before, which a changed text is of. It checks the change and the ratio, but not the figures.
func (s Stored) record(before Stored) (record lzend.Record, goal hunt.Goal, err error) {
	last, err := s.specimen()
	record.Specimen = last
	if err != nil || s.Ratio == nil {
		return record, goal, err
	}
	var edit change.Edit[string]
	if s.Change != "" {
		record.Change = s.Change
		record.Changed = &last
		if record.Specimen, edit, err = s.unchanged(before); err != nil {
			return record, goal, err
		}
	}
	if goal, err = hunt.ParseGoal(s.Hunt, edit.Kind, s.Result.Variant); err != nil {
		return record, goal, fmt.Errorf(`its "hunt" does not say what its ratio is of: %w`, err)
	}
	record.Above, _ = figuresFor(last.Result).Bounds(goal.Above)
	_, record.Below = figuresFor(record.Result).Bounds(goal.Below)
	const rounding = 1e-9
	if record.Below < 1 || math.Abs(record.Ratio()-*s.Ratio) > rounding {
		err = fmt.Errorf("its ratio is %v, but its figures prove %d/%d", *s.Ratio, record.Above, record.Below)
	}
	return record, goal, err
}

func (s Stored) unchanged(before Stored) (specimen lzend.Specimen, edit change.Edit[string], err error) {
	specimen, err = before.specimen()
	if err != nil || before.Change != "" || before.Result.Variant != s.Result.Variant {
		return specimen, edit, errors.New("it is of a changed text, whose original's row must come before it")
	}
	if edit, err = change.Parse(s.Change, specimen.Text.Symbols()); err != nil {
		return specimen, edit, err
	}
	changed, err := change.Apply(edit, specimen.Text)
	if err == nil && !s.IsOf(changed) {
		err = fmt.Errorf("its text is not that of the row before after %q", s.Change)
	}
	return specimen, edit, err
}

func figuresFor(r *lzend.Result) hunt.Figures {
	return hunt.Figures{Z: r.Z, ZNo: r.ZNo, ZKN: r.ZKN, ZE: r.Greedy, LowerBound: r.LowerBound, Size: r.Size}
}
