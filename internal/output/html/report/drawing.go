package report

import (
	"math"

	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// The layout of a drawing, in pixels.
const (
	pageWidth    = 880
	tallest      = 400
	lowest       = 60 // leaves room for the title of the vertical axis
	marginTop    = 4
	marginBottom = 20
	marginRight  = 6
	outlineWidth = 0.9
)

const (
	waterColour   = "#c9ecf2"
	surfaceColour = "#0e8ba3"
)

// stroke is the style of a line. Its width and its dashes are in pixels.
func stroke(colour string, width float64, dash ...float64) figure.Style {
	return figure.Style{Stroke: colour, Width: width, Dash: dash}
}

func undeformedStyle() figure.Style { return stroke(figure.Muted, 0.8, 4, 3) }
func phreaticStyle() figure.Style   { return stroke("#001a4d", 1.8) }

// drawing is a picture of the section at true aspect ratio, with axes in
// the units of its view. Layers are added from the bottom up.
type drawing struct {
	window      box
	unit        words.Unit
	scale       float64 // pixels in a metre
	left, width float64 // the left margin, and the whole width
	layers      []figure.Mark
	labels      []label
	markers     []marker
	unlabelled  box  // a part whose names are left to a closer view, in metres
	coarse      bool // detail was given up to bound the page's size
}

// window is the view with room for the deformed shape and for free water.
func (v view) window() box { return v.grown(v.visibleDisplacement()) }

func newDrawing(v view) *drawing {
	d := &drawing{window: v.window(), unit: v.units.Unit(words.OfLength), width: math.Round(float64(pageWidth-20*(v.columns-1)) / float64(v.columns))}
	digits := max(len(words.Fixed(d.unit.From(d.window.lower.Y), 0)), len(words.Fixed(d.unit.From(d.window.upper.Y), 0)), 3)
	d.left = 19 + 7*float64(min(digits, 9))
	room := d.width - d.left - marginRight
	d.scale = min(room/d.window.width(), tallest/d.window.height())
	// A narrow section gets a wider window, so that all frames are as wide as the page allows.
	spare := (room/d.scale - d.window.width()) / 2
	d.window.lower.X, d.window.upper.X = d.window.lower.X-spare, d.window.upper.X+spare
	d.window.upper.Y = max(d.window.upper.Y, d.window.lower.Y+lowest/d.scale)
	return d
}

func (d *drawing) pixel(p meshes.Point) (x, y float64) {
	return d.left + (p.X-d.window.lower.X)*d.scale, marginTop + (d.window.upper.Y-p.Y)*d.scale
}

func (d *drawing) dot(p meshes.Point) dot {
	const far = 5e8 // keeps sums of dots within 32 bits
	x, y := d.pixel(p)
	return dot{int32(math.Round(max(-far, min(dotsInPixel*x, far)))), int32(math.Round(max(-far, min(dotsInPixel*y, far))))}
}

func (d *drawing) sheet(mesh *meshes.Mesh, active []bool, nodes []meshes.Point) *sheet {
	dots := make([]dot, len(nodes))
	for i, node := range nodes {
		dots[i] = d.dot(node)
	}
	return newSheet(mesh, active, dots)
}

func (d *drawing) draw(t trace, style figure.Style) {
	if len(t) > 0 {
		d.layers = append(d.layers, figure.Path{Lines: t.lines(), Style: style})
	}
}

func (d *drawing) fill(t trace, colour string) { d.draw(t, figure.Style{Fill: colour}) }

// line traces a polyline of the section.
func (d *drawing) line(points ...meshes.Point) (t trace) {
	for i := 1; i < len(points); i++ {
		t.add(d.dot(points[i-1]), d.dot(points[i]))
	}
	return t
}

func (d *drawing) water(bodies []water) {
	var fill, surface trace
	for _, w := range bodies {
		fill = append(fill, d.line(w[0], w[1], w[2], w[3], w[0])...)
		surface = append(surface, d.line(w[0], w[3])...)
	}
	d.fill(fill, waterColour)
	d.draw(surface, stroke(surfaceColour, 1.2))
}

func (d *drawing) edges(s *sheet) {
	triangles := s.mesh.Triangles
	between := stroke(figure.Ink, 0.5)
	between.Opacity = 0.55
	d.draw(s.sides(func(left, right int) bool { return right >= 0 && triangles[left].Zone < triangles[right].Zone }), between)
	d.draw(s.outline(), stroke(figure.Ink, outlineWidth))
}

// frame is the part of the picture that shows the section.
func (d *drawing) frame() figure.Rect {
	return figure.Rect{X: d.left, Y: marginTop, Width: d.window.width() * d.scale, Height: d.window.height() * d.scale}
}

// panel finishes the drawing, under a name and a remark.
func (d *drawing) panel(name, remark string) figure.Panel {
	if d.coarse {
		remark += " (drawn coarser than the mesh)"
	}
	frame := d.frame()
	section := &figure.Section{
		Frame: frame, Left: d.unit.From(d.window.lower.X), Top: d.unit.From(d.window.upper.Y), Scale: d.scale * d.unit.Size,
		XLabel: "x (" + d.unit.Symbol + ")", YLabel: "Elevation (" + d.unit.Symbol + ")",
	}
	picture := figure.Picture{Width: d.width, Height: marginTop + frame.Height + marginBottom}
	picture.Marks = []figure.Mark{
		figure.Group{Role: figure.Ground, Clip: frame, Marks: d.layers},
		figure.Group{Role: figure.Axes, Marks: sectionAxes(section, picture.Height)},
		figure.Group{Role: figure.Labels, Clip: frame, Marks: d.placeLabels()},
	}
	return figure.Panel{Name: name, Remark: remark, Picture: picture, Section: section}
}

func sectionAxes(s *figure.Section, height float64) (marks []figure.Mark) {
	f := s.Frame
	right, bottom := f.X+f.Width, f.Y+f.Height
	lines := figure.Line(stroke("#8a94a1", 0.8), figure.Point{X: f.X, Y: f.Y}, figure.Point{X: f.X, Y: bottom}, figure.Point{X: right, Y: bottom})
	title, last := figure.Tick(right, bottom+15, s.XLabel, figure.End), s.Left+f.Width/s.Scale
	step := chart.Step(max(44, 8*float64(len(words.Fixed(last, 0)))) / s.Scale)
	for i := math.Ceil(s.Left / step); i*step <= last; i++ {
		x := f.X + (i*step-s.Left)*s.Scale
		if tick := figure.Tick(x, bottom+15, words.Significant(i*step, 12), figure.Middle); x+tick.Width()/2 < right-title.Width()-6 {
			marks, lines.Lines = append(marks, tick), append(lines.Lines, []figure.Point{{X: x, Y: bottom}, {X: x, Y: bottom + 4}})
		}
	}
	step = chart.Step(28 / s.Scale)
	for i := math.Ceil((s.Top - f.Height/s.Scale) / step); i*step <= s.Top; i++ {
		if y := f.Y + (s.Top-i*step)*s.Scale; y > f.Y+1 {
			marks = append(marks, figure.Tick(f.X-6, y+4, words.Significant(i*step, 12), figure.End))
			lines.Lines = append(lines.Lines, []figure.Point{{X: f.X, Y: y}, {X: f.X - 4, Y: y}})
		}
	}
	return append(marks, lines, title, figure.Tick(10, height/2, s.YLabel, figure.Middle).Upright().Fitted(height))
}
