// Package tune is the one table of the search's methods and tuned values. LZEND_TUNE=name=value,… overrides them
// for a process, and a method is switched off by 0. That is for experiments: the names are not promised.
//
// No setting can make a result wrong, since parsings are verified and any prices give a valid bound. Hot loops take
// copies. docs/development.md says on which texts the values were tuned.
package tune

import "os"

var given = newTable(os.Getenv(Variable))

// Err tells what is wrong with the settings. A value that is wrong stays as it was.
func Err() error { return given.check() }

// The methods; docs/method.md describes them.
var (
	Branching   = given.method("branching")
	Lookahead   = given.method("lookahead")
	Propagation = given.method("propagation")
	Beam        = given.method("beam")
	Guiding     = given.method("guiding") // of propagation, by shares
	Sampling    = given.method("sampling")
	Annealing   = given.method("annealing")
	Merging     = given.method("merging")
	Rounding    = given.method("rounding")
	Seeding     = given.method("seeding")
	Tail        = given.method("tail")
	Trimming    = given.method("trimming")
	YoungFaults = given.method("youngFaults")
	Program     = given.method("program")
	Cuts        = given.method("cuts")
	Solver      = given.method("solver")
	Counts      = given.method("counts")
	HeadStart   = given.method("headStart")
)

// Sharing the cores. Each line has the name, the value and its range.
var (
	// The least part of its side that a method gets. With more it comes back sooner, and the others are slower.
	Floor = given.number("floor", 0.015, 0.001, 0.05)
	// The gain, in phrases, that every method is granted. With more, one that gains nothing keeps more of the cores.
	GrantedGain = given.number("grantedGain", 0.2, 0.001, 10)
	// The last part of a method's work that counts as recent. With less the parts follow sooner, and swing more.
	RecentPart = given.number("recentPart", 0.4, 0.05, 0.95)
	// A side tires after so many times the work that its bound took. With less, a late gain comes later still.
	Patience = given.number("patience", 3, 1, 1000)
	// What the linear program and the solver count as before they show a gain, where the best other method is 1. The
	// program's trial lasts for at most so many times the work before it.
	ProgramHope  = given.number("programHope", 3, 0.1, 10)
	ProgramTrial = given.number("programTrial", 6, 0.1, 10)
	SolverHope   = given.number("solverHope", 2, 0.1, 10)
	// What a gain of the steps counts once the program runs, which will pass them on its way to the cuts.
	StepsWorth = given.number("stepsWorth", 0.02, 0.0001, 1)
	// The program waits while so many times the steps' recent gain would close the gap.
	Closing = given.number("closing", 2.2, 0, 10)
	// The most greedy phrases for which the formula on counts is tried. With more it only takes time from the others.
	CountedPhrases = given.count("countedPhrases", 160, 1, 10_000)
)

// The steps.
var (
	// A step's size at first, and the steps after which it has halved. Larger steps get further, and swing more.
	FirstStep    = given.number("firstStep", 0.4, 0.01, 4)
	HalvingSteps = given.number("halvingSteps", 75, 1, 1e4)
	// A step is in proportion to the price plus this. DNA needs fine steps for many low prices, and a history large
	// ones.
	LowPrice = given.number("lowPrice", 0.16, 0.001, 2)
	// The burden on a supply, for the part of the phrases that is in doubt. More makes evaluations quicker, and costs
	// bound.
	Burden = given.number("burden", 0.003, 0, 1)
	// The most of the gap that the burden may cost.
	BurdenLoss = given.number("burdenLoss", 0.03, 0, 1000)
	// The highest burdened price that an evaluation leaves out, with the same trade.
	SlightPrice = given.number("slightPrice", 0.015, 0, 1)
	// After so many steps, a new constraint may have had one supply of late. With fewer, more are taken that earn no
	// price.
	StepsPerServed = given.number("stepsPerServed", 8, 0.01, 1000)
	// The price that a seed starts with. Prose gains by more, and DNA by less.
	SeedPrice = given.number("seedPrice", 0.06, 0, 1)
)

// The linear program.
var (
	// The fewest steps before it. They find constraints far more quickly, but leave the prices rough.
	LeastSteps = given.count("leastSteps", 128, 1, 1<<20)
	// The optimiser's iterations in a round. More make the prices precise, and fewer renew the columns sooner.
	Iterations = given.count("iterations", 120, 1, 10_000)
	// The eliminations in a search for cuts. Each finds a few more, and takes as long.
	Eliminations = given.count("eliminations", 4, 1, 64)
)

// The parsings.
var (
	// How many phrases to look ahead. Further on, sources are missing that are yet to be fixed.
	PhrasesAhead = given.count("phrasesAhead", 6, 2, 64)
	// The sweeps of the first propagation, and of later ones. Longer runs find smaller parsings, and fewer to merge.
	FirstSweeps = given.count("firstSweeps", 16, 1, 512)
	UsualSweeps = given.count("usualSweeps", 96, 1, 512)
	// What an end costs at the start and the end of a long run. With less the sums are blurred by parsings that are
	// too large; with more they freeze at once.
	FirstBeta = given.number("firstBeta", 14, 4, 30)
	LastBeta  = given.number("lastBeta", 20, 4, 30)
	// How far propagation leans towards the best parsing, as the logarithm of a weight. With twice as much, runs on DNA
	// only find the same parsing again; with half, they differ too much to be merged.
	LeanToBest = given.number("leanToBest", 0.1, 0, 4)
	// How far it leans towards precise shares instead. With more it only rounds them.
	LeanToShares = given.number("leanToShares", 0.7, 0, 4)
	// The heat at which annealing starts. More loses what a draft got right, and less moves no end.
	FirstHeat = given.number("firstHeat", 0.055, 0.001, 1)
	// The bound's part of the cores while the parser has its head start. With less, the first bound comes later.
	BoundAtFirst = given.number("boundAtFirst", 0.12, 0.01, 0.5)
)
