package lzend_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/toolkit"
	"github.com/lzend/lzend/wcnf"
)

// lying is a formula that is nothing like its size.
type lying struct{ size wcnf.Size }

func (l lying) Size() wcnf.Size { return l.size }

func (lying) Emit(sink wcnf.Sink) error {
	sink.Hard([]wcnf.Lit{math.MinInt32, 0})
	sink.Soft(-1, []wcnf.Lit{0})
	return sink.Err()
}

type nowhere struct{}

func (nowhere) Hard([]wcnf.Lit)        {}
func (nowhere) Soft(int64, []wcnf.Lit) {}
func (nowhere) Err() error             { return nil }

// pool holds, by type, the arguments to try besides the zero value.
type pool map[reflect.Type][]reflect.Value

func offer[T any](p pool, values ...T) {
	for _, value := range values {
		p[reflect.TypeFor[T]()] = append(p[reflect.TypeFor[T]()], reflect.ValueOf(&value).Elem())
	}
}

func oddArguments(t *testing.T) pool {
	t.Helper()
	text := testenv.Text(t, "abaab")
	instance, err := encode.New(t.Context(), text, encode.Options{})
	require.NoError(t, err)
	result, err := lzend.Greedy(t.Context(), text, "")
	require.NoError(t, err)
	p := pool{}
	offer(p, t.Context())
	offer(p, text, &parsing.Text{})
	offer(p, parsing.KN, "x")
	offer(p, parsing.Tokens, "x")
	offer(p, -1, 3, math.MaxInt, math.MinInt)
	offer[int64](p, -1, math.MaxInt64)
	offer(p, []byte("a \xff"))
	offer(p, []int32{1, 2}, []int32{-1, math.MaxInt32}, []int32{5})
	offer(p, []bool{true}, make([]bool, 6))
	offer(p, parsing.Parsing{{Start: 0, Length: math.MaxInt, Source: math.MinInt}})
	offer(p, &parsing.Phrase{})
	formulas := []wcnf.Formula{
		instance, &encode.Instance{}, (*wcnf.File)(nil), &wcnf.File{}, lying{},
		lying{wcnf.Size{Variables: -1, Soft: 5, Literals: -9}},
	}
	offer(p, formulas...)
	for _, formula := range formulas {
		offer(p, runners.Job{Formula: formula, Timeout: -1, Memory: -1})
	}
	offer[wcnf.Sink](p, nowhere{})
	offer(p, &wcnf.Header{}, &wcnf.Header{Variant: "x"})
	offer(p, &wcnf.File{})
	offer(p, encode.Instance{}, *instance)
	answer := wcnf.Answer{Model: []bool{true, true, true, true, true, true}, LowerBound: -1}
	offer(p, answer)
	offer(p, &answer, &wcnf.Answer{})
	offer[io.Reader](p, strings.NewReader(""), (*strings.Reader)(nil))
	offer(p, io.Discard)
	offer(p, result, &lzend.Result{})
	reader, err := toolkit.NewReader(text, parsing.Parsing{
		{Length: 1, Source: -1}, {Start: 1, Length: 1, Source: -1}, {Start: 2, Length: 2},
		{Start: 4, Length: 1, Source: -1},
	})
	require.NoError(t, err)
	offer(p, reader, &toolkit.Reader{})
	offer(p, &lzend.Stats{})
	offer(p, &runners.Config{})
	offer(p, runners.Entry{Name: runners.BuiltinName}, runners.Entry{Command: []string{}})
	offer(p, []runners.Solver{nil, runners.Builtin()})
	offer(p, func(context.Context, runners.Solver) bool { return false })
	offer(p, encode.Options{MaxLiterals: -1}, encode.Options{Encoding: encode.Compact, MaxLiterals: math.MaxInt64})
	offer(p, lzend.Options{Solvers: []runners.Solver{nil}},
		lzend.Options{Jobs: math.MaxInt, AtMost: new(math.MinInt), Timeout: -1, Memory: -1},
		lzend.Options{Start: parsing.Parsing{{Length: math.MaxInt}}},
		lzend.Options{Start: parsing.Parsing{}, Certificate: "kept"},
		lzend.Options{Company: &lzend.Company{MemoryPart: 1}},
		lzend.Options{Stats: &lzend.Stats{}, Company: &lzend.Company{
			Cores: func() int { return -1 }, MemoryPart: 1, Earlier: []int32{math.MaxInt32, 3, -1, 2},
		}},
		lzend.Options{Jobs: -1, Grace: -1, MaxLiterals: -1, Encoding: encode.Paper})
	return p
}

