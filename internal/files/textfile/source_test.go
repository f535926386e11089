package textfile_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
)

func readSource(source textfile.Source, file string) (text, notes string, err error) {
	data, err := io.ReadAll(source.Reader(iotest.HalfReader(strings.NewReader(file)),
		textfile.Switches{Unpack: "--unpack", FASTA: "--fasta", Uppercase: "--uppercase"},
		&textfile.Cases{}, func(note string) { notes += note }))
	return string(data), notes, err
}

func TestSequencesHoweverTheyAreSaved(t *testing.T) {
	for _, file := range []string{
		">one > two\nACGT\nacN-\n>empty\n>last\nTT\n",
		"; old style\n\n>one\n;more\nAC GT\t\n\nacN-\n>empty é\n\n>last\nTT",
		"# made by a script\n>one\nACGT\n# more\nacN-\n>empty\n#\n>last\nTT\n",
		"@one\nACGTacN-\n+\n@>+;IIII\n@empty\n\n+\n\n@last\nTT\n+last\n+@",
		"@one\nACGT\nacN-\n+\nIIII\n@III\n\n@empty\n+\n@last\nTT\n+\nII\n\n",
	} {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file)
		require.NoError(t, err)
		for _, saved := range []string{
			file, "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n"), strings.ReplaceAll(file, "\n", "\r"), wide,
			string(testenv.Packed(t, []byte(file))[".gz"]),
		} {
			text, notes, err := readSource(textfile.Source{FASTA: true}, saved)
			require.NoError(t, err, saved)
			assert.Equal(t, "ACGTacN-TT", text, saved)
			assert.Equal(t, "has both upper and lower case, which count as different symbols; --uppercase folds them",
				notes, saved)
			text, notes, err = readSource(textfile.Source{FASTA: true, Uppercase: true}, saved)
			require.NoError(t, err)
			assert.Equal(t, "ACGTACN-TT", text+notes, saved)
			text, _, err = readSource(textfile.Source{FASTA: true, Separator: "\n"}, saved)
			require.NoError(t, err)
			assert.Equal(t, "ACGTacN-\n\nTT\n", text, saved)
		}
	}
}

func TestWhatIsNoSequenceFile(t *testing.T) {
	for file, reason := range map[string]string{
		"ACGT\n":                    "line 1: expected a header",
		">a\nAC\nGT>b\nAC\n":        "line 3: a sequence has the byte",
		">a\nAC\x00\n":              "line 2: a sequence has the byte",
		">a\nAC\u00a0\n":            "line 2: a sequence has a no-break space",
		">a\nAC\xa0\n":              "line 2: a sequence has a no-break space",
		">a\nAC\u200b\n":            "the character U+200B",
		"@a\nACGT\n":                "cut off",
		"@a\nACGT\n+\nIII":          "cut off",
		"@a\nACGT\n+\nIII\n@b\nA\n": "line 5: there are more qualities",
		"@a\nA\n+\nI\n>b\nA\n":      "line 5: expected a header",
	} {
		_, _, err := readSource(textfile.Source{FASTA: true}, file)
		require.ErrorContains(t, err, reason, file)
	}
}

func TestWhatWasProbablyNotMeantAsSequence(t *testing.T) {
	for file, remark := range map[string]string{
		">a\nAC\n--\n>b\nGT\n--\n": "line 3 is the --",
		">a\nAC\n--":               "line 3 is the --",
		">a\n  1 ACGT\n  5 AC\n":   "line 2 has '1'",
		">a\nACGT\n//\n":           "line 3 has '/'",
		">a\n":                     "has no sequence",
		"":                         "has no sequence",
		">a\nAC--\n---\nG.*\n":     "",
	} {
		_, notes, err := readSource(textfile.Source{FASTA: true}, file)
		require.NoError(t, err, file)
		assert.Contains(t, notes, remark, file)
		assert.Equal(t, min(1, len(remark)), strings.Count(notes, "sequence"), file)
	}
}

func TestWithoutASwitchTheTextIsItsBytes(t *testing.T) {
	const marked = "\ufeffplain\r\n"
	for _, packed := range testenv.Packed(t, []byte(marked)) {
		text, notes, err := readSource(textfile.Source{}, string(packed))
		require.NoError(t, err)
		assert.Equal(t, string(packed), text)
		assert.Contains(t, notes, "--unpack")
		text, notes, err = readSource(textfile.Source{Unpack: true}, string(packed))
		require.NoError(t, err)
		assert.Equal(t, marked, text+notes)
		_, _, err = readSource(textfile.Source{Unpack: true}, string(packed[:len(packed)-1]))
		require.ErrorIs(t, err, textfile.ErrCutOff)
	}
	for file, isSequence := range map[string]bool{">a\nACGT\n": true, "@r\r\nAC\r\n+\r\nII": true,
		"> a quote\nand a reply\n": false, "(": false} {
		text, notes, err := readSource(textfile.Source{}, file)
		require.NoError(t, err)
		assert.Equal(t, file, text)
		assert.Equal(t, isSequence, strings.Contains(notes, "--fasta"), file)
	}
}

func FuzzSequences(f *testing.F) {
	f.Add(">a\nAC\n;b\n>c\nGT")
	f.Add("@a\nAC\n+\nII\n@b\nG\n+\n@\n")
	f.Fuzz(func(t *testing.T, file string) {
		joined, _, err := readSource(textfile.Source{FASTA: true}, file)
		if lines, _, _ := readSource(textfile.Source{FASTA: true, Separator: "\n"}, file); err == nil {
			require.Equal(t, joined, strings.ReplaceAll(lines, "\n", ""))
			require.NotRegexp(t, `[^!-~]|[>@]`, joined)
		}
	})
}
