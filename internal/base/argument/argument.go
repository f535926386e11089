// Package argument turns a library caller's missing arguments into errors.
package argument

import (
	"fmt"
	"reflect"
)

// Need refuses nil, also a nil pointer inside an interface.
func Need[T comparable](name string, value T) error {
	var zero T
	if inner := reflect.ValueOf(value); value == zero || inner.Kind() == reflect.Pointer && inner.IsNil() {
		return fmt.Errorf("the %s is nil", name)
	}
	return nil
}
