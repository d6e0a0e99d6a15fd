package figure

import "strings"

// Figure is one or more panels under a caption, with their legend.
type Figure struct {
	Title, Caption string
	Panels         []Panel
	Columns        int // panels abreast; 0 stands for 1
	Bar            *ColourBar
	Keys           []Key

	// Series holds the numbers of a chart, which are saved as CSV.
	Series []Series
}

// Heading returns the title as a sentence, after a label such as "Figure 3" if there is one.
func (f Figure) Heading(label string) string {
	var parts []string
	for _, part := range []string{label, f.Title} {
		if part != "" {
			parts = append(parts, strings.TrimSuffix(part, ".")+".")
		}
	}
	return strings.Join(parts, " ")
}

// Panel is a picture under a name and a remark, either of which may be empty.
type Panel struct {
	Name, Remark string
	Picture      Picture

	// Section is set if the picture is a view of the section, which a reader can zoom.
	Section *Section
}

// Section ties a rectangle of a picture to the coordinates that its axes show.
type Section struct {
	Frame          Rect
	Left, Top      float64 // the coordinates of the frame's top left corner
	Scale          float64 // pixels in a unit of length
	XLabel, YLabel string
}

// Key is an entry of a legend.
type Key struct {
	Label  string
	Sample []Mark // in a box of KeyWidth by KeyHeight
}

// The size of a key's sample.
const (
	KeyWidth  = 30
	KeyHeight = 12
)

// ColourBar is the scale of a field.
type ColourBar struct {
	Title   string // with its unit
	Colours []string
	Labels  []string // at the edges of the colours, so one more than them; an empty one is left out
}

// Series is one line or set of points of a chart. A value that is NaN is missing.
type Series struct {
	Name           string
	XLabel, YLabel string // with their units
	X, Y           []float64
	XText          []string // in place of X, where it holds dates
}
