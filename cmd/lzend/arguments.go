package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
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
