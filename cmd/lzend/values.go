package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/docker/go-units"
	"github.com/urfave/cli/v2"
	"github.com/xhit/go-str2duration/v2"

	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/texts/change"
)

// count is a whole number within its limits. It is decimal even with a leading zero, and may have a
// binary unit.
type count struct{ value, minimum, maximum int }

func (n *count) Set(text string) (err error) {
	n.value, err = strconv.Atoi(text)
	if size, hasUnit := withUnit(text); hasUnit {
		n.value = int(size)
		err = nil
	}
	switch {
	case n.value > n.maximum, errors.Is(err, strconv.ErrRange) && n.value > 0:
		return fmt.Errorf("the limit is %d", n.maximum)
	case err != nil || n.value < n.minimum:
		return fmt.Errorf("expected a whole number of at least %d", n.minimum)
	}
	return nil
}

func (n *count) String() string { return strconv.Itoa(n.value) }

func countFlag(name string, value, minimum, maximum int, help, defaultText string) cli.Flag {
	return &cli.GenericFlag{Name: name, Value: &count{value, minimum, maximum}, Usage: help, DefaultText: defaultText}
}

const longestTime = time.Duration(math.MaxInt64)

// duration also takes days, and a bare number of seconds.
type duration struct{ time.Duration }

func (d *duration) Set(text string) (err error) {
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		text += "s"
	}
	d.Duration, err = str2duration.ParseDuration(text)
	if _, inSeconds := str2duration.ParseDuration(text + "s"); err != nil && inSeconds == nil {
		return usage("the last number has no unit; write a time such as 1h30m or 1d12h")
	}
	if err != nil || d.Duration < 0 {
		return usage("expected a time such as 30s, 5m, 1h30m or 2d, of less than 292 years")
	}
	return nil
}

func (d *duration) String() string {
	if d.Duration == 0 {
		return "none"
	}
	return d.Duration.String()
}

// separator is one character, or an escape as in Go.
type separator struct{ value string }

func (s *separator) Set(text string) error {
	s.value = text
	if unquoted, err := strconv.Unquote(`"` + text + `"`); err == nil {
		s.value = unquoted
	}
	if text == `\0` {
		s.value = "\x00"
	}
	if len(s.value) != 1 {
		return usage(`expected one byte: a character such as $, or an escape such as \n or \x01, in quotes`)
	}
	return nil
}

func (s *separator) String() string { return s.value }

// percentage may be typed with its sign.
type percentage struct{ value float64 }

func (p *percentage) Set(text string) (err error) {
	p.value, err = strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(text, "%")), 64)
	if err != nil || p.value < 0 || math.IsNaN(p.value) || math.IsInf(p.value, 0) {
		return usage("expected a percentage such as 0.5 or 2%")
	}
	return nil
}

func (p *percentage) String() string { return strconv.FormatFloat(p.value, 'g', -1, 64) }

// threshold is a ratio, as a decimal number or a fraction.
type threshold struct{ value float64 }

func (t *threshold) Set(text string) error {
	above, below, _ := strings.Cut(text, "/")
	numerator, err := strconv.ParseFloat(above, 64)
	denominator, belowErr := strconv.ParseFloat(cmp.Or(below, "1"), 64)
	t.value = numerator / denominator
	if isPositive := t.value > 0; err != nil || belowErr != nil || !isPositive || math.IsInf(t.value, 0) {
		return usage("expected a ratio above 0, such as 2, 2.5 or 7/3")
	}
	return nil
}

func (t *threshold) String() string { return strconv.FormatFloat(t.value, 'g', -1, 64) }

// changeKinds is a list such as substitute,delete.
type changeKinds struct{ kinds []change.Kind }

func (k *changeKinds) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		kind := change.Kind(strings.TrimSpace(word))
		if err := kind.Validate(); err != nil {
			return asUsage(err)
		}
		if !slices.Contains(k.kinds, kind) {
			k.kinds = append(k.kinds, kind)
		}
	}
	return nil
}

func (k *changeKinds) String() string { return "" }

// part is one of several, as in 3/8.
type part struct{ batch.Part }

func (p *part) Set(text string) error {
	first, second, _ := strings.Cut(text, "/")
	number := count{minimum: 1, maximum: math.MaxInt}
	of := number
	if number.Set(first) != nil || of.Set(second) != nil || number.value > of.value {
		return usage("expected I/N with I from 1 to N, such as 3/8")
	}
	p.Part = batch.Part{Number: number.value, Of: of.value}
	return nil
}

func (p *part) String() string { return "" }

// byteSize is typed with a binary unit.
type byteSize struct{ bytes int64 }

// withUnit reports false for a bare number, which the library would take as bytes and round down.
func withUnit(text string) (size int64, hasUnit bool) {
	size, err := units.RAMInBytes(text)
	return size, err == nil && strings.ContainsAny(text, "KMGTPkmgtp")
}

func (m *byteSize) Set(text string) error {
	size, hasUnit := withUnit(text)
	if !hasUnit || size <= 0 {
		return usage("expected a size with its unit, such as 512M or 8G")
	}
	m.bytes = min(1<<62, size)
	return nil
}

func (m *byteSize) String() string { return strconv.FormatInt(m.bytes, 10) }

func valueOf[T cli.Generic](c *cli.Context, name string) T {
	value, _ := c.Generic(name).(T)
	return value
}

func countOf(c *cli.Context, name string) int { return valueOf[*count](c, name).value }
