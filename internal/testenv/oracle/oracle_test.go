package oracle_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/testenv/oracle"
)

func TestThePapersExample(t *testing.T) {
	const text = "aacbbbbaababbabbba"
	assert.Equal(t, []int{9, 10, 11, 12},
		[]int{oracle.LZ77(text, true), oracle.LZ77(text, false), oracle.Optimum(text, 0), len(oracle.Greedy(text, 0))})
}

func TestAllParsingsOfAShortText(t *testing.T) {
	assert.Equal(t, [][]int32{{1, 2, 4}, {1, 2, 3, 4}}, oracle.Parsings("abab", 0))
	assert.Equal(t, [][]int32{{1, 3}, {1, 2, 3}}, oracle.Parsings("aab", 1))
}
