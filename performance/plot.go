package main

import (
	"context"
	"os"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/results/plot"
	"github.com/lzend/lzend/parsing"
)

// A panel spans these seconds, and the percentages of the greedy parsing's size from this one on.
const (
	plotFrom      = 0.1
	plotTo        = 60
	lowestPercent = 75
)

// plot prints docs/closing.svg: the bounds over time, from runs in this process.
func (b *bench) plot() {
	panels := []plot.Panel{
		b.watch("prose: book1", b.input("book1")),
		b.watch("a history: 40 MB of einstein", b.prefixOf("einstein-468m", 40_000_000)),
		b.watch("genomes: aureus-14m", b.input("aureus-14m")),
	}
	if b.err == nil {
		panels[0].Y.Title = "phrases, as a part of greedy's"
		b.check(plot.Figure{Description: "Both bounds over time", Panels: panels}.WriteSVG(os.Stdout))
	}
}

func (b *bench) watch(title, path string) plot.Panel {
	data, err := os.ReadFile(path)
	b.check(err)
	text, err := parsing.NewText(data, parsing.Bytes)
	b.check(err)
	if b.err != nil {
		return plot.Panel{}
	}
	curves := []plot.Curve{{Name: "lower bound", Style: plot.Steps}, {Name: "best parsing", Style: plot.Steps}}
	note := func(seconds float64, lowerBound, size int) {
		for i, phrases := range []int{lowerBound, size} {
			curves[i].Points = append(curves[i].Points, plot.Point{X: seconds, Y: float64(phrases)})
		}
	}
	began := time.Now()
	result, err := lzend.Solve(context.Background(), text, lzend.Options{
		Timeout: plotTo * time.Second,
		// The board reports one change at a time.
		Progress: func(now lzend.Progress) { note(time.Since(began).Seconds(), now.LowerBound, now.Size) },
	})
	if b.check(err); err != nil {
		return plot.Panel{}
	}
	note(plotTo, result.LowerBound, result.Size)
	for _, curve := range curves {
		for i := range curve.Points {
			curve.Points[i].Y *= 100 / float64(result.Greedy)
		}
	}
	return plot.Panel{
		Title: title, Curves: curves,
		X: plot.Axis{Unit: " s", From: plotFrom, To: plotTo, Log: true},
		Y: plot.Axis{Unit: "%", From: lowestPercent, To: 100},
	}
}
