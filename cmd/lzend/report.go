package main

import (
	"cmp"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/campaign/report"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name: "report", Usage: "score the saved results of bench", ArgsUsage: "RESULTS",
		Description: "Prints a table. Unless told where to write, it puts report.html, " +
			"results.csv and cactus.svg in RESULTS.\n\n" +
			examples(`lzend report results
lzend report results --html page.html --csv -`),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "html", Usage: "write the page to `FILE`", TakesFile: true},
			&cli.StringFlag{
				Name: "csv", Usage: "write the runs to `FILE`; - prints them instead of the table", TakesFile: true,
			},
		},
		Action: func(c *cli.Context) error {
			if err := expectArguments(c, 1, 1); err != nil {
				return err
			}
			return writeReport(c.Args().First(), c.String("html"), c.String("csv"))
		},
	}
}

func writeReport(dir, htmlPath, csvPath string) error {
	results, err := report.Load(dir)
	if err != nil {
		return err
	}
	cactusPath := ""
	if htmlPath == "" && csvPath == "" {
		htmlPath = filepath.Join(dir, "report.html")
		csvPath = filepath.Join(dir, "results.csv")
		cactusPath = filepath.Join(dir, "cactus.svg")
	}
	atomicfile.Protect(results.Files()...)
	if err := cmp.Or(checkOutput(htmlPath, outfile.HTML), checkOutput(csvPath, outfile.CSV)); err != nil {
		return err
	}
	if !isStandardOutput(htmlPath) && filepath.Clean(htmlPath) == filepath.Clean(csvPath) {
		return usage("--html and --csv name the same file")
	}
	interruptible() // the files are finished even after a signal
	write := func(path string, format outfile.Format, fill func(io.Writer) error) error {
		switch path {
		case "":
			return nil
		case "-":
			return fill(os.Stdout)
		}
		return outfile.Write(path, format, fill)
	}
	if htmlPath != "-" && csvPath != "-" {
		err = results.WriteTable(os.Stdout)
	}
	return cmp.Or(err, write(htmlPath, outfile.HTML, results.WriteHTML), write(csvPath, outfile.CSV, results.WriteCSV),
		write(cactusPath, outfile.SVG, results.WriteCactus))
}
