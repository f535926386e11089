package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/certify"
)

// verifyCertified checks a result, and that its certificate proves its lower bound.
func verifyCertified(c *cli.Context, stored *storedResults, dir string) error {
	text, result, err := stored.read(c)
	if err != nil {
		return err
	}
	proven, err := result.VerifyCertified(c.Context, text, dir)
	if err != nil {
		return err
	}
	if stray := certify.StrayProof(dir); stray != nil {
		note(fmt.Sprintf("note: the certificate is by prices; it does not include %s in %s, "+
			"which may be about anything", strings.Join(stray, ", "), dir))
	}
	return stored.report(c, text, result,
		fmt.Sprintf("proven by the certificate: %s\n", describeClaim(proven, proven == result.Size)))
}

// verifyInstance checks what maxsat --certificate has written.
func verifyInstance(c *cli.Context, dir string) error {
	file, name, err := openFile(c.Args().First())
	if err != nil {
		return err
	}
	defer file.Close()
	bounds, err := check.Instance(c.Context, dir, file)
	if err != nil {
		return fmt.Errorf("certificate %s for %s: %w", dir, name, err)
	}
	claim := describeClaim(bounds.Lower, bounds.HasModel && bounds.Upper == bounds.Lower)
	switch {
	case bounds.Unsatisfiable:
		claim = "that the instance is unsatisfiable"
	case bounds.HasModel && bounds.Upper != bounds.Lower:
		claim = fmt.Sprintf("that the optimum is from %d to %d", bounds.Lower, bounds.Upper)
	}
	_, err = fmt.Println("proven by the certificate:", claim)
	return err
}
