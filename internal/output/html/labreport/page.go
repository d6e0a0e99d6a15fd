// Package labreport writes the page of plots of element tests.
package labreport

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/assess/labtest"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/labresults"
	"github.com/talus-fem/talus/internal/output/results"
)

// Bounds on what is drawn. Every test has its row in the table, and its file.
const maxSections, maxCurves = 30, 12

// WritePage writes report.html. A test's scenarios share its plots.
func WritePage(w io.Writer, run *results.Run, all []*labtest.Result) error {
	p := document.Document{
		Kind: "Element tests", Title: run.Title, Facts: []string{run.File, "talus " + run.Version},
		Sections: []document.Section{outcomes(all)},
		Footer:   "Stress, strain and pore pressure are positive in compression. Stresses are effective, and y is the axial direction.",
	}
	var groups [][]*labtest.Result
	for _, r := range all {
		i := slices.IndexFunc(groups, func(g []*labtest.Result) bool { return g[0].Name == r.Name && g[0].Kind == r.Kind })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], r)
	}
	if len(groups) > maxSections {
		p.Sections[0].Add(document.Note(fmt.Sprintf("Only the first %d tests are drawn.", maxSections)))
	}
	for i, group := range groups[:min(len(groups), maxSections)] {
		p.Sections = append(p.Sections, plots(fmt.Sprint("test-", i+1), group))
	}
	p.Sections = append(p.Sections, report.Inputs(run))
	return page.Write(w, p)
}

func outcomes(all []*labtest.Result) document.Section {
	rows := labresults.Table(all)
	table := document.Table{Caption: "The largest deviator among the rows of each test, and its last row", Head: rows[0]}
	tones := map[labtest.Status]document.Tone{labtest.Completed: document.Good, labtest.Failed: document.Bad, labtest.NotConverged: document.Caution}
	for i, row := range rows[1:] {
		cells := document.Cells(row...)
		cells[1] = document.Cell{Tag: row[1], Tone: tones[all[i].Status]}
		table.Rows = append(table.Rows, cells)
	}
	section := document.Section{ID: "outcomes", Title: "Outcomes"}
	section.Add(table, document.List(labresults.Remarks(all)))
	return section
}

// plotted is a column of the CSV file on an axis.
type plotted struct {
	column string
	factor float64
	axis   chart.Axis
}

func linear(column string, factor float64, label string) plotted {
	return plotted{column, factor, chart.Axis{Label: label, Include: []float64{0}}}
}

func (q plotted) of(r *labtest.Result) []float64 {
	values := labresults.Column(r, q.column)
	for k := range values {
		// Rounding keeps an axis from magnifying the round-off of something held at 0.
		values[k] = math.Round(1e5*q.factor*values[k]) / 1e5
	}
	return values
}

func plots(id string, group []*labtest.Result) document.Section {
	first := group[0]
	section := document.Section{ID: id, Title: first.Name}
	section.Add(document.Paragraph(fmt.Sprintf("Kind: %s. Soil: %s. Rows: %s.", first.Kind, first.Soil, first.File)))
	if len(group) > maxCurves {
		group = group[:maxCurves]
		section.Add(document.Note(fmt.Sprintf("Only the first %d scenarios are drawn.", maxCurves)))
	}
	plot := func(title string, x, y plotted) document.Block {
		c := chart.Chart{Title: title, X: x.axis, Y: y.axis}
		for i, r := range group {
			c.Series = append(c.Series, chart.Series{Name: r.Scenario, X: x.of(r), Y: y.of(r), Colour: i, Dash: i, Bare: true})
		}
		return c.Block()
	}
	strain, stress := linear("axial_strain", 100, "Axial strain (%)"), linear("q_kpa", 1, "q (kPa)")
	mean, volume := linear("p_kpa", 1, "p' (kPa)"), linear("volumetric_strain", 100, "Volumetric strain (%)")
	volume.axis.Reversed = true
	curve := stress
	switch first.Kind {
	case labtest.SimpleShear:
		strain, curve = linear("strain_xy", 100, "Shear strain γ (%)"), linear("stress_xy_kpa", 1, "τ (kPa)")
	case labtest.Isotropic:
		curve = mean
	case labtest.DrainedTriaxial, labtest.UndrainedTriaxial, labtest.Oedometer, labtest.PlaneStrain, labtest.Path:
	}
	figures := []document.Block{plot("Stress and strain", strain, curve), plot("Stress path", mean, stress)}
	if slices.ContainsFunc(group, func(r *labtest.Result) bool { return r.Control.Undrained }) {
		figures = append(figures, plot("Pore pressure", strain, linear("pore_pressure_kpa", 1, "u (kPa)")))
	}
	if slices.ContainsFunc(group, func(r *labtest.Result) bool {
		return !r.Control.Undrained || r.Sample.Storage > 0 || r.Sample.Fluid != nil || r.Sample.Cavitation != nil
	}) {
		voids := plotted{"void_ratio", 1, chart.Axis{Label: "Void ratio"}}
		if slices.ContainsFunc(group, func(r *labtest.Result) bool { return r.VoidRatio == 0 }) {
			voids = volume
		}
		figures = append(figures, plot("Change of volume", strain, volume),
			plot("Compression", plotted{"p_kpa", 1, chart.Axis{Label: "p' (kPa)", Log: true}}, voids))
	}
	figures = append(figures, plot("Second-order work", strain, linear("second_order_work", 1, "d²W, normalised")))
	section.Add(document.Abreast(2, figures...))
	return section
}
