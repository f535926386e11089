package families_test

import (
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/texts/families"
)

func TestAMorphicWordIsWhatIteratingGives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := "a" + rapid.StringMatching(`[abc]{1,3}`).Draw(t, "a")
		b := rapid.StringMatching(`[abc]{1,3}`).Draw(t, "b")
		c := rapid.StringMatching(`[abc]{1,3}`).Draw(t, "c")
		length := rapid.IntRange(0, 200).Draw(t, "length")
		expected := "a"
		for len(expected) < length {
			expected = strings.NewReplacer("a", a, "b", b, "c", c).Replace(expected)
		}
		word, err := families.Morphism{Rules: "a=" + a + ", c=" + c + ",b=" + b, Coding: "a=c,c=0"}.Prefix(length)
		require.NoError(t, err)
		require.Equal(t, strings.NewReplacer("a", "c", "c", "0").Replace(expected[:length]), string(word))
	})
}

func TestPaperFoldingFollowsTheOddPartsOfItsPositions(t *testing.T) {
	word, err := families.Morphisms["paper-folding"].Prefix(1000)
	require.NoError(t, err)
	for i, letter := range word {
		position := uint(i + 1)
		require.Equal(t, "ab"[position>>(bits.TrailingZeros(position)+1)&1], letter, position)
	}
}

func TestFaultyMorphismsAreNamed(t *testing.T) {
	for fault, m := range map[string]families.Morphism{
		"is no rule": {Rules: "a:ab"}, "two rules": {Rules: "a=ab,a=b"}, "b has no rule": {Rules: "a=ab"},
		"no letter has an image that starts": {Rules: "a=b,b=ab"}, "ends after 2": {Rules: "a=ab,b="},
		"not ASCII":       {Rules: "a=aä"},
		"more than one =": {Rules: "a=ab;b=a"}, "unlike c=0": {Rules: "a=aa", Coding: "c=0"},
	} {
		_, err := m.Prefix(10)
		require.ErrorContains(t, err, fault)
	}
}

func TestStandardSturmianWords(t *testing.T) {
	for directive, expected := range map[string]string{
		"1": "abaababaabaab", "2": "aabaabaaabaab", "2,1,3": "aabaaabaaabaaab", "999999999999": "aaaaa",
	} {
		word, err := families.Generate(families.Sturmian,
			families.Parameters{Size: len(expected), Alphabet: 2, Directive: directive})
		require.NoError(t, err)
		assert.Equal(t, expected, string(word), directive)
	}
	_, err := families.Generate(families.Sturmian, families.Parameters{Size: 5, Alphabet: 2, Directive: "1,0"})
	require.ErrorContains(t, err, "at least 1")
}
