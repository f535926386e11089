package families_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
)

func reduce(file string) (string, error) {
	graph, err := families.ReadGraph(strings.NewReader(file), families.GraphOptions{})
	if err != nil {
		return "", err
	}
	text, err := graph.Reduce()
	return string(text), err
}

func TestOneGraphInManySpellings(t *testing.T) {
	want, err := reduce("p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n")
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(want, "v1 v1 v1 #1 v1 v1 $ #2 v1 $ $ #3 v1 $ e1 #4 "), want)
	for _, file := range []string{
		"\xef\xbb\xbfc a triangle\r\np col 3 6\r\ne 1 2\r\ne 2 1\r\nc more\r\ne 2 3\r\ne 3 2\r\ne 3 1\r\ne 1 3",
		"# edges\n0 1\n\n1\t2 # the second\n2,0\n",
		"c e\ne p\np c\n",
		"source,target,remark\nc,e,seen\ne,p,seen\nc no more than a comment\np,c,seen\n",
		"c a 1 2\na b 1 2\nb c 1 2\n",
		"c is a comment\nc e {}\ne p {}\np c {}\n",
	} {
		got, err := reduce(file)
		require.NoError(t, err, file)
		assert.Equal(t, want, got, file)
	}
}

// A 5-cycle with one chord, whose vertices come in order however it is written.
func TestEachFormatGivesTheSameGraph(t *testing.T) {
	const edges = "1 2\n2 3\n1 3\n3 4\n4 5\n1 5\n"
	each := func(format string) string { return regexp.MustCompile(`(\d) (\d)`).ReplaceAllString(edges, format) }
	want := degrees(t, edges, "", nil)
	require.Equal(t, []int{3, 2, 3, 2, 2}, want)
	for file, remark := range map[string]string{
		"p edge 5 6\nn 1 7\n" + each("e $1 $2"): "weights of vertices",
		"p sp 5 6\n" + each("a $1 $2 9"):        "its weight",
		"c PACE\np td 5 6\n" + edges:            "",
		"%%MatrixMarket matrix coordinate real symmetric\n%\n5 5 6\n" + each("$2 $1 1e-3"): "its weight",
		"5 6\n" + edges:                                                            "",
		"5 6\n0 1\n1 2\n0 2\n2 3\n3 4\n0 4\n":                                      "",
		"% METIS\n5 6\n2 3 5\n1 3\n% more\n1 2 4\n3 5\n1 4\n\n":                    "",
		"5 6 011\n7 2 1 3 1 5 1\n7 1 1 3 1\n7 1 1 2 1 4 1\n7 3 1 5 1\n7 1 1 4 1\n": "weights are ignored",
		"1 2 3 5\n2 1 3\n3 1 2 4\n4 3 5\n5 1 4\n":                                  "",
		"1: 2 3 5\n2: 1 3\n3: 1 2 4\n4: 3 5\n5: 1 4\n":                             "",
		"1:[2, 3]\n2 : [3]\n3:[4]\n4:[5]\n5:[1] # last\n":                          "",
		each("$1 -> $2;"):                                                          "",
		each("$1 -- $2"):                                                           "",
		each("chr:$1 chr:$2"):                                                      "",
		each("C$1# C$2# # sharp"):                                                  "",
		each("$1 $2# edge"):                                                        "",
		"#NetworkX\n1 2 3 5\n2 3\n3 4\n4 5\n5\n":                                   "",
		`"from" "to"` + "\n" + each(`"$1$2" $1 $2`):                                `columns "from" and "to"`,
		each("$1 $2 0.5"):                                                          "its weight",
		each("$1 $2 0,5"):                                                          "its weight",
		each("$1;$2;0,5"):                                                          "its weight",
		each("$1 $2\t3"):                                                           "its weight",
		each("$1.0,$2.0"):                                                          "",
		each("$1 $2 {'weight': 1, 'colour': '#f00'}"):                              "",
		"source,target\n" + each("$1,$2"):                                          "header",
		"sep=;\nvon;nach;\n" + each("$1;$2;") + ";;\n":                             "header",
		"Export of 2026\n\nsource,target\n-,-\n" + each("${1}E+00,$2"):             "above line 5",
		"Type,Target,Source\n" + each("Undirected,$2,$1"):                          "header",
		`"","a","b"` + "\n" + each(`"9",$1,$2`):                                    "header",
		"First city,Second city\n" + each(`"Town $1, #$1","Town $2, #$2"`):         "header",
		each("New Town $1\tNew Town $2"):                                           "",
	} {
		for _, saved := range []string{file, "\ufeff" + strings.ReplaceAll(file, "\n", "\r\n"),
			strings.ReplaceAll(file, "\n", "\r")} {
			var notes string
			assert.Equal(t, want, degrees(t, saved, "", func(note string) { notes += note }), saved)
			assert.Contains(t, notes, remark, saved)
			assert.Equal(t, remark == "", notes == "", saved)
		}
	}
}

