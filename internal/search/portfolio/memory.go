package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/search/schedule"
)

// bytesPerPhrase is about what the bounds need for each phrase of the greedy parsing.
const bytesPerPhrase = 1500

// withinMemory returns a context that ends when memory runs out.
func (p *Plan) withinMemory(ctx context.Context) (limited context.Context, release func()) {
	return schedule.WithinMemory(ctx, p.Memory, p.runOutOfMemory)
}

func (p *Plan) runOutOfMemory(message string) {
	p.OutOfMemory.Store(true)
	p.Note(message)
}
