package main

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/search/schedule"
)

// This file writes the lines of --progress, for a log. A change is written within a second at first, and later within a
// fiftieth of the time so far, so that a run of days writes only some hundred lines.

const (
	logPoll      = 250 * time.Millisecond
	shortestWait = time.Second
	waitPart     = 50
	// A search that finds nothing new says so after this many waits, to show that it is alive.
	silentWaits = 30
)

type progressLog struct {
	mutex           sync.Mutex
	began, lastLine time.Time
	state, written  string
	write           func(line string)
}

func writeLogLine(line string) { fmt.Fprintln(os.Stderr, line) }

func startLog(began time.Time, write func(line string)) (log *progressLog, stop func()) {
	log = &progressLog{began: began, write: write}
	return log, schedule.Every(context.Background(), logPoll, log.tick)
}

// logSearch makes a search write its bounds. Stop writes those of the result, unless that is nil.
func logSearch(options *lzend.Options, began time.Time, write func(line string)) (stop func(*lzend.Result)) {
	log, stopTicking := startLog(began, write)
	options.Indexing = func(part float64) { log.set(fmt.Sprintf("indexing, %.0f%%", 100*part)) }
	options.Progress = func(p lzend.Progress) { log.set(describeBounds(p.LowerBound, p.Size)) }
	return func(result *lzend.Result) {
		stopTicking()
		if result != nil {
			log.set(describeBounds(result.LowerBound, result.Size))
			log.flush()
		}
	}
}

func describeBounds(lower, size int) string {
	return fmt.Sprintf("%d <= optimum <= %d  gap %.2f%%", lower, size, 100*float64(size-lower)/float64(max(1, lower)))
}

func (l *progressLog) set(state string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.state = state
}

func (l *progressLog) tick() {
	l.mutex.Lock()
	wait := max(shortestWait, time.Since(l.began)/waitPart)
	if l.state == l.written {
		wait *= silentWaits
	}
	due := l.state != "" && time.Since(l.lastLine) >= wait
	l.mutex.Unlock()
	if due {
		l.flush()
	}
}

func (l *progressLog) flush() {
	l.mutex.Lock()
	l.written = l.state
	l.lastLine = time.Now()
	line := fmt.Sprintf("%.1fs  %s", time.Since(l.began).Seconds(), l.state)
	l.mutex.Unlock()
	l.write(line)
}
