// Package improve makes legal parsings smaller. anneal.go re-parses stretches at random, on the ends
// of candidates.go, and merge.go takes the best of several parsings.
package improve
