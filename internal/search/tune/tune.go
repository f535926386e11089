// Package tune is the table of the search's methods, and of the values that experiments most often change.
// LZEND_TUNE=name=value,… overrides them for a process, and a method is switched off by 0. That is for experiments:
// the names are not promised.
//
// No setting can make a result wrong, since parsings are verified and any prices give a valid bound. Hot loops take
// copies. docs/development.md says on which texts the values were tuned.
package tune

import (
	"os"
	"sync"
)

var given = newTable(os.Getenv(Variable))

// Err tells what is wrong with the settings. A wrong setting leaves its value at the default.
func Err() error { return fault() }

var fault = sync.OnceValue(given.check)

// These switch the methods on and off. docs/method.md describes them.
var (
	Branching   = given.method("branching")
	Lookahead   = given.method("lookahead")
	Propagation = given.method("propagation")
	Beam        = given.method("beam")
	Guiding     = given.method("guiding") // This lets shares guide propagation.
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

// These values share out the cores. Each line has the name, the default and the range.
var (
	// Every method gets at least this part of its side. With more, a method that could gain again does so sooner, and
	// the others are slower.
	Floor = given.number("floor", 0.015, 0.001, 0.05)
	// Every method is granted this gain, in phrases. With more, one that gains nothing keeps more of the cores.
	GrantedGain = given.number("grantedGain", 0.2, 0.001, 10)
	// This last part of a method's work counts as recent. With less, the cores follow the gains sooner, and swing more.
	RecentPart = given.number("recentPart", 0.4, 0.05, 0.95)
	// A side tires after this multiple of the work that it took to reach its bound. With less, a late gain comes later
	// still.
	Patience = given.number("patience", 3, 1, 1000)
	// Until they show a gain, the linear program and the solver count as these multiples of the best other method. The
	// program's trial lasts for at most ProgramTrial times its start-up.
	ProgramHope  = given.number("programHope", 3, 0.1, 10)
	ProgramTrial = given.number("programTrial", 6, 0.1, 10)
	SolverHope   = given.number("solverHope", 2, 0.1, 10)
	// While another method gives more precise shares, only this part of a method's gains counts, since that one will
	// reach the same bounds anyway.
	SupersededWorth = given.number("supersededWorth", 0.02, 0.0001, 1)
	// A method is about to close the gap while this multiple of its recent gain would. It is then not superseded.
	Closing = given.number("closing", 2.2, 0, 10)
	// The formula on counts is tried if greedy has at most this many phrases. On larger texts it only takes time from
	// the others.
	CountedPhrases = given.count("countedPhrases", 160, 1, 10_000)
)

// These values are for the subgradient steps.
var (
	// These are the first step's size, and the steps after which it has halved. Larger steps get further, and swing
	// more.
	FirstStep    = given.number("firstStep", 0.4, 0.01, 4)
	HalvingSteps = given.number("halvingSteps", 75, 1, 1e4)
	// A step is in proportion to the price plus this. DNA needs fine steps for many low prices, and a history large
	// ones.
	LowPrice = given.number("lowPrice", 0.16, 0.001, 2)
	// The burden on each supply is this times the gap, as a part of the phrases. More makes evaluations quicker, and
	// the bound lower.
	Burden = given.number("burden", 0.003, 0, 1)
	// The burden may cost the bound at most this part of the gap.
	BurdenLoss = given.number("burdenLoss", 0.03, 0, 1000)
	// An evaluation may leave out a burdened price up to this. More makes it quicker, and the bound lower.
	SlightPrice = given.number("slightPrice", 0.015, 0, 1)
	// For every so many steps, a new constraint may have had one more supply on recent paths. With fewer steps, more
	// constraints are taken that never get a price.
	StepsPerServed = given.number("stepsPerServed", 8, 0.01, 1000)
	// A frequent fault is lengthened until its earlier occurrences are this over the cube of the gap, as a part of the
	// phrases. With more, constraints are stronger, and steps overlook more of their supplies.
	FewEarlier = given.number("fewEarlier", 1, 0.01, 1e9)
	// A seeded constraint starts at this price. Prose gains from a higher one, and DNA from a lower one.
	SeedPrice = given.number("seedPrice", 0.06, 0, 1)
)

// These values are for the linear program.
var (
	// At least this many steps come first. They find constraints far more quickly, but leave the prices rough.
	LeastSteps = given.count("leastSteps", 128, 1, 1<<20)
	// A round has this many iterations of PDHG. More make the prices precise, and fewer renew the columns sooner.
	Iterations = given.count("iterations", 120, 1, 10_000)
	// A search for cuts has this many eliminations. Each further one finds only a few more cuts, and takes as long as
	// the first.
	Eliminations = given.count("eliminations", 4, 1, 64)
)

// These values are for the methods that find parsings.
var (
	// Looking ahead covers this many phrases. Further ahead, too many sources are not yet known.
	PhrasesAhead = given.count("phrasesAhead", 6, 2, 64)
	// The first propagation and the later ones have this many sweeps. Longer runs find smaller parsings, but fewer of
	// them to merge.
	FirstSweeps = given.count("firstSweeps", 16, 1, 512)
	UsualSweeps = given.count("usualSweeps", 96, 1, 512)
	// An end costs this much at the start and at the end of a long run. At a lower cost the sums are blurred by
	// parsings that are too large, and at a higher one they freeze at once.
	FirstBeta = given.number("firstBeta", 14, 4, 30)
	LastBeta  = given.number("lastBeta", 20, 4, 30)
	// Propagation favours the ends of the best parsing by this logarithm of a weight. With twice as much, runs on DNA
	// only find the same parsing again. With half, they differ too much to be merged.
	LeanToBest = given.number("leanToBest", 0.1, 0, 4)
	// A guided propagation favours positions by this multiple of their share. With more, it only rounds the shares.
	LeanToShares = given.number("leanToShares", 0.7, 0, 4)
	// Annealing starts and ends at these temperatures. A higher one loses what a draft got right, and a lower one
	// moves no end.
	FirstHeat = given.number("firstHeat", 0.055, 0.001, 1)
	LastHeat  = given.number("lastHeat", 0.03, 0.001, 1)
	// The lower bound gets this part of the cores during the parsings' head start. With less, the first bound comes
	// later.
	BoundAtFirst = given.number("boundAtFirst", 0.12, 0.01, 0.5)
)
