package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

const (
	liningColour = "#3b1f6e"
	diagramShare = 0.25 // of the linings' extent, at which the largest force is drawn
	leastForce   = 1e-3 // N/m or N·m/m; less is round-off
	leastBending = 1e-5 // of the thrust, and times 1 m for a moment; a ring under uniform pressure shows less
)

// liningForce is one of the three section forces.
type liningForce struct {
	name, sign string
	measure    words.Measure
	read       func(*hm.LiningPoint) float64
}

func liningForces() []liningForce {
	return []liningForce{
		{"Thrust", "Compression is positive.", words.OfForce, func(p *hm.LiningPoint) float64 { return history.ZeroBelow(p.Thrust, leastForce) }},
		{"Shear force", "It is the rate at which the moment grows along the lining.", words.OfForce, func(p *hm.LiningPoint) float64 { return bending(p.Shear, p.Thrust) }},
		{"Bending moment", "A positive moment stretches the outer face, or the right-hand face of a lining along a line.", words.OfMoment,
			func(p *hm.LiningPoint) float64 { return bending(p.Moment, p.Thrust) }},
	}
}

// bending returns a shear or a moment, or 0 if it is noise beside the thrust.
func bending(value, thrust float64) float64 {
	return history.ZeroBelow(value, max(leastForce, leastBending*math.Abs(thrust)))
}

// liningEnds returns the ends of stages at which a lining is there.
func liningEnds(scenarios []*results.Scenario) []stageEnd {
	return slices.DeleteFunc(stageEnds(where(scenarios, hasStress)), func(e stageEnd) bool {
		return !slices.ContainsFunc(e.frame.Linings, func(points []hm.LiningPoint) bool { return len(points) > 0 })
	})
}

func (r *report) liningSection() document.Section {
	section := document.Section{ID: "linings", Title: "Linings"}
	ends := liningEnds(r.drawn)
	if len(ends) == 0 {
		return section
	}
	section.Add(document.Paragraph("The linings are elastic, and their strength is not checked. Forces are read at two Gauss points of each element and at corners, joints and ends, for a unit length of the works."))
	section.Add(r.liningForceTable(liningEnds(r.run.Scenarios)))
	drawn, note := atMost(ends, maxDrawn)
	for _, force := range liningForces() {
		addPart(&section, force.name, slices.Concat(r.forceDiagrams(drawn, force, note), r.forceCharts(ends, force))...)
	}
	addPart(&section, "Convergence-confinement", r.confinementBlocks()...)
	return section
}

func (r *report) liningForceTable(ends []stageEnd) document.Table {
	force, moment := r.unit(words.OfForce), r.unit(words.OfMoment)
	table := document.Table{Caption: "Forces in the linings at the end of each stage; shear and moment are the largest in size", Head: []string{
		"Stage", "Lining", labelled("Greatest thrust", force), labelled("Least thrust", force), labelled("Shear", force), labelled("Moment", moment),
	}}
	text := func(unit words.Unit, value float64) string {
		return words.Significant(unit.From(history.ZeroBelow(value, leastForce)), 4)
	}
	for _, e := range ends {
		for i, at := range e.row().Linings {
			if at.Installed {
				table.Add(r.nameOf(e), e.s.Model.Linings[i].Name, text(force, at.MaxThrust), text(force, at.MinThrust),
					text(force, bending(at.MaxShear, at.MaxThrust)), text(moment, bending(at.MaxMoment, at.MaxThrust)))
			}
		}
	}
	return table
}

// forceDiagrams draws a force across the linings, to one scale in all panels.
func (r *report) forceDiagrams(ends []stageEnd, force liningForce, note string) []document.Block {
	shown, largest := emptyBox(), 0.0
	for _, e := range ends {
		for _, p := range slices.Concat(e.frame.Linings...) {
			shown.add(e.s.Model.Mesh.Nodes[p.Edge[0]], e.s.Model.Mesh.Nodes[p.Edge[1]])
			largest = max(largest, math.Abs(force.read(&p)))
		}
	}
	if largest == 0 {
		return []document.Block{document.Note("It is 0 throughout.")}
	}
	reach := diagramShare * shown.size()
	own := report{view: r.view}
	own.view.box = shown.grown(1.3 * reach)
	own.view = own.view.abreast(len(ends))
	unit := r.unit(force.measure)
	var panels []figure.Panel
	for _, e := range ends {
		d, mesh := newDrawing(own.view), e.s.Model.Mesh
		sheet := d.sheet(mesh, e.frame.Active, mesh.Nodes)
		d.fill(sheet.outline(), soundColour)
		d.edges(sheet)
		low, high := math.Inf(1), math.Inf(-1)
		for i, points := range e.frame.Linings {
			if len(points) == 0 {
				continue
			}
			d.diagram(points, func(p *hm.LiningPoint) float64 { return reach * force.read(p) / largest })
			d.draw(d.along(mesh, e.s.Model.Linings[i].Edges), stroke(liningColour, 2.5))
			for k := range points {
				low, high = min(low, force.read(&points[k])), max(high, force.read(&points[k]))
			}
		}
		panels = append(panels, d.panel(r.nameOf(e), "from "+words.Number(unit.From(low))+" to "+unit.Text(high)))
	}
	caption := fmt.Sprintf("%s The longest ordinate stands for %s.%s", force.sign, unit.Text(largest), note)
	return own.figures(force.name+" in the linings", caption, panels, legendOf(
		figure.LineKey("lining", stroke(liningColour, 2.5)), figure.LineKey("positive", ordinateStyle(0)), figure.LineKey("negative", ordinateStyle(1))))
}