func (p pool) callInEveryWay(t *testing.T, function reflect.Value, chosen []reflect.Value) {
	t.Helper()
	if len(chosen) == function.Type().NumIn() {
		assert.NotPanics(t, func() { function.Call(chosen) }, "%s%s", runtime.FuncForPC(function.Pointer()).Name(),
			fmt.Sprint(chosen))
		return
	}
	parameter := function.Type().In(len(chosen))
	for _, value := range append(p[parameter], reflect.Zero(parameter)) {
		p.callInEveryWay(t, function, append(chosen, value))
	}
}

func TestNoExportedFunctionPanics(t *testing.T) {
	t.Chdir(t.TempDir())
	of := reflect.ValueOf
	functions := []reflect.Value{
		of(lzend.Solve), of(lzend.Greedy), of(lzend.Decode), of(lzend.ReadResult), of(lzend.CheckCertificate),
		of(parsing.New), of(parsing.NewText), of(parsing.NewPrefix), of(parsing.Greedy), of(parsing.LZ77),
		of(parsing.Verify),
		of(encode.New), of(decode.ReadOutput), of(decode.Text), of(decode.Answer), of(decode.Model),
		of(decode.CheckObjective),
		of(wcnf.Open), of(wcnf.Load), of(wcnf.Read), of(wcnf.Write), of(wcnf.WriteFile), of(wcnf.Measure),
		of(wcnf.Until),
		of(toolkit.Write), of(toolkit.Read), of(toolkit.Load), of(toolkit.NewReader), of(toolkit.FileSize),
		of(lzend.ReadText),
		of(runners.ParseCommand), of(runners.Race), of(runners.Builtin().Solve), of((*parsing.Phrase).UnmarshalJSON),
	}
	for _, receiver := range []reflect.Type{
		reflect.TypeFor[*lzend.Result](), reflect.TypeFor[*parsing.Text](), reflect.TypeFor[encode.Instance](),
		reflect.TypeFor[*wcnf.File](), reflect.TypeFor[*wcnf.Answer](), reflect.TypeFor[*runners.Config](),
		reflect.TypeFor[runners.Entry](), reflect.TypeFor[*toolkit.Reader](), reflect.TypeFor[*lzend.Stats](),
	} {
		for method := range receiver.Methods() {
			functions = append(functions, method.Func)
		}
	}
	arguments := oddArguments(t)
	for _, function := range functions {
		arguments.callInEveryWay(t, function, nil)
	}
}

func TestZeroValuesMeanTheSameEverywhere(t *testing.T) {
	text, err := parsing.NewText([]byte(example), "")
	require.NoError(t, err)
	assert.Equal(t, parsing.Bytes, text.Symbols())
	phrases, err := parsing.Greedy(text, "")
	require.NoError(t, err)
	require.NoError(t, parsing.Verify(text, "", phrases))
	result, err := lzend.Greedy(t.Context(), text, "")
	require.NoError(t, err)
	assert.Equal(t, parsing.End, result.Variant)
	assert.Equal(t, phrases, result.Phrases)

	instance, err := encode.New(t.Context(), text, encode.Options{Encoding: encode.Compact})
	require.NoError(t, err)
	var unnamed, named strings.Builder
	require.NoError(t, wcnf.Write(t.Context(), &unnamed, instance, "", nil))
	require.NoError(t, wcnf.Write(t.Context(), &named, instance, wcnf.Dialect2022, nil))
	assert.Equal(t, named.String(), unnamed.String())
	result, err = lzend.Decode(t.Context(), text, "", instance, strings.NewReader("v "+twelveModel))
	require.NoError(t, err)
	assert.Equal(t, parsing.End, result.Variant)
}
