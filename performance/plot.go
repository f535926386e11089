package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/parsing"
)

// The plot's frame, in pixels, and its span of seconds, which is drawn logarithmically.
const (
	plotLeft, plotRight, plotTop, plotBottom = 70, 560, 36, 250
	plotFrom, plotTo                         = 0.3, 60
)

type sample struct {
	seconds float64
	lzend.Progress
}

// plot prints docs/closing.svg: the bounds on a version history over time, from a run in this process.
func (b *bench) plot() {
	data, err := os.ReadFile(b.input("edits-4m"))
	b.check(err)
	text, err := parsing.NewText(data, parsing.Bytes)
	b.check(err)
	var samples []sample // the board reports one change at a time
	began := time.Now()
	result, err := lzend.Solve(context.Background(), text, lzend.Options{Timeout: plotTo * time.Second, Progress: func(p lzend.Progress) {
		samples = append(samples, sample{time.Since(began).Seconds(), p})
	}})
	b.check(err)
	if b.err != nil {
		return
	}
	low, high := result.ZNo/1000*1000, result.Greedy/1000*1000+1000
	x := func(seconds float64) float64 {
		return plotLeft + (plotRight-plotLeft)*math.Log(min(max(seconds, plotFrom), plotTo)/plotFrom)/math.Log(plotTo/plotFrom)
	}
	y := func(phrases int) float64 {
		return plotBottom - (plotBottom-plotTop)*float64(phrases-low)/float64(high-low)
	}
	label := func(x, y float64, anchor, colour, text string) {
		fmt.Printf(`<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, text)
	}
	fmt.Println(`<svg xmlns="http://www.w3.org/2000/svg" width="720" height="296" font-family="sans-serif" font-size="13">`)
	fmt.Println(`<rect width="720" height="296" fill="white"/>`)
	label(12, 20, "start", "black", fmt.Sprintf("Phrases in a generated version history of %.1f MB", float64(len(data))/1e6))
	for phrases := low; phrases <= high; phrases += 1000 {
		fmt.Printf(`<path d="M%d %.1fH%d" stroke="#ddd"/>`+"\n", plotLeft, y(phrases), plotRight)
		label(plotLeft-8, y(phrases)+4, "end", "#444", whole(phrases))
	}
	for _, seconds := range []int{1, 3, 10, 30, 60} {
		label(x(float64(seconds)), plotBottom+20, "middle", "#444", whole(seconds)+" s")
	}
	curve := func(colour, name string, shift float64, value func(lzend.Progress) int) {
		last := value(samples[0].Progress)
		path := fmt.Sprintf("M%.1f %.1f", x(samples[0].seconds), y(last))
		for _, s := range samples {
			if value(s.Progress) != last {
				last = value(s.Progress)
				path += fmt.Sprintf("H%.1fV%.1f", x(s.seconds), y(last))
			}
		}
		fmt.Printf(`<path d="%sH%d" fill="none" stroke="%s" stroke-width="2"/>`+"\n", path, plotRight, colour)
		label(plotRight+8, y(last)+shift, "start", colour, fmt.Sprint(name, " ", last))
	}
	curve("#c2410c", "best parsing", -4, func(p lzend.Progress) int { return p.Size })
	curve("#1d4ed8", "lower bound", 14, func(p lzend.Progress) int { return p.LowerBound })
	label(x(samples[0].seconds), y(result.Greedy)-6, "start", "#c2410c", "greedy")
	label(x(samples[0].seconds), y(result.ZNo)+16, "start", "#1d4ed8", "z_no")
	fmt.Println("</svg>")
}
