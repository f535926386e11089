package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// lengths is a list such as 8,13,100:1000:50 or 1:1M:x2.
type lengths struct {
	typed  string
	ranges []lengthRange
}

// lengthRange goes from its first length up to its last. It adds a step, or else multiplies by a factor.
type lengthRange struct {
	first, last, step int
	factor            float64
}

// leastFactor keeps the steps that round to the same length few.
const leastFactor = 1.001

var thousands = regexp.MustCompile(`\d,0\d\d\b`)

func (l *lengths) Set(text string) error {
	*l = lengths{typed: text}
	if thousands.MatchString(text) {
		return usage("a comma separates lengths; write a thousand as 1000")
	}
	for item := range strings.SplitSeq(text, ",") {
		r, err := parseLengthRange(item)
		if err != nil {
			return usage(fmt.Sprintf("%q is no length, FROM:TO or FROM:TO:STEP: %v", item, err))
		}
		l.ranges = append(l.ranges, r)
	}
	return nil
}

func parseLengthRange(item string) (r lengthRange, err error) {
	words := strings.SplitN(item, ":", 3)
	factor, multiplies := strings.CutPrefix(strings.TrimSpace(words[len(words)-1]), "x")
	if multiplies && len(words) == 3 {
		r.factor, err = strconv.ParseFloat(factor, 64)
		if inRange := r.factor >= leastFactor; err != nil || !inRange {
			return r, usage(fmt.Sprintf("a factor must be at least %g, as in x2 or x1.5", leastFactor))
		}
		words = words[:2]
	}
	var numbers []int
	for _, word := range words {
		number := count{maximum: parsing.MaxBytes}
		if err := number.Set(strings.TrimSpace(word)); err != nil {
			return r, err
		}
		numbers = append(numbers, number.value)
	}
	r.first = numbers[0]
	r.last = numbers[min(1, len(numbers)-1)]
	r.step = 1
	if len(numbers) == 3 {
		r.step = numbers[2]
	}
	switch {
	case r.step > max(1, r.last):
		return r, usage(fmt.Sprintf("the step comes last; did you mean %d:%d:%d?", r.first, r.step, r.last))
	case r.last < r.first || r.step == 0 || r.factor > 0 && r.first == 0:
		return r, usage("a range must rise")
	}
	return r, nil
}

func (r lengthRange) all(yield func(int) bool) {
	before := -1
	for exact := float64(r.first); math.Round(exact) <= float64(r.last); {
		length := int(math.Round(exact))
		if length > before && !yield(length) {
			return
		}
		before = length
		if r.factor > 0 {
			exact *= r.factor
		} else {
			exact += float64(r.step)
		}
	}
}

func (r lengthRange) longest() int {
	if r.factor > 0 {
		return slices.Max(slices.Collect(r.all))
	}
	return r.last - (r.last-r.first)%r.step
}

func (l *lengths) String() string { return l.typed }

func (l *lengths) longest() (longest int) {
	for _, r := range l.ranges {
		longest = max(longest, r.longest())
	}
	return longest
}

func (l *lengths) all(yield func(int) bool) {
	for _, r := range l.ranges {
		for length := range r.all {
			if !yield(length) {
				return
			}
		}
	}
}
