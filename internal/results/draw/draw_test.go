package draw_test

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/results/draw"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func TestEachCopyGetsAnArrowAndTextStaysText(t *testing.T) {
	text := testenv.Text(t, "<&<&%")
	phrases, err := parsing.Greedy(text, parsing.End)
	require.NoError(t, err)
	figure := draw.Figure{Text: text, Greedy: phrases, Below: phrases, Caption: "optimal", To: text.Len(), Width: 40}
	var svg, tikz strings.Builder
	require.NoError(t, errors.Join(figure.Write(&svg, draw.SVG), figure.Write(&tikz, draw.TikZ)))
	var picture struct {
		Labels []string   `xml:"text"`
		Arrows []struct{} `xml:"path"`
	}
	require.NoError(t, xml.Unmarshal([]byte(svg.String()), &picture))
	assert.Contains(t, strings.Join(picture.Labels, ""), "<&<&%")
	assert.Len(t, picture.Arrows, 2)
	assert.Contains(t, tikz.String(), "optimal: 4 phrases")
	assert.NotContains(t, tikz.String(), "{&}")
}
