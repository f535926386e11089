package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/report"
	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/search/tune"
)

func suiteCommand() *cli.Command {
	return &cli.Command{
		Name: "suite", Usage: "build benchmark instances, their manifest and their description",
		ArgsUsage: "[SPEC.yaml] -o DIR",
		Description: examples(`lzend suite -o suite
lzend suite spec.yaml -o suite
lzend suite spec.yaml --select results --pack -o submission`),
		Flags: []cli.Flag{
			outputFlag("write into `DIR`"),
			switchFlag("certify", "store a certificate for each known optimum"),
			switchFlag("pack", "also write the .tar.gz to submit"),
			&cli.StringFlag{
				Name: "select", Usage: "take the instances that told solvers apart in `RESULTS`", TakesFile: true,
			},
			countFlag("effort", 0, 1, suite.MostEffort, "work on each text's bounds for about `N` milliseconds",
				fmt.Sprint("the spec's, or ", suite.DefaultEffort)),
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
	if os.Getenv(tune.Variable) != "" {
		return usage(tune.Variable + " is set, which would change the manifest's bounds; unset it to build a suite")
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
	fmt.Printf("%s, %s and description.tex in %s\n", safe.Count(len(manifest.Instances), "instance"),
		suite.ManifestName, safe.Line(dir))
	if strays := manifest.Strays(dir); len(strays) > 0 {
		note(fmt.Sprintf("note: that folder also has %s from outside the suite, such as %s",
			safe.Count(len(strays), "instance"), strays[0]))
	}
	if !c.Bool("pack") {
		return nil
	}
	if len(manifest.Authors) == 0 {
		note("note: the description has a placeholder for its authors; list them in a spec")
	}
	if manifest.License == "" {
		note("note: the description has a placeholder for its licence; give one as `license:` in the spec")
	}
	archive, err := manifest.Pack(ctx, dir, note)
	if err == nil {
		fmt.Println("packed", safe.Line(archive))
	}
	return err
}

// buildingCommand spells the command that builds the suite, with only the flags that decide its contents.
func buildingCommand(c *cli.Context) string {
	words := []string{"lzend suite"}
	if c.NArg() > 0 {
		words = append(words, filepath.Base(c.Args().First()))
	}
	for _, name := range []string{"effort", "certify", "max-literals"} {
		if c.IsSet(name) {
			words = append(words, fmt.Sprintf("--%s=%s", name, c.String(name)))
		}
	}
	return strings.Join(append(words, "-o DIR"), " ")
}

func writeInstances(ctx context.Context, c *cli.Context, spec *suite.Spec, dir string) (*suite.Manifest, error) {
	if !c.IsSet("select") {
		var percent atomic.Int64
		defer liveLine.start(func() []string {
			return []string{fmt.Sprintf("instances and their bounds, %d%%", percent.Load())}
		})()
		return suite.Build(ctx, spec, dir, suite.Options{
			Effort:      cmp.Or(countOf(c, "effort"), spec.Effort.Value, suite.DefaultEffort),
			Certify:     c.Bool("certify") || spec.Certify.Value && !c.IsSet("certify"),
			MaxLiterals: int64(countOf(c, "max-literals")),
			Note:        note, Generator: suite.Generator{Version: c.App.Version, Command: buildingCommand(c)},
			Progress: func(done, total int) { percent.Store(int64(100 * done / max(1, total))) },
		})
	}
	if c.Bool("certify") {
		return nil, usage("--select copies the certificates that the suite has; give --certify when building that")
	}
	results, err := report.Load(c.String("select"))
	if err != nil {
		return nil, err
	}
	atomicfile.Protect(results.Files()...)
	selection, err := results.Select()
	if err != nil {
		return nil, err
	}
	return suite.Subset(spec, selection, dir, note)
}
