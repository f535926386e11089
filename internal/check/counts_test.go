package check_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/counts"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// proveByCounts replaces the folder's certificate by one of the optimum.
func (tr trial) proveByCounts(t require.TestingT) {
	text := testenv.Text(t, tr.text)
	folder, err := certify.Open(tr.dir, text, tr.variant, nil)
	require.NoError(t, err)
	defer folder.Close()
	proof := veripb.New(tr.dir)
	search := counts.New(testenv.Index(t, tr.text, tr.variant), 1<<40, pace.Unlimited)
	answer := search.Ask(counts.Question{Size: tr.optimum - 1, Proof: proof})
	require.True(t, answer.Refuted)
	folder.Offer(certify.Evidence{Value: tr.optimum, Basis: check.ByCounts, Proof: proof, Meanings: answer.Meanings})
	_, err = folder.Save()
	require.NoError(t, err)
}

func (tr trial) replaceBound(t require.TestingT, bound int) {
	contents := testenv.Contents(t, tr.dir, check.CertificateFile)
	changed := strings.Replace(contents, fmt.Sprintf("\nbound %d\n", tr.optimum), fmt.Sprintf("\nbound %d\n", bound), 1)
	require.NotEqual(t, contents, changed)
	testenv.File(t, tr.dir, check.CertificateFile, changed)
}

func TestAProofOnCountsProvesExactlyTheOptimum(t *testing.T) {
	dir := t.TempDir()
	testenv.Check(t, 150, func(t *rapid.T) {
		tr := drawTrial(t, dir, 30)
		tr.proveByCounts(t)
		certificate, err := tr.check(t)
		require.NoError(t, err)
		require.Equal(t, check.ByCounts, certificate.Basis)
		require.Equal(t, tr.optimum, int(certificate.Bound))
		tr.replaceBound(t, tr.optimum+1)
		_, err = tr.check(t)
		require.Error(t, err)
	})
}

func holds(m check.Meaning, ends []int32) bool {
	upTo := func(position int32) int32 {
		count, _ := slices.BinarySearch(ends, position+1)
		return int32(count)
	}
	if m.Sense == check.Count {
		return upTo(m.A) >= m.B
	}
	return upTo(m.B) > upTo(m.A) && (m.Sense == check.Some || upTo(m.D) > upTo(m.C))
}

type hardClauses struct{ list [][]wcnf.Lit }

func (h *hardClauses) Hard(clause []wcnf.Lit) { h.list = append(h.list, slices.Clone(clause)) }
func (h *hardClauses) Soft(int64, []wcnf.Lit) {}
func (h *hardClauses) Err() error             { return nil }

// The clauses of honest proofs are changed a little, in their literals or in what those mean. Whatever the checker
// still accepts must hold for every parsing below the bound, which here is set above the optimum.
func TestEveryClauseOnCountsThatIsAcceptedHoldsForEveryParsing(t *testing.T) {
	dir := t.TempDir()
	accepted, refused := 0, 0
	testenv.Check(t, 120, func(t *rapid.T) {
		tr := drawTrial(t, dir, 13)
		tr.proveByCounts(t)
		certificate, err := tr.check(t)
		require.NoError(t, err)
		var clauses hardClauses
		_, err = wcnf.Read(strings.NewReader(testenv.Contents(t, dir, check.InstanceFile)), &clauses)
		require.NoError(t, err)
		bound := tr.optimum + rapid.IntRange(1, 4).Draw(t, "above")
		parsings := slices.DeleteFunc(oracle.Parsings(tr.text, tr.variant.Explicit()), func(ends []int32) bool {
			return len(ends) >= bound
		})
		judge := check.CountsJudge(certify.Text(testenv.Text(t, tr.text), tr.variant), int32(bound))
		for _, honest := range clauses.list {
			clause, meanings := nudgeClause(t, honest, certificate.Meanings, int32(len(tr.text)))
			if judge(clause, meanings) != nil {
				refused++
				continue
			}
			accepted++
			for _, ends := range parsings {
				require.True(t, slices.ContainsFunc(clause, func(l wcnf.Lit) bool {
					return holds(meanings[l.Var()-1], ends) == (l > 0)
				}), "%v of %v fails for %v", clause, meanings, ends)
			}
		}
	})
	require.Greater(t, min(accepted, refused), 300)
}

