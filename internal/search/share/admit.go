package share

import "math"

// This file has the one rule for when a method starts. It is that of renting or buying: a method starts once the
// others have spent as much as it needs to get going, so it at most doubles the time if it turns out to be of no use.

// Inputs is a set of the things that methods start from.
type Inputs uint8

// The inputs. Shares of one precision count as those of the lower ones too.
const (
	RipePrices Inputs = 1 << iota // They have had enough steps, and are not about to close the gap by themselves.
	SteadyShares
	PreciseShares
	ExactShares
	Formula
	StalledBound // The lower bound has long stood still.
)

// Needs is what a method declares. The zero value starts at once.
type Needs struct {
	Inputs  Inputs
	Bytes   int64
	StartUp float64 // It gains nothing before it has done so much work.
	Waited  float64 // Earlier runs on the text have done so much work without it.
	// It is worth a start-up that is not small only with these further inputs, and only if the bounds are at most so
	// many phrases apart, unless that is 0.
	Occasion  Inputs
	WidestGap int
}

// Moment is the state of the search, as one method sees it.
type Moment struct {
	Inputs Inputs
	Room   int64 // It may take so many bytes.
	Gap    int
	// Its side has done so much work since it last failed, or else since the start, and can do so much more in time.
	Work, WorkLeft float64
	Granted        float64 // A start-up of this size is not worth a thought.
	IsAlone        bool    // No other method of its side runs.
	Failures       int
	Wasted         float64 // It did so much work in its last failure.
}

// Admits reports whether a method may start. Its delay doubles with each failure, as in Kissat.
func Admits(needs Needs, now Moment) bool {
	switch isFirstTry := now.Failures == 0; {
	case needs.Inputs&^now.Inputs != 0, needs.Bytes > now.Room:
		return false
	case isFirstTry && needs.StartUp <= now.Granted:
		return true
	case needs.Occasion&^now.Inputs != 0, needs.WidestGap > 0 && now.Gap > needs.WidestGap:
		return false
	case isFirstTry && now.IsAlone:
		return true
	case 2*needs.StartUp > now.WorkLeft: // It would have less time to gain than it takes to start.
		return false
	case isFirstTry:
		return now.Work+needs.Waited >= needs.StartUp
	}
	return now.Work >= math.Ldexp(max(needs.StartUp, now.Wasted, leastWork), now.Failures)
}
