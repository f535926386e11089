package check_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/testenv"
)

// A triangle, of which two corners must be taken.
const (
	triangle    = "h 1 2 0\nh 2 3 0\nh 1 3 0\n1 -1 0\n1 -2 0\n1 -3 0\n"
	triangleOPB = "min: 1 x1 1 x2 1 x3 ;\n1 x1 1 x2 >= 1 ;\n1 x2 1 x3 >= 1 ;\n1 x1 1 x3 >= 1 ;\n"
	halfSum     = "pol 1 2 + 3 + 2 d ;"
	ifTrue      = "red 2 ~y1 1 x1 1 x2 1 x3 >= 2 : y1 -> 0 : subproof qed ;"
	ifFalse     = "red 2 y1 1 ~x1 1 ~x2 1 ~x3 >= 2 : y1 -> 1 : subproof qed ;"
)

func checkTriangle(t *testing.T, opb, steps, bounds string) (check.Bounds, error) {
	t.Helper()
	dir := t.TempDir()
	testenv.File(t, dir, check.OPBFile, opb)
	testenv.File(t, dir, check.ProofFile,
		"pseudo-Boolean proof version 3.0\nf 3 ;\n"+strings.ReplaceAll(steps, ";", " ; ")+
			"\noutput NONE ;\nconclusion BOUNDS "+bounds+" ;\nend pseudo-Boolean proof ;\n")
	return check.Instance(t.Context(), dir, strings.NewReader(triangle))
}

func TestAProofWithEveryRule(t *testing.T) {
	bounds, err := checkTriangle(t, triangleOPB,
		"rup 1 x1 1 x2 1 x3 >= 1 : ~ 2 ;"+ifTrue+ifFalse+"pol 8 x1 + 3 * s ; deld 9 ;"+halfSum, "2 : 10 2 : x1 x2 ~x3")
	require.NoError(t, err)
	assert.Equal(t, check.Bounds{Lower: 2, HasModel: true, Upper: 2}, bounds)
}

func TestEachRuleRefusesWhatDoesNotFollow(t *testing.T) {
	const nothing = "0 : 1 INF"
	for _, c := range []struct{ steps, bounds, reason string }{
		{"rup 1 x1 >= 1 : ~ 1 ;", nothing, "no conflict"},
		{"rup >= 1 : ~ 1 2 ;", nothing, "does not propagate"},
		{halfSum + "rup >= 1 : ~ 4 ;", nothing, "not a clause"},
		{"rup 1 x1 >= 1 : ~ 4 ;", nothing, "not there"},
		{"rup 1 x4 >= 1 : ~ 1 ;", nothing, "known variable"},
		{"rup 1 y1 1 x1 1 x2 >= 1 : ~ 1 ;", nothing, "known variable"},
		{halfSum + "deld 4 ;", "2 : 4 INF", "not there"},
		{"deld 1 ;", nothing, "expected a number"},
		{"pol 1 2 ;", nothing, "one constraint"},
		{"pol 1 0 d ;", nothing, "not there"},
		{"pol 1 -1 * ;", nothing, "known variable"},
		{"pol 1" + strings.Repeat(" 18446744073709551616 *", 5) + " ;", nothing, "limit of 256 bits"},
		{"pol 1 " + strings.Repeat("9", 80) + " * ;", nothing, "digits"},
		{"pol 18446744073709551617 ;", nothing, "too large"},
		{"red 1 x1 >= 1 : x1 -> 1 : subproof qed ;", nothing, "no new variable"},
		{"red 1 ~y1 1 x1 >= 2 : y1 -> 0 : subproof qed ;", nothing, "does not satisfy"},
		{"red 1 ~y1 1 x1 >= 1 : y1 -> 1 : subproof qed ;", nothing, "does not satisfy"},
		{ifTrue + "red 3 y1 1 ~x1 1 ~x2 1 ~x3 >= 3 : y1 -> 1 : subproof qed ;", nothing, "does not complete"},
		{ifTrue + "red 1 ~y1 >= 1 : y1 -> 0 : subproof qed ;", nothing, "does not complete"},
		{ifTrue + halfSum + ifFalse, nothing, "no new variable"},
		{ifTrue + ifFalse + ifFalse, nothing, "no new variable"},
		{ifTrue + "red 2 y1 1 y2 >= 2 : y1 -> 1 : subproof qed ;", nothing, "no new variable"},
		{ifTrue, "0 : 4 INF", "not there"},
		{halfSum, "3 : 4 INF", "does not follow"},
		{halfSum, "INF : 4 INF", "does not follow"},
		{halfSum, "18446744073709551618 : 4 INF", "limit of 2^64-1"},
		{"pol 1 2 + 3 + ;", "3 : 4 INF", "does not follow"},
		{halfSum, "2 : 4 1 : x1 ~x2 ~x3", "upper bound"},
		{halfSum, "1 : 4 1 : x1 x2 ~x3", "upper bound"},
		{halfSum, "0 : 4 0 : x1 ~x1 x2 ~x2 ~x3", "upper bound"},
		{"soli x1 x2 x3 ;", nothing, "expected rup"},
	} {
		_, err := checkTriangle(t, triangleOPB, c.steps, c.bounds)
		assert.ErrorContains(t, err, c.reason, c.steps)
	}
}

func TestTheOPBMustBeTheInstance(t *testing.T) {
	for _, opb := range []string{
		strings.Replace(triangleOPB, "min: 1", "min: 2", 1), strings.Replace(triangleOPB, "1 x1 1 x3", "1 x1", 1),
		triangleOPB + "1 x1 >= 1 ;\n",
	} {
		_, err := checkTriangle(t, opb, halfSum, "2 : 4 INF")
		require.ErrorContains(t, err, check.OPBFile)
	}
}

func TestAStoredProofOfAWeightedInstance(t *testing.T) {
	dir := filepath.Join(testenv.Root(), "testdata", "certificate1", "weighted")
	bounds, err := check.Instance(t.Context(), dir, strings.NewReader(testenv.Contents(t, dir, check.InstanceFile)))
	require.NoError(t, err)
	assert.Equal(t, check.Bounds{Lower: 8, HasModel: true, Upper: 8}, bounds)
}

// The steps are free, and the triangle's optimum stays 2.
func FuzzSteps(f *testing.F) {
	f.Add("rup 1 x1 1 x2 1 x3 >= 1 : ~ 2 ;"+ifTrue+ifFalse+"pol 8 x1 + 3 * s ; deld 9 ;"+halfSum,
		"2 : 10 2 : x1 x2 ~x3")
	f.Add(halfSum, "3 : 4 INF")
	f.Add(ifTrue+ifFalse+"pol 5 7 + ; rup >= 1 : ~ 8 ;", "INF : 9 INF")
	f.Fuzz(func(t *testing.T, steps, claim string) {
		if bounds, err := checkTriangle(t, triangleOPB, steps, claim); err == nil {
			require.False(t, bounds.Unsatisfiable || bounds.Lower > 2 || bounds.HasModel && bounds.Upper < 2)
		}
	})
}
