package argument_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/base/argument"
)

func TestNilIsRefusedAlsoInsideAnInterface(t *testing.T) {
	require.ErrorContains(t, argument.Need[io.Reader]("reader", nil), "reader")
	require.ErrorContains(t, argument.Need[io.Reader]("reader", (*strings.Reader)(nil)), "reader")
	require.NoError(t, argument.Need[io.Reader]("reader", strings.NewReader("")))
}