// nudgeClause gives a clause variables of its own, and then drops or negates a literal, or moves a number, or does
// nothing.
func nudgeClause(
	t *rapid.T, honest []wcnf.Lit, all []check.Meaning, length int32,
) (clause []wcnf.Lit, own []check.Meaning) {
	for i, l := range honest {
		own = append(own, all[l.Var()-1])
		clause = append(clause, wcnf.Lit(i+1)*l/wcnf.Lit(l.Var()))
	}
	at := rapid.IntRange(0, len(clause)-1).Draw(t, "literal")
	m := own[at]
	numbers := map[check.Sense][]*int32{
		check.Count: {&m.A, &m.B}, check.Some: {&m.A, &m.B}, check.Both: {&m.A, &m.B, &m.C, &m.D},
	}[m.Sense]
	switch rapid.IntRange(0, 5).Draw(t, "change") {
	case 0:
		clause = slices.Delete(clause, at, at+1)
	case 1:
		clause[at] = -clause[at]
	default:
		number := rapid.SampledFrom(numbers).Draw(t, "number")
		*number = min(max(*number+rapid.Int32Range(-1, 1).Draw(t, "move"), 0), length)
		if m.Sense == check.Count || m.A < m.B && (m.Sense == check.Some || m.C < m.D) {
			own[at] = m
		}
	}
	return clause, own
}

func countsSample(t *testing.T, variant parsing.Variant) trial {
	t.Helper()
	dir := t.TempDir()
	sample := filepath.Join(testenv.Root(), "testdata", "certificate4", string(variant))
	require.NoError(t, os.CopyFS(dir, os.DirFS(sample)))
	text := testenv.Contents(t, dir, "text")
	return trial{dir: dir, text: text, variant: variant, optimum: oracle.Optimum(text, variant.Explicit())}
}

// Only the instance is read here, so a refusal is not merely that of a proof which no longer fits.
func TestTheStoredCountsFailWhenAClauseIsChanged(t *testing.T) {
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		tr := countsSample(t, variant)
		certificate, err := tr.check(t)
		require.NoError(t, err)
		require.Equal(t, check.ByCounts, certificate.Basis)
		require.Equal(t, tr.optimum, int(certificate.Bound))
		lines := strings.Split(strings.TrimSpace(testenv.Contents(t, tr.dir, check.InstanceFile)), "\n")
		refused := 0
		for i, line := range lines {
			words := strings.Fields(line)
			last, err := strconv.Atoi(words[len(words)-2])
			require.NoError(t, err)
			words[len(words)-2] = strconv.Itoa(-last)
			changed := slices.Replace(slices.Clone(lines), i, i+1, strings.Join(words, " "))
			testenv.File(t, tr.dir, check.InstanceFile, strings.Join(changed, "\n")+"\n")
			_, err = check.Folder(context.Background(), tr.dir, certify.Text(testenv.Text(t, tr.text), variant))
			require.Error(t, err, line)
			refused += strings.Count(err.Error(), fmt.Sprintf("clause %d is refused", i+1))
		}
		require.Greater(t, refused, len(lines)*3/4)
	}
}

func TestCountsNeedTheirFormatAndTheirMeanings(t *testing.T) {
	for from, to := range map[string]string{
		"certificate 4": "certificate 3", "by counts": "by proof", "\ncount 0 0\n": "\n",
		"\nsome 0 1\n": "\nsome 1 1\n",
	} {
		tr := countsSample(t, parsing.End)
		contents := testenv.Contents(t, tr.dir, check.CertificateFile)
		require.Contains(t, contents, from)
		testenv.File(t, tr.dir, check.CertificateFile, strings.Replace(contents, from, to, 1))
		_, err := tr.check(t)
		require.Error(t, err, to)
	}
}
