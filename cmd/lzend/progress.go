package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
)

const redrawEvery = 200 * time.Millisecond

// liveLine is the last line of a terminal, which shows how the work stands. Elsewhere it shows nothing.
var liveLine progressLine

type progressLine struct {
	mutex sync.Mutex
	began time.Time
	// state returns the parts of the line. Those that do not fit are dropped, the last first.
	state func() []string
	drawn int // characters on the screen
	timer *time.Timer
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// start shows a state until stop is called.
func (l *progressLine) start(state func() []string) (stop func()) {
	if !isTerminal(os.Stderr) || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.began = time.Now()
	l.state = state
	l.timer = time.AfterFunc(redrawEvery, l.draw)
	return l.stop
}

// startBesideOutput is start for work that prints as it goes, which on a terminal is progress enough.
func (l *progressLine) startBesideOutput(path string, state func() []string) (stop func()) {
	if isStandardOutput(path) && isTerminal(os.Stdout) {
		return func() {}
	}
	return l.start(state)
}

func terminalWidth() int {
	if width, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && width > 1 {
		return width
	}
	return helpWidth
}

func (l *progressLine) draw() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.timer == nil {
		return
	}
	// The terminal's ^C takes two more columns, and a line that wraps could not be erased.
	room := max(1, terminalWidth()-3)
	line := fit(append([]string{elapsed(time.Since(l.began))}, l.state()...), room)
	fmt.Fprintf(os.Stderr, "\r%-*s", min(l.drawn, room), line)
	l.drawn = max(l.drawn, len(line))
	l.timer.Reset(redrawEvery)
}

func elapsed(since time.Duration) string {
	if since < time.Minute {
		return fmt.Sprintf("%4.1fs", since.Seconds())
	}
	return since.Round(time.Second).String()
}

// fit joins as many parts as fit. It writes only ASCII, whose width is known.
func fit(parts []string, room int) string {
	for len(parts) > 2 && len(strings.Join(parts, "  ")) > room {
		parts = parts[:len(parts)-1]
	}
	line := strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, strings.Join(parts, "  "))
	return line[:min(len(line), room)]
}

func (l *progressLine) erase() {
	if l.drawn > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", min(l.drawn+len("^C"), terminalWidth()-1), "")
		l.drawn = 0
	}
}

func (l *progressLine) stop() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.erase()
	l.timer = nil
}

// note writes to standard error.
func note(message string) {
	liveLine.mutex.Lock()
	defer liveLine.mutex.Unlock()
	liveLine.erase()
	fmt.Fprintln(os.Stderr, "lzend: "+safe.Lines(message))
}

// showSearch makes a search tell the live line how it stands.
func showSearch(options *lzend.Options) (stop func(*lzend.Result)) {
	var state atomic.Pointer[[]string]
	show := func(parts ...string) { state.Store(&parts) }
	show("indexing")
	options.Indexing = func(part float64) {
		show(fmt.Sprintf("indexing, %.0f%%", 100*part))
		if part == 1 {
			show("greedy parsing")
		}
	}
	options.Progress = func(p lzend.Progress) {
		show(fmt.Sprintf("%d <= optimum <= %d", p.LowerBound, p.Size), "Ctrl-C keeps the best result", "("+p.By+")")
	}
	erase := liveLine.start(func() []string { return *state.Load() })
	return func(*lzend.Result) { erase() }
}
