package report

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/meshes"
)

// maxSegments bounds the outlines of a criterion's bands over all scenarios,
// at about 9 bytes each. Only noise on a very fine mesh gets there.
const maxSegments = 120_000

// drawField draws a quantity in one frame, with the pools at their level. More
// can be drawn over it before it is finished.
func (r *report) drawField(s *results.Scenario, frame *results.Frame, q field) (*drawing, *sheet) {
	d, mesh := newDrawing(r.view), s.Model.Mesh
	d.water(r.pools(s, reservoirFaces(s.Model), frame))
	sheet := d.sheet(mesh, frame.Active, mesh.Nodes)
	if q.atNode != nil {
		d.contours(sheet, nodeValues(q, frame), q.scale)
	} else {
		d.patches(sheet, frame, q, maxSegments/max(len(r.drawn), 2))
	}
	d.edges(sheet)
	return d, sheet
}

func (r *report) pools(s *results.Scenario, segments []faceSegment, frame *results.Frame) []water {
	if !hasWater(s) {
		segments = nil
	}
	return freeWater(segments, s.History[frame.Row].Values, r.view.visibleDisplacement())
}

// deformed draws the size of a displacement on the shape that it gives the section.
func (r *report) deformed(mesh *meshes.Mesh, active []bool, u func(node int) (x, y float64), factor float64, colours scale, unit float64) *drawing {
	d := newDrawing(r.view)
	nodes, sizes := slices.Clone(mesh.Nodes), make([]float64, len(mesh.Nodes))
	for i := range nodes {
		x, y := u(i)
		nodes[i].X, nodes[i].Y, sizes[i] = nodes[i].X+factor*x, nodes[i].Y+factor*y, unit*math.Hypot(x, y)
	}
	sheet := d.sheet(mesh, active, nodes)
	d.contours(sheet, sizes, colours)
	d.draw(d.sheet(mesh, active, mesh.Nodes).outline(), undeformedStyle())
	d.edges(sheet)
	return d
}

func nodeValues(q field, frame *results.Frame) []float64 {
	values := make([]float64, max(len(frame.PorePressure), len(frame.Displacement)))
	for i := range values {
		values[i] = q.atNode(frame, i)
	}
	return values
}

func (d *drawing) contours(s *sheet, values []float64, colours scale) {
	d.fill(s.outline(), colours.Colours[0])
	for i, level := range colours.Breaks {
		d.fill(s.above(values, level), colours.Colours[i+1])
	}
}

// patches paints each Gauss point as it is, with no smoothing, so that
// the zone drawn is the zone whose area is quoted.
func (d *drawing) patches(s *sheet, frame *results.Frame, q field, limit int) {
	bands, failing := make([]int, len(frame.Points)), make([]int, len(frame.Points))
	for i := range frame.Points {
		bands[i], failing[i] = q.scale.band(q.atPoint(frame, i)), -1
		if q.marksFailure && frame.Points[i].Failing[q.criterion] {
			failing[i] = 0
		}
	}
	d.fill(s.outline(), blankColour)
	for band, t := range d.coarsened(s, bands, len(q.scale.Colours), limit) {
		d.fill(t, q.scale.Colours[band])
	}
	d.draw(d.coarsened(s, failing, 1, limit)[0], failingStyle())
}

// coarsened traces the patches. While they are too many to draw, each takes
// the band of the first point in its cell of an ever coarser grid.
func (d *drawing) coarsened(s *sheet, bands []int, count, limit int) []trace {
	for cell := int32(2 * dotsInPixel); ; cell *= 2 {
		traces, segments := s.patches(bands, count), 0
		for _, t := range traces {
			segments += len(t)
		}
		if segments <= limit || cell > 32*dotsInPixel {
			return traces
		}
		first := map[dot]int{}
		for i := range bands {
			if at := s.dots[s.mesh.Triangles[i/3].Nodes[i%3]]; s.active[i/3] {
				key := dot{at.x / cell, at.y / cell}
				if _, ok := first[key]; !ok {
					first[key] = bands[i]
				}
				bands[i] = first[key]
			}
		}
		d.coarse = true
	}
}

func failingStyle() figure.Style {
	return figure.Style{Hatch: "#4a1500", Stroke: "#4a1500", Width: 0.7}
}

func failingKey() figure.Key {
	style := failingStyle()
	style.Fill = "#fdb462"
	return figure.AreaKey("failing zone", style)
}

func phreaticKey() figure.Key   { return figure.LineKey("phreatic line", phreaticStyle()) }
func undeformedKey() figure.Key { return figure.LineKey("undeformed", undeformedStyle()) }

// figures sets panels over their common scale, in as many figures as it takes for each to fit a sheet.
func (r *report) figures(title, caption string, panels []figure.Panel, under legend) []document.Block {
	// A figure is never split in print. This leaves room on its sheet for headings, the caption and the legend.
	const sheetHeight, nameHeight = 930, 24 // pixels of a drawing
	d := newDrawing(r.view)
	rows := max(1, int(sheetHeight/(d.window.height()*d.scale+marginTop+marginBottom+nameHeight)))
	if r.view.isDetail() {
		caption += " Only part of the section is shown."
	}
	var figures []document.Block
	for chunk := range slices.Chunk(panels, rows*r.view.columns) {
		if len(figures) == 1 {
			title += ", continued"
		}
		figures = append(figures, document.Figure{Figure: figure.Figure{
			Title: title, Caption: caption, Panels: chunk, Columns: r.view.columns, Bar: under.bar, Keys: under.keys,
		}})
	}
	return figures
}
