// Package lzend computes optimal LZ-End parsings:
//
//	text, _ := parsing.NewText([]byte("aacbbbbaababbabbba"), parsing.Bytes)
//	result, _ := lzend.Solve(ctx, text, lzend.Options{})
//
// Every parsing in a [Result] has been verified against the text, and its Status is [Optimal]
// only on a proof. The stages are the packages encode, runners and decode.
package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

// Options adjust Solve. The zero value needs nothing installed and runs until it has a proof.
type Options struct {
	Variant  parsing.Variant // default End
	Encoding encode.Encoding // default Compact; Paper with no Solvers runs the built-in one
	// Solvers are always run, and raced if there are several. With none, Solve uses its own
	// bounds and solver, and if those take long it may ask Helpers, unless nil, for more.
	Solvers []runners.Solver
	Helpers func() []runners.Solver

	Timeout time.Duration // 0 for none; a deadline of the context works too
	Grace   time.Duration // for a stopped solver to print its model; default runners.DefaultGrace
	// Memory is bytes, for each solver program and for Solve itself, which fits its search to them.
	// With 0, the solver programs divide what the machine has free.
	// The text counts, and 12 MiB for the runtime, but not the rest of the caller's heap.
	Memory int64
	Jobs   int // cores; default all. With 1, a run that ends by itself is repeatable.
	Seed   uint64
	AtMost *int // stop once it is known whether so many phrases suffice
	// Gap stops the search once the size exceeds the lower bound by at most this percentage of it; 0 for no such stop.
	Gap float64
	// Optima asks for up to so many different optimal parsings, within the same limits, once the optimum is proven.
	Optima      int
	Keep        string // a folder for instances and solver logs
	MaxLiterals int64  // default encode.DefaultMaxLiterals

	// Start is a parsing to begin with.
	Start parsing.Parsing
	// Certificate is a folder for what supports the lower bound; see [CheckCertificate]. The result
	// then has only a bound that is certified. Of the Solvers, only the built-in one can be named.
	// A certificate that is there is checked, and gives its bound and its prices. Timeout waits for that.
	// One that fails is an error with Start, and otherwise moves into a folder inside this one. One of a later
	// release is always an error. The folder is locked while Solve runs.
	Certificate string
	// Checkpoint, if not nil, is given the best result every few seconds, when that has changed. With Optima
	// it also gets the proven optimum at once, and then the list as it grows.
	Checkpoint func(*Result)

	// Progress and Note may be nil. They are called from several goroutines, and must return quickly.
	Progress func(Progress)
	Note     func(message string) // a solver's fault or limit that did not end the search
	// Indexing, if not nil, is told now and then what part of the index is built, before any Progress.
	Indexing func(part float64)
	// Stats, unless nil, is given the time and the gains of each method.
	Stats *Stats

	// Company, unless nil, makes Jobs and Memory those of several searches that run in this process at once.
	Company *Company

	work int64 // The search stops after so many rough nanoseconds of counted work, unless this is 0.
}

// mostJobs is more cores than a search can use.
const mostJobs = 1024

// Progress is a glimpse of a search. Its lower bound may be a solver's unexamined word.
type Progress struct {
	LowerBound, Size int
	By               string // the source of the lower bound
}

