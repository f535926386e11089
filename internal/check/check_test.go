package check_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

const example = "aacbbbbaababbabbba"

// trial is a text, and a folder in which certificates are tried on it.
type trial struct {
	dir     string
	text    string
	variant parsing.Variant
	optimum int
}

func drawTrial(t *rapid.T, dir string, longest int) trial {
	text := "ab" + oracle.Repetitive(longest).Draw(t, "text")
	variant := testenv.Variants().Draw(t, "variant")
	return trial{dir, text, variant, oracle.Optimum(text, variant.Explicit())}
}

func (tr trial) check(t require.TestingT) (*check.Certificate, error) {
	return check.Folder(context.Background(), tr.dir, certify.Text(testenv.Text(t, tr.text), tr.variant))
}

func (tr trial) writePrices(t require.TestingT, bound int, by string, prices *check.Prices) {
	var out strings.Builder
	fmt.Fprintf(&out,
		"lzend certificate 3\nvariant %s\nsymbols bytes\nlength %d\nsha256 %s\nbound %d\nby %s\nsteps 0\n",
		tr.variant, len(tr.text), testenv.Text(t, tr.text).SHA256(), bound, by)
	for _, w := range prices.Windows {
		fmt.Fprintln(&out, "window", w.S, w.E)
	}
	for _, r := range prices.Ranges {
		fmt.Fprintln(&out, map[bool]string{false: "range", true: "stair"}[r.Stair], r.S, r.A, r.B, r.Price)
	}
	for _, cut := range prices.Cuts {
		fmt.Fprintln(&out, "cut", cut.Price, "of", strings.Trim(fmt.Sprint(cut.Rows), "[]"), "flips",
			strings.Trim(fmt.Sprint(cut.Flips), "[]"))
	}
	testenv.File(t, tr.dir, check.CertificateFile, out.String()+"end\n")
}

func (tr trial) accepts(t require.TestingT, bound int, by string, prices *check.Prices) bool {
	tr.writePrices(t, bound, by, prices)
	_, err := tr.check(t)
	return err == nil
}

func (tr trial) bound(t require.TestingT) (bound *lagrange.Evaluation) {
	r := lagrange.New(testenv.Index(t, tr.text, tr.variant), lagrange.Resources{Team: pace.Alone})
	for r.Steps() < 64 && r.Ascend() {
		bound = r.Evaluate(0)
	}
	return bound
}

// prove writes an honest proof for any formula, and returns its bound.
func (tr trial) prove(t require.TestingT, formula wcnf.Formula) int {
	proof := veripb.New(tr.dir)
	defer proof.Close()
	solver, status, err := maxsat.Run(context.Background(), formula, maxsat.Options{Proof: proof})
	require.NoError(t, err)
	for name, write := range map[string]func(io.Writer) error{
		check.InstanceFile: func(w io.Writer) error {
			return wcnf.Write(context.Background(), w, proof.Formula(), "", nil)
		},
		check.OPBFile:   func(w io.Writer) error { return veripb.WriteOPB(w, proof.Formula()) },
		check.ProofFile: proof.Write,
	} {
		var contents strings.Builder
		require.NoError(t, write(&contents))
		testenv.File(t, tr.dir, name, contents.String())
	}
	if status == maxsat.Unsatisfiable {
		return len(tr.text)
	}
	return int(solver.LowerBound())
}

func (tr trial) formula(t require.TestingT, dense int32) *compact.Formula {
	formula, err := compact.New(context.Background(), testenv.Index(t, tr.text, tr.variant), dense, math.MaxInt64)
	require.NoError(t, err)
	return formula
}

func TestTheSearchsPricesProveExactlyTheirBound(t *testing.T) {
	dir := t.TempDir()
	raised := 0
	testenv.Check(t, 150, func(t *rapid.T) {
		tr := trial{
			dir: dir, text: "ab" + oracle.Repetitive(300).Draw(t, "text"),
			variant: testenv.Variants().Draw(t, "variant"),
		}
		x := testenv.Index(t, tr.text, tr.variant)
		require.True(t, tr.accepts(t, x.Floor(), "prices", paths.FloorPrices(x)))
		found := tr.bound(t)
		prices := found.Prices
		bound := found.Phrases()
		require.True(t, tr.accepts(t, max(0, bound), "prices", prices))
		require.False(t, tr.accepts(t, max(0, bound)+1, "prices", prices))
		if bound > x.Floor() {
			raised++
		}
	})
	require.Greater(t, raised, 30)
}

func nudge(t *rapid.T, value *int32) {
	*value += rapid.SampledFrom([]int32{-2, -1, 1, 2, check.Unit / 3, check.Unit, -check.Unit / 3}).Draw(t, "nudge")
}

