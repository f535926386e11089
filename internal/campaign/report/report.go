// Package report draws tables and plots from a campaign's saved records alone.
package report

import (
	"fmt"
	"slices"

	"github.com/lzend/lzend/internal/campaign/bench"
)

const (
	virtualBest = "virtual best"
	parFactor   = 2
)

// Report is a campaign's records, checked against each other and scored.
type Report struct {
	*bench.Campaign
	Rows    []Row
	Scores  []Score // best first; the virtual best solver last
	Flags   []string
	Missing int
}

// Row is one instance, with a record for each solver; nil for a run not yet made.
type Row struct {
	bench.Instance
	Records []*bench.Record
	Best    *uint64 // the lowest verified cost, the manifest's included
}

// Score sums up a solver. A run not yet made counts as unsolved.
type Score struct {
	Solver       string
	Times        []float64 // of the solved instances, ascending
	PAR2         float64
	Anytime      float64
	Wrong, Error int
}

func solved(r *bench.Record) bool {
	return r != nil && (r.Status == bench.Optimal || r.Status == bench.Unsatisfiable)
}

// Load reads the results in a folder.
func Load(dir string) (*Report, error) {
	campaign, err := bench.Open(dir)
	if err != nil {
		return nil, err
	}
	r := &Report{Campaign: campaign}
	for i, instance := range campaign.Instances {
		row := Row{Instance: instance}
		for s := range campaign.Solvers {
			record, err := campaign.Record(bench.Pair{Solver: s, Instance: i})
			if err != nil {
				return nil, err
			}
			row.Records = append(row.Records, record)
			if record == nil {
				r.Missing++
			}
		}
		r.Flags = append(r.Flags, row.crossCheck()...)
		r.Rows = append(r.Rows, row)
	}
	for s, solver := range campaign.Solvers {
		r.Scores = append(r.Scores, r.score(solver.Name, func(row *Row) []*bench.Record {
			return row.Records[s : s+1]
		}))
	}
	slices.SortStableFunc(r.Scores, func(a, b Score) int {
		return slices.Compare([]float64{float64(len(b.Times)), a.PAR2}, []float64{float64(len(a.Times)), b.PAR2})
	})
	best := r.score(virtualBest, func(row *Row) []*bench.Record { return row.Records })
	best.Wrong = 0
	best.Error = 0
	r.Scores = append(r.Scores, best)
	return r, nil
}

// crossCheck marks as wrong each claim that a verified model refutes. A verified model that
// refutes the manifest stays right.
func (row *Row) crossCheck() (flags []string) {
	witness := "the manifest"
	if row.UpperBound > 0 {
		row.Best = &row.UpperBound
	}
	for _, record := range row.Records {
		if record != nil && record.Cost != nil && (row.Best == nil || *record.Cost < *row.Best) {
			row.Best = record.Cost
			witness = record.Solver
		}
	}
	for _, record := range row.Records {
		switch {
		case record == nil:
			continue
		case record.Status == bench.Unsatisfiable && row.Best != nil:
			record.Status = bench.Wrong
			record.Message = fmt.Sprintf("reported UNSATISFIABLE, but %s has a model", witness)
		case record.Status == bench.Optimal && record.Cost != nil && *record.Cost > *row.Best:
			record.Status = bench.Wrong
			record.Message = fmt.Sprintf("reported the optimum %d, but %s has a model of cost %d", *record.Cost,
				witness, *row.Best)
		case record.Cost != nil && *record.Cost < row.LowerBound:
			record.Message = fmt.Sprintf("has a verified model of cost %d, "+
				"which contradicts the manifest's lower bound %d", *record.Cost, row.LowerBound)
		case record.Status != bench.Wrong:
			continue
		}
		flags = append(flags, fmt.Sprintf("%s on %s: %s", record.Solver, row.Name, record.Message))
	}
	return flags
}

// score scores the chosen solvers together, by their best run on each instance.
func (r *Report) score(name string, choose func(*Row) []*bench.Record) Score {
	score := Score{Solver: name}
	for i := range r.Rows {
		row := &r.Rows[i]
		time := parFactor * r.Timeout
		anytime := 0.0
		anySolved := false
		for _, record := range choose(row) {
			switch {
			case record == nil:
			case record.Status == bench.Wrong:
				score.Wrong++
			case record.Status == bench.Failed:
				score.Error++
			case record.Cost != nil:
				anytime = max(anytime, (1+float64(*row.Best))/(1+float64(*record.Cost)))
			}
			if solved(record) {
				time = min(time, record.Wall)
				anySolved = true
			}
		}
		if anySolved {
			score.Times = append(score.Times, time)
		}
		score.PAR2 += time / float64(len(r.Rows))
		score.Anytime += anytime / float64(len(r.Rows))
	}
	slices.Sort(score.Times)
	return score
}

// Spread counts the instances that every solver, only some and none solved.
type Spread struct{ All, Some, None int }

// Spread shows whether the instances tell the solvers apart.
func (r *Report) Spread() (spread Spread) {
	for _, row := range r.Rows {
		switch {
		case !slices.ContainsFunc(row.Records, solved):
			spread.None++
		case slices.ContainsFunc(row.Records, func(record *bench.Record) bool { return !solved(record) }):
			spread.Some++
		default:
			spread.All++
		}
	}
	return spread
}
