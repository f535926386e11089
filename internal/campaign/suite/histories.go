package suite

import (
	"bytes"
	"fmt"

	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

// histories makes a text for each size of the first version, and each number of copies, of edits
// and each seed.
func (s *Spec) histories(g *group, room *allowance, note func(string)) (sources []source, err error) {
	data := []byte(families.Prose)
	origin := Origin{Family: families.Versions}
	domain := families.Versions
	if g.File.Line > 0 {
		if data, err = s.readFile(g, note); err != nil {
			return nil, err
		}
		origin = g.fileOrigin()
		origin.Family = families.Versions
		domain += "-" + origin.File
	}
	for _, origin.Size = range orElse(g.Sizes.Value, len(data)) {
		if origin.Size < 1 || origin.Size > len(data) {
			return nil, fmt.Errorf("the size of a first version must be from 1 to %d, the length of its text",
				len(data))
		}
		for _, origin.Copies = range g.Copies.Value {
			for _, edits := range g.Edits.Value {
				for _, seed := range orElse(g.Seeds.Value, 0) {
					origin.Edits = &edits
					origin.Seed = &seed
					history, err := newHistory(data[:origin.Size], origin, domain, room)
					if err != nil {
						return nil, err
					}
					sources = append(sources, history)
				}
			}
		}
	}
	return sources, nil
}

func newHistory(first []byte, origin Origin, domain string, room *allowance) (source, error) {
	var versions bytes.Buffer
	if err := (families.History{Copies: origin.Copies, Edits: *origin.Edits, Seed: *origin.Seed}).Write(&versions,
		first); err != nil {
		return source{}, err
	}
	text, err := parsing.NewText(versions.Bytes(), parsing.Bytes)
	if err != nil {
		return source{}, err
	}
	parameters := fmt.Sprintf("_b%d_c%d_e%d_s%d", origin.Size, origin.Copies, *origin.Edits, *origin.Seed)
	return source{text: text, origin: origin, domain: domain, parameters: parameters}, room.take(text)
}
