package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/search/certify"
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
	switch {
	case dir != "" && (isSingle || !batch.IsStored(stored.first)):
		return verifyCertified(c, stored, dir)
	case dir != "", stored.areRows():
		return verifyRows(c, stored, dir)
	}
	_, result, confirmed, err := stored.audit(c)
	if err != nil {
		return err
	}
	_, err = fmt.Print(describeValid(result), describeAudit(result, confirmed))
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
