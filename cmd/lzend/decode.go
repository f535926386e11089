package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

func decodeCommand() *cli.Command {
	return &cli.Command{
		Name: "decode", Usage: "turn a solver's output into a verified parsing",
		ArgsUsage: "INSTANCE.wcnf|- [SOLVER-OUTPUT|-]",
		Description: "The instance's header holds the text. If it was stripped, " +
			"give the text as it was given to encode.\n" +
			"Exit status: 0 proven optimal, 10 not proven.\n\n" +
			examples(`clasp --opt-strategy=usc example.wcnf | lzend decode example.wcnf
lzend encode book.txt --prefix 1K | lzend decode - solver.log
lzend decode stripped.wcnf solver.log --input book.txt --prefix 8K`),
		Flags: append(append(textFlags(), resultFlags()...),
			&cli.StringSliceFlag{
				Name: "input", Usage: "read the text from `FILE`; repeat it for several", TakesFile: true,
				KeepSpace: true,
			}),
		Action: decodeOutput,
	}
}

func decodeOutput(c *cli.Context) error {
	options, err := textOptionsOf(c)
	if err := cmp.Or(expectArguments(c, 1, 2), checkResultFlags(c), err); err != nil {
		return err
	}
	piped := 0
	for _, path := range append(c.StringSlice("input"), c.Args().First(), cmp.Or(c.Args().Get(1), "-")) {
		if path == "-" {
			piped++
		}
	}
	if piped > 1 {
		return usage("only one of the instance, the solver's output and the text can come from standard input")
	}
	if c.NArg() == 1 && isTerminal(os.Stdin) {
		return usage("no solver output; give its file, or pipe it in")
	}
	output, _, err := openFile(cmp.Or(c.Args().Get(1), "-"))
	if err != nil {
		return err
	}
	defer output.Close()
	instance, name, err := openInstance(c.Context, c.Args().First())
	if errors.Is(err, wcnf.ErrEdited) {
		note(fmt.Sprintf("note: %v; the solver's parsing is verified, but its bounds do not count", err))
	} else if err != nil {
		return err
	}
	text, variant, err := textOfInstance(c, instance, options)
	if err != nil {
		return fmt.Errorf("instance %s: %w", name, err)
	}
	result, err := lzend.Decode(c.Context, text, variant, instance, output)
	if err != nil {
		return err
	}
	return conclude(c, text, result)
}

func openInstance(ctx context.Context, path string) (instance *wcnf.File, name string, err error) {
	if path == "-" {
		instance, err = wcnf.Load(ctx, "on "+standardInput, os.Stdin)
		return instance, "on " + standardInput, err
	}
	instance, err = wcnf.Open(ctx, path)
	return instance, path, err
}

func textOfInstance(c *cli.Context, instance *wcnf.File, options textOptions) (*parsing.Text, parsing.Variant, error) {
	given := c.IsSet("input") || c.IsSet("text")
	if instance.Header == nil {
		if !given {
			return nil, "", errors.New("it has no lzend header; give its text with --input FILE")
		}
		text, err := readText(c, c.StringSlice("input"), options)
		if err != nil {
			return nil, "", err
		}
		return text, options.variant, decode.CheckObjective(instance, text)
	}
	text, variant, err := decode.Text(instance.Header)
	if err != nil {
		return nil, "", err
	}
	options, err = options.agreeWith(c, text.Symbols(), variant)
	if err != nil || !given {
		return text, variant, err
	}
	other, err := readText(c, c.StringSlice("input"), options)
	if err == nil && other.SHA256() != text.SHA256() {
		err = errors.New("its header holds another text than the one given")
	}
	return text, variant, err
}
