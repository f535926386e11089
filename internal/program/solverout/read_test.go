package solverout_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/wcnf"
)

func bitsOf(model []bool) string {
	var bits strings.Builder
	for _, value := range model[min(1, len(model)):] {
		bits.WriteString(map[bool]string{false: "0", true: "1"}[value])
	}
	return bits.String()
}

func read(t *testing.T, output string, variables int) wcnf.Answer {
	t.Helper()
	answer, err := solverout.Read(iotest.OneByteReader(strings.NewReader(output)),
		solverout.Options{Variables: variables})
	require.NoError(t, err)
	return answer
}

// Each of these says that 1010 is optimal at cost 2.
var optima = map[string]string{
	"bits":             "o 2\ns OPTIMUM FOUND\nv 1010\n",
	"one bit too many": "o 2\ns OPTIMUM FOUND\nv 10101",
	"spaced bits":      "s OPTIMUM FOUND\no 2\nv 1 0 1 0\n",
	"wrapped bits":     "o 2\nv 10\nc between\nv 10\ns OPTIMUM FOUND\n",
	"literals":         "s OPTIMUM FOUND\no 2\nv 1 -2 3 -4 \n",
	"wrapped literals": "v 1\nvery chatty\nv -2 3\nv -4 0\no 2\ns OPTIMUM FOUND\n",
	"named literals":   "o 2\ns OPTIMUM FOUND\nv x1 -x2 x3 -x4\n",
	"several models":   "v 1 2 3 4 0\no 4\nv 1 2\nv 3 -4 0\no 3\nv 1 -2 3 -4 0\no 2\ns OPTIMUM FOUND\n",
	"several in bits":  "o 4\nv 1111\no 3\nv 11\no 2\nv 1010\ns OPTIMUM FOUND\n",
	"toulbar2": "New solution: 3 (0 backtracks)\n 1 1 1 0\nNew solution: " +
		"2 (1 backtracks)\n 1 0 1 0\nOptimum: 2 in 1 backtracks\n",
	"z3": "sat\n(define-fun k!3 () Bool\n  true)\n(define-fun k!2 () Bool\n  false)\n(define-fun k!1 " +
		"() Bool true)\n   2\n",
}

func eachLine(before, after string) func(string) string {
	return func(s string) string { return before + strings.ReplaceAll(s, "\n", after+"\n"+before) }
}

var disguises = map[string]func(string) string{
	"plain":     func(s string) string { return s },
	"crlf":      eachLine("", "\r"),
	"colours":   eachLine("\x1b[1;32m", "\x1b(B\x1b[m"),
	"runsolver": eachLine("0.01/0.02\t", ""),
	"bom":       func(s string) string { return "\xef\xbb\xbf" + s },
	"utf16": func(s string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(eachLine("", "\r")(s))
		return encoded
	},
	"gzip": func(s string) string {
		var out bytes.Buffer
		compressed := gzip.NewWriter(&out)
		_, _ = io.WriteString(compressed, s)
		_ = compressed.Close()
		return out.String()
	},
}

func TestEveryFormInEveryDisguise(t *testing.T) {
	for form, output := range optima {
		for name, disguise := range disguises {
			answer := read(t, disguise(output), 4)
			assert.Equal(t, "1010", bitsOf(answer.Model), "%s, %s", form, name)
			answer.Model = nil
			assert.Equal(t, wcnf.Answer{Claim: wcnf.Optimum, HasCost: true, Cost: 2, LowestCost: 2}, answer, "%s, %s",
				form, name)
		}
	}
}

func TestTheLastCompleteModelCounts(t *testing.T) {
	for output, want := range map[string]string{
		"v 1 2 3 4 0\nv 1 -2":  "1111",
		"v 1111\nv 10":         "1111",
		"v 1111\nv 10?0\n":     "1111",
		"v 1 -2 3 0\n":         "",
		"v 1 -2 3 -":           "",
		"v 101\ns SATISFIABLE": "",
	} {
		answer := read(t, output, 4)
		assert.Equal(t, want, bitsOf(answer.Model), output)
		assert.True(t, answer.CutOff, output)
	}
}

func TestLowerBoundsAndComplaints(t *testing.T) {
	for output, want := range map[string]int64{
		"c Progression : [9;inf]\nc Bounds         : [101;*]\n": 101,
		"c cost: 7; core sz: 2; soft sz: 693\nc cost: 80":       7,
		"Optimality gap: [8, 12] 33.333 %\n":                    0,
		"Initial lower and upper bounds: [8, 12] 33.333%\n":     8,
		"c Progression : [   470;inf]\n":                        470,
		"unknown\n  [65:176]\n":                                 65,
		"c LB 7\nc LB 12\nc LB 9\n":                             12,
		"c LB : 516         \n":                                 516,
		"c LB 3.5\nc LBD 40\nc LB: x\n":                         0,
		"c cost: 12\n":                                          0,
	} {
		assert.Equal(t, want, read(t, output, 4).LowerBound, output)
	}
	assert.Equal(t, wcnf.Answer{Complaint: "PARSE ERROR! x"}, read(t, "o PARSE ERROR! x\n12\n", 4))
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestLongLinesTakeNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	answer, err := solverout.Read(io.MultiReader(
		strings.NewReader("c "), io.LimitReader(endless('x'), 16<<20), strings.NewReader("\nv "),
		io.LimitReader(endless('1'), 16<<20),
	), solverout.Options{Variables: 5000})
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.Equal(t, strings.Repeat("1", 5000), bitsOf(answer.Model))
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

func FuzzRead(f *testing.F) {
	for _, output := range optima {
		f.Add([]byte(output), uint8(4))
	}
	for _, disguise := range disguises {
		f.Add([]byte(disguise(optima["literals"])), uint8(4))
	}
	recorded, err := os.ReadFile(filepath.Join(testenv.Root(), "testdata", "format1", "example.out"))
	require.NoError(f, err)
	f.Add(recorded, uint8(18))
	f.Fuzz(func(t *testing.T, output []byte, variables uint8) {
		answer, _ := solverout.Read(bytes.NewReader(output), solverout.Options{Variables: int(variables)})
		if answer.Model == nil {
			return
		}
		require.Len(t, answer.Model, int(variables)+1)
		var rewritten strings.Builder
		require.NoError(t, solverout.Write(&rewritten, answer, 0))
		again := read(t, rewritten.String(), int(variables))
		require.Equal(t, bitsOf(answer.Model), bitsOf(again.Model))
		require.Equal(t, answer.Claim, again.Claim)
	})
}
