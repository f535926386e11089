package batch

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/parsing"
)

// company divides the cores and the memory into seats. A text takes one, or more if it needs their memory. While no
// text waits, those that are being solved also use the cores of the empty seats.
type company struct {
	seats        int
	coresPerSeat int // one for each solver that is raced
	bytesPerSeat int64
	free         *semaphore.Weighted

	waiting, seated, takenSeats atomic.Int64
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

// admit waits for a text's seats, and returns the context for its search.
func (c *company) admit(
	ctx context.Context, text *parsing.Text, earlier []int32,
) (seated context.Context, leave func()) {
	seats := min(int64(c.seats), 1+portfolio.AmpleMemory(text)/c.bytesPerSeat)
	_ = c.free.Acquire(context.WithoutCancel(ctx), seats) // after a stop the others soon leave
	c.takenSeats.Add(seats)
	c.seated.Add(1)
	c.waiting.Add(-1)
	seated = portfolio.InCompany(ctx, portfolio.Company{
		Cores:      func() int { return c.coresFor(seats) },
		MemoryPart: float64(seats) / float64(c.seats),
		Earlier:    earlier,
	})
	return seated, func() {
		c.seated.Add(-1)
		c.takenSeats.Add(-seats)
		c.free.Release(seats)
	}
}

func (c *company) coresFor(seats int64) int {
	if c.waiting.Load() == 0 {
		seats += (int64(c.seats) - c.takenSeats.Load()) / max(1, c.seated.Load())
	}
	return int(seats) * c.coresPerSeat
}
