package report

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/safe"
)

const (
	trivialSeconds = 1.0
	alikeFactor    = 4 // times within one power of this are alike
)

// Select returns the instances worth submitting. It drops those that every solver
// finished within a second, and keeps one of those from the same texts and encoding on which each
// solver fared alike: the one with the lowest optimum, as the smallest.
func (r *Report) Select() (suite.Selection, error) {
	if r.Missing > 0 {
		return suite.Selection{},
			fmt.Errorf("%s still lacks %s; repeat the bench command first", r.Dir, safe.Count(r.Missing, "run"))
	}
	var kept []*Row
	places := map[string]int{}
	for i := range r.Rows {
		row := &r.Rows[i]
		classes := row.timeClasses()
		if !slices.ContainsFunc(classes, func(class int) bool { return class != 0 }) {
			continue
		}
		profile := fmt.Sprint(row.Group, classes)
		if place, known := places[profile]; !known {
			places[profile] = len(kept)
			kept = append(kept, row)
		} else if row.UpperBound < kept[place].UpperBound {
			kept[place] = row
		}
	}
	if len(kept) == 0 {
		return suite.Selection{},
			errors.New("every solver finished every instance within a second, so none is worth keeping")
	}
	return r.selection(kept), nil
}

func (r *Report) selection(rows []*Row) suite.Selection {
	selection := suite.Selection{Campaign: suite.Campaign{Timeout: r.Timeout}}
	for _, solver := range r.Solvers {
		selection.Campaign.Solvers = append(selection.Campaign.Solvers, suite.Score{Name: solver.Name})
	}
	for _, row := range rows {
		var best *float64
		for s, record := range row.Records {
			if !solved(record) {
				continue
			}
			selection.Campaign.Solvers[s].Solved++
			if best == nil || record.Wall < *best {
				best = &record.Wall
			}
		}
		selection.Paths = append(selection.Paths, row.Path)
		selection.BestSeconds = append(selection.BestSeconds, best)
	}
	return selection
}

// timeClasses gives each solver 0 for trivial, more for slower, and -1 for unsolved.
func (row *Row) timeClasses() []int {
	classes := make([]int, len(row.Records))
	for s, record := range row.Records {
		if !solved(record) {
			classes[s] = -1
		} else if record.Wall >= trivialSeconds {
			classes[s] = 1 + int(math.Log(record.Wall/trivialSeconds)/math.Log(alikeFactor))
		}
	}
	return classes
}
