package parsing

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"sort"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/files/safe"
)

// Verify checks a parsing against the text from the definition alone, in linear time. The error
// names the first phrase at fault, counting from 1. It says nothing about optimality.
func Verify(text *Text, variant Variant, phrases Parsing) error {
	if err := cmp.Or(argument.Need("text", text), variant.Validate()); err != nil {
		return err
	}
	isEnd := bitset.NewSparse(int32(text.Len()))
	covered := 0
	for i, phrase := range phrases {
		err := checkExtent(phrase, covered, text.Len())
		if err == nil {
			err = checkCopy(text, phrase, phrase.Length-variant.Explicit(), isEnd)
		}
		if err != nil {
			return phrase.blame(i+1, err)
		}
		covered += phrase.Length
		isEnd.Add(int32(covered))
	}
	if covered != text.Len() {
		return fmt.Errorf("the phrases cover %d of the text's %s", covered, safe.Count(text.Len(), "symbol"))
	}
	return nil
}

func (p Phrase) blame(number int, fault error) error {
	return fmt.Errorf("phrase %d (start %d, length %d) %w", number, p.Start, p.Length, fault)
}

func checkExtent(phrase Phrase, covered, n int) error {
	switch {
	case phrase.Start != covered:
		return fmt.Errorf("should start at %d, where the phrases before it stop", covered)
	case phrase.Length < 1:
		return errors.New("is empty")
	case phrase.Length > n-covered:
		return fmt.Errorf("runs past the end of the text, which has %s", safe.Count(n, "symbol"))
	}
	return nil
}

func checkCopy(text *Text, phrase Phrase, copied int, isEnd *bitset.Sparse) error {
	switch {
	case phrase.Source == NoSource && phrase.Length == 1:
		return nil
	case phrase.Source == NoSource:
		return errors.New("has more than one symbol but no source")
	case copied == 0:
		return errors.New("has a source but copies nothing")
	case phrase.Source < 0 || phrase.Source > phrase.Start-copied:
		return fmt.Errorf("has its source at %d, which does not lie wholly before it", phrase.Source)
	}
	alike := func(from, to int) bool {
		return bytes.Equal(text.Slice(phrase.Source+from, phrase.Source+to),
			text.Slice(phrase.Start+from, phrase.Start+to))
	}
	if !alike(0, copied) {
		k := sort.Search(copied, func(k int) bool { return !alike(0, k+1) })
		return fmt.Errorf("differs from its source at %d: position %d is not like %d", phrase.Source, phrase.Start+k,
			phrase.Source+k)
	}
	if !isEnd.Has(int32(phrase.Source + copied)) {
		return fmt.Errorf("has its source at %d, which does not end where a phrase ends", phrase.Source)
	}
	return nil
}
