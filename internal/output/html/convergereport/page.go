// Package convergereport writes report.html for a study of convergence.
package convergereport

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/converge"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Write writes report.html. The run is that of the first level.
func Write(w io.Writer, run *results.Run, studies []*converge.Study) error {
	sections := []document.Section{findings(studies)}
	for i, s := range studies {
		sections = append(sections, scenario(i, s))
	}
	return page.Write(w, document.Document{
		Kind: "Convergence with the mesh and the steps", Title: run.Title, Facts: []string{run.File, "talus " + run.Version},
		Sections: append(sections, method(studies[0].Ratio), report.Inputs(run)),
		Footer:   "These errors are those of the mesh and the steps alone. They do not include the uncertainty of the soil, the water or the section.",
	})
}

func findings(studies []*converge.Study) document.Section {
	section := document.Section{ID: "findings", Title: "Findings"}
	for _, s := range studies {
		// Agreement is not coloured as good, since the levels may agree that the slope fails.
		card := document.Card{Title: s.Scenario, Tag: "not finished", Tone: document.Caution, Lead: s.Headline(), Warnings: s.Warnings()}
		if len(s.Levels) > 0 {
			finest := s.Levels[len(s.Levels)-1].Finding
			card.Details = []string{"On the finest level: " + finest.Headline}
			for _, warning := range finest.Warnings {
				warning, _, _ = strings.Cut(warning, " Run talus converge") // which this page is
				card.Warnings = append(card.Warnings, "On the finest level: "+warning)
			}
			if s.VerdictsAgree() {
				card.Tag, card.Tone = string(finest.Verdict)+" on every level", document.Plain
			} else if len(s.Levels) > 1 {
				card.Tag, card.Tone = "verdict changes", document.Bad
			}
		}
		section.Add(card)
	}
	return section
}

func scenario(index int, s *converge.Study) document.Section {
	section := document.Section{ID: fmt.Sprint("scenario-", index+1), Title: "Scenario " + words.Quoted(s.Scenario)}
	rows := s.Rows()
	section.Add(table("The levels. The scale multiplies every mesh size and every step of the case", s.LevelTable()))
	var figures []document.Block
	for _, kind := range []converge.Kind{converge.Factor, converge.Displacement, converge.Inflow, converge.Area} {
		if figure := plot(s, kind, rows); figure != nil && !figure.IsEmpty() {
			figures = append(figures, figure)
		}
	}
	if len(figures) > 0 {
		section.Add(document.Abreast(2, figures...))
	}
	var stages []string
	for _, r := range rows {
		if !slices.Contains(stages, r.Stage) {
			stages = append(stages, r.Stage)
		}
	}
	for _, stage := range stages {
		lines := s.Table(slices.DeleteFunc(slices.Clone(rows), func(r converge.Row) bool { return r.Stage != stage }))
		for i := range lines {
			lines[i] = lines[i][1:] // the caption names the stage
		}
		section.Add(table("Stage "+words.Quoted(stage)+": the lowest factors during it, and the other quantities at its end", lines))
	}
	return section
}

func table(caption string, lines [][]string) document.Block {
	t := document.Table{Caption: caption, Head: lines[0]}
	for _, line := range lines[1:] {
		t.Add(line...)
	}
	return t
}

// mostSeries is how many lines of a chart can be told apart.
const mostSeries = 6

// plot draws the quantities of one kind against the scale. Where there are too many, it keeps those of the last stages.
func plot(s *converge.Study, kind converge.Kind, all []converge.Row) document.Block {
	style := kind.Style()
	c := chart.Chart{
		Title: style.Title, Caption: "A dashed line leads to the extrapolated value, where there is one.",
		X: chart.Axis{Label: "Scale of the mesh sizes and the steps", Include: []float64{0, 1}}, Y: chart.Axis{Label: style.Label(style.Title)},
	}
	rows := slices.DeleteFunc(slices.Clone(all), func(r converge.Row) bool { return r.Kind != kind })
	if len(rows) > mostSeries {
		c.Caption += fmt.Sprintf(" The last %d of %d quantities are drawn.", mostSeries, len(rows))
		rows = rows[len(rows)-mostSeries:]
	}
	for i, r := range rows {
		line := chart.Series{Name: r.Stage + words.Only(r.Subject() != "", ": "+r.Subject()), Colour: i}
		for l, value := range slices.Backward(r.Values) {
			line.X, line.Y = append(line.X, s.Levels[l].Scale), append(line.Y, style.PerUnit*value)
		}
		c.Series = append(c.Series, line, chart.Series{X: line.X, Y: line.Y, Colour: i, Scatter: true})
		if !math.IsNaN(r.Extrapolated) {
			c.Series = append(c.Series, chart.Series{
				X: []float64{0, line.X[0]}, Y: []float64{style.PerUnit * r.Extrapolated, line.Y[0]}, Colour: i, Dash: 1, Bare: true,
			})
		}
	}
	return c.Block()
}

func method(ratio float64) document.Section {
	section := document.Section{ID: "method", Title: "Method"}
	section.Add(
		document.Paragraph(fmt.Sprintf("Level 1 is the case as written. Each further level divides every mesh size and every step by %g. "+
			"The three finest levels give the observed order of convergence and, by Richardson extrapolation, the value that an infinitely fine analysis would give.", ratio)),
		document.Paragraph("The error of the finest level is Roache's grid convergence index (AIAA Journal 36(5), 1998). Its safety factor is 1.25 where the observed order "+
			"is within 10 % of the order of the method, and 3 otherwise. It is an estimate, not a bound. Coarser levels have larger errors."),
		document.Paragraph("A quantity that oscillates, settles too slowly or does not settle has no estimate. The table then gives the range of its three finest values, which its error may exceed. "+
			"A stage that did not complete has no values, and quantities that are zero on every level are left out. An inflow is negative where water leaves the soil."))
	return section
}
