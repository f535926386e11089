package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/testenv"
)

var concluded = regexp.MustCompile(`conclusion BOUNDS (\d+) (: \d+) .*`)

// holdAgainstCakePB returns the number of clauses in the certificate's instance.
func holdAgainstCakePB(t *testing.T, dir string) int {
	t.Helper()
	verdict := func(proof string) string {
		// Its status tells nothing.
		output, _ := exec.Command("cake_pb", filepath.Join(dir, check.OPBFile), proof).CombinedOutput()
		return string(output)
	}
	proof := testenv.Contents(t, dir, check.ProofFile)
	match := concluded.FindStringSubmatch(proof)
	require.NotNil(t, match)
	assert.Regexp(t, `^s VERIFIED BOUNDS `+match[1]+` <= obj <= \w+\n$`, verdict(filepath.Join(dir, check.ProofFile)))
	bound, err := strconv.ParseUint(match[1], 10, 64)
	require.NoError(t, err)
	raised := concluded.ReplaceAllString(proof, fmt.Sprintf("conclusion BOUNDS %d $2 INF ;", bound+1))
	assert.Contains(t, verdict(testenv.File(t, dir, "raised.pbp", raised)), "[lower bound check] F")
	return strings.Count(testenv.Contents(t, dir, check.InstanceFile), "\n")
}

func TestCakePBAcceptsProofsOfTexts(t *testing.T) {
	testenv.Long(t)
	need(t, "cake_pb")
	graphs := filepath.Join(testenv.Root(), "testdata", "graphs")
	for _, family := range []string{
		"fibonacci 600", "thue-morse 500", "period-doubling 400", "tribonacci 500", "paper-folding 700",
		"lower-bound 4", "random 200",
		"random 300 -k 4", "random 1500 -k 26",
		"versions " + filepath.Join(graphs, "petersen.col") + " --copies 6 --edits 2",
		"vertex-cover " + filepath.Join(graphs, "petersen.col"),
	} {
		for _, variant := range []string{"end", "kn"} {
			dir := t.TempDir()
			symbols := map[bool]string{true: "tokens", false: "bytes"}[strings.HasPrefix(family, "vertex")]
			mustRun(t, lzendIn(dir, append([]string{"gen", "-o", "text"}, strings.Fields(family)...)...))
			mustRun(t, lzendIn(dir, "encode", "text", "--symbols", symbols, "--variant", variant, "--encoding",
				"compact", "-o", "text.wcnf"))
			require.ErrorContains(t, lzendIn(dir, "maxsat", "text.wcnf", "--certificate", ".").Run(), "exit status 30")
			holdAgainstCakePB(t, dir)
		}
	}
	holdAgainstCakePB(t, copyOf(t, "forbidding"))
}

func copyOf(t *testing.T, sample string) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "testdata", "certificate1", sample))))
	return dir
}

func TestCakePBAcceptsAProofWithAddedClauses(t *testing.T) {
	testenv.Long(t)
	need(t, "cake_pb")
	dir := t.TempDir()
	text := ""
	for _, run := range []int{191, 188, 140, 205, 83, 83, 168} {
		text += strings.Repeat("a", run) + "b"
	}
	mustRun(t, lzendIn(dir, "solve", "--text", text, "--solver", "builtin", "--certificate", ".", "--keep", "."))
	first := regexp.MustCompile(`(?m)^[h1] `).FindAllString(testenv.Contents(t, dir, "builtin.wcnf"), -1)
	assert.Greater(t, holdAgainstCakePB(t, dir), len(first))
}

func TestCakePBAcceptsProofsOfWeightedInstances(t *testing.T) {
	testenv.Long(t)
	need(t, "cake_pb")
	random := rand.New(rand.NewPCG(1, 1))
	instances := []string{
		"", "1 1 0\n", "9223372036854775807 1 0\n9223372036854775807 -1 0\n",
		"3 0\n0 1 0\n2 1 -1 0\nh 2 2 0\n5 -2 -2 0\n",
	}
	for range 6 {
		var instance strings.Builder
		for range 150 {
			fmt.Fprintln(&instance, 1+random.IntN(50), 1+random.IntN(30), -1-random.IntN(30),
				(1+random.IntN(30))*(2*random.IntN(2)-1), 0)
			fmt.Fprintln(&instance, 1+random.IntN(5), (1+random.IntN(30))*(2*random.IntN(2)-1), 0)
		}
		instances = append(instances, instance.String())
	}
	for _, instance := range instances {
		dir := t.TempDir()
		require.ErrorContains(t, lzendIn(dir, "maxsat", testenv.File(t, dir, "instance.wcnf", instance),
			"--certificate", ".").Run(), "exit status 30")
		mustRun(t, lzendIn(dir, "verify", "instance.wcnf", "--certificate", "."))
		holdAgainstCakePB(t, dir)
	}
}
