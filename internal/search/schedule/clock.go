package schedule

import (
	"context"
	"time"
)

// Every calls tick, which needs no core of a Scheduler, until ctx ends or stop has returned. A slow
// tick is called less often, so that it takes at most a tenth of the time.
func Every(ctx context.Context, period time.Duration, tick func()) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for delay := period; sleep(ctx, delay); {
			began := time.Now()
			tick()
			delay = max(period, 9*time.Since(began))
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

func sleep(ctx context.Context, duration time.Duration) (woke bool) {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return ctx.Err() == nil
	}
}
