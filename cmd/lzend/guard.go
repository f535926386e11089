package main

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/files/atomicfile"
)

// This file has what every search for parsings or texts passes through, whatever its mode: the clock, the limit on
// memory, signals, and the order of saving and printing.

// guard holds the limits of a command.
type guard struct {
	began   time.Time
	timeout time.Duration // 0 for none
	memory  int64
}

// guarded returns the action of a command that searches. From its start on, a signal ends the command's context.
func guarded(search func(*cli.Context, guard) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		c.Context = interruptible()
		return search(c, guard{time.Now(), valueOf[*duration](c, "timeout").Duration, limitMemory(c)})
	}
}

// timeLeft is the time limit less what reading has taken, or 0 if there is none.
func (g guard) timeLeft() time.Duration {
	if g.timeout == 0 {
		return 0
	}
	return max(1, g.timeout-time.Since(g.began))
}

// awaitInput returns what read does with some paths. If one may block, as a pipe does, a signal ends the wait. A file
// is read to its end, so that there is still a result to show.
func awaitInput[T comparable](c *cli.Context, paths []string, read func() (T, error)) (T, error) {
	if len(paths) == 0 && !c.IsSet("text") || slices.ContainsFunc(paths, mayBlock) {
		return parallel.Await(c.Context, read)
	}
	return read()
}

func mayBlock(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular()
}

// store saves ever better results of a search.
type store[T any] interface {
	Save(result T) error
	Finish(result T) error // The last result may come with a note.
}

// saver is the file of -o, if there is one.
type saver[T any] struct {
	store    store[T] // It is nil for none.
	isStream bool
	failed   bool
}

func newSaver[T any](c *cli.Context, file store[T]) *saver[T] {
	return &saver[T]{store: file, isStream: atomicfile.IsStream(c.String("output"))}
}

// checkpoint returns the function that saves during a search, or nil if the output is no file that can be replaced.
func (s *saver[T]) checkpoint() func(T) {
	if s.store == nil || s.isStream {
		return nil
	}
	return func(result T) {
		if err := s.store.Save(result); err != nil && !s.failed {
			note(err.Error() + "; the search goes on")
			s.failed = true
		}
	}
}

// finish saves the last result and then shows it, since printing can block or kill. What could not be saved is still
// shown. A failure of the search or of saving goes before the status that show returns.
func (s *saver[T]) finish(result T, failure error, show func() error) error {
	if s.store != nil {
		failure = errors.Join(failure, s.store.Finish(result))
	}
	return cmp.Or(failure, show())
}
