package studyreport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
)

// The page draws at most so many planes of a grid, measures of each, and curves in a chart.
const mostPlanes, mostMeasures, mostCurves = 6, 4, 7

// A plane is the grid over its last two axes, or its only one, with all else fixed.
type plane struct {
	t            *study.Table
	name         string
	first        int // the index of its first run
	across, down int // of the axes; down is −1 if there is one only
}

// A measure gives a cell to each point of the grid, from the runs there.
type measure struct {
	name, caption string
	lowIsDark     bool
	guides        []chart.Guide
	at            func(rows []study.Row) cell
}

type cell struct {
	value   float64 // NaN if there is none
	text    string
	verdict study.Verdict
}

func (p plane) size() (columns, rows int) {
	axes := p.t.Case.Study.Axes
	if p.down < 0 {
		return len(axes[p.across].Values), 1
	}
	return len(axes[p.across].Values), len(axes[p.down].Values)
}

func (p plane) index(column, row int) int {
	columns, _ := p.size()
	return p.first + (row*columns+column)*max(1, p.t.Case.Study.Draws)
}

func (p plane) cell(m measure, column, row int) cell {
	first := p.index(column, row)
	return m.at(p.t.Rows[first : first+max(1, p.t.Case.Study.Draws)])
}

func planesOf(t *study.Table) (planes []plane) {
	axes := len(t.Case.Study.Axes)
	for first := 0; axes > 0 && first < len(t.Rows); {
		p, row := plane{t: t, first: first, across: axes - 1, down: axes - 2}, t.Rows[first]
		var names []string
		if t.Rows[0].Scenario != t.Rows[len(t.Rows)-1].Scenario {
			names = append(names, row.Scenario)
		}
		for k := range p.down {
			names = append(names, keyTitle(t.Inputs[k].Key)+" = "+row.Values[k])
		}
		if names != nil {
			p.name = " (" + strings.Join(names, ", ") + ")"
		}
		_, rows := p.size()
		planes, first = append(planes, p), p.index(0, rows)
	}
	return planes
}

func measuresOf(t *study.Table) (measures []measure) {
	limits := t.Limits()
	if t.Case.Study.Draws == 0 {
		for _, column := range leading(t, mostMeasures) {
			measures = append(measures, outcomeMeasure(t, column, limits))
		}
		return measures
	}
	for _, l := range limits[max(0, len(limits)-mostMeasures):] {
		measures = append(measures, measure{name: limitTitle(t, l.Name) + ": probability (%)", at: func(rows []study.Row) cell {
			p := study.Group{Rows: rows}.Probability(l)
			if p.Unknown > 0 {
				return cell{math.NaN(), p.Estimate(), study.Unknown}
			}
			return cell{100 * p.Low, p.Estimate(), study.Within}
		}})
	}
	return measures
}

// outcomeMeasure marks the runs that pass any limit of the column.
func outcomeMeasure(t *study.Table, column int, limits []study.Limit) measure {
	limits = slices.DeleteFunc(slices.Clone(limits), func(l study.Limit) bool { return l.Column != column })
	m := measure{name: outcomeTitle(t.Outcomes[column]), lowIsDark: study.IsFactor(t.Outcomes[column]), guides: guides(limits, column, false)}
	for _, l := range limits {
		m.caption += "Framed: " + limitTitle(t, l.Name) + ". "
	}
	m.at = func(rows []study.Row) cell {
		row := &rows[0]
		if row.Status != hm.Completed {
			return statusCell(row)
		}
		c := cell{row.Value(column), words.Significant(row.Value(column), 3), study.Within}
		for _, l := range limits {
			if verdict := l.Judge(row); c.verdict != study.Beyond && verdict != study.Within {
				c.verdict = verdict
			}
		}
		return c
	}
	return m
}

func statusCell(row *study.Row) cell {
	switch row.Status {
	case hm.Collapsed:
		return cell{math.NaN(), "collapsed", study.Beyond}
	case hm.NotConverged:
		return cell{math.NaN(), "no answer", study.Unknown}
	case hm.Completed, hm.Interrupted, hm.NotRun:
	}
	return cell{math.NaN(), string(row.Status), study.Unknown}
}

