package main

import (
	"cmp"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/wcnf"
)

func encodeCommand() *cli.Command {
	return &cli.Command{
		Name: "encode", Usage: "write a text's MaxSAT instance", ArgsUsage: "[INPUT]",
		Description: examples(`lzend encode --text aacbbbbaababbabbba --dialect legacy -o example.wcnf
lzend encode book.txt --prefix 8192 --encoding compact -o book.wcnf.xz`),
		Flags: slices.Concat(textFlags(), encodingFlags(encode.Paper), []cli.Flag{
			&cli.StringFlag{Name: "dialect", Value: string(wcnf.Dialect2022), Usage: "the WCNF dialect, `2022|legacy`"},
			outputFlag("write to `FILE`, packed if it ends in .gz, .xz or .zst"),
		}),
		Action: encodeText,
	}
}

func encodeText(c *cli.Context) error {
	encoding, dialect := encode.Encoding(c.String("encoding")), wcnf.Dialect(c.String("dialect"))
	if err := asUsage(cmp.Or(encoding.Validate(), dialect.Validate())); err != nil {
		return err
	}
	atomicfile.Protect(c.Args().First())
	if err := checkOutput(c.String("output"), outfile.WCNF); err != nil {
		return err
	}
	text, variant, err := readOnlyArgument(c)
	if err != nil {
		return err
	}
	instance, err := encode.New(c.Context, text, encode.Options{
		Encoding: encoding, Variant: variant, MaxLiterals: int64(countOf(c, "max-literals")),
	})
	if err != nil {
		return err
	}
	if isStandardOutput(c.String("output")) {
		return wcnf.Write(c.Context, os.Stdout, instance, dialect, instance.Header)
	}
	ctx := interruptible()
	return wcnf.WriteFile(ctx, c.String("output"), instance, dialect, instance.Header)
}
