// Package proc runs a command under limits, and leaves none of its processes or files behind.
package proc

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
)

// ErrAbandoned is a cause for ending a context. It kills the command at once, since its output is no longer wanted.
var ErrAbandoned = errors.New("the result is no longer needed")

const (
	firstPoll   = 4 * time.Millisecond
	slowestPoll = 64 * time.Millisecond
	// If a poll is this much late, this process has been suspended, and mostly the command too.
	leastPause = time.Second
	// drainTime bounds the wait for a pipe that a process beyond our reach holds open.
	drainTime = 500 * time.Millisecond
)

// memoryKills is replaced by tests, which must not run the machine out of memory.
var memoryKills = memory.Kills

// Command describes a run.
type Command struct {
	Args           []string
	Stdout, Stderr func(io.Reader) // run concurrently; what they leave unread is discarded
	Memory         int64           // resident bytes of the whole tree; 0 for no limit
	Grace          time.Duration   // between SIGTERM and SIGKILL
	Processors     []int           // It runs only on these, unless there are none.
}

// Usage is what became of a run.
type Usage struct {
	Wall, CPU   time.Duration
	PeakMemory  int64 // 0 if the run was too short to tell
	Stopped     bool  // by the context, the memory limit, or the kernel for lack of memory
	OutOfMemory bool
	Suspended   bool   // The wall time includes a pause of this process.
	Exit        string // how the command ended, such as "exit status 1"
}

// Run returns once every process that the command started is gone. It stops the command when
// ctx ends. The only error is a failure to start.
func (s *Scratch) Run(ctx context.Context, command Command) (Usage, error) {
	if command.Memory > 0 && !canMeasureMemory {
		return Usage{}, errors.New("a solver's memory cannot be limited on this system")
	}
	cmd := exec.Command(command.Args[0], command.Args[1:]...)
	// With buffered output, a Python solver's bounds would die with it.
	cmd.Env = append(os.Environ(), s.marker(), "TMPDIR="+s.Dir, "PYTHONUNBUFFERED=1")
	cmd.SysProcAttr = isolated()
	older := processIDs()
	killsBefore := memoryKills()
	var lifetime time.Duration
	exited, drain, err := start(cmd, command, &lifetime)
	if err != nil {
		return Usage{}, err
	}
	family := newTree(cmd.Process, s, older)
	began := time.Now()
	usage := supervise(ctx, command, family, exited)
	if usage.Stopped {
		usage.Wall = time.Since(began) // without the grace period
	} else {
		usage.Wall = lifetime
	}
	if usage.Stopped && !errors.Is(context.Cause(ctx), ErrAbandoned) {
		family.terminate(command.Grace, command.Memory)
	}
	family.kill()
	<-exited
	drain()
	usage.Exit = cmd.ProcessState.String()
	if !usage.Stopped && wasKilled(cmd.ProcessState) && memoryKills() > killsBefore {
		usage.Stopped = true
		usage.OutOfMemory = true
	}
	usage.CPU = max(family.cpu, cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime())
	usage.PeakMemory = peakMemory(cmd.ProcessState, family.peak)
	return usage, nil
}

// start connects pipes of our own, since exec's Wait would wait for whoever inherits its pipes.
// It sets lifetime before it closes exited.
func start(cmd *exec.Cmd, command Command, lifetime *time.Duration) (exited chan struct{}, drain func(), err error) {
	var readers sync.WaitGroup
	var ends []*os.File
	for stream, read := range map[*io.Writer]func(io.Reader){&cmd.Stdout: command.Stdout, &cmd.Stderr: command.Stderr} {
		ours, theirs, err := os.Pipe()
		if err != nil {
			return nil, nil, err
		}
		defer theirs.Close()
		*stream = theirs
		ends = append(ends, ours)
		readers.Go(func() {
			defer ours.Close()
			read(ours)
			_, _ = io.Copy(io.Discard, ours)
		})
	}
	drain = func() {
		for _, end := range ends {
			defer time.AfterFunc(drainTime, func() { _ = end.Close() }).Stop()
		}
		readers.Wait()
	}
	started := make(chan error)
	exited = make(chan struct{})
	go func() {
		// Linux sends the parent-death signal when the starting thread ends, so keep it.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(exited)
		began := time.Now()
		release := confineThread(command.Processors)
		err := cmd.Start()
		release()
		started <- err
		if err == nil {
			_ = cmd.Wait() // solvers' exit statuses mean nothing reliable
			*lifetime = time.Since(began)
		}
	}()
	return exited, drain, <-started
}

// supervise returns when the command has exited or must be stopped.
func supervise(ctx context.Context, command Command, family *tree, exited <-chan struct{}) (usage Usage) {
	polled := time.Now()
	notePause := func() {
		usage.Suspended = usage.Suspended || time.Since(polled) > leastPause
		polled = time.Now()
	}
	defer notePause()
	for pause := firstPoll; ; pause = min(2*pause, slowestPoll) {
		select {
		case <-exited:
			return usage
		case <-ctx.Done():
			usage.Stopped = true
			return usage
		case <-time.After(pause):
			notePause()
			family.survey()
			if command.Memory > 0 && family.resident > command.Memory {
				usage.Stopped = true
				usage.OutOfMemory = true
				return usage
			}
		}
	}
}