// verdictMeasure counts the limits that a run passes.
func verdictMeasure(t *study.Table) measure {
	limits := slices.DeleteFunc(t.Limits(), func(l study.Limit) bool { return l.Column < 0 })
	m := measure{name: "Where it holds and where it fails"}
	var names []string
	for i, l := range limits {
		names = append(names, fmt.Sprintf("(%d) %s", i+1, limitTitle(t, l.Name)))
	}
	if names != nil {
		m.caption = "The numbers are the ways it fails: " + strings.Join(names, "; ") + "."
	}
	m.at = func(rows []study.Row) cell {
		if row := &rows[0]; row.Status != hm.Completed {
			c := statusCell(row)
			if row.Status == hm.Collapsed {
				c.text += ": " + row.Stage
			}
			return c
		}
		c, passed := cell{0, "holds", study.Within}, []string{}
		for i, l := range limits {
			switch l.Judge(&rows[0]) {
			case study.Within:
			case study.Beyond:
				passed = append(passed, fmt.Sprint(i+1))
			case study.Unknown:
				c = cell{math.NaN(), "no answer", study.Unknown}
			}
		}
		if len(passed) > 0 {
			return cell{float64(len(passed)), "fails (" + strings.Join(passed, ", ") + ")", study.Beyond}
		}
		return c
	}
	return m
}

func guides(limits []study.Limit, column int, vertical bool) (all []chart.Guide) {
	for _, l := range limits {
		for _, at := range []float64{l.Min, l.Max} {
			if l.Column == column && !math.IsInf(at, 0) {
				all = append(all, chart.Guide{Label: fmt.Sprint("limit ", at), At: at, Vertical: vertical})
			}
		}
	}
	return all
}

func grid(t *study.Table) document.Section {
	s := document.Section{ID: "grid", Title: "Across the grid"}
	planes, measures := planesOf(t), measuresOf(t)
	if len(planes) > mostPlanes {
		s.Add(document.Note(fmt.Sprintf("The figures show the first %d of %d planes of the grid. study.csv has them all.", mostPlanes, len(planes))))
	}
	for _, p := range planes[:min(len(planes), mostPlanes)] {
		if t.Case.Study.Draws == 0 && len(t.Limits()) > 0 {
			s.Add(p.tiles(verdictMeasure(t), 860))
		}
		for _, m := range measures {
			s.Add(document.Abreast(2, p.tiles(m, 430), p.curves(m)))
		}
	}
	return s
}

func suitsLogScale(least, greatest float64) bool { return least > 0 && greatest > 30*least }

// curves is empty if the last axis is not one of numbers.
func (p plane) curves(m measure) document.Block {
	in := p.t.Inputs[p.across]
	if in.Numbers == nil {
		return nil
	}
	columns, rows := p.size()
	order := make([]int, columns)
	for i := range order {
		order[i] = i
	}
	x := func(column int) float64 { return in.Numbers[p.index(column, 0)] }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(x(a), x(b)) })
	c := chart.Chart{
		Title: m.name + p.name, Caption: "A curve breaks where a run collapsed or has no answer.", Guides: m.guides, Y: chart.Axis{Label: m.name},
		X: chart.Axis{Label: inputTitle(in), Log: suitsLogScale(x(order[0]), x(order[columns-1]))},
	}
	if p.t.Case.Study.Draws > 0 {
		c.Y.Label, c.Caption = "Probability (%)", "A curve breaks where some runs have no answer. The findings give the intervals."
	}
	shown := min(rows, mostCurves)
	for k := range shown {
		row, series := k*(rows-1)/max(1, shown-1), chart.Series{Colour: k}
		if p.down >= 0 {
			series.Name = p.t.Case.Study.Axes[p.down].Values[row]
		}
		for _, column := range order {
			series.X, series.Y = append(series.X, x(column)), append(series.Y, p.cell(m, column, row).value)
		}
		c.Series = append(c.Series, series, chart.Series{X: series.X, Y: series.Y, Colour: k, Scatter: true}) // a mark at each run
	}
	if p.down >= 0 {
		c.Caption = fmt.Sprintf("For %d values of %s. %s", shown, keyTitle(p.t.Inputs[p.down].Key), c.Caption)
	}
	return c.Block()
}
