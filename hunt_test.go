package lzend_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func ExampleHunt() {
	records, err := lzend.Hunt(context.Background(), "z_e/z_end", lzend.HuntOptions{Length: 14})
	if err != nil {
		panic(err)
	}
	best := records[len(records)-1]
	fmt.Printf("%d/%d on %s\n", best.Above, best.Below, best.Text.Slice(0, best.Text.Len()))
	// Output: 8/6 on abbabbbababbab
}

// binaryTexts lists those of one length, or only those that start with a.
func binaryTexts(length int, startingWithA bool) (texts []string) {
	for bits := range 1 << length {
		text := strings.NewReplacer("0", "a", "1", "b").Replace(fmt.Sprintf("%b", 1<<length|bits)[1:])
		if !startingWithA || text[0] == 'a' {
			texts = append(texts, text)
		}
	}
	return texts
}

// measuresOf works from the definitions.
func measuresOf(text string, variant parsing.Variant) map[string]int {
	measures := map[string]int{
		"z": oracle.LZ77(text, true), "z_no": oracle.LZ77(text, false),
		"z_end": oracle.Optimum(text, variant.Explicit()), "z_e": len(oracle.Greedy(text, variant.Explicit())),
	}
	for start, end := 0, 1; variant == parsing.KN && start < len(text); start, end = end, end+1 {
		for end < len(text) && strings.Contains(text[:start], text[start:end]) {
			end++
		}
		measures["z_kn"]++
	}
	return measures
}

func changesOf(text string, kind lzend.Change) (changed []string) {
	for i := range len(text) + 1 {
		for _, letter := range []string{"a", "b"} {
			switch {
			case kind == lzend.Insert:
				changed = append(changed, text[:i]+letter+text[i:])
			case i == len(text):
			case kind == lzend.Delete:
				changed = append(changed, text[:i]+text[i+1:])
			case kind == lzend.Substitute && letter != text[i:i+1]:
				changed = append(changed, text[:i]+letter+text[i+1:])
			}
		}
	}
	reversed := ""
	for _, letter := range text {
		reversed = string(letter) + reversed
	}
	if kind == lzend.Reverse && reversed != text {
		changed = append(changed, reversed)
	}
	return changed
}

// requireExhaustive takes the best ratio that a text has, as its numerator and denominator.
func requireExhaustive(t *testing.T, ratio string, options lzend.HuntOptions, bestOf func(string) (int, int)) {
	t.Helper()
	var want, got []string
	best := 0.0
	for length := 1; length <= options.Length; length++ {
		before := best
		for _, text := range binaryTexts(length, true) {
			above, below := bestOf(text)
			best = max(best, float64(above)/float64(below))
		}
		if best > before {
			want = append(want, fmt.Sprint(length, best))
		}
	}
	records, err := lzend.Hunt(t.Context(), ratio, options)
	require.NoError(t, err)
	for _, record := range records {
		got = append(got, fmt.Sprint(record.Text.Len(), record.Ratio()))
	}
	require.Equal(t, want, got, "%s %s", ratio, options.Change)
}

func TestAShortHuntFindsTheExhaustiveRecords(t *testing.T) {
	length := 10
	if testenv.IsLong() {
		length = 14
	}
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		t.Run(string(variant), func(t *testing.T) {
			t.Parallel()
			known := map[string]map[string]int{}
			for shorter := range length + 2 {
				for _, text := range binaryTexts(shorter, false) {
					known[text] = measuresOf(text, variant)
				}
			}
			for above := range known["a"] {
				requireExhaustiveAbove(t, above, known, lzend.HuntOptions{Length: length, Variant: variant, Jobs: 1})
			}
		})
	}
}

func requireExhaustiveAbove(t *testing.T, above string, known map[string]map[string]int, options lzend.HuntOptions) {
	t.Helper()
	for below := range known["a"] {
		if above != below {
			requireExhaustive(t, above+"/"+below, options, func(text string) (int, int) {
				return known[text][above], known[text][below]
			})
		}
	}
	for _, options.Change = range []lzend.Change{lzend.Substitute, lzend.Insert, lzend.Delete, lzend.Reverse} {
		requireExhaustive(t, above, options, func(text string) (most, before int) {
			for _, changed := range changesOf(text, options.Change) {
				most = max(most, known[changed][above])
			}
			return most, known[text][above]
		})
	}
}