func TestNoPricesProveTooMuch(t *testing.T) {
	dir := t.TempDir()
	stillProven := 0
	testenv.Check(t, testenv.Scaled(300), func(t *rapid.T) {
		tr := drawTrial(t, dir, 26)
		prices := tr.bound(t).Prices
		position := rapid.Int32Range(0, int32(len(tr.text)))
		for range 8 {
			changed := check.Prices{Windows: slices.Clone(prices.Windows), Ranges: slices.Clone(prices.Ranges)}
			s := position.Draw(t, "s")
			a := s + rapid.Int32Range(1, 5).Draw(t, "length")
			changed.Ranges = append(changed.Ranges,
				check.Range{S: s, A: a, B: a + rapid.Int32Range(0, 6).Draw(t, "width"), Price: check.Unit / 2})
			r := &changed.Ranges[rapid.IntRange(0, len(changed.Ranges)-1).Draw(t, "range")]
			r.Stair = rapid.Bool().Draw(t, "stair")
			numbers := []*int32{&r.S, &r.A, &r.B, &r.Price}
			if len(changed.Windows) > 0 {
				w := &changed.Windows[rapid.IntRange(0, len(changed.Windows)-1).Draw(t, "window")]
				numbers = append(numbers, &w.S, &w.E)
			}
			nudge(t, rapid.SampledFrom(numbers).Draw(t, "number"))
			require.False(t, tr.accepts(t, tr.optimum+1, "prices", &changed))
			if tr.accepts(t, tr.optimum, "prices", &changed) {
				prices = &changed
				stillProven++
			}
		}
	})
	require.Greater(t, stillProven, testenv.Scaled(100))
}

func TestProofsWithAddedClauses(t *testing.T) {
	dir := t.TempDir()
	added := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		tr := drawTrial(t, dir, 30)
		formula := tr.formula(t, 1)
		require.Equal(t, tr.optimum, tr.prove(t, formula))
		require.True(t, tr.accepts(t, tr.optimum, "proof", &check.Prices{}))
		require.False(t, tr.accepts(t, tr.optimum+1, "proof", &check.Prices{}))
		added += strings.Count(testenv.Contents(t, dir, check.InstanceFile), "h ") - int(formula.Size().Hard)
	})
	require.Positive(t, added)
}

// Certificates of earlier releases forbid ends.
func TestAnEndMayBeForbiddenOnlyIfPricesRuleItOut(t *testing.T) {
	dir := t.TempDir()
	allowed := 0
	tooMuch := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		tr := drawTrial(t, dir, 30)
		whole := tr.formula(t, 64)
		prices := tr.bound(t).Prices
		end := wcnf.Lit(1 + rapid.IntRange(1, len(tr.text)-1).Draw(t, "end"))
		forbid := func([]wcnf.Lit) []wcnf.Lit { return []wcnf.Lit{-end} }
		if tr.prove(t, edited{Formula: whole, at: int(whole.Size().Hard), keep: true, edit: forbid}) > tr.optimum {
			tooMuch++
		}
		require.False(t, tr.accepts(t, tr.optimum+1, "proof", prices))
		if tr.accepts(t, tr.optimum, "proof", prices) && !tr.accepts(t, tr.optimum, "proof", &check.Prices{}) {
			allowed++
		}
	})
	require.Positive(t, allowed)
	require.Positive(t, tooMuch)
}

// edited is a formula in which one hard clause is changed, or followed by another.
type edited struct {
	wcnf.Formula
	wcnf.Sink
	at, seen int
	edit     func([]wcnf.Lit) []wcnf.Lit
	keep     bool
}

func (e edited) Emit(sink wcnf.Sink) error {
	e.Sink = sink
	return e.Formula.Emit(&e)
}

func (e *edited) Hard(clause []wcnf.Lit) {
	e.seen++
	if e.seen != e.at || e.keep {
		e.Sink.Hard(clause)
	}
	if e.seen == e.at {
		e.Sink.Hard(e.edit(slices.Clone(clause)))
	}
}

