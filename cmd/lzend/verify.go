package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/parsing"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check a result against its text", ArgsUsage: "INPUT… RESULT.json | ROWS.jsonl [INPUT…]",
		Description: "The result says how the text was cut, how much of it was used, and which variant is meant. " +
			"JSON rows of solve --lines and of hunt hold their texts, and those of --each name their files, " +
			"so for them INPUT may be left out. " +
			"With a WCNF file as its only argument, it checks " +
			"the proof that maxsat --certificate wrote.\n\n" +
			examples(`lzend verify book.txt result.json --certificate proof
lzend solve --text abaababa --json | lzend verify --text abaababa -
lzend verify --text abaababa --parsing 'a|b|a|aba|ba'
lzend verify words.txt results.jsonl
lzend verify table.jsonl --certificate proofs
lzend verify example.wcnf --certificate proof`),
		Flags: slices.Concat(textFlags(), typedFlags(),
			[]cli.Flag{certificateFlag("also check that the certificate in `DIR` proves the lower bound")}),
		Action: verify,
	}
}

func verify(c *cli.Context) error {
	if isTyped(c) {
		_, result, err := readTyped(c)
		if err == nil {
			_, err = fmt.Print(describeValid(result))
		}
		return err
	}
	dir, err := certificateFolder(c)
	if err != nil {
		return err
	}
	isSingle := dir != "" && certify.Holds(dir, check.CertificateFile)
	if dir != "" && !isSingle && c.NArg() == 1 && !c.IsSet("text") &&
		(certify.Holds(dir, check.ProofFile) || outfile.Promised(c.Args().First()) == outfile.WCNF) {
		return verifyInstance(c, dir)
	}
	stored, err := openResults(c)
	if err != nil {
		return err
	}
	defer stored.Close()
	row, _ := batch.ReadStored(stored.first)
	hasOwnFolder := row.Certificate != "" && (!isSingle || stored.second != nil ||
		certify.Holds(filepath.Join(dir, row.Certificate), check.CertificateFile))
	switch {
	case dir != "" && !hasOwnFolder && (isSingle && stored.second == nil || !batch.IsStored(stored.first)):
		return verifyCertified(c, stored, dir)
	case dir != "", stored.areRows():
		return verifyRows(c, stored, dir)
	}
	text, result, confirmed, err := stored.audit(c)
	if err != nil {
		return err
	}
	return stored.report(c, text, result, describeAudit(result, confirmed))
}

// report checks a list of optima too, and prints what has been checked.
func (s *storedResults) report(c *cli.Context, text *parsing.Text, result *lzend.Result, onBound string) error {
	onOptima := ""
	switch all, err := result.AuditOptima(c.Context, text); {
	case err != nil:
		return s.blame(err)
	case !all:
		onOptima = "not checked: that there are no other optima; a brief search found none\n"
	case result.AllOptima != nil && *result.AllOptima:
		onOptima = fmt.Sprintf("listed again: all of the %s\n", safe.Count(len(result.Optima), "optimal parsing"))
	}
	_, err := fmt.Print(describeValid(result), onBound, onOptima)
	return err
}

func describeValid(r *lzend.Result) string {
	checked := fmt.Sprintf("valid: %s over %s, variant %s\nchecked: the parsing", safe.Count(r.Size, "phrase"),
		safe.Count(r.Length, "symbol"), r.Variant)
	for _, figure := range []struct {
		name  string
		value int
	}{{"greedy", r.Greedy}, {"z_no", r.ZNo}, {"z", r.Z}, {"z_kn", r.ZKN}} {
		if figure.value > 0 {
			checked += fmt.Sprintf(", %s = %d", figure.name, figure.value)
		}
	}
	return checked + "\n"
}

func describeClaim[T int | uint64](bound T, optimal bool) string {
	if optimal {
		return fmt.Sprintf("that %d is optimal", bound)
	}
	return fmt.Sprintf("the lower bound %d", bound)
}

func describeAudit(r *lzend.Result, confirmed int) string {
	claim := describeClaim(r.LowerBound, r.Status == lzend.Optimal)
	if confirmed == r.LowerBound {
		return fmt.Sprintf("proven again: %s\n", claim)
	}
	return fmt.Sprintf("not checked: %s; a brief search proved %d and found nothing below %d\n", claim, confirmed,
		r.LowerBound)
}
