package decode_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

func TestAnswerRefusesWhatIsInconsistent(t *testing.T) {
	text := testenv.Text(t, "abab")
	instance, err := encode.New(t.Context(), text, encode.Options{Encoding: encode.Compact})
	require.NoError(t, err)
	for output, reason := range map[string]string{
		"s UNSATISFIABLE":                              "every text has a parsing",
		"s OPTIMUM FOUND\no 3":                         "reported an optimum but printed no model",
		"s OPTIMUM FOUND\nv 11":                        "cut off",
		"s OPTIMUM FOUND\nv 1010":                      "violates hard clause",
		"o 2\ns OPTIMUM FOUND\nv 1110":                 "the cost 2, but its model costs 3",
		"o 3\ns OPTIMUM FOUND\nv 1110\no 4\nv 1111":    "after announcing the cost 3",
		"s OPTIMUM FOUND\nv 1111\nv 111":               "last model is cut off",
		"c Bounds : [4;*]\ns SATISFIABLE\no 3\nv 1110": "lower bound 4",
	} {
		answer, err := decode.ReadOutput(strings.NewReader(output), instance.Size().Variables)
		require.NoError(t, err)
		_, err = decode.Answer(t.Context(), text, parsing.End, instance, answer)
		require.ErrorContains(t, err, reason)
	}
}

func TestModelNamesTheIllegalPhrase(t *testing.T) {
	_, err := decode.Model(t.Context(), testenv.Text(t, "abba"), parsing.End, []bool{false, true, true, true, false})
	require.ErrorContains(t, err, "phrase 3 (start 2, length 2)")
}

func ExampleAnswer() {
	ctx := context.Background()
	instance, _ := wcnf.Open(ctx, "../testdata/format1/example.wcnf")
	text, variant, _ := decode.Text(instance.Header)
	log, _ := os.Open("../testdata/format1/example.out")
	defer log.Close()
	answer, _ := decode.ReadOutput(log, instance.Size().Variables)
	phrases, err := decode.Answer(ctx, text, variant, instance, answer)
	fmt.Println(len(phrases), answer.Claim == wcnf.Optimum, err)
	// Output: 11 true <nil>
}