// huntUntil stops a hunt once it has saved a ratio above some number, and returns all that it saved on the way.
func huntUntil(t *testing.T, ratio string, above float64, options lzend.HuntOptions) (saved [][]lzend.Record) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options.Timeout = time.Hour
	options.Checkpoint = func(records []lzend.Record) {
		if ctx.Err() == nil {
			saved = append(saved, records)
		}
		if records[len(records)-1].Ratio() > above {
			stop()
		}
	}
	_, err := lzend.Hunt(ctx, ratio, options)
	require.NoError(t, err)
	return saved
}

func TestHuntsGetBeyondWhatShortTextsHave(t *testing.T) {
	for _, c := range []struct {
		ratio   string
		above   float64
		options lzend.HuntOptions
	}{
		{"z_e/z_no", 3, lzend.HuntOptions{}},
		{"z_e/z_end", 2, lzend.HuntOptions{Alphabet: 3}},
		{"z_e/z_kn", 2, lzend.HuntOptions{Variant: parsing.KN}},
		{"z_end/z_no", 1.5, lzend.HuntOptions{Length: 100}},
		{"z_e/z", 4, lzend.HuntOptions{}},
		{"z_e", 2, lzend.HuntOptions{Change: lzend.Insert}},
		{"z_e", 1.8, lzend.HuntOptions{Change: lzend.Reverse}},
	} {
		c.options.Certificate = t.TempDir()
		saved := huntUntil(t, c.ratio, c.above, c.options)
		records := saved[len(saved)-1]
		best := records[len(records)-1]
		require.NoError(t, best.Result.Verify(best.Text), c.ratio)
		assert.Greater(t, best.Text.Len(), 14, c.ratio)
	}
}

func TestALongerHuntPassesThroughTheSameRecords(t *testing.T) {
	options := lzend.HuntOptions{Jobs: 1, Seed: 5, Length: 300}
	shorter := huntUntil(t, "z_e/z_no", 2.2, options)
	longer := huntUntil(t, "z_e/z_no", 2.85, options)
	require.Greater(t, len(longer), len(shorter))
	assert.Equal(t, shorter, longer[:len(shorter)])
	options.Seed++
	assert.NotEqual(t, shorter, huntUntil(t, "z_e/z_no", 2.2, options))
}

func TestAHuntVerifiesWhatItStartsFrom(t *testing.T) {
	text := testenv.Text(t, testenv.Contents(t, "testdata", "witnesses", "greedy-over-lz77.txt"))
	result, err := lzend.Greedy(t.Context(), text, parsing.End)
	require.NoError(t, err)
	options := lzend.HuntOptions{
		From: []lzend.Record{{Specimen: lzend.Specimen{Text: text, Result: result}, Above: 1000, Below: 1}}, Timeout: 1,
	}
	records, err := lzend.Hunt(t.Context(), "z_e/z_no", options)
	require.NoError(t, err)
	best := records[len(records)-1]
	assert.Equal(t, [2]int{result.Greedy, result.ZNo}, [2]int{best.Above, best.Below})

	options.Variant = parsing.KN
	_, err = lzend.Hunt(t.Context(), "z_e/z_no", options)
	require.ErrorContains(t, err, "under the variant end")
	options.Variant = parsing.End
	result.Phrases = result.Phrases[1:]
	_, err = lzend.Hunt(t.Context(), "z_e/z_no", options)
	require.ErrorContains(t, err, "record 1 to start from: phrase 1")
}

func TestAHuntRefusesWhatItCannotDo(t *testing.T) {
	for reason, options := range map[string]lzend.HuntOptions{
		"the length is -1":       {Length: -1},
		"the alphabet has 1":     {Alphabet: 1},
		"a change goes with one": {Change: lzend.Delete},
		"needs about":            {Length: lzend.MostHuntLength, Memory: 100 << 20},
		"the ratio to exceed":    {Exceed: -1},
	} {
		_, err := lzend.Hunt(t.Context(), "z_e/z_no", options)
		assert.ErrorContains(t, err, reason)
	}
}
