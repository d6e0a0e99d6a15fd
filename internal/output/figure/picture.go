// Package figure describes a figure apart from any file format. The HTML page,
// the SVG, PNG and CSV files and the Word report are all made from this description.
//
// Lengths are in pixels at 96 to the inch, with y pointing down. Colours are written as "#rrggbb".
package figure

// Point is a place in a picture.
type Point struct{ X, Y float64 }

// Rect is a rectangle, by its top left corner and its size.
type Rect struct{ X, Y, Width, Height float64 }

// Picture is some marks, each drawn over those before it.
type Picture struct {
	Width, Height float64
	Marks         []Mark
}

// Mark is a Path, a Text or a Group.
type Mark interface{ isMark() }

// Path is some polylines in one style. A line whose last point is its first is closed.
type Path struct {
	Lines [][]Point
	Style
}

// Style says how a path is painted. An empty colour paints nothing.
type Style struct {
	Fill    string // by the even-odd rule
	Hatch   string // the colour of diagonal lines over the fill
	Stroke  string
	Width   float64
	Dash    []float64
	Opacity float64 // of fill and stroke; 0 stands for 1
}

// Anchor is the part of a text that stands at its point.
type Anchor int

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// Text is one line of text on its baseline. It is always shown as it is, and never read as markup.
type Text struct {
	At     Point
	Text   string
	Size   float64
	Colour string
	Anchor Anchor
	Angle  float64 // degrees anticlockwise
	Bold   bool
	Halo   bool // a white edge, which keeps it legible over other marks
}

// Role tells a page's scripts what a group is, so that they can zoom a drawing.
type Role string

// The roles.
const (
	Ground Role = "ground" // moves and grows with the zoom
	Labels Role = "labels" // each mark moves with the zoom and keeps its size
	Axes   Role = "axes"   // drawn again at each zoom
)

// Group is marks that belong together.
type Group struct {
	Role  Role
	Clip  Rect // nothing shows outside it, unless it is empty
	Marks []Mark

	Title string // shown when a reader points at the group
	Pin   *Point // among Labels, the place on the ground that the marks move with
}

func (Path) isMark()  {}
func (Text) isMark()  {}
func (Group) isMark() {}