func TestAnHonestProofOfADishonestInstanceIsRefused(t *testing.T) {
	dir := t.TempDir()
	tooMuch := 0
	testenv.Check(t, testenv.Scaled(1500), func(t *rapid.T) {
		tr := drawTrial(t, dir, 30)
		whole := tr.formula(t, 64)
		place := rapid.IntRange(0, 100).Draw(t, "place")
		kind := rapid.IntRange(0, 4).Draw(t, "kind")
		other := wcnf.Lit(rapid.IntRange(1, whole.Size().Variables).Draw(t, "variable"))
		formula := edited{
			Formula: whole, at: rapid.IntRange(1, int(whole.Size().Hard)).Draw(t, "clause"),
			keep: rapid.Bool().Draw(t, "keep"),
		}
		formula.edit = func(clause []wcnf.Lit) []wcnf.Lit {
			at := place % len(clause)
			return slices.Replace(clause, at, at+1, [][]wcnf.Lit{nil, nil, {other}, {-other}, {-clause[at]}}[kind]...)
		}
		if tr.prove(t, formula) > tr.optimum && tr.optimum < len(tr.text) {
			tooMuch++
			prices := tr.bound(t).Prices
			require.False(t, tr.accepts(t, tr.optimum+1, "proof", prices))
		}
	})
	require.Greater(t, tooMuch, testenv.Scaled(100))
}

func TestLongListsOfSourcesAreCheckedWhole(t *testing.T) {
	data, err := families.Generate(families.Random, families.Parameters{Size: 130, Alphabet: 2, Seed: 1})
	require.NoError(t, err)
	tr := trial{dir: t.TempDir(), text: strings.Repeat("a", 40) + string(data), variant: parsing.End}
	bound := tr.prove(t, tr.formula(t, 64))
	require.True(t, tr.accepts(t, bound, "proof", &check.Prices{}))
	lines := strings.Split(testenv.Contents(t, tr.dir, check.InstanceFile), "\n")
	dropped := 0
	for i, line := range lines {
		if words := strings.Fields(line); len(words) > 11 && strings.HasPrefix(words[len(words)-2], "-") &&
			dropped < 20 {
			dropped++
			shorter := slices.Replace(slices.Clone(lines), i, i+1, strings.Join(slices.Delete(words, 2, 3), " "))
			testenv.File(t, tr.dir, check.InstanceFile, strings.Join(shorter, "\n"))
			_, err := tr.check(t)
			require.ErrorContains(t, err, "does not list the sources", line)
		}
	}
	require.Positive(t, dropped)
}

var conclusion = regexp.MustCompile(`BOUNDS \d+ : (\d+) .*`)

func TestNoEditedProofProvesTooMuch(t *testing.T) {
	dir := t.TempDir()
	refused := 0
	testenv.Check(t, testenv.Scaled(100), func(t *rapid.T) {
		tr := drawTrial(t, dir, 30)
		tr.prove(t, tr.formula(t, 64))
		words := strings.Split(testenv.Contents(t, dir, check.ProofFile), " ")
		for range 15 {
			at := rapid.IntRange(0, len(words)-1).Draw(t, "word")
			changed := slices.Clone(words)
			changed[at] = rapid.OneOf(rapid.SampledFrom(words),
				rapid.SampledFrom([]string{"", "0", "2", "3", "~" + words[at], "+", "s"})).Draw(t, "new")
			proof := strings.Join(changed, " ")
			testenv.File(t, dir, check.ProofFile, proof)
			if !tr.accepts(t, tr.optimum, "proof", &check.Prices{}) {
				refused++
			}
			testenv.File(t, dir, check.ProofFile,
				conclusion.ReplaceAllString(proof, fmt.Sprintf("BOUNDS %d : $1 INF ;", tr.optimum+1)))
			require.False(t, tr.accepts(t, tr.optimum+1, "proof", &check.Prices{}))
		}
	})
	require.Greater(t, refused, testenv.Scaled(1000))
}

func copySample(t require.TestingT, name, dir string) trial {
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "testdata", "certificate1", name))))
	return trial{dir: dir, text: example, variant: parsing.End}
}

func TestStoredCertificatesWholeAndCutShort(t *testing.T) {
	stride := 7
	if testenv.IsLong() {
		stride = 1
	}
	for _, name := range []string{"prices", "proof", "forbidding"} {
		tr := copySample(t, name, t.TempDir())
		certificate, err := tr.check(t)
		require.NoError(t, err, name)
		require.Equal(t, int32(11), certificate.Bound)
		files, err := os.ReadDir(tr.dir)
		require.NoError(t, err)
		for _, file := range files {
			whole := testenv.Contents(t, tr.dir, file.Name())
			for length := len(whole) - 2; length >= 0; length -= stride {
				testenv.File(t, tr.dir, file.Name(), whole[:length])
				_, err := tr.check(t)
				require.Error(t, err, "%s/%s, cut at %d", name, file.Name(), length)
			}
			testenv.File(t, tr.dir, file.Name(), "\ufeff"+strings.ReplaceAll(whole, "\n", "\r\n"))
		}
		_, err = tr.check(t)
		require.NoError(t, err, "as saved on Windows")
	}
}

