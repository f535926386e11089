// Package improve finds small parsings by local choices. lookahead.go makes one pass over the text, anneal.go
// re-parses stretches at random, and merge.go lets the solver take the best ends of several parsings.
package improve