func degrees(t *testing.T, file string, format families.GraphFormat, note func(string)) []int {
	t.Helper()
	graph, err := families.ReadGraph(strings.NewReader(file),
		families.GraphOptions{Format: format, Switch: "--format", Note: note})
	require.NoError(t, err, file)
	return graph.Degrees()
}

func TestASecondReadingIsNamedAndCanBeChosen(t *testing.T) {
	var notes []string
	degrees(t, "5 5\n2 5\n1 3\n2 4\n3 5\n4 1\n", "", func(note string) { notes = append(notes, note) })
	assert.Equal(t, []string{
		"it is read as METIS, but could also be a line `N M` and M edges; --format counted reads it so",
	}, notes)
	assert.Equal(t, []int{2, 2, 2}, degrees(t, "1 2 3\n2 3\n3\n", "adjacency", nil))
}

func TestGraphsOutsideThePremise(t *testing.T) {
	const triangle = "1 2\n2 3\n3 1\n"
	for file, reason := range map[string]string{
		"":                                 "no edges",
		triangle + "3 tail\n":              "vertex tail has degree 1",
		"a b\nb c\nc a\n" + triangle:       "is not connected",
		triangle + "2 2\n":                 "line 4: vertex 2 has a loop",
		triangle + "4 5\n5 6\n6 4\n":       "vertex 4 is not connected",
		triangle + "1 2 3\n":               "line 4: expected an edge",
		"5 6\n" + triangle:                 "read as a line `N M` and M edges: it announces 6 edges, but lists 3",
		"4 4\n2 3\n1 3\n1 2 4\n3\n":        "read as METIS: vertex 4 has degree 1",
		"1 2 3\n2 3\n":                     "name its format with",
		"source\na\nb\n":                   "read as a list of edges",
		"Dxc\nDQc\n":                       "looks like graph6",
		"Dxc\n":                            "looks like graph6",
		"graph [\n  node [\n":              "looks like GML",
		"strict graph G {\n1 -- 2;\n}":     "looks like DOT",
		"<?xml version='1.0'?>\n<graphml>": "GraphML",
		"*Vertices 3\n*Edges\n" + triangle: "Pajek",
		`{"nodes": []}`:                    "JSON",
		"%%MatrixMarket matrix array real general\n2 2\n":                      "coordinate format",
		"%%MatrixMarket matrix coordinate pattern general\n3 3 4\n" + triangle: "announces 4 as the number of entries",
		"%%MatrixMarket matrix coordinate pattern general\n3 4 3\n" + triangle: "square matrix",
		"from,to\n1,2\n2,3\n3\n":  "line 4: expected the columns of the header",
		"1 2\n\x00\x01":           "is this a text file?",
		"p edge 4 3\n" + triangle: "vertex 4 has degree 0",
		"p edge 2 3\n" + triangle: "vertex 3 is not among",
		"p edge 3 5\n" + triangle: "announces 5 edges",
	} {
		_, err := reduce(file)
		require.ErrorContains(t, err, reason)
	}
}

// A graph that is accepted meets the reduction's premise, so it has a text.
func FuzzReadGraph(f *testing.F) {
	const triangle = "p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n"
	f.Add([]byte(triangle))
	f.Add([]byte("a,b\nb;c # more\nc a {}\n"))
	f.Add([]byte("3 3 11\n1 2 1 3 1\n1 1 1 3 1\n1 1 1 2 1\n"))
	f.Add([]byte("%%MatrixMarket matrix coordinate\n3 3 3\n1 2\n2 3\n3 1\n"))
	f.Add([]byte("id;\"from\";to\n0;a;b\n1;b;c\n2;c;a\n"))
	for _, packed := range testenv.Packed(f, []byte(triangle)) {
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if text, err := reduce(string(file)); err == nil {
			require.True(t, strings.HasPrefix(text, "v1 v1 v1 #1 "), text)
			require.Contains(t, text, "e3 e3 e3")
		}
	})
}
