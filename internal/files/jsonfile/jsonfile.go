// Package jsonfile stores JSON objects that carry the version of their format.
package jsonfile

import (
	"encoding/json"
	"fmt"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

const largestFile = 1 << 28

// Version is the key that every stored object has.
type Version struct {
	Format int `json:"format"`
}

// Read fills into from a file whose "format" is the given one.
func Read[T any](path string, format int, into *T) error {
	data, err := textfile.ReadFile(path, largestFile)
	if err != nil {
		return err
	}
	var version Version
	switch err := Decode(data, &version); {
	case err != nil:
		return fmt.Errorf("%s is damaged: %w", path, err)
	case version.Format > format:
		return fmt.Errorf("%s has format %d, and this lzend reads format %d; %w", path, version.Format, format,
			textfile.ErrLaterFormat)
	case version.Format != format:
		return fmt.Errorf(`%s lacks "format": %d, so lzend did not write it`, path, format)
	}
	if err := Decode(data, into); err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}

// Write replaces a file, whole or not at all.
func Write[T any](path string, value *T) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, append(data, '\n'))
}
