package report

import (
	"math"

	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// confinementBlocks draws the ground reaction curve and the support's line of each scenario, and lists their meeting points.
func (r *report) confinementBlocks() []document.Block {
	length, stress := r.unit(words.OfDisplacement), r.unit(words.OfStress)
	table := document.Table{Caption: "Equilibrium of ground and lining", Head: []string{
		"Scenario", "Lining", "λ at installation", labelled("Convergence at installation", length), labelled("Final convergence", length), labelled("Pressure on the lining", stress),
	}}
	var charts []chart.Chart
	for _, s := range where(r.run.Scenarios, hasStress) {
		c := s.Recorded().Confinement()
		if c == nil {
			continue
		}
		end, convergence, pressure := c.Support[len(c.Support)-1], "not reached", "not reached"
		if c.Met {
			convergence, pressure = words.Number(length.From(end.Convergence)), words.Number(stress.From(end.Pressure))
		}
		table.Add(s.Name, c.Lining, words.Number(c.Installed), words.Number(length.From(c.Support[0].Convergence)), convergence, pressure)
		if len(charts) < maxDrawn {
			charts = append(charts, r.confinementChart(s.Name, c))
		}
	}
	if len(charts) == 0 {
		return []document.Block{document.Note(words.Only(len(where(r.drawn, opened)) > 0,
			"The ground reaction curve and the support's line are drawn only for a circular opening that is dug at once and has one lining all round."))}
	}
	return append(confinementFigures(charts), table)
}

func (r *report) confinementChart(name string, c *history.Confinement) chart.Chart {
	length, stress := r.unit(words.OfDisplacement), r.unit(words.OfStress)
	out := chart.Chart{
		Title: name,
		X:     chart.Axis{Label: labelled("Mean convergence", length), Include: []float64{0}},
		Y:     chart.Axis{Label: labelled("Mean support pressure", stress), Include: []float64{0}},
	}
	add := func(series chart.Series, points []history.ReactionPoint) {
		for _, p := range points {
			series.X, series.Y = append(series.X, length.From(p.Convergence)), append(series.Y, stress.From(p.Pressure))
		}
		if len(points) > 0 {
			out.Series = append(out.Series, series)
		}
	}
	add(chart.Series{Name: "ground, in a run without support", Colour: 6, Dash: 1, Bare: true}, c.Unsupported)
	add(chart.Series{Name: "ground, in this run", Bare: true}, c.Ground)
	add(chart.Series{Name: "lining", Colour: 1, Bare: true}, c.Support)
	if c.Met {
		add(chart.Series{Name: "equilibrium", Colour: 3, Scatter: true}, c.Support[len(c.Support)-1:])
	}
	return out
}

func confinementFigures(charts []chart.Chart) []document.Block {
	f := figure.Figure{
		Title: "Ground reaction curve and support line", Columns: min(len(charts), 3),
		Caption: "The lining's pressure is its mean thrust over the radius. The ground's is that, plus the share 1 − λ of the initial total stress. " +
			"The curve of this run joins its converged steps, and ends with the deconfinement. " +
			"The curve beyond needs a run without support, which is made only for a stage with face_distance.",
	}
	var convergences []float64
	for _, c := range charts {
		for _, series := range c.Series {
			convergences = append(convergences, series.X...)
		}
	}
	for _, c := range charts {
		c.X.Include, c.Width, c.Height = convergences, math.Round(pageWidth/float64(f.Columns)), 210
		if len(charts) == 1 {
			c.Height = 320
		}
		f.Panels = append(f.Panels, figure.Panel{Name: words.Only(len(charts) > 1, c.Title), Picture: c.Picture()})
		for _, series := range c.Series {
			f.Keys = withKey(f.Keys, series.Key())
		}
		for _, series := range c.Data() {
			series.Name = c.Title + ", " + series.Name
			f.Series = append(f.Series, series)
		}
	}
	return []document.Block{document.Figure{Figure: f}}
}

// volumeLossBlocks lists the volume loss at the end of each stage, and draws the settlement troughs.
func (r *report) volumeLossBlocks() []document.Block {
	length, settlement, area := r.unit(words.OfLength), r.unit(words.OfDisplacement), r.unit(words.OfArea)
	table := document.Table{Caption: "Volume loss at the end of each stage", Head: []string{"Stage", "λ", "Volume loss (%)", labelled("Mean convergence", settlement)}}
	troughs := document.Table{Caption: "Settlement trough at the end of each stage", Head: []string{
		"Stage", labelled("Greatest settlement", settlement), labelled("At x", length), labelled("Greatest heave", settlement), labelled("Volume", area), labelled("Width i", length),
	}}
	c := chart.Chart{
		Title: "Settlement trough", Width: pageWidth, Height: 280, Caption: "At the last converged step, since the excavation began.",
		X: chart.Axis{Label: labelled("x", length)}, Y: chart.Axis{Label: labelled("Settlement", settlement), Reversed: true, Include: []float64{0}},
	}
	for _, e := range stageEnds(where(r.run.Scenarios, func(s *results.Scenario) bool { return len(s.Frames) > 0 })) {
		row := e.row()
		if row.Opening == nil {
			continue
		}
		table.Add(r.nameOf(e), words.Number(row.Deconfinement), words.Number(100*row.Opening.VolumeLoss), words.Number(settlement.From(row.Opening.Convergence)))
		t := e.s.Recorded().Trough(row.Stage)
		if t == nil {
			continue
		}
		troughs.Add(r.nameOf(e), words.Number(settlement.From(t.Greatest)), r.run.Units().Coordinate(t.GreatestAt),
			words.Number(settlement.From(t.Heave)), words.Number(area.From(t.Volume)), words.Number(length.From(t.Width)))
		if e.frame == lastFrame(e.s) && len(c.Series) < maxDrawn {
			series := chart.Series{Name: r.nameOf(e), Colour: len(c.Series), Dash: len(c.Series)}
			for i, x := range t.X {
				series.X, series.Y = append(series.X, length.From(x)), append(series.Y, settlement.From(t.Settlement[i]))
			}
			c.Series = append(c.Series, series)
		}
	}
	return []document.Block{
		document.Paragraph(words.Only(len(table.Rows) > 0, "The volume loss is the area that the wall's movement takes from the opening, as a share of the excavated area.") +
			words.Only(len(troughs.Rows) > 0, " The trough includes all that has moved the surface since the excavation began. Its volume is less any heave, and is of both sides of a plane of symmetry. "+
				"Its width i is the distance at which the settlement has fallen to 61 % of the greatest, and is given only where that lies above the opening "+
				"and the volume of heave is at most half that of settlement.")),
		table, c.Block(), troughs,
	}
}
