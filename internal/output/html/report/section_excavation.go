package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

const yieldColour, soundColour = "#ee7620", "#eaf2f9"

func (r *report) excavationBlocks() []document.Block {
	var section document.Section
	unit := r.unit(words.OfDisplacement)
	excavations := r.excavations()
	if len(excavations) == 0 {
		return r.yieldFigures()
	}
	charted := excavations[:min(len(excavations), maxDrawn)]
	if len(wallProbes(excavations)) == 0 {
		section.Add(document.Note("No probe lies on the wall of the excavation, so there are no curves. Add one under [probe]."))
	} else {
		section.Add(document.Paragraph("The convergence ur is the displacement of the wall along its normal, into the opening, since it was exposed. " +
			"The deconfinement ratio λ is the share of the removed soil's support that has gone, so the support left is σr/σr0 = 1 − λ." +
			words.Only(slices.ContainsFunc(excavations, func(d excavation) bool { return len(d.Model.Loads) > 0 || hasWater(d.Scenario) }),
				" It is a total stress, and any load or pool on the wall acts besides it.") +
			words.Only(slices.ContainsFunc(excavations, func(d excavation) bool { return len(d.Model.Linings) > 0 }),
				" These curves leave out the pressure of the linings, and ur∞ is that of the lined wall.")))
		section.Add(curveFigures(charted, "Convergence curves", "ur∞ is the final convergence of elastic ground at the same point, under the same other settings.",
			"ur/ur∞", func(d excavation, probe string) float64 { return d.reference[probe] })...)
		section.Add(document.Note(unreferenced(excavations)))
		section.Add(curveFigures(charted, "Convergence of the wall", "Every converged step is plotted.",
			labelled("ur", unit), func(excavation, string) float64 { return unit.Size })...)
		section.Add(document.Note(words.Only(len(charted) < len(excavations), fmt.Sprintf("The curves are of the first %d scenarios. The table has all.", maxDrawn))))
	}
	section.Add(r.convergenceTable(excavations))
	section.Add(r.yieldFigures()...)
	return section.Blocks
}

func wallProbes(excavations []excavation) (probes []string) {
	for _, d := range excavations {
		for _, c := range d.curves {
			if !slices.Contains(probes, c.Probe) && len(probes) < maxCharted {
				probes = append(probes, c.Probe)
			}
		}
	}
	return probes
}

// unreferenced says why some curves are given only as lengths.
func unreferenced(excavations []excavation) string {
	var alone, still []string
	for _, d := range excavations {
		if d.twin == nil {
			alone = append(alone, words.Quoted(d.Name))
		} else if len(d.reference) < len(d.curves) {
			still = append(still, words.Quoted(d.Name))
		}
	}
	return words.Only(len(alone) > 0, "There is no ur/ur∞ for "+words.Listed(alone)+": it needs a completed scenario of elastic soil alone "+
		"with the same other settings. Vary a zone's soil, or a soil's model, to get one. ") +
		words.Only(len(still) > 0, "There is no ur/ur∞ at some probes of "+words.Listed(still)+", where elastic ground hardly converges.")
}

// rowsOf gathers the scenarios that share panels: those that differ only in
// their law, or all of them where none do.
func rowsOf(excavations []excavation) (rows [][]excavation) {
	for _, d := range excavations {
		if i := slices.IndexFunc(rows, func(row []excavation) bool { return sameButForLaw(row[0].Scenario, d.Scenario) }); i >= 0 {
			rows[i] = append(rows[i], d)
		} else {
			rows = append(rows, []excavation{d})
		}
	}
	if len(rows) == len(excavations) {
		return [][]excavation{excavations}
	}
	return rows
}

// curvePanels makes a chart for each row and probe, with convergence in a unit
// that is 0 where there is none.
func curvePanels(excavations []excavation, unit func(d excavation, probe string) float64) (panels []chart.Chart, keys []figure.Key) {
	rows := rowsOf(excavations)
	var labels []string
	for _, row := range rows {
		for _, probe := range wallProbes(excavations) {
			panel := chart.Chart{Title: probe}
			if len(rows) > 1 {
				panel.Caption = cmp.Or(othersName(row[0].Scenario, excavations), "as in the file")
			}
			for _, d := range row {
				i, size := slices.IndexFunc(d.curves, func(c history.WallCurve) bool { return c.Probe == probe }), unit(d, probe)
				if i < 0 || size == 0 {
					continue
				}
				label := cmp.Or(words.Only(len(rows) > 1, lawName(d.Scenario)), d.Name)
				if !slices.Contains(labels, label) {
					labels = append(labels, label)
					keys = append(keys, chart.Series{Name: label, Colour: len(keys), Dash: len(keys)}.Key())
				}
				panel.Series = append(panel.Series, curveSeries(d.curves[i], label, slices.Index(labels, label), size))
			}
			if len(panel.Series) > 0 {
				panels = append(panels, panel)
			}
		}
	}
	return panels, keys
}

func curveSeries(c history.WallCurve, name string, style int, unit float64) chart.Series {
	s := chart.Series{Name: name, Colour: style, Dash: style}
	for _, reading := range c.Readings {
		s.X, s.Y = append(s.X, reading.Convergence/unit), append(s.Y, reading.Support)
	}
	return s
}

