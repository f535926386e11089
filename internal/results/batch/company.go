package batch

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// company divides the cores and the memory into seats. A text takes one, or more if it needs their memory. While no
// text waits, those that are being solved also use the cores of the empty seats.
type company struct {
	seats        int
	coresPerSeat int // one for each solver that is raced
	bytesPerSeat int64
	free         *semaphore.Weighted

	waiting, searches, takenSeats atomic.Int64
}

func newCompany(search lzend.Options) *company {
	c := &company{coresPerSeat: max(1, len(search.Solvers))}
	c.seats = max(1, search.Jobs/c.coresPerSeat)
	c.free = semaphore.NewWeighted(int64(c.seats))
	bytes := memory.Available()
	if search.Memory > 0 {
		bytes = min(bytes, search.Memory-memory.Process)
	}
	c.bytesPerSeat = max(1, bytes/int64(c.seats))
	return c
}

// seated is a text that has its seats.
type seated struct {
	*company
	text  *parsing.Text
	seats int64
}

func (c *company) seatsFor(bytes int64) int64 {
	return min(int64(c.seats), 1+solving.AmpleMemory(bytes)/c.bytesPerSeat)
}

// admit loads a text once there are seats for its expected size, and waits for more if it has unpacked to more. Only
// one call may run at a time.
func (c *company) admit(ctx context.Context, item Item) (s *seated, err error) {
	defer c.waiting.Add(-1)
	s = &seated{company: c}
	c.searches.Add(1)
	if err = s.take(ctx, c.seatsFor(item.bytes)); err == nil {
		s.text, err = item.Load()
	}
	// After a stop, a text that has been read is still solved. The others soon leave.
	if err == nil {
		if lacking := c.seatsFor(bytesOf(s.text)) - s.seats; lacking > 0 {
			err = s.take(context.WithoutCancel(ctx), lacking)
		}
	}
	if err != nil {
		s.leave()
		return nil, err
	}
	return s, nil
}

func (s *seated) take(ctx context.Context, seats int64) error {
	if err := s.free.Acquire(ctx, seats); err != nil {
		return err
	}
	s.seats += seats
	s.takenSeats.Add(seats)
	return nil
}

func (s *seated) leave() {
	s.searches.Add(-1)
	s.takenSeats.Add(-s.seats)
	s.free.Release(s.seats)
}

// place tells a search of its seats, and of the ends that it may start from.
func (s *seated) place(earlier []int32) *lzend.Company {
	return &lzend.Company{
		Cores:      func() int { return s.coresFor(s.seats) },
		MemoryPart: float64(s.seats) / float64(s.company.seats),
		Earlier:    earlier,
	}
}

func (c *company) coresFor(seats int64) int {
	if c.waiting.Load() == 0 {
		seats += (int64(c.seats) - c.takenSeats.Load()) / max(1, c.searches.Load())
	}
	return int(seats) * c.coresPerSeat
}
