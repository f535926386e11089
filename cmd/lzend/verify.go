package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name: "verify", Usage: "check a result against its text", ArgsUsage: "INPUT RESULT.json",
		Description: "The result says how the text was cut, and which variant is meant. The JSON lines of\n" +
			"solve --lines hold their texts, so for them INPUT may be left out.\n\n" +
			examples(`lzend verify book.txt result.json --prefix 8192
lzend solve --text abaababa --json | lzend verify --text abaababa -
lzend verify words.txt results.jsonl`),
		Flags:  textFlags(),
		Action: verify,
	}
}

func verify(c *cli.Context) error {
	stored, err := openResults(c)
	if err != nil {
		return err
	}
	defer stored.Close()
	if stored.areLines() {
		return verifyLines(c, stored)
	}
	_, result, confirmed, err := stored.audit(c)
	if err != nil {
		return err
	}
	_, err = fmt.Printf("valid: %d phrases over %d symbols, variant %s\n%s", result.Size, result.Length, result.Variant, describeAudit(result, confirmed))
	return err
}

func describeAudit(r *lzend.Result, confirmed int) string {
	checked := "checked: the parsing"
	for _, figure := range []struct {
		name  string
		value int
	}{{"greedy", r.Greedy}, {"z_no", r.ZNo}, {"z", r.Z}} {
		if figure.value > 0 {
			checked += fmt.Sprintf(", %s = %d", figure.name, figure.value)
		}
	}
	claim := fmt.Sprintf("the lower bound %d", r.LowerBound)
	if r.Status == lzend.Optimal {
		claim = fmt.Sprintf("that %d is optimal", r.Size)
	}
	if confirmed == r.LowerBound {
		return fmt.Sprintf("%s\nproven again: %s\n", checked, claim)
	}
	return fmt.Sprintf("%s\nnot checked: %s; a brief search proved %d and found nothing below %d\n", checked, claim, confirmed, r.LowerBound)
}