func TestTheStoredStairsAreNeeded(t *testing.T) {
	sample := filepath.Join(testenv.Root(), "testdata", "certificate2", "stairs")
	tr := trial{dir: sample, text: testenv.Contents(t, sample, "text"), variant: parsing.KN}
	certificate, err := tr.check(t)
	require.NoError(t, err)
	require.Equal(t, int32(35), certificate.Bound)
	tr.dir = t.TempDir()
	certificate.Ranges = slices.DeleteFunc(certificate.Ranges, func(r check.Range) bool { return r.Stair })
	require.False(t, tr.accepts(t, 35, "prices", &certificate.Prices))
}

func TestACertificateIsTiedToItsProblem(t *testing.T) {
	tr := copySample(t, "prices", t.TempDir())
	for reason, other := range map[string]trial{
		"another text":        {dir: tr.dir, text: strings.Repeat("a", 18), variant: parsing.End},
		"this text has 17":    {dir: tr.dir, text: example[1:], variant: parsing.End},
		"not kn and bytes":    {dir: tr.dir, text: example, variant: parsing.KN},
		check.CertificateFile: {dir: t.TempDir(), text: example, variant: parsing.End},
	} {
		_, err := other.check(t)
		require.ErrorContains(t, err, reason)
	}
	// The checksum only saves time: with it forged, the statements themselves fail.
	for _, name := range []string{"prices", "proof"} {
		forged := copySample(t, name, t.TempDir())
		forged.text = strings.Repeat("ab", 9)
		testenv.File(t, forged.dir, check.CertificateFile,
			strings.Replace(testenv.Contents(t, forged.dir, check.CertificateFile),
				testenv.Text(t, example).SHA256(), testenv.Text(t, forged.text).SHA256(), 1))
		_, err := forged.check(t)
		require.Error(t, err)
		require.Regexp(t, "window .* is false|clause .* is refused", err.Error())
	}
}

// A resumed search would believe it.
func TestAFalseWindowBesideAProofIsRefused(t *testing.T) {
	tr := copySample(t, "proof", t.TempDir())
	testenv.File(t, tr.dir, check.CertificateFile,
		strings.Replace(testenv.Contents(t, tr.dir, check.CertificateFile), "\nend\n", "\nwindow 15 17\nend\n", 1))
	_, err := tr.check(t)
	require.ErrorContains(t, err, "window 15 17 is false")
}

func TestHostileNumbersInPrices(t *testing.T) {
	tr := copySample(t, "prices", t.TempDir())
	whole := testenv.Contents(t, tr.dir, check.CertificateFile)
	for line, reason := range map[string]string{
		"range 8 10 12 134217729":            "from 0 to 134217728",
		"range 8 10 12 -1":                   "from 0 to",
		"range 8 10 12 18446744073709551617": "from 0 to",
		"range 8 9 12 1":                     "from 10 to 18",
		"window 4294967296 3":                "from 0 to 16",
		"stair 8 10 12 1":                    "window, range or end",
		"window 3 4":                         "from 5 to 18",
		strings.Repeat("9", 1<<17):           "longer than the limit",
	} {
		testenv.File(t, tr.dir, check.CertificateFile, strings.Replace(whole, "\nend\n", "\n"+line+"\nend\n", 1))
		_, err := tr.check(t)
		require.ErrorContains(t, err, reason)
	}
	testenv.File(t, tr.dir, check.CertificateFile, strings.Replace(whole, "certificate 1", "certificate 5", 1))
	_, err := tr.check(t)
	require.ErrorContains(t, err, "upgrade lzend")
}

// Whatever one file of a certificate holds, the example's optimum stays 11.
func FuzzFolder(f *testing.F) {
	names := []string{check.CertificateFile, check.InstanceFile, check.OPBFile, check.ProofFile}
	for _, sample := range []string{"proof", "forbidding"} {
		for i, name := range names {
			contents := testenv.Contents(f, testenv.Root(), "testdata", "certificate1", sample, name)
			f.Add(sample == "proof", uint8(i), contents)
			f.Add(sample == "proof", uint8(i), strings.Replace(contents, "by proof", "by prices", 1))
		}
	}
	f.Fuzz(func(t *testing.T, plain bool, file uint8, contents string) {
		tr := copySample(t, map[bool]string{true: "proof", false: "forbidding"}[plain], t.TempDir())
		testenv.File(t, tr.dir, check.CertificateFile,
			strings.Replace(testenv.Contents(t, tr.dir, check.CertificateFile), "bound 11", "bound 12", 1))
		testenv.File(t, tr.dir, names[int(file)%len(names)], contents)
		if certificate, err := tr.check(t); err == nil {
			require.LessOrEqual(t, certificate.Bound, int32(11))
		}
	})
}
