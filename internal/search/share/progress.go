package share

import "github.com/lzend/lzend/internal/search/tune"

// Reports are kept no closer than this factor of work, so there are only logarithmically many.
const reportSpacing = 1.05

// Progress makes records of a method's reports.
type Progress struct {
	// The method is on trial until its first report, or until it has had so much work.
	Hope, Trial float64
	// Start is what it had reached before any work.
	Start float64
	// Discount is that of its Record.
	Discount float64

	began   float64 // the work before that
	earlier []report
	latest  report
}

type report struct{ work, reached float64 }

// Report takes all the method's work so far, and what it has reached. Only its best counts.
func (p *Progress) Report(work, reached float64) {
	if len(p.earlier) == 0 {
		p.latest = report{p.began, p.Start}
	}
	if len(p.earlier) == 0 || p.latest.work-p.began >= reportSpacing*(p.earlier[len(p.earlier)-1].work-p.began) {
		p.earlier = append(p.earlier, p.latest)
	}
	p.latest = report{work, max(reached, p.latest.reached)}
}

// Anew is the progress of the same method when it starts again, after so much work, with another trial.
func (p *Progress) Anew(work, start float64) Progress {
	return Progress{Hope: p.Hope, Trial: p.Trial, Start: start, began: work}
}

// Reached is the best that it has reported.
func (p *Progress) Reached() float64 { return max(p.Start, p.latest.reached) }

// Record takes all its work so far, which dilutes the gain as long as there is no further report.
func (p *Progress) Record(work, behind float64) Record {
	if len(p.earlier) == 0 && work-p.began < p.Trial {
		return Record{Work: work - p.began, Hope: p.Hope}
	}
	since := report{p.began, p.Start}
	for _, r := range p.earlier {
		if r.work-p.began <= (1-tune.RecentPart)*(p.latest.work-p.began) {
			since = r
		}
	}
	return Record{Gain: p.Reached() - since.reached, Work: work - since.work, Behind: behind, Discount: p.Discount}
}