// Solve looks for a smallest parsing. When ctx ends or a limit is reached, it returns the best
// that it has, and no error; a time limit waits for the greedy parsing. It fails if the text does
// not fit in memory, if all of the named solvers fail, or if ctx is cancelled so early that not
// even the greedy parsing is ready when the grace period ends. If a certificate cannot be written,
// or the search or the listing of optima contradicts itself, it returns both the error and a result with what is valid.
func Solve(ctx context.Context, text *parsing.Text, options Options) (*Result, error) {
	plan := options.plan()
	if err := cmp.Or(options.check(), argument.Need("context", ctx), argument.Need("text", text)); err != nil {
		return nil, err
	}
	folder, err := options.prepare(text, plan.Note)
	if err != nil {
		return nil, err
	}
	if folder != nil {
		defer folder.Close()
	}
	began := time.Now()
	plan.Limit(options.Memory, text, options.Company.place())
	endSetUp := plan.Stats.Turn("set-up", stats.WallClock)
	indexing := index.Options{Workers: plan.Jobs, Progress: options.Indexing, Allow: plan.AllowIndex(text)}
	b, err := setUp(ctx, text, options.Variant, plan.Grace, indexing)
	endSetUp()
	if err != nil {
		return nil, err
	}
	search := plan.On(b)
	if err := options.resume(ctx, b, search, folder); err != nil {
		return nil, err
	}
	if options.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, options.deadline(began, search))
		defer cancel()
	}
	if err := options.run(ctx, b, search); err != nil {
		return nil, err
	}
	for _, fault := range b.Faults() {
		plan.Note(fault.Error())
	}
	stop := interruption(ctx, search) // before the certificate takes its time
	result, err := options.result(b)
	if plan.WithinGap(result.LowerBound, result.Size) {
		stop = GapStop
	}
	if b.Err() == nil {
		result.StoppedBy = result.stopReason(stop)
	}
	if options.Optima > 0 && err == nil {
		return options.withOptima(ctx, b, search, result)
	}
	return result, err
}

// interruption is why a search has ended, if it has no proof.
func interruption(ctx context.Context, search *solving.Search) Stop {
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeStop
	case ctx.Err() != nil:
		return SignalStop
	case search.RanOutOfMemory():
		return MemoryStop
	}
	return SolverStop
}

// Greedy returns the greedy parsing with the cheap bounds. It is Optimal only if they meet.
func Greedy(ctx context.Context, text *parsing.Text, variant parsing.Variant) (*Result, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text)); err != nil {
		return nil, err
	}
	b, err := setUp(ctx, text, variant, 0, index.Options{})
	if err != nil {
		return nil, err
	}
	return newResult(b, b.Standing()), nil
}

func (o *Options) check() error {
	for _, solver := range o.Solvers {
		if err := argument.Need("solver", solver); err != nil {
			return err
		}
	}
	if o.Gap < 0 || math.IsNaN(o.Gap) {
		return fmt.Errorf("the gap is %v, but must be a percentage of at least 0", o.Gap)
	}
	if o.Optima < 0 || o.Optima > MostOptima {
		return fmt.Errorf("the number of optima is %d, but must be from 0 to %d", o.Optima, MostOptima)
	}
	return cmp.Or(o.Company.check(), o.Variant.Validate(), o.Encoding.Validate(), tune.Err())
}

func (o *Options) plan() solving.Plan {
	plan := solving.Plan{
		Encoding: cmp.Or(o.Encoding, encode.Compact), Jobs: min(o.Jobs, mostJobs), Seed: o.Seed,
		Grace: cmp.Or(o.Grace, runners.DefaultGrace), Keep: keep.Folder(o.Keep), AtMost: o.AtMost, Gap: o.Gap,
		MaxLiterals: cmp.Or(o.MaxLiterals, encode.DefaultMaxLiterals),
		Progress:    func(int, int, string) {}, Note: o.Note, Work: o.work, Stats: o.Stats.book(),
	}
	if plan.Jobs < 1 {
		plan.Jobs = runtime.GOMAXPROCS(0)
	}
	if o.Progress != nil {
		plan.Progress = func(lower, size int, by string) { o.Progress(Progress{lower, size, by}) }
	}
	if o.Note == nil {
		plan.Note = func(string) {}
	}
	return plan
}

func (o *Options) run(ctx context.Context, b *board.Board, search *solving.Search) error {
	if b.Text.Len() == 0 || o.Certificate != "" && !b.Certifies() {
		return nil
	}
	stopSaving := o.keepSaving(ctx, o.latest(b, search))
	defer stopSaving()
	switch {
	case len(o.Solvers) > 0 && b.Certifies():
		return search.RunCertifiedSolver(ctx)
	case len(o.Solvers) > 0:
		return search.RunNamed(ctx, o.Solvers)
	case search.Encoding == encode.Paper:
		return search.RunNamed(ctx, []runners.Solver{runners.Builtin()})
	}
	return portfolio.Run(ctx, search, o.Helpers)
}