// curveFigures draws the panels on common axes, in as many figures as it takes for each to fit a sheet.
func curveFigures(excavations []excavation, title, caption, label string, unit func(d excavation, probe string) float64) (figures []document.Block) {
	panels, keys := curvePanels(excavations, unit)
	x := chart.Axis{Label: label}
	for _, panel := range panels {
		for _, series := range panel.Series {
			x.Include = append(x.Include, slices.Min(series.X), slices.Max(series.X))
		}
	}
	columns := 3
	if probes := len(wallProbes(excavations)); probes%3 != 0 && (probes%2 == 0 || len(panels) < 3) {
		columns = 2
	}
	for chunk := range slices.Chunk(panels, 3*columns) {
		f := figure.Figure{Title: title + words.Only(len(figures) > 0, ", continued"), Caption: caption, Columns: columns, Keys: keys}
		for _, c := range chunk {
			c.X, c.Y = x, chart.Axis{Label: "σr/σr0 = 1 − λ", Include: []float64{0, 1}}
			c.Width, c.Height = math.Round(pageWidth/float64(columns)), 230
			f.Panels = append(f.Panels, figure.Panel{Name: c.Title, Remark: c.Caption, Picture: c.Picture()})
			for _, series := range c.Data() {
				series.Name = strings.TrimSuffix(c.Title+", "+series.Name, ", ")
				f.Series = append(f.Series, series)
			}
		}
		figures = append(figures, document.Figure{Figure: f})
	}
	return figures
}

func (r *report) convergenceTable(excavations []excavation) document.Block {
	unit, area := r.unit(words.OfDisplacement), r.unit(words.OfArea)
	probes := wallProbes(excavations)
	table := document.Table{Caption: "Convergence at the last converged state", Head: []string{"Scenario", "λ"}}
	for _, probe := range probes {
		table.Head = append(table.Head, labelled(probe, unit), "ur/ur∞")
	}
	table.Head = append(table.Head, labelled("Yielded", area))
	for _, d := range excavations {
		last := lastRow(d.Scenario)
		cells := document.Cells(d.Name, words.Number(last.Deconfinement))
		if stoppedIn(d.Scenario) >= 0 {
			cells[0].Tag, cells[0].Tone = string(d.Status()), tag(d.Finding()).Tone
		}
		for _, probe := range probes {
			var u, ratio string
			if i := slices.IndexFunc(d.curves, func(c history.WallCurve) bool { return c.Probe == probe }); i >= 0 {
				end := d.curves[i].End().Convergence
				u, ratio = r.tabled(words.OfDisplacement, end), words.Only(d.reference[probe] != 0, words.Fixed(end/d.reference[probe], 2))
			}
			cells = append(cells, document.Cells(u, ratio)...)
		}
		table.Rows = append(table.Rows, append(cells, document.Cell{Text: words.Only(showsYield(d.Scenario), words.Number(area.From(last.YieldedArea)))}))
	}
	return table
}

func (r *report) yieldFigures() []document.Block {
	able := where(r.drawn, func(s *results.Scenario) bool { return excavated(s) && showsYield(s) })
	yielded := where(able, func(s *results.Scenario) bool { return lastRow(s).YieldedArea > 0 })
	var blocks []document.Block
	if len(yielded) > 0 {
		own := report{view: yieldView(yielded).in(r.run.Units())}
		var panels []figure.Panel
		for _, s := range yielded {
			panels = append(panels, drawYield(s, own.view).panel(s.Name, words.Only(opened(s), "λ = "+words.Number(lastRow(s).Deconfinement)+" · ")+r.run.Units().Area(lastRow(s).YieldedArea)))
		}
		blocks = own.figures("Yielded zone", "Soil that has yielded at any step, point by point: it has reached the yield surface of its law or, "+
			"for a law with no elastic domain, its strength.", panels, legendOf(swatch("yielded", yieldColour), swatch("not yielded", soundColour)))
	}
	sound := where(able, func(s *results.Scenario) bool { return !slices.Contains(yielded, s) })
	return append(blocks, document.Note(words.Only(len(sound) > 0,
		"No soil yields in "+words.Listed(names(sound, func(s *results.Scenario) string { return words.Quoted(s.Name) }))+".")))
}

// yieldView closes in on the works and on all that has yielded.
func yieldView(scenarios []*results.Scenario) view {
	v, shown := viewOf(scenarios), emptyBox()
	for _, s := range scenarios {
		addChangedZones(&shown, s.Model)
		addPoints(&shown, s, func(p *results.Point) bool { return p.Yielded })
	}
	v.box = shown.grown(shown.size() / 4).within(v.whole)
	return v.abreast(len(scenarios))
}

func drawYield(s *results.Scenario, v view) *drawing {
	d, frame := newDrawing(v), lastFrame(s)
	sheet := d.sheet(s.Model.Mesh, frame.Active, s.Model.Mesh.Nodes)
	bands := slices.Repeat([]int{-1}, len(frame.Points))
	for i := range frame.Points {
		if frame.Points[i].Yielded {
			bands[i] = 0
		}
	}
	d.fill(sheet.outline(), soundColour)
	d.fill(d.coarsened(sheet, bands, 1, maxSegments/maxDrawn)[0], yieldColour)
	d.edges(sheet)
	return d
}
