package studyreport

import (
	"fmt"
	"math"
	"strconv"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
	"gonum.org/v1/gonum/stat"
)

// The page draws at most so many outcomes of a sample, and points in a scatter.
const mostOutcomes, mostPoints = 8, 1000

// shownGroups returns the groups that get figures, with a note if some do not.
func shownGroups(t *study.Table) ([]study.Group, document.Block) {
	groups := t.Groups()
	if len(groups) <= mostCurves {
		return groups, nil
	}
	return groups[:mostCurves], document.Note(fmt.Sprintf("These are the first %d of %d scenarios and points of the grid.", mostCurves, len(groups)))
}

func distributions(t *study.Table) document.Section {
	s := document.Section{ID: "distributions", Title: "Distributions"}
	groups, note := shownGroups(t)
	if groups == nil {
		return s
	}
	var charts []document.Block
	for _, column := range leading(t, mostOutcomes) {
		c := chart.Chart{
			Title: outcomeTitle(t.Outcomes[column]), Guides: guides(t.Limits(), column, true),
			X: chart.Axis{Label: outcomeTitle(t.Outcomes[column])}, Y: chart.Axis{Label: "Completed runs at or below (%)", Include: []float64{0, 100}},
		}
		for k, g := range groups {
			series := staircase(completed(g.Rows, column))
			series.Colour = k
			if len(groups) > 1 {
				series.Name, series.Bare = g.Name, false
			}
			c.Series = append(c.Series, series)
		}
		charts = append(charts, c.Block())
	}
	if charts != nil {
		s.Add(document.Paragraph("These are of the runs that completed. Runs that collapsed or have no answer have no place on these axes, "+
			"so if there are any the bad tail may be heavier than shown; the probabilities above count them."), note, document.Abreast(2, charts...), moments(t, groups))
	}
	return s
}

func staircase(sorted []float64) chart.Series {
	series := chart.Series{Bare: true}
	for i, x := range sorted {
		series.X = append(series.X, x, x)
		series.Y = append(series.Y, 100*float64(i)/float64(len(sorted)), 100*float64(i+1)/float64(len(sorted)))
	}
	return series
}

func moments(t *study.Table, groups []study.Group) document.Block {
	table := document.Table{Head: []string{"Outcome", "Scenario", "Runs", "Mean", "SD", "Least", "5 %", "Median", "95 %", "Greatest"}}
	for _, column := range leading(t, mostRows) {
		for _, g := range groups {
			values := completed(g.Rows, column)
			if len(values) == 0 {
				continue
			}
			mean, sd := stat.MeanStdDev(values, nil)
			row := []string{outcomeTitle(t.Outcomes[column]), g.Name, strconv.Itoa(len(values)), words.Significant(mean, 3), words.Significant(sd, 3)}
			for _, p := range []float64{0, 0.05, 0.5, 0.95, 1} {
				row = append(row, words.Significant(stat.Quantile(p, stat.Empirical, values, nil), 3))
			}
			table.Add(row...)
		}
	}
	return shortened(table, "the data in study.csv")
}

// against pairs an input with an outcome, over the runs of a group for which that is not NaN.
func against(in study.Input, g study.Group, outcome func(*study.Row) float64) (x, y []float64) {
	for i := range g.Rows {
		if value := outcome(&g.Rows[i]); !math.IsNaN(value) && in.Numbers != nil {
			x, y = append(x, in.Numbers[g.First+i]), append(y, value)
		}
	}
	return x, y
}

func whenCompleted(column int) func(*study.Row) float64 {
	return func(r *study.Row) float64 {
		if r.Status != hm.Completed {
			return math.NaN()
		}
		return r.Value(column)
	}
}

func whetherFailed(l study.Limit) func(*study.Row) float64 {
	return func(r *study.Row) float64 {
		return [...]float64{study.Within: 0, study.Beyond: 1, study.Unknown: math.NaN()}[l.Judge(r)]
	}
}

// correlationCell tags a coefficient that chance alone gives less than one time in twenty.
func correlationCell(x, y []float64) document.Cell {
	const fewest = 5
	if len(x) < fewest {
		return document.Cell{Text: words.Missing}
	}
	rank := study.Spearman(x, y)
	c := document.Cell{Text: words.Fixed(rank, 2)}
	if math.Abs(rank)*math.Sqrt(float64(len(x)-1)) > 1.96 {
		c.Tag = "clear"
	}
	return c
}

func influence(t *study.Table) document.Section {
	s := document.Section{ID: "influence", Title: "Which inputs matter"}
	groups, note := shownGroups(t)
	columns, limits := leading(t, mostMeasures), t.Limits()
	if groups == nil || len(columns)+len(limits) == 0 {
		return s
	}
	sampled := t.Inputs[len(t.Case.Study.Axes):]
	table := document.Table{Head: []string{"Scenario", "Input"}}
	var outcomes []func(*study.Row) float64
	for _, column := range columns {
		table.Head, outcomes = append(table.Head, outcomeTitle(t.Outcomes[column])), append(outcomes, whenCompleted(column))
	}
	if len(limits) > 0 {
		table.Head, outcomes = append(table.Head, "Failing any limit"), append(outcomes, whetherFailed(limits[len(limits)-1]))
	}
	for _, g := range groups {
		for _, in := range sampled {
			cells := document.Cells(g.Name, keyTitle(in.Key))
			for _, outcome := range outcomes {
				cells = append(cells, correlationCell(against(in, g, outcome)))
			}
			table.Rows = append(table.Rows, cells)
		}
	}
	s.Add(document.Paragraph("Spearman's rank correlation: near 1 the outcome rises with the input, near −1 it falls. "+
		"A value tagged clear is more than chance gives one time in twenty. Outcomes are of the runs that completed; failing includes collapse."),
		note, table,
		document.Note("It sees only steady rises and falls, over the spread that was given to each input. It misses an effect that turns round or needs two inputs together, "+
			"and an input borrows the effect of any that it is correlated with."))
	if len(columns) > 0 {
		s.Add(scatters(t, groups[0], sampled, columns[0]))
	}
	return s
}

func scatters(t *study.Table, g study.Group, sampled []study.Input, column int) document.Block {
	g.Rows = g.Rows[:min(len(g.Rows), mostPoints)]
	var charts []document.Block
	for _, in := range sampled[:min(len(sampled), mostOutcomes)] {
		x, y := against(in, g, whenCompleted(column))
		charts = append(charts, chart.Chart{
			Title: keyTitle(in.Key) + ": its effect", Caption: fmt.Sprintf("%d completed runs of %s.", len(x), g.Name),
			X: chart.Axis{Label: inputTitle(in)}, Y: chart.Axis{Label: outcomeTitle(t.Outcomes[column])},
			Series: []chart.Series{{X: x, Y: y, Scatter: true}}, Guides: guides(t.Limits(), column, false),
		}.Block())
	}
	return document.Abreast(2, charts...)
}
