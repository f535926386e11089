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
		repeat(ctx, period, func() time.Duration {
			began := time.Now()
			tick()
			return max(period, 9*time.Since(began))
		})
	}()
	return func() {
		cancel()
		<-done
	}
}

func repeat(ctx context.Context, delay time.Duration, call func() time.Duration) {
	for delay > 0 && sleep(ctx, delay) {
		delay = call()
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
