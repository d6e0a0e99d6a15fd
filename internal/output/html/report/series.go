package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxCharted bounds the probes, boundaries or loads of one family of charts.
const maxCharted = 12

// reader takes a value from a step, or NaN if it has none.
type reader func(*results.Row) float64

// abscissa is what histories are plotted against.
type abscissa struct {
	axis   chart.Axis
	guides []chart.Guide
	of     func(*results.Scenario) reader
}

// timeSeries is a quantity with a curve for each of some named items, such as probes.
type timeSeries struct {
	title, label string
	items        func(*results.Scenario) []string // none where it does not apply
	read         func(s *results.Scenario, row *results.Row, item int) float64
}

// plot returns a family of figures for each history.
func plot(scenarios []*results.Scenario, x abscissa, histories []timeSeries) [][]document.Block {
	var families [][]document.Block
	for _, h := range histories {
		var family []document.Block
		for _, c := range h.charts(scenarios, x) {
			if slices.ContainsFunc(c.Series, leavesZero) {
				family = append(family, c.Block())
			}
		}
		families = append(families, family)
	}
	return families
}

func leavesZero(s chart.Series) bool {
	return slices.ContainsFunc(s.Y, func(y float64) bool { return math.Abs(y) > 0 })
}

// arranged gathers the lone charts, then starts each family on a new row, so that like stands beside like.
func arranged(families [][]document.Block) []document.Block {
	var lone, grids []document.Block
	for _, family := range families {
		if len(family) == 1 {
			lone = append(lone, family...)
		} else {
			grids = append(grids, document.Abreast(2, family...))
		}
	}
	return append([]document.Block{document.Abreast(2, lone...)}, grids...)
}

// charts makes one chart for each scenario or for each item, whichever are
// fewer, all on the same axes.
func (h timeSeries) charts(scenarios []*results.Scenario, x abscissa) []chart.Chart {
	var items []string
	for _, s := range scenarios {
		for _, name := range h.items(s) {
			if name != "" && !slices.Contains(items, name) {
				items = append(items, name)
			}
		}
	}
	var caption string
	if len(items) > maxCharted {
		caption = fmt.Sprintf("The first %d of %d; history.csv has them all.", maxCharted, len(items))
		items = items[:maxCharted]
	}
	byItem := len(items) < len(scenarios)
	charts := make([]chart.Chart, min(len(items), len(scenarios)))
	xAxis, yAxis := x.axis, chart.Axis{Label: h.label}
	for i, s := range scenarios {
		for j, item := range items {
			series := h.series(s, item, x)
			c, subject, style := &charts[min(i, len(charts)-1)], words.Only(len(scenarios) > 1, s.Name), j
			series.Name = words.Only(item != "section" || len(items) > 1, item)
			if byItem {
				c, subject, style, series.Name = &charts[j], series.Name, i, s.Name
			}
			series.Colour, series.Dash = style, style
			c.Title = h.title + words.Only(subject != "", ", "+subject)
			if len(series.X) > 0 {
				c.Series = append(c.Series, series)
			}
			xAxis.Include, yAxis.Include = append(xAxis.Include, series.X...), append(yAxis.Include, series.Y...)
		}
	}
	for i := range charts {
		charts[i].Caption, charts[i].X, charts[i].Y, charts[i].Guides = caption, xAxis, yAxis, x.guides
	}
	return charts
}

func (h timeSeries) series(s *results.Scenario, item string, x abscissa) (series chart.Series) {
	index := slices.Index(h.items(s), item)
	if index < 0 {
		return series
	}
	position := x.of(s)
	for i := range s.History {
		series.X, series.Y = append(series.X, position(&s.History[i])), append(series.Y, h.read(s, &s.History[i], index))
	}
	return series
}
