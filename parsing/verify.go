package parsing

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/argument"
)

// Verify checks a parsing against the text from the definition alone, in linear time. The error
// names the first phrase at fault, counting from 1. It says nothing about optimality.
func Verify(text *Text, variant Variant, phrases Parsing) error {
	if err := cmp.Or(argument.Need("text", text), variant.Validate()); err != nil {
		return err
	}
	isEnd := make([]bool, text.Len()+1)
	covered := 0
	for i, phrase := range phrases {
		err := checkExtent(phrase, covered, text.Len())
		if err == nil {
			err = checkCopy(text.ranks, phrase, phrase.Length-variant.Explicit(), isEnd)
		}
		if err != nil {
			return fmt.Errorf("phrase %d (start %d, length %d) %w", i+1, phrase.Start, phrase.Length, err)
		}
		covered += phrase.Length
		isEnd[covered] = true
	}
	if covered != text.Len() {
		return fmt.Errorf("the phrases cover %d of the text's %d symbols", covered, text.Len())
	}
	return nil
}

func checkExtent(phrase Phrase, covered, n int) error {
	switch {
	case phrase.Start != covered:
		return fmt.Errorf("should start at %d, where the phrases before it stop", covered)
	case phrase.Length < 1:
		return errors.New("is empty")
	case phrase.Length > n-covered:
		return fmt.Errorf("runs past the end of the text, which has %d symbols", n)
	}
	return nil
}

func checkCopy(symbols []int32, phrase Phrase, copied int, isEnd []bool) error {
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
	for k := range copied {
		if symbols[phrase.Source+k] != symbols[phrase.Start+k] {
			return fmt.Errorf("differs from its source at %d: position %d is not like %d",
				phrase.Source, phrase.Start+k, phrase.Source+k)
		}
	}
	if !isEnd[phrase.Source+copied] {
		return fmt.Errorf("has its source at %d, which does not end where a phrase ends", phrase.Source)
	}
	return nil
}
