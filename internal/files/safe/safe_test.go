package safe_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/files/safe"
)

func TestTextStaysText(t *testing.T) {
	assert.Equal(t, `é\x1b[2J\n\xff\u202e`, safe.Line("é\x1b[2J\n\xff\u202e"))
	assert.Equal(t, []string{"' =1", "''a", `a\\n`, "a=1"},
		[]string{safe.Cell(" =1"), safe.Cell("'a"), safe.Cell(`a\n`), safe.Cell("a=1")})
	assert.Equal(t, `'a'\''$(b)'`, safe.ShellWord("a'$(b)"))
	assert.NotRegexp(t, `\\input|[^\\][%&#$]|[^ -~]`, safe.LaTeX("\\input{x} 1% a&b # $ 日\n"))
}

func TestOneIsSingular(t *testing.T) {
	assert.Equal(t, []string{"0 texts", "1 text", "2 texts"},
		[]string{safe.Count(0, "text"), safe.Count(1, "text"), safe.Count(2, "text")})
}
