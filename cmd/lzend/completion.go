package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/runners"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", Usage: "print a shell's completion script", ArgsUsage: "bash|zsh|fish",
		Description: examples(`source <(lzend completion bash)
source <(lzend completion zsh)
lzend completion fish | source`),
		Action: func(c *cli.Context) (err error) {
			if err := expectArguments(c, 1, 1); err != nil {
				return err
			}
			var script string
			switch shell := c.Args().First(); shell {
			case "bash":
				script, err = bashCompletion(c.App)
			case "zsh":
				script, err = bashCompletion(c.App)
				script = "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }\n" +
					"autoload -Uz bashcompinit && bashcompinit\n" + script
			case "fish":
				script, err = c.App.ToFishCompletion()
			default:
				err = usage(fmt.Sprintf("unknown shell %q; use bash, zsh or fish", shell))
			}
			if err == nil {
				_, err = fmt.Print(script)
			}
			return err
		},
	}
}

// listedChoices finds the values that a flag's help offers.
var listedChoices = regexp.MustCompile("`([a-z0-9]+(?:\\|[a-z0-9]+)+)`")

const bashTemplate = `_lzend() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} choices=
	case "${COMP_WORDS[1]} $previous $current" in
%s	esac
	if [ "$COMP_CWORD" -eq 1 ]; then choices='%s'; fi
	COMPREPLY=($(compgen -W "$choices" -- "$current"))
}
complete -o default -F _lzend lzend
`

func bashCompletion(app *cli.App) (string, error) {
	config, err := lzend.KnownSolvers()
	if err != nil {
		return "", err
	}
	solvers := []string{runners.BuiltinName}
	for _, entry := range config.Entries() {
		solvers = append(solvers, entry.Name)
	}
	var cases strings.Builder
	offer := func(pattern string, choices ...string) {
		fmt.Fprintf(&cases, "\t%s) choices='%s' ;;\n", pattern, strings.Join(choices, " "))
	}
	var commands []string
	for _, command := range app.VisibleCommands() {
		commands = append(commands, command.Name)
		flags := []string{"--help"}
		for _, flag := range command.Flags {
			name := "--" + flag.Names()[0]
			flags = append(flags, name)
			if described, ok := flag.(cli.DocGenerationFlag); ok {
				if match := listedChoices.FindStringSubmatch(described.GetUsage()); match != nil {
					offer(fmt.Sprintf("'%s %s '*", command.Name, name), strings.Split(match[1], "|")...)
				}
			}
		}
		offer(fmt.Sprintf("'%s '*' -'*", command.Name), flags...)
	}
	offer("*' --solver '*", solvers...)
	offer("'gen gen '*", append(families.Names(), families.All)...)
	offer("'solvers solvers '*", "check")
	offer("'completion completion '*", "bash", "zsh", "fish")
	return fmt.Sprintf(bashTemplate, cases.String(), strings.Join(commands, " ")), nil
}
