package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

func decodeCommand() *cli.Command {
	return &cli.Command{
		Name: "decode", Usage: "turn a solver's output into a verified parsing", ArgsUsage: "INSTANCE.wcnf [SOLVER-OUTPUT|-]",
		Description: "The instance's header holds the text. If it was stripped, give the text as it was given to encode.\n" +
			"Exit status: 0 proven optimal, 10 not proven.\n\n" +
			examples(`clasp --opt-strategy=usc example.wcnf | lzend decode example.wcnf
lzend decode stripped.wcnf solver.log --input book.txt --prefix 8192 --json`),
		Flags: append(textFlags(), jsonFlag(),
			&cli.StringFlag{Name: "input", Usage: "read the text from `FILE`", TakesFile: true}),
		Action: decodeOutput,
	}
}

func decodeOutput(c *cli.Context) error {
	options, err := textOptionsOf(c)
	if err := cmp.Or(expectArguments(c, 1, 2), err); err != nil {
		return err
	}
	if c.NArg() == 1 && term.IsTerminal(int(os.Stdin.Fd())) {
		return usage("no solver output; give its file, or pipe it in")
	}
	output, _, err := openFile(cmp.Or(c.Args().Get(1), "-"))
	if err != nil {
		return err
	}
	defer output.Close()
	instance, err := wcnf.Open(c.Context, c.Args().First())
	if err != nil {
		return err
	}
	text, variant, err := textOfInstance(c, instance, options)
	if err != nil {
		return fmt.Errorf("instance %s: %w", c.Args().First(), err)
	}
	result, err := lzend.Decode(c.Context, text, variant, instance, output)
	if err != nil {
		return err
	}
	return conclude(c, text, result)
}

func textOfInstance(c *cli.Context, instance *wcnf.File, options textOptions) (*parsing.Text, parsing.Variant, error) {
	given := c.IsSet("input") || c.IsSet("text")
	if instance.Header == nil {
		if !given {
			return nil, "", errors.New("it has no lzend header; give its text with --input FILE")
		}
		text, err := readText(c, c.String("input"), options)
		if err != nil {
			return nil, "", err
		}
		return text, options.variant, decode.CheckObjective(instance, text)
	}
	text, variant, err := decode.Text(instance.Header)
	if err != nil {
		return nil, "", err
	}
	if options, err = options.agreeWith(c, text.Symbols(), variant); err != nil || !given {
		return text, variant, err
	}
	other, err := readText(c, c.String("input"), options)
	if err == nil && other.SHA256() != text.SHA256() {
		err = errors.New("its header holds another text than the one given")
	}
	return text, variant, err
}