func ordinateStyle(sign int) figure.Style { return stroke(chart.Colour(sign), 1) }

// diagram draws an ordinate along the normal at each point, of a length in metres, and joins their tips.
func (d *drawing) diagram(points []hm.LiningPoint, length func(*hm.LiningPoint) float64) {
	tip := func(i int) meshes.Point {
		p := &points[i]
		return meshes.Point{X: p.At.X + length(p)*p.Normal[0], Y: p.At.Y + length(p)*p.Normal[1]}
	}
	var ordinates [2]trace // positive and negative
	var curve trace
	first := 0 // of the piece
	for i := range points {
		sign := 0
		if length(&points[i]) < 0 {
			sign = 1
		}
		ordinates[sign] = append(ordinates[sign], d.line(points[i].At, tip(i))...)
		if i+1 < len(points) && points[i+1].Piece == points[i].Piece {
			curve = append(curve, d.line(tip(i), tip(i+1))...)
			continue
		}
		if closed := points[first].Edge[0] == points[i].Edge[1]; closed {
			curve = append(curve, d.line(tip(i), tip(first))...)
		}
		first = i + 1
	}
	for sign, t := range ordinates {
		d.draw(t, ordinateStyle(sign))
	}
	d.draw(curve, stroke(figure.Ink, 1.2))
}

// forceCharts plots a force along each lining.
func (r *report) forceCharts(ends []stageEnd, force liningForce) (blocks []document.Block) {
	ends, note := atMost(ends, maxProfileCurves)
	length, unit := r.unit(words.OfLength), r.unit(force.measure)
	var linings []string
	var charts []chart.Chart
	for style, e := range ends {
		for i, points := range e.frame.Linings {
			if len(points) == 0 {
				continue
			}
			name := e.s.Model.Linings[i].Name
			if !slices.Contains(linings, name) {
				nodes, units := e.s.Model.Mesh.Nodes, r.run.Units()
				linings, charts = append(linings, name), append(charts, chart.Chart{
					Title: force.name + " along " + words.Quoted(name), Width: pageWidth, Height: 260,
					Caption: "From " + units.Place(nodes[points[0].Edge[0]]) + " towards " + units.Place(nodes[points[len(points)/4].Edge[1]]) + "." + note,
					X:       chart.Axis{Label: labelled("Distance along the lining", length)}, Y: chart.Axis{Label: labelled(force.name, unit), Include: []float64{0}},
				})
			}
			series := chart.Series{Name: r.nameOf(e), Colour: style, Dash: style}
			for k := range points {
				if k > 0 && points[k].Piece != points[k-1].Piece {
					series.X, series.Y = append(series.X, math.NaN()), append(series.Y, math.NaN())
				}
				series.X, series.Y = append(series.X, length.From(points[k].Distance)), append(series.Y, unit.From(force.read(&points[k])))
			}
			c := &charts[slices.Index(linings, name)]
			c.Series = append(c.Series, series)
		}
	}
	for _, c := range charts[:min(len(charts), maxProfileGroups)] {
		if slices.ContainsFunc(c.Series, leavesZero) {
			blocks = append(blocks, c.Block())
		}
	}
	return blocks
}

// liningTable lists the linings of a model with their properties.
func (r *report) liningTable(m *hm.Model) document.Table {
	length, modulus, weight := r.unit(words.OfLength), r.unit(words.OfModulus), r.unit(words.OfUnitWeight)
	table := document.Table{Head: []string{
		"Lining", "Contact", "Water", labelled("Length", length), labelled("Thickness", length), labelled("E", modulus), "ν", labelled("γ", weight),
	}}
	for _, l := range m.Linings {
		contact, water := "bonded", "sealed"
		if l.Slip {
			contact = "full slip"
		}
		if l.Draining {
			water = "draining"
		}
		table.Add(l.Name, contact, water, words.Number(length.From(extent(m.Mesh, l.Edges))), words.Number(length.From(l.Thickness)),
			words.Number(modulus.From(l.Young)), words.Number(l.Poisson), words.Number(weight.From(l.UnitWeight)))
	}
	return table
}

func (r *report) liningTables(scenarios []*results.Scenario) (tables []document.Block) {
	groups := grouped(scenarios, func(a, b *results.Scenario) bool {
		return slices.EqualFunc(r.liningTable(a.Model).Rows, r.liningTable(b.Model).Rows, slices.Equal)
	})
	for _, group := range groups[:min(len(groups), maxDrawn)] {
		table := r.liningTable(group[0].Model)
		table.Caption = titled("Linings", groupName(group, len(groups)))
		tables = append(tables, table)
	}
	return tables
}
