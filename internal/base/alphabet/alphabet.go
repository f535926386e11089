// Package alphabet has the letters of generated texts, and lists all words over them.
package alphabet

import (
	"bytes"
	"iter"
)

// Letters are taken from the left.
const Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

// Words yields, in alphabetical order, every word of a length over at most so many letters in which the letters first
// occur in their order. It reuses the word's memory.
func Words(length, letters int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		word := bytes.Repeat([]byte{Letters[0]}, length)
		ranks := make([]uint8, length)
		highest := make([]uint8, length) // the largest rank up to each position
		for yield(word) {
			i := length - 1
			for i > 0 && (ranks[i] > highest[i-1] || int(ranks[i]) == letters-1) {
				i--
			}
			if i <= 0 {
				return
			}
			for rank := ranks[i] + 1; i < length; i, rank = i+1, 0 {
				ranks[i] = rank
				highest[i] = max(rank, highest[i-1])
				word[i] = Letters[rank]
			}
		}
	}
}

// Rename changes the letters of a word so that they first occur in their order. It must have no more than there are.
func Rename(word []byte) {
	var names [256]byte
	used := 0
	for i, letter := range word {
		if names[letter] == 0 {
			names[letter] = Letters[used]
			used++
		}
		word[i] = names[letter]
	}
}
