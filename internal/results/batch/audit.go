package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

// Audit checks JSON rows on all cores.
type Audit struct {
	// Next returns an object, or io.EOF after the last.
	Next   func() ([]byte, error)
	Inputs Inputs
	// Certificates, unless empty, is the folder in which each row must have one that proves its bound.
	Certificates string

	texts                 *matcher
	valid, failed, ratios int
	before                Stored
	unstated              map[string]bool // Some row has 0 for these figures.
	unlisted              atomic.Int64
	unconfirmed           atomic.Int64
}

// Run returns the first fault, or else says what was checked.
func (a *Audit) Run(ctx context.Context) (summary string, err error) {
	a.unstated = map[string]bool{}
	a.texts = newMatcher(a.Inputs)
	defer a.texts.close()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for err == nil && ctx.Err() == nil {
		var object []byte
		if object, err = a.Next(); err == nil {
			err = a.start(ctx, group, object)
		}
	}
	if err := cmp.Or(group.Wait(), err); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	summary = a.summary()
	if a.texts.lines != nil {
		summary += a.texts.lines.unchecked(a.rows())
	}
	return summary, a.texts.checkAllHaveRows()
}

// rows counts the rows that were read.
func (a *Audit) rows() int { return a.valid + a.failed }

func (a *Audit) start(ctx context.Context, group *errgroup.Group, object []byte) error {
	stored, err := ReadStored(object)
	var text *parsing.Text
	a.texts.see(stored)
	switch {
	case err != nil && stored.Line < 1:
		return fmt.Errorf("object %d: %w", a.rows()+1, err)
	case err != nil:
	case stored.Result == nil && a.Certificates != "":
		err = errors.New("it has an error instead of a result")
	case stored.Result == nil:
		a.failed++
		return nil
	default:
		text, err = a.texts.textOf(stored)
	}
	if err == nil && stored.Ratio != nil {
		_, _, err = stored.record(a.before)
		a.ratios++
	}
	if err != nil {
		return stored.blame(err)
	}
	a.before = stored
	a.valid++
	a.noteFigures(stored.Result)
	group.Go(func() error { return stored.blame(a.check(ctx, stored, text)) })
	return nil
}

var figureNames = [...]string{"greedy", "z_no", "z"}

func (a *Audit) noteFigures(r *lzend.Result) {
	for i, value := range [len(figureNames)]int{r.Greedy, r.ZNo, r.Z} {
		if value == 0 && r.Length > 0 {
			a.unstated[figureNames[i]] = true
		}
	}
}

func (a *Audit) check(ctx context.Context, stored Stored, text *parsing.Text) error {
	if all, err := stored.Result.AuditOptima(ctx, text); err != nil {
		return err
	} else if !all {
		a.unlisted.Add(1)
	}
	if a.Certificates == "" {
		confirmed, err := stored.Result.Audit(ctx, text)
		if confirmed < stored.Result.LowerBound {
			a.unconfirmed.Add(1)
		}
		return err
	}
	if !filepath.IsLocal(stored.Certificate) {
		return fmt.Errorf("it names no certificate in %s; solve it with --certificate", a.Certificates)
	}
	_, err := stored.Result.VerifyCertified(ctx, text, filepath.Join(a.Certificates, stored.Certificate))
	return err
}

func (a *Audit) summary() string {
	checked := []string{"each parsing"}
	for _, name := range figureNames {
		if !a.unstated[name] {
			checked = append(checked, name)
		}
	}
	list := strings.Join(checked, ", ")
	if last := strings.LastIndex(list, ", "); last >= 0 {
		list = list[:last] + " and" + list[last+1:]
	}
	summary := fmt.Sprintf("valid: %s\nchecked: %s\n", safe.Count(a.valid, "result"), list) +
		leftOut("that all optima are listed, in %s", int(a.unlisted.Load()), "result")
	if a.ratios > 0 {
		summary += fmt.Sprintf("checked against those figures and the lower bounds: %s\n",
			safe.Count(a.ratios, "ratio"))
	}
	if a.Certificates != "" {
		return summary + fmt.Sprintf("proven by the certificates: %s\n", safe.Count(a.valid, "lower bound"))
	}
	open := int(a.unconfirmed.Load())
	return summary + fmt.Sprintf("proven again: %s\n", safe.Count(a.valid-open, "lower bound")) +
		leftOut("%s, which a brief search neither proved nor refuted", open, "lower bound") +
		leftOut("%s with an error instead of a result", a.failed, "line")
}

// leftOut returns a line about a number of things that were not checked, or nothing if that is 0.
func leftOut(format string, count int, noun string) string {
	if count == 0 {
		return ""
	}
	return "not checked: " + fmt.Sprintf(format, safe.Count(count, noun)) + "\n"
}
