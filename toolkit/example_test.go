package toolkit_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/toolkit"
)

// This compresses a text with an optimal parsing, and reads a part of it back without unpacking the rest.
func Example() {
	text, err := parsing.NewText([]byte("how much wood would a woodchuck chuck"), parsing.Bytes)
	if err != nil {
		log.Fatal(err)
	}
	result, err := lzend.Solve(context.Background(), text, lzend.Options{Variant: parsing.KN})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := toolkit.Write(&file, text, result.Phrases, toolkit.Narrowest); err != nil {
		log.Fatal(err)
	}

	reader, err := toolkit.Load(&file)
	if err != nil {
		log.Fatal(err)
	}
	part := make([]byte, 9)
	if _, err := reader.ReadAt(part, 22); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, of %d bytes\n", part, reader.Size())
	// Output: woodchuck, of 37 bytes
}
