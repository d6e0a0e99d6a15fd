package studyreport

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
)

// The page lists so many of the best runs, and draws so many misfits.
const mostRanked, mostMisfits = 10, 12

func fit(t *study.Table) document.Section {
	s, misfits := document.Section{ID: "fit", Title: "Fit to the instruments"}, t.Misfits()
	if misfits == nil {
		return s
	}
	rows := t.MisfitRows()
	each := document.Table{Caption: "The misfit of each instrument", Head: rows[0]}
	for _, row := range rows[1:] {
		each.Add(row...)
	}
	s.Add(document.Paragraph(t.BestFit()), each, document.Note("The misfit is computed less measured; that of a piezometer is a height of water. "+
		"Only runs that completed have one. Quite different inputs may fit almost equally well, so look at how flat the misfit is around the best run."))
	if t.HasBestFit() {
		s.Add(bestRuns(t, misfits[0]))
	}
	if len(misfits) > mostMisfits {
		s.Add(document.Note(fmt.Sprintf("The figures show the first %d of %d misfits. study.csv has them all.", mostMisfits, len(misfits))))
		misfits = misfits[:mostMisfits]
	}
	if t.Case.Study.Draws > 0 {
		s.Add(document.Abreast(2, misfitScatters(t, misfits)...))
		return s
	}
	planes, limits := planesOf(t), t.Limits()
	for _, p := range planes[:min(len(planes), mostPlanes)] {
		for _, misfit := range misfits {
			m := outcomeMeasure(t, misfit.Column, limits)
			s.Add(document.Abreast(2, p.tiles(m, 430), p.curves(m)))
		}
	}
	return s
}

func bestRuns(t *study.Table, overall study.Misfit) document.Table {
	table := document.Table{Caption: "The runs that fit best", Head: slices.Concat([]string{"Run", "Scenario"}, headings(t), []string{overall.Title()})}
	ranked := t.Ranked(overall)
	for _, i := range ranked[:min(len(ranked), mostRanked)] {
		row := &t.Rows[i]
		table.Add(slices.Concat([]string{strconv.Itoa(i + 1), row.Scenario}, row.Values, []string{overall.Text(row.Value(overall.Column))})...)
	}
	return table
}

// misfitScatters plots the misfits of a sample against each input, as far as there is room.
func misfitScatters(t *study.Table, misfits []study.Misfit) (figures []document.Block) {
	const mostPoints = 1000
	for _, m := range misfits {
		ranked, title := t.Ranked(m), outcomeTitle(t.Outcomes[m.Column])
		for _, in := range t.Inputs {
			if in.Numbers == nil || len(figures) == 2*mostMisfits {
				continue
			}
			series := chart.Series{Scatter: true}
			for _, i := range ranked[:min(len(ranked), mostPoints)] {
				series.X, series.Y = append(series.X, in.Numbers[i]), append(series.Y, t.Rows[i].Value(m.Column))
			}
			c := chart.Chart{
				Title: m.Title() + " against " + lowered(keyTitle(in.Key)), Series: []chart.Series{series},
				X: chart.Axis{Label: inputTitle(in), Log: suitsLogScale(slices.Min(series.X), slices.Max(series.X))}, Y: chart.Axis{Label: title},
			}
			if len(ranked) > mostPoints {
				c.Caption = fmt.Sprintf("The %d runs that fit best.", mostPoints)
			}
			figures = append(figures, c.Block())
		}
	}
	return figures
}
