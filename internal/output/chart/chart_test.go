package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/talus-fem/talus/internal/output/figure"
)

func TestTicksAreRoundAndSpanTheValues(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      string
	}{
		{0, 9, "0 2 4 6 8 10"},
		{-34.4, 176.5, "−50 0 50 100 150 200"},
		{0.1, 0.3 + 1e-12, "0.1 0.15 0.2 0.25 0.3"},
		{0, 5.2e-7, "0 2e−7 4e−7 6e−7"},
		{500000, 500004, "500000 500001 500002 500003 500004"},
		{10, 10, "9 9.5 10 10.5 11"},
		{0, 0, "0 0.5 1"},
	} {
		if got := strings.Join(Labels(Ticks(c.low, c.high, 5)), " "); got != c.want {
			t.Errorf("%g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestValuesLandWhereTheAxisSays(t *testing.T) {
	for _, c := range []struct {
		axis         Axis
		values       []float64
		value, pixel float64
	}{
		{Axis{}, []float64{0, 10}, 2, 20},
		{Axis{Reversed: true}, []float64{0, 10}, 2, 80},
		{Axis{Include: []float64{0}}, []float64{8, 10, math.NaN(), math.Inf(1)}, 5, 50},
		{Axis{Log: true}, []float64{0, -1, 0.02, 70}, 10, 75},
		{Axis{Log: true, Reversed: true}, []float64{1, 100}, 1, 100},
	} {
		r := c.axis.fit(c.values, 5)
		r.to = 100
		if got := r.pixel(c.value); math.Abs(got-c.pixel) > 1e-9 {
			t.Errorf("%+v puts %g at %g, want %g", c.axis, c.value, got, c.pixel)
		}
	}
}

func TestAMissingValueBreaksTheLine(t *testing.T) {
	marks := Chart{Series: []Series{{X: []float64{0, 1, 2, 3, 4}, Y: []float64{0, 1, math.NaN(), 1, 0}}}}.Picture().Marks
	if lines := marks[len(marks)-1].(figure.Group).Marks[0].(figure.Path).Lines; len(lines) != 2 || len(lines[0]) != 2 || len(lines[1]) != 2 {
		t.Errorf("want two strokes: %v", lines)
	}
	if block := (Chart{Y: Axis{Log: true}, Series: []Series{{X: []float64{1}, Y: []float64{0}}}}).Block(); !block.IsEmpty() {
		t.Errorf("a chart with no point to show: %v", block)
	}
}

func TestALongHistoryStaysSmall(t *testing.T) {
	var s Series
	for i := range 100_000 {
		s.X, s.Y = append(s.X, float64(i)), append(s.Y, math.Sqrt(float64(i)))
	}
	if size := len(Chart{Series: []Series{s}}.Picture().SVG("", "")); size > 20_000 {
		t.Errorf("%d bytes", size)
	}
}

func TestSeriesDifferWithoutColour(t *testing.T) {
	var looks []string
	for i := range 12 {
		look := strings.ReplaceAll(fmt.Sprint(Series{Colour: i, Dash: i}.Key().Sample), Colour(i), "")
		if slices.Contains(looks, look) {
			t.Errorf("series %d looks like an earlier one in grey", i)
		}
		looks = append(looks, look)
	}
}

func TestTickLabelsAreWholeAndApart(t *testing.T) {
	for _, x := range [][]float64{{0, 1.2e-7}, {-5e6, 25e6}, {500000.001, 500000.004}} {
		picture := Chart{Series: []Series{{X: x, Y: []float64{0, 1}}}}.Picture()
		var edge float64
		for _, mark := range picture.Marks {
			if text, ok := mark.(figure.Text); ok && text.Anchor == figure.Middle && text.Size == figure.TickSize {
				if text.At.X-text.Width()/2 < edge {
					t.Errorf("%s overlaps the label before it", text.Text)
				}
				edge = text.At.X + text.Width()/2
			}
		}
		if edge == 0 || edge > picture.Width {
			t.Errorf("%v: the last label ends at %g of %g", x, edge, picture.Width)
		}
	}
}

func TestDataHasEachCurveOnceWithDatesAndNamedGuides(t *testing.T) {
	x, y := []float64{0, 1.5}, []float64{2, math.NaN()}
	c := Chart{X: Axis{Label: "Date", Origin: time.Date(2020, 2, 28, 0, 0, 0, 0, time.UTC)}, Y: Axis{Label: "F"},
		Series: []Series{{Name: "Bishop", X: x, Y: y}, {X: x, Y: y, Scatter: true}, {Name: "Spencer", X: x, Y: []float64{3, 4}}},
		Guides: []Guide{{At: 1}, {Label: "required", At: 1.3}}}
	var b strings.Builder
	err := figure.WriteCSV(&b, c.Figure().Series)
	if want := "Date,Bishop: F,Spencer: F,required: F\n2020-02-28 00:00:00,2,3,1.3\n2020-02-29 12:00:00,,4,1.3\n"; err != nil || b.String() != want {
		t.Errorf("got %q, %v; want %q", b.String(), err, want)
	}
}
