package portfolio

import (
	"math"
	"time"

	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/schedule"
)

// workPerWeighing may pass before a sharer asks for its part again.
const workPerWeighing = 1_000_000

// sharer is the crew of a side. It weighs its tasks anew as it goes.
type sharer struct {
	*schedule.Crew
	task      *schedule.Task
	headStart *headStart
	side      side
	weight    int // of the task, if the sides are even

	part     float64 // of the cores
	weighed  time.Time
	work     int           // since then
	evenTime time.Duration // what its work up to then would have taken if the sides were even
}

func (f *portfolio) newSharer(t *schedule.Task, of side) *sharer {
	s := &sharer{
		Crew: t.NewCrew(), task: t, headStart: &f.headStart, side: of, weight: schedule.FullWeight, weighed: time.Now(),
	}
	s.weigh()
	return s
}

// Each is the crew's.
func (s *sharer) Each(n int, task pace.Task) bool {
	s.weigh()
	return s.Crew.Each(n, task)
}

// Pace is the crew's.
func (s *sharer) Pace(work int) bool {
	s.work += work
	if s.work >= workPerWeighing {
		s.weigh()
	}
	return s.Crew.Pace(work)
}

// clock is the evenTime up to now.
func (s *sharer) clock() time.Duration {
	s.weigh()
	return s.evenTime
}

// weigh gives the task up to one core, and its helpers the rest of the side's part.
func (s *sharer) weigh() {
	now := time.Now()
	s.evenTime += time.Duration(float64(now.Sub(s.weighed)) * s.part / evenSides)
	s.weighed = now
	s.work = 0
	s.part = s.headStart.part(s.side)
	s.task.SetWeight(int(math.Ceil(float64(s.weight) * min(1, s.part/evenSides))))
	if helpers := float64(s.Size() - 1); helpers > 0 {
		s.SetHelpersWeight(int(float64(s.weight) * (s.part*(helpers+1) - 1) / helpers))
	}
}
