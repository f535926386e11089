package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
)

const redrawEvery = 200 * time.Millisecond

// liveLine shows a search's state on the last line of a terminal, and nothing elsewhere.
type liveLine struct {
	mutex   sync.Mutex
	began   time.Time
	running string
	state   string
	drawn   int // characters on the screen
	timer   *time.Timer
}

func startLiveLine(running string) *liveLine {
	l := &liveLine{began: time.Now(), running: running, state: "indexing"}
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.timer = time.AfterFunc(redrawEvery, l.draw)
	}
	return l
}

func (l *liveLine) update(p lzend.Progress) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.state = fmt.Sprintf("%d <= optimum <= %d  (lower bound: %s)", p.LowerBound, p.Size, p.By)
}

func (l *liveLine) indexing(share float64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.state = fmt.Sprintf("indexing, %.0f%%", 100*share); share == 1 {
		l.state = "greedy parsing"
	}
}

func (l *liveLine) draw() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.timer == nil {
		return
	}
	line := []rune(safe.Line(fmt.Sprintf("%5.1fs  %s  %s", time.Since(l.began).Seconds(), l.running, l.state)))
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)]
	}
	fmt.Fprintf(os.Stderr, "\r%-*s", l.drawn, string(line))
	l.drawn = len(line)
	l.timer.Reset(redrawEvery)
}

func (l *liveLine) erase() {
	if l.drawn > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", l.drawn, "")
		l.drawn = 0
	}
}

func (l *liveLine) note(message string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.erase()
	note(message)
}

func (l *liveLine) stop() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.erase()
	l.timer = nil
}
