package board

// The names that results give to the methods which find parsings. The package certify has those of the lower bounds.
const (
	ByGreedy      = "greedy"
	ByBranching   = "branching"
	ByBeam        = "beam"
	ByLookahead   = "lookahead"
	ByPropagation = "propagation"
	ByAnnealing   = "annealing"
	ByMerging     = "merging"
	ByRounding    = "rounding"
	ByResuming    = "resumed"
	ByImporting   = "imported"
)
