package parallel

import "context"

// Await returns what work does, or the context's error as soon as that ends. Work that cannot be interrupted is then
// left to end by itself.
func Await[T comparable](ctx context.Context, work func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
