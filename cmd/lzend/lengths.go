package main

import (
	"fmt"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// lengths is a list such as 8,13,100:1000:50.
type lengths struct {
	typed  string
	ranges []lengthRange
}

// lengthRange includes both its ends. The second is always reached by whole steps.
type lengthRange struct{ first, last, step int }

func (l *lengths) Set(text string) error {
	*l = lengths{typed: text}
	for item := range strings.SplitSeq(text, ",") {
		r, err := parseLengthRange(item)
		if err != nil {
			return usage(fmt.Sprintf("%q is no length, FROM:TO or FROM:TO:STEP: %v", item, err))
		}
		l.ranges = append(l.ranges, r)
	}
	return nil
}

func parseLengthRange(item string) (lengthRange, error) {
	var numbers []int
	for _, word := range strings.SplitN(item, ":", 3) {
		number := count{maximum: parsing.MaxBytes}
		if err := number.Set(strings.TrimSpace(word)); err != nil {
			return lengthRange{}, err
		}
		numbers = append(numbers, number.value)
	}
	r := lengthRange{first: numbers[0], last: numbers[min(1, len(numbers)-1)], step: 1}
	if len(numbers) == 3 {
		r.step = numbers[2]
	}
	if r.last < r.first || r.step == 0 {
		return r, usage("a range must rise")
	}
	r.last -= (r.last - r.first) % r.step
	return r, nil
}

func (l *lengths) String() string { return l.typed }

func (l *lengths) longest() (longest int) {
	for _, r := range l.ranges {
		longest = max(longest, r.last)
	}
	return longest
}

func (l *lengths) all(yield func(int) bool) {
	for _, r := range l.ranges {
		for length := r.first; length <= r.last; length += r.step {
			if !yield(length) {
				return
			}
		}
	}
}
