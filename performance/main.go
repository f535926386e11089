// Command performance measures an lzend binary, whole process by whole process, and prints the
// tables of docs/performance.md:
//
//	go run ./performance ./lzend [SECTION…]
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lzend/lzend/internal/program/proc"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "performance:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	if len(args) == 0 || slices.ContainsFunc(args[1:], func(name string) bool {
		return !slices.Contains(names, name)
	}) {
		return fmt.Errorf("usage: performance LZEND %v", names)
	}
	if len(args) > 1 {
		names = args[1:]
	}
	binary, err := filepath.Abs(args[0])
	if err != nil {
		return err
	}
	scratch, err := proc.NewScratch()
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	b := &bench{binary: binary, scratch: scratch}
	b.execute = func(command proc.Command, limit time.Duration) (proc.Usage, error) {
		limited, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		usage, err := scratch.Run(limited, command)
		return usage, errors.Join(err, ctx.Err())
	}
	for _, s := range sections {
		if b.err != nil || !slices.Contains(names, s.name) {
			continue
		}
		fmt.Printf("\n## %s\n", s.name)
		if advice := s.missing(); len(advice) > 0 {
			fmt.Printf("\nSkipped: %s. docs/references.md says where the data comes from.\n",
				strings.Join(advice, "; "))
			continue
		}
		s.run(b)
	}
	return errors.Join(b.err, scratch.Close())
}
