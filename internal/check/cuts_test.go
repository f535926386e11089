package check_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/linear"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func (tr trial) program(t require.TestingT, rounds int) (paths.Cost, *check.Prices) {
	x := testenv.Index(t, tr.text, tr.variant)
	greedy := growing.Greedy(x)
	p := linear.New(x, linear.Start{Prices: &check.Prices{}, Parsing: greedy, Memory: 1 << 40},
		pace.Func(pace.Unlimited))
	for range rounds {
		require.True(t, p.Strengthen() && p.Solve(greedy))
	}
	return p.Cost(), p.Prices()
}

func TestTheCheckerDerivesTheSearchsCuts(t *testing.T) {
	dir := t.TempDir()
	cuts := 0
	testenv.Check(t, 40, func(t *rapid.T) {
		tr := trial{
			dir: dir, text: "ab" + oracle.Repetitive(200).Draw(t, "text"),
			variant: testenv.Variants().Draw(t, "variant"),
		}
		cost, prices := tr.program(t, 16)
		tr.writePrices(t, max(0, cost.Phrases()), "prices", prices)
		certificate, err := tr.check(t)
		require.NoError(t, err)
		require.Equal(t, int64(cost), certificate.Cost)
		cuts += len(prices.Cuts)
	})
	require.Greater(t, cuts, 40)
}

func drawRising(t *rapid.T, most int32, label string) []int32 {
	if most == 0 {
		return nil
	}
	numbers := rapid.SliceOfN(rapid.Int32Range(1, most), 0, 5).Draw(t, label)
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func TestNoCutsProveTooMuch(t *testing.T) {
	dir := t.TempDir()
	stillProven := 0
	testenv.Check(t, testenv.Scaled(200), func(t *rapid.T) {
		tr := drawTrial(t, dir, 26)
		_, prices := tr.program(t, 10)
		for range 8 {
			changed := *prices
			changed.Cuts = append(slices.Clone(prices.Cuts), check.Cut{
				Price: rapid.SampledFrom([]int32{0, check.Unit / 8, check.Unit, 8 * check.Unit}).Draw(t, "price"),
				Rows:  drawRising(t, int32(len(prices.Ranges)+len(prices.Cuts)), "rows"),
				Flips: drawRising(t, int32(len(tr.text)), "flips"),
			})
			require.False(t, tr.accepts(t, tr.optimum+1, "prices", &changed))
			if tr.accepts(t, tr.optimum, "prices", &changed) {
				prices = &changed
				stillProven++
			}
		}
	})
	require.Greater(t, stillProven, testenv.Scaled(200))
}

// The samples of cuts are proofs of these optima.
var cutSamples = map[parsing.Variant]int{parsing.End: 14, parsing.KN: 12}

func cutSample(t require.TestingT, variant parsing.Variant) trial {
	dir := filepath.Join(testenv.Root(), "testdata", "certificate3", string(variant))
	return trial{dir: dir, text: testenv.Contents(t, dir, "text"), variant: variant, optimum: cutSamples[variant]}
}

func TestTheStoredCutsAreNeeded(t *testing.T) {
	for variant := range cutSamples {
		tr := cutSample(t, variant)
		certificate, err := tr.check(t)
		require.NoError(t, err)
		require.Equal(t, tr.optimum, int(certificate.Bound))
		require.Equal(t, tr.optimum, oracle.Optimum(tr.text, variant.Explicit()))
		tr.dir = t.TempDir()
		require.True(t, tr.accepts(t, tr.optimum, "prices", &certificate.Prices))
		certificate.Cuts = nil
		require.False(t, tr.accepts(t, tr.optimum, "prices", &certificate.Prices))
	}
}

// doubling is cuts that each add up all before them and a flip, so that their numbers grow.
func doubling(firstRow, cuts, price int) string {
	var lines, rows strings.Builder
	for row := firstRow; row < firstRow+cuts; row++ {
		fmt.Fprintf(&lines, "cut %d of%s flips 1\n", price, rows.String())
		fmt.Fprint(&rows, " ", row)
	}
	return lines.String()
}

func TestHostileCuts(t *testing.T) {
	tr := copySample(t, "prices", t.TempDir())
	whole := testenv.Contents(t, tr.dir, check.CertificateFile)
	ranges := strings.Count(whole, "range ")
	for lines, reason := range map[string]string{
		fmt.Sprintf("cut 1 of %d flips", ranges+1): fmt.Sprint("from 1 to ", ranges),
		"cut 1 of 0 flips":                         "from 1 to",
		"cut 1 of 1 1 flips":                       "from 2 to",
		"cut 1 of 1 flips 19":                      "from 1 to 18",
		"cut 1 of 1 flips 18 18":                   "no number can follow 18",
		"cut 1 of 1 flips 0":                       "from 1 to 18",
		"cut -1 of 1 flips":                        "from 0 to",
		"cut 1 flips 1":                            "of",
		"cut 0 of flips\nwindow 3 6":               "cut or end",
		doubling(ranges+1, 60, 0):                  "and the limit is 1048576",
		doubling(ranges+1, 20, check.Unit):         "is above the limit of 134217728",
	} {
		changed := strings.NewReplacer("certificate 1", "certificate 3", "\nend\n", "\n"+lines+"\nend\n").Replace(whole)
		testenv.File(t, tr.dir, check.CertificateFile, changed)
		_, err := tr.check(t)
		require.ErrorContains(t, err, reason)
	}
	testenv.File(t, tr.dir, check.CertificateFile, strings.Replace(whole, "\nend\n", "\ncut 0 of flips\nend\n", 1))
	_, err := tr.check(t)
	require.ErrorContains(t, err, "window, range or end", "format 1 has no cuts")
}

// Whatever its statements are, a sample cannot prove more than the optimum.
func FuzzCuts(f *testing.F) {
	const lastOfHeader = "steps 0\n"
	for variant := range cutSamples {
		_, statements, _ := strings.Cut(testenv.Contents(f, cutSample(f, variant).dir, check.CertificateFile),
			lastOfHeader)
		f.Add(variant == parsing.KN, statements)
	}
	f.Fuzz(func(t *testing.T, kn bool, statements string) {
		tr := cutSample(t, map[bool]parsing.Variant{false: parsing.End, true: parsing.KN}[kn])
		header, _, _ := strings.Cut(testenv.Contents(t, tr.dir, check.CertificateFile), "bound ")
		tr.dir = t.TempDir()
		testenv.File(t, tr.dir, check.CertificateFile,
			fmt.Sprintf("%sbound %d\nby prices\n%s%s", header, tr.optimum+1, lastOfHeader, statements))
		_, err := tr.check(t)
		require.Error(t, err)
	})
}
