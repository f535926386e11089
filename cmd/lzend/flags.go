package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/encode"
)

// flagsFirst moves a command's flags before its arguments, where urfave/cli looks for them.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 2 || strings.HasPrefix(args[1], "-") {
		return args, nil
	}
	name := args[1]
	if name == "help" || name == "h" {
		if name = args[len(args)-1]; len(args) == 2 {
			return args, nil
		}
		args = []string{args[0], name, "--help"}
	}
	command := app.Command(name)
	if command == nil {
		return nil, usage(fmt.Sprintf("unknown command %q; see `lzend help`", name))
	}
	flags, arguments := slices.Clone(args[:2]), []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		switch word := rest[0]; {
		case word == "--":
			return slices.Concat(flags, arguments, rest[1:]), nil
		case word == "--help" || word == "-h":
			return []string{args[0], name, word}, nil
		case word == "-" || !strings.HasPrefix(word, "-"):
			arguments = append(arguments, word)
		case !takesValue(command, strings.TrimLeft(word, "-")):
			flags = append(flags, word)
		case len(rest) == 1:
			return nil, usage(word + " needs a value")
		default:
			flags, rest = append(flags, word, rest[1]), rest[1:]
		}
	}
	return append(flags, arguments...), nil
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		_, isSwitch := flag.(*cli.BoolFlag)
		return !isSwitch && slices.Contains(flag.Names(), name)
	})
}

// expectArguments refuses too few or too many.
func expectArguments(c *cli.Context, least, most int) error {
	if c.NArg() < least || c.NArg() > most {
		return usage(fmt.Sprintf("usage: %s %s; see --help", c.Command.HelpName, c.Command.ArgsUsage))
	}
	return nil
}

// count is a whole number of at least its minimum. It is decimal even with a leading zero.
type count struct{ value, minimum int }

func (n *count) Set(text string) (err error) {
	if n.value, err = strconv.Atoi(text); err != nil || n.value < n.minimum {
		return fmt.Errorf("expected a whole number of at least %d", n.minimum)
	}
	return nil
}

func (n *count) String() string { return strconv.Itoa(n.value) }

func countFlag(name string, value, minimum int, help, defaultText string) cli.Flag {
	return &cli.GenericFlag{Name: name, Value: &count{value, minimum}, Usage: help, DefaultText: defaultText}
}

// duration also takes a bare number of seconds.
type duration struct{ time.Duration }

func (d *duration) Set(text string) (err error) {
	if d.Duration, err = time.ParseDuration(text); err != nil || strings.Trim(text, "0123456789.") == "" {
		d.Duration, err = time.ParseDuration(text + "s")
	}
	if err != nil || d.Duration < 0 {
		return usage("expected a time such as 30s, 5m or 1h30m")
	}
	return nil
}

func (d *duration) String() string {
	if d.Duration == 0 {
		return "none"
	}
	return d.Duration.String()
}

// memory is a number of bytes, typed with a binary unit.
type memory struct{ bytes int64 }

var memorySize = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([KMGT])(?:I?B)?$`)

func (m *memory) Set(text string) error {
	if match := memorySize.FindStringSubmatch(strings.ToUpper(text)); match != nil {
		number, _ := strconv.ParseFloat(match[1], 64)
		m.bytes = int64(min(1<<62, number*math.Pow(1024, float64(1+strings.Index("KMGT", match[2])))))
	}
	if m.bytes == 0 {
		return usage("expected a size with its unit, such as 512M or 8G")
	}
	return nil
}

func (m *memory) String() string { return strconv.FormatInt(m.bytes, 10) }

func valueOf[T cli.Generic](c *cli.Context, name string) T {
	value, _ := c.Generic(name).(T)
	return value
}

func countOf(c *cli.Context, name string) int { return valueOf[*count](c, name).value }

// limitFlags are what solve and bench allow a solver.
func limitFlags(timeout time.Duration, timeoutHelp string) []cli.Flag {
	return []cli.Flag{
		&cli.GenericFlag{Name: "timeout", Value: &duration{timeout}, Usage: timeoutHelp},
		&cli.GenericFlag{Name: "memory", Value: &memory{}, Usage: "stop a solver that uses more than `SIZE`, such as 8G", DefaultText: "none"},
		&cli.GenericFlag{Name: "grace", Value: &duration{}, Usage: "`TIME` for a stopped solver to print its model", DefaultText: "2s"},
	}
}

func encodingFlags(defaultEncoding encode.Encoding) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "encoding", Value: string(defaultEncoding), Usage: "the formulation, `paper|compact`"},
		maxLiteralsFlag(),
	}
}

func maxLiteralsFlag() cli.Flag {
	return countFlag("max-literals", encode.DefaultMaxLiterals, 1, "refuse a formula of more than `N` literals", "")
}

func jsonFlag() cli.Flag { return switchFlag("json", "print the result as JSON") }

func switchFlag(name, help string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: help, DisableDefaultText: true}
}

func outputFlag(help string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: help, TakesFile: true}
}

func seedFlag() cli.Flag { return countFlag("seed", 0, 0, "seed random choices with `N`", "") }
