package families

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Morphism describes a morphic word, as users type it.
type Morphism struct {
	Rules  string // such as a=ab,b=a; see startOf for the word's first letter
	Coding string // such as a=0,b=1, which then renames letters; may be empty
}

// Morphisms are the families that have a name.
var Morphisms = map[string]Morphism{
	"fibonacci":       {Rules: "a=ab,b=a"},
	"thue-morse":      {Rules: "a=ab,b=ba"},
	"period-doubling": {Rules: "a=ab,b=aa"},
	"tribonacci":      {Rules: "a=ab,b=ac,c=a"},
	"paper-folding":   {Rules: "a=ab,b=cb,c=ad,d=cd", Coding: "b=a,c=b,d=b"},
}

// images holds the image of each letter, or nil.
type images [utf8.RuneSelf][]byte

var (
	arrows      = strings.NewReplacer("->", "=", "→", "=", "↦", "=", ";", ",")
	furtherRule = regexp.MustCompile(`\s+[^\s=]\s*=`)
)

// SplitRules lists rules as letter=image. They may be typed with arrows, and between commas or blanks.
func SplitRules(rules string) (list []string) {
	if !strings.Contains(rules, "=") {
		rules = arrows.Replace(rules)
	}
	for group := range strings.SplitSeq(rules, ",") {
		from := 0
		for _, match := range furtherRule.FindAllStringIndex(group, -1) {
			if strings.Contains(group[from:match[0]], "=") {
				list = append(list, group[from:match[0]])
				from = match[0]
			}
		}
		list = append(list, group[from:])
	}
	return list
}

// parseRules also returns the first rule's letter.
func parseRules(rules string) (table *images, first byte, err error) {
	table = &images{}
	for _, rule := range SplitRules(rules) {
		letter, image, found := strings.Cut(rule, "=")
		letter = strings.TrimSpace(letter)
		image = strings.TrimSpace(image)
		switch {
		case strings.ContainsFunc(letter+image, func(r rune) bool { return r <= ' ' || r > '~' || r == '=' }):
			return nil, 0, fmt.Errorf("the rule %q has more than one =, a blank, or a letter that is not ASCII; "+
				"write rules such as a=ab,b=a or '0->01 1->10'", rule)
		case !found || len(letter) != 1:
			return nil, 0, fmt.Errorf("%q is no rule; write one letter, = and its image, as in a=ab,b=a, "+
				"or with arrows, as in '0->01 1->10'", rule)
		case table[letter[0]] != nil:
			return nil, 0, fmt.Errorf("the letter %s has two rules", letter)
		}
		table[letter[0]] = append([]byte{}, image...)
		first = cmp.Or(first, letter[0])
	}
	return table, first, nil
}

// Prefix returns a prefix of the morphism's fixed point, after the coding.
func (m Morphism) Prefix(length int) ([]byte, error) {
	rules, first, err := parseRules(m.Rules)
	if err != nil {
		return nil, err
	}
	for _, letter := range slices.Concat(rules[:]...) {
		if rules[letter] == nil {
			return nil, fmt.Errorf("the letter %c has no rule; write %[1]c=%[1]c to keep it", letter)
		}
	}
	if first, err = rules.startOf(first); err != nil {
		return nil, err
	}
	word := append(make([]byte, 0, length), rules[first]...)
	for next := 1; len(word) < length; next++ {
		if next == len(word) {
			return nil, fmt.Errorf("the fixed point ends after %d letters", len(word))
		}
		image := rules[word[next]]
		word = append(word, image[:min(len(image), length-len(word))]...)
	}
	return word[:length], m.rename(word, rules)
}

// startOf returns the first rule's letter if a fixed point can start with it, or else the only letter with which one
// can.
func (rules *images) startOf(first byte) (byte, error) {
	var starts []byte
	for letter, image := range rules {
		if len(image) > 1 && image[0] == byte(letter) {
			starts = append(starts, byte(letter))
		}
	}
	switch {
	case slices.Contains(starts, first):
		return first, nil
	case len(starts) == 0:
		return 0, errors.New("no letter has an image that starts with it and is longer, " +
			"so iterating leads to no infinite fixed point")
	case len(starts) > 1:
		return 0, fmt.Errorf("a fixed point can start with any of %q; put that letter's rule first", starts)
	}
	return starts[0], nil
}

func (m Morphism) rename(word []byte, rules *images) error {
	if m.Coding == "" {
		return nil
	}
	coding, _, err := parseRules(m.Coding)
	if err != nil {
		return fmt.Errorf("the coding: %w", err)
	}
	for letter, image := range coding {
		if image != nil && (len(image) != 1 || rules[letter] == nil) {
			return fmt.Errorf("the coding must rename a letter of the rules to one letter, unlike %c=%s", letter, image)
		}
	}
	for i, letter := range word {
		if image := coding[letter]; image != nil {
			word[i] = image[0]
		}
	}
	return nil
}

// sturmian is a prefix of the standard word. With the directive d1, d2, … its approximations are b, a, and then always
// the last one d times, followed by the one before.
func sturmian(directive string, length int) ([]byte, error) {
	first, rest, _ := strings.Cut(directive, ",")
	if strings.TrimSpace(first) == "0" && !strings.HasPrefix(strings.TrimSpace(rest), "0") {
		// The next approximation is then b, so the letters change places. The 0 is not repeated.
		word, err := sturmian(rest, length)
		for i := range word {
			word[i] = 'a' + 'b' - word[i]
		}
		return word, err
	}
	var repeats []int
	for word := range strings.SplitSeq(directive, ",") {
		number, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || number < 1 {
			return nil, errors.New("a directive is whole numbers of at least 1 between commas, such as 2,1,3; " +
				"only the first of several may be 0")
		}
		repeats = append(repeats, number)
	}
	word := append(make([]byte, 0, length+1), 'a')
	extend := func(piece []byte) { word = append(word, piece[:min(len(piece), max(0, length-len(word)))]...) }
	before := []byte("b")
	for i := 0; len(word) < length; i++ {
		last := word
		for range min(repeats[i%len(repeats)]-1, length/len(last)) {
			extend(last)
		}
		extend(before)
		before = last
	}
	return word[:length], nil
}
