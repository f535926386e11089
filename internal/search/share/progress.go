package share

import "github.com/lzend/lzend/internal/search/tune"

// A report is kept only once the work has grown by this factor, so their number is logarithmic.
const reportSpacing = 1.05

// Progress turns a method's reports into its Record.
type Progress struct {
	// The method is on trial until its first report, or until it has done as much work as Trial says. See Record for
	// Hope.
	Hope, Trial float64
	// Start is the value that the method had reached before any work.
	Start float64

	began   float64 // The method had done this much work when it was at Start.
	earlier []report
	latest  report
}

type report struct{ work, reached float64 }

// Report records the method's total work and the value that it has reached. Only its best value counts.
func (p *Progress) Report(work, reached float64) {
	if len(p.earlier) == 0 {
		p.latest = report{p.began, p.Start}
	}
	if len(p.earlier) == 0 || p.latest.work-p.began >= reportSpacing*(p.earlier[len(p.earlier)-1].work-p.began) {
		p.earlier = append(p.earlier, p.latest)
	}
	p.latest = report{work, max(reached, p.latest.reached)}
}

// Anew returns the progress of a method that starts again after the given work. It is then on trial again.
func (p *Progress) Anew(work, start float64) Progress {
	return Progress{Hope: p.Hope, Trial: p.Trial, Start: start, began: work}
}

// Reached returns the best value that the method has reported.
func (p *Progress) Reached() float64 { return max(p.Start, p.latest.reached) }

// Record takes the method's total work. Work since its last report counts as having gained nothing.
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
	return Record{Gain: p.Reached() - since.reached, Work: work - since.work, Behind: behind}
}
