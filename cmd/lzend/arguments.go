package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// helpRequest names the command whose help a command line asks for.
type helpRequest string

func (helpRequest) Error() string { return "help was asked for" }

func asksForHelp(word string) bool { return word == "--help" || word == "-h" || word == "-help" }

// singleFlags say what is read or written, so a second value would silently drop the first. Of any other flag the last
// value counts, which lets a script override its own settings.
var singleFlags = []string{
	"range", "text", "output", "certificate", "resume", "select", "config", "keep", "prefixes", "parsing", "lengths",
	"files-from", "part",
}

// flagsFirst moves a command's flags before its arguments, where urfave/cli looks for them.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 2 || slices.Contains([]string{"--version", "-version", "-v"}, args[1]) {
		return args, nil
	}
	name := args[1]
	if name == "help" || name == "h" || asksForHelp(name) {
		name = args[len(args)-1]
		if len(args) == 2 || name == "help" {
			return nil, helpRequest(appHelp(app))
		}
		args = []string{args[0], name, "--help"}
	}
	command := app.Command(name)
	if command == nil {
		return nil, unknownCommand(app, name)
	}
	flags := slices.Clone(args[:2])
	arguments := []string{"--"}
	given := map[int]bool{} // by the place of a flag
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		word := rest[0]
		flagName, _, hasValue := strings.Cut(strings.TrimLeft(word, "-"), "=")
		at := slices.IndexFunc(command.Flags, func(flag cli.Flag) bool {
			return slices.Contains(flag.Names(), flagName)
		})
		switch {
		case word == "--":
			return slices.Concat(flags, arguments, rest[1:]), nil
		case asksForHelp(word):
			return nil, helpRequest(commandHelp(command))
		case word == "-" || !strings.HasPrefix(word, "-"):
			arguments = append(arguments, word)
		case at < 0:
			return nil, unknownFlag(command, flagName)
		case given[at] && slices.Contains(singleFlags, command.Flags[at].Names()[0]):
			return nil, usage(dashed(flagName) + " is given twice, and takes only one value")
		case hasValue || isSwitch(command.Flags[at]):
			flags = append(flags, word)
		case len(rest) == 1:
			return nil, usage(dashed(flagName) + " needs a value")
		default:
			flags = append(flags, word, rest[1])
			rest = rest[1:]
		}
		if strings.HasPrefix(word, "-") {
			given[at] = true
		}
	}
	return append(flags, arguments...), nil
}

func isSwitch(flag cli.Flag) bool {
	_, is := flag.(*cli.BoolFlag)
	return is
}

func unknownCommand(app *cli.App, name string) error {
	if strings.HasPrefix(name, "-") {
		return usage(fmt.Sprintf("%s needs a command before it; see `lzend help`", name))
	}
	names := []string{"help", "--version"}
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	return usage(fmt.Sprintf("unknown command %q; %ssee `lzend help`", name, suggest(name, names)))
}

func unknownFlag(command *cli.Command, name string) error {
	names := []string{"--help"}
	for _, flag := range command.Flags {
		names = append(names, dashed(flag.Names()[0]))
	}
	return usage(fmt.Sprintf("%s has no flag %s; %ssee `lzend %s --help`", command.Name, dashed(name),
		suggest(name, names), command.Name))
}

// suggest names what a slip of the hand, or a word left unfinished, may have been meant for.
func suggest(typed string, names []string) string {
	typed = strings.ToLower(typed[:min(len(typed), 64)])
	best := ""
	least := 2 + len(typed)/4 // a swap of two letters counts 2
	for _, name := range names {
		bare := strings.TrimLeft(name, "-")
		distance := smetrics.WagnerFischer(typed, bare, 1, 1, 1)
		if min(len(typed), len(bare)) > 2 && (strings.HasPrefix(bare, typed) || strings.HasPrefix(typed, bare)) {
			distance = min(distance, 1)
		}
		if distance < least && distance < len(typed) {
			best = name
			least = distance
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "? "
}

// expectArguments refuses too few or too many arguments.
func expectArguments(c *cli.Context, least, most int) error {
	if c.NArg() < least || c.NArg() > most {
		return usage(fmt.Sprintf("usage: %s %s; see --help", c.Command.HelpName, c.Command.ArgsUsage))
	}
	return nil
}

// inputsAndFile splits the arguments INPUT… FILE.
func inputsAndFile(c *cli.Context) (inputs []string, file string, err error) {
	most := math.MaxInt
	if c.IsSet("text") {
		most = 1
	}
	if err := expectArguments(c, 1, most); err != nil {
		return nil, "", err
	}
	inputs = c.Args().Slice()[:c.NArg()-1]
	file = c.Args().Get(c.NArg() - 1)
	if file == "-" && slices.Contains(inputs, "-") {
		return nil, "", usage("only one of the text and the file after it can come from standard input")
	}
	return inputs, file, nil
}

// needInput refuses arguments that lack the text.
func needInput(c *cli.Context, inputs []string) error {
	if len(inputs) > 0 || c.IsSet("text") {
		return nil
	}
	return expectArguments(c, 2, math.MaxInt)
}
