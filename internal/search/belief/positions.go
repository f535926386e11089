package belief

import (
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// The positions that take part: those near the ends of repeats, and their sources.

const (
	// sourcesOfSources is how far back sources are followed.
	sourcesOfSources = 2
	// A shorter repeat has its source in new text, all of which takes part.
	shortSource = 18
	// Where memory is short, whole blocks of 2^blockBits symbols are left out.
	blockBits = 10

	workPerChosen = 3
	workPerSource = 300
)

// Bytes is about the most that a run holds for each place, in most texts.
func Bytes(x *index.Index) int { return 190 + 125*int(x.Explicit) }

// Choice says which positions Positions is to take.
type Choice struct {
	Known [][]int32 // these in any case; one must have the text's end
	Most  int       // of the others, only so many that there are about this many in all
	Seed  uint64    // chooses which
}

// Positions returns them in rising order, or nil if it was stopped.
func Positions(x *index.Index, choice Choice, working pace.Func) []int32 {
	chosen := x.NearRepeatEnds()
	known := 0
	for _, list := range choice.Known {
		known += len(list)
	}
	// Sources add up to a quarter.
	if all, room := chosen.Size(), (choice.Most-known)*4/5; all > room {
		for word := range chosen {
			if index.Noise(int32(word>>(blockBits-6)), choice.Seed)*float32(all) >= float32(room) {
				chosen[word] = 0
			}
		}
	}
	for _, list := range choice.Known {
		for _, e := range list {
			chosen.Add(e)
		}
	}
	size := chosen.Size()
	copies := chosen.AppendTo(make([]int32, 0, size), 0)
	work := workPerChosen * size
	for range sourcesOfSources {
		sources := copies[:0]
		for _, e := range copies {
			if !working.NowAndThen(&work) {
				return nil
			}
			if length := x.Repeated(e - x.Explicit); length >= shortSource && size < choice.Most {
				work += workPerSource
				if source := x.First(e-x.Explicit, length); !chosen.Has(source) {
					chosen.Add(source)
					sources = append(sources, source)
					size++
				}
			}
		}
		copies = sources
	}
	if !working(work + int(x.N)/32) {
		return nil
	}
	return chosen.AppendTo(make([]int32, 0, size), 0)
}
