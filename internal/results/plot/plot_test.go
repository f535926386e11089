package plot_test

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/results/plot"
)

type picture struct {
	Labels []string `xml:"text"`
	Lines  []struct {
		Points string `xml:"points,attr"`
	} `xml:"polyline"`
}

func drawn(t *testing.T, panel plot.Panel) (p picture) {
	t.Helper()
	var svg strings.Builder
	require.NoError(t, plot.Figure{Description: `"<`, Panels: []plot.Panel{panel}}.WriteSVG(&svg))
	require.NotRegexp(t, "NaN|Inf", svg.String())
	require.NoError(t, xml.Unmarshal([]byte(svg.String()), &p))
	return p
}

func TestPointsLieWhereTheAxesSay(t *testing.T) {
	p := drawn(t, plot.Panel{
		X: plot.Axis{From: 1, To: 100, Log: true}, Y: plot.Axis{To: 0.3, Unit: "%"},
		Curves: []plot.Curve{{Name: "<a>\x1b", Style: plot.Steps, Points: []plot.Point{{X: 1}, {X: 10, Y: 0.15}}}},
	})
	assert.Equal(t, "64.0,330.0 352.0,330.0 352.0,180.0", p.Lines[len(p.Lines)-1].Points)
	assert.Subset(t, p.Labels, []string{"1", "10", "100", "0%", "0.15%", `<a>\x1b`})
}

func TestAnyNumberOfPointsGivesASmallPicture(t *testing.T) {
	for _, count := range []int{0, 1, 1_000_000} {
		curve := plot.Curve{}
		for i := range count {
			curve.Points = append(curve.Points, plot.Point{X: float64(i), Y: float64(i)})
		}
		p := drawn(t, plot.Panel{X: plot.Axis{Log: true}, Curves: []plot.Curve{curve}})
		assert.Less(t, len(p.Lines[len(p.Lines)-1].Points), 20_000)
	}
}
