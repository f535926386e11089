package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/report"
	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
)

func suiteCommand() *cli.Command {
	return &cli.Command{
		Name: "suite", Usage: "build benchmark instances, their manifest and their description", ArgsUsage: "[SPEC.yaml] -o DIR",
		Description: examples(`lzend suite -o suite
lzend suite spec.yaml -o suite
lzend suite spec.yaml --select results --pack -o submission`),
		Flags: []cli.Flag{
			outputFlag("write into `DIR`"),
			switchFlag("pack", "also write the .tar.gz to submit"),
			&cli.StringFlag{Name: "select", Usage: "take the instances that told solvers apart in `RESULTS`", TakesFile: true},
			countFlag("effort", suite.DefaultEffort, 1, mostEffort, "work on each text's bounds for about `N` milliseconds", ""),
			maxLiteralsFlag(),
		},
		Action: buildSuite,
	}
}

func requireOutputFolder(c *cli.Context) error {
	if isStandardOutput(c.String("output")) {
		return usage(c.Command.Name + " needs a folder to write into: -o DIR")
	}
	return nil
}

func buildSuite(c *cli.Context) error {
	if err := cmp.Or(expectArguments(c, 0, 1), requireOutputFolder(c)); err != nil {
		return err
	}
	spec, err := suite.LoadSpec(c.Args().First())
	if err != nil {
		return err
	}
	atomicfile.Protect(spec.Inputs()...)
	ctx := interruptible()
	dir := c.String("output")
	manifest, err := writeInstances(ctx, c, spec, dir)
	if err != nil {
		return err
	}
	fmt.Printf("%d instances, %s and description.tex in %s\n", len(manifest.Instances), suite.ManifestName, safe.Line(dir))
	if strays := manifest.Strays(dir); len(strays) > 0 {
		note(fmt.Sprintf("note: %d other instances are in that folder but not in the suite, such as %s", len(strays), strays[0]))
	}
	if !c.Bool("pack") {
		return nil
	}
	if len(manifest.Authors) == 0 {
		note("note: the description has a placeholder for its authors; list them in a spec")
	}
	archive, err := manifest.Pack(ctx, dir, note)
	if err == nil {
		fmt.Println("packed", safe.Line(archive))
	}
	return err
}

func writeInstances(ctx context.Context, c *cli.Context, spec *suite.Spec, dir string) (*suite.Manifest, error) {
	if !c.IsSet("select") {
		return suite.Build(ctx, spec, dir, suite.Options{
			Effort: countOf(c, "effort"), MaxLiterals: int64(countOf(c, "max-literals")), Note: note,
		})
	}
	results, err := report.Load(c.String("select"))
	if err != nil {
		return nil, err
	}
	atomicfile.Protect(results.Files()...)
	paths, err := results.Select()
	if err != nil {
		return nil, err
	}
	return suite.Subset(spec, paths, dir)
}
