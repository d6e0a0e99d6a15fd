package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

const (
	maxProfileCurves = 10 // on one chart
	maxProfileGroups = 12 // of charts, each for one profile and one or all scenarios
)

// Values no larger than these are shown as 0 on charts, so that round-off at a held node gets no axis of its own.
const (
	leastDisplacement = 1e-12 // m
	leastStress       = 1e-6  // Pa
)

// profileQuantity is a column of a profile's file that has a chart.
type profileQuantity struct {
	title, label string
	measure      words.Measure
	read         func(*seepage.Sample) float64
	note         string
}

func waterProfiles() []profileQuantity {
	return []profileQuantity{
		{"Pore pressure", "Pore pressure", words.OfStress, func(p *seepage.Sample) float64 { return history.ZeroBelow(p.PorePressure, leastStress) }, ""},
		{"Total head", "Total head", words.OfLength, func(p *seepage.Sample) float64 { return p.Head }, ""},
	}
}

func mechanicalProfiles() []profileQuantity {
	const averaged = " Each value is the mean of a triangle, so at a surface it is that of the soil just inside."
	displacement := func(axis int) func(*seepage.Sample) float64 {
		return func(p *seepage.Sample) float64 { return history.ZeroBelow(p.Displacement[axis], leastDisplacement) }
	}
	stress := func(component int) func(*seepage.Sample) float64 {
		return func(p *seepage.Sample) float64 { return history.ZeroBelow(p.Stress[component], leastStress) }
	}
	return []profileQuantity{
		{"Horizontal displacement", "ux, positive to the right", words.OfDisplacement, displacement(0), ""},
		{"Vertical displacement", "uy, positive upward", words.OfDisplacement, displacement(1), ""},
		{"Horizontal effective stress", "σ′xx", words.OfStress, stress(materials.XX), averaged},
		{"Vertical effective stress", "σ′yy", words.OfStress, stress(materials.YY), averaged},
	}
}

// profileGroup is the curves that share a chart: one profile at some ends of stages.
type profileGroup struct {
	profile hm.Profile
	subject string // the scenario, if the others have their own charts
	ends    []stageEnd
	note    string
}

// profileGroups puts all scenarios on one chart if their curves fit, and otherwise gives each its own.
func profileGroups(scenarios []*results.Scenario) (groups []profileGroup) {
	if len(scenarios) == 0 {
		return nil
	}
	ends := stageEnds(scenarios)
	sameLines := !slices.ContainsFunc(scenarios, func(s *results.Scenario) bool {
		return !slices.EqualFunc(s.Model.Profiles, scenarios[0].Model.Profiles, func(a, b hm.Profile) bool {
			return a.Name == b.Name && slices.Equal(a.Along, b.Along)
		})
	})
	if sameLines && len(ends) <= maxProfileCurves {
		for _, profile := range scenarios[0].Model.Profiles {
			groups = append(groups, profileGroup{profile: profile, ends: ends})
		}
		return groups
	}
	for _, s := range scenarios {
		own, note := atMost(stageEnds([]*results.Scenario{s}), maxProfileCurves)
		for _, profile := range s.Model.Profiles {
			groups = append(groups, profileGroup{profile, words.Only(len(scenarios) > 1, s.Name), own, note})
		}
	}
	return groups
}

func (r *report) profileBlocks(scenarios []*results.Scenario, quantities []profileQuantity) (blocks []document.Block) {
	groups := profileGroups(scenarios)
	for _, g := range groups[:min(len(groups), maxProfileGroups)] {
		grid := document.Grid{Columns: 2}
		for _, c := range r.profileCharts(g, quantities) {
			grid.Blocks = append(grid.Blocks, c.Block())
		}
		blocks = append(blocks, grid)
	}
	if len(groups) > maxProfileGroups {
		blocks = append(blocks, document.Note(fmt.Sprintf("Only %d of the %d profiles of all scenarios are charted. Each has its CSV file.", maxProfileGroups, len(groups))))
	}
	return blocks
}

// profileCharts leaves out a quantity that is 0 or missing all along the line.
func (r *report) profileCharts(g profileGroup, quantities []profileQuantity) (charts []chart.Chart) {
	samples := make([][]seepage.Sample, len(g.ends))
	for i, e := range g.ends {
		samples[i] = seepage.Samples(e.s.Model, e.frame, g.profile.Along)
	}
	line, units, length := g.profile.Along, r.run.Units(), r.unit(words.OfLength)
	label, position, upright := positionAlong(line)
	for _, q := range quantities {
		unit := r.unit(q.measure)
		c := chart.Chart{
			Title:   q.title + " along " + words.Quoted(g.profile.Name) + words.Only(g.subject != "", ", "+g.subject),
			Caption: strings.TrimSpace("From " + units.Place(line[0]) + " to " + units.Place(line[len(line)-1]) + ", at the end of each stage." + q.note + g.note),
			X:       chart.Axis{Label: labelled(label, length)}, Y: chart.Axis{Label: labelled(q.label, unit)},
		}
		for i, e := range g.ends {
			series := chart.Series{Name: r.nameOf(e), Colour: i, Dash: i}
			if g.subject != "" {
				series.Name = e.stageName()
			}
			for k := range samples[i] {
				p := &samples[i][k]
				if p.AfterGap {
					series.X, series.Y = append(series.X, math.NaN()), append(series.Y, math.NaN())
				}
				series.X, series.Y = append(series.X, length.From(position(p))), append(series.Y, unit.From(q.read(p)))
			}
			if len(series.X) > 0 {
				c.Series = append(c.Series, series)
			}
		}
		if !slices.ContainsFunc(c.Series, leavesZero) {
			continue
		}
		if upright {
			c.X, c.Y = c.Y, c.X
			for i := range c.Series {
				c.Series[i].X, c.Series[i].Y = c.Series[i].Y, c.Series[i].X
			}
		}
		charts = append(charts, c)
	}
	return charts
}

// positionAlong chooses what a profile is plotted against: the elevation, up the chart, if every part of
// the line is steeper than 45°, x if it runs one way across the section, and otherwise the distance along it.
func positionAlong(line []meshes.Point) (label string, position func(*seepage.Sample) float64, upright bool) {
	steep, across := true, true
	first, last := line[0], line[len(line)-1]
	for i := 1; i < len(line); i++ {
		dx, dy := line[i].X-line[i-1].X, line[i].Y-line[i-1].Y
		steep = steep && math.Abs(dy) > math.Abs(dx) && dy*(last.Y-first.Y) > 0
		across = across && dx*(last.X-first.X) > 0
	}
	switch {
	case steep:
		return "Elevation", func(p *seepage.Sample) float64 { return p.At.Y }, true
	case across:
		return "x", func(p *seepage.Sample) float64 { return p.At.X }, false
	}
	return "Distance along the line", func(p *seepage.Sample) float64 { return p.Distance }, false
}
