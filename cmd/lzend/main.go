// Command lzend computes optimal LZ-End parsings.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/search/tune"
)

// exitStatus is an error that has nothing more to say.
type exitStatus int

const (
	exitFailure  exitStatus = 1
	exitUsage    exitStatus = 2
	exitUnproven exitStatus = 10
	exitNo       exitStatus = 20
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type usageError struct{ error }

func usage(message string) error { return usageError{errors.New(message)} }

// asUsage marks an error, if there is one, as the fault of the command line.
func asUsage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// originalStderr is kept from the garbage collector, which would close the descriptor for crash reports.
var originalStderr = os.Stderr

func main() {
	os.Stderr = unbreakable(originalStderr) // a log whose reader has gone must not end a search
	countCores()
	os.Exit(run(os.Args))
}

func run(args []string) int {
	app := newApp()
	args, err := flagsFirst(app, args)
	if help, wanted := errors.AsType[helpRequest](err); wanted {
		_, err = os.Stdout.WriteString(string(help))
	} else if err = cmp.Or(err, asUsage(tune.Err())); err == nil {
		err = app.Run(args)
	}
	if status, silent := errors.AsType[exitStatus](err); silent || err == nil {
		return int(status)
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	note(err.Error())
	if errors.As(err, &usageError{}) || errors.Is(err, atomicfile.ErrIsInput) ||
		errors.Is(err, lzend.ErrNotCertifiable) {
		return int(exitUsage)
	}
	return int(exitFailure)
}

func newApp() *cli.App {
	app := &cli.App{
		Name:    "lzend",
		Usage:   "compute optimal LZ-End parsings with MaxSAT",
		Version: versionOf(debug.ReadBuildInfo()),
		Description: examples(`lzend solve --text aacbbbbaababbabbba
lzend gen thue-morse 4096 | lzend solve --json
lzend help solve`),
		Commands: []*cli.Command{
			solveCommand(), greedyCommand(), huntCommand(), encodeCommand(), decodeCommand(), verifyCommand(),
			drawCommand(), exportCommand(), importCommand(), extractCommand(), genCommand(), solversCommand(),
			maxsatCommand(), suiteCommand(), benchCommand(), benchTaskCommand(), reportCommand(), completionCommand(),
		},
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              onUsageError,
		Action: func(c *cli.Context) error {
			fmt.Fprint(os.Stderr, appHelp(c.App))
			return exitUsage
		},
	}
	for _, command := range app.Commands {
		command.OnUsageError = onUsageError
		command.HideHelpCommand = true // a file may be named help
	}
	return app
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	message := regexp.MustCompile(`" for (?:flag )?-([a-z-]{2,}): `).ReplaceAllString(err.Error(), `" for --$1: `)
	return usage(fmt.Sprintf("%s; see `%s --help`", message, c.Command.HelpName))
}

func examples(commands string) string { return "Examples:\n" + commands }
