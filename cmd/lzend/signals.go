package main

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/files/atomicfile"
)

const (
	// sameKeystroke is the time within which a second SIGINT is an echo: GNU timeout sends each
	// signal to its command, and again to the process group.
	sameKeystroke = 100 * time.Millisecond
	exitOnCtrlC   = 128 + 2
)

// interruptible returns a context that the stopSignals end. From then on only a second
// Ctrl-C kills the program, so what can block on a pipe must heed it.
var interruptible = sync.OnceValue(func() context.Context {
	signals := make(chan os.Signal, 8)
	for _, stopping := range stopSignals {
		if !signal.Ignored(stopping) { // as under nohup, or in the background of a script
			signal.Notify(signals, stopping)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		var firstCtrlC time.Time
		for received := range signals {
			cancel()
			switch {
			case received != os.Interrupt:
			case firstCtrlC.IsZero():
				firstCtrlC = time.Now()
			case time.Since(firstCtrlC) > sameKeystroke:
				dieOfCtrlC()
			}
		}
	}()
	return ctx
})

// dieOfCtrlC dies by the signal where it can, so that a shell's loop stops too.
func dieOfCtrlC() {
	liveLine.stop()
	atomicfile.Abandon()
	signal.Reset(os.Interrupt)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(os.Interrupt) == nil {
		time.Sleep(sameKeystroke)
	}
	os.Exit(exitOnCtrlC)
}
