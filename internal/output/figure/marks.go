package figure

import (
	"math"
	"strings"
	"unicode"
)

// The colours of text and of axes.
const (
	Ink   = "#1b2430"
	Muted = "#566170"
	White = "#ffffff"
)

// The sizes of ordinary text and of the labels of ticks.
const (
	TextSize = 12
	TickSize = 11
)

// Line is a path of one polyline.
func Line(style Style, points ...Point) Path { return Path{Lines: [][]Point{points}, Style: style} }

// Box is a path round a rectangle.
func Box(style Style, r Rect) Path {
	right, bottom := r.X+r.Width, r.Y+r.Height
	return Line(style, Point{r.X, r.Y}, Point{right, r.Y}, Point{right, bottom}, Point{r.X, bottom}, Point{r.X, r.Y})
}

// Circle returns a closed polyline that passes for a circle of a few pixels.
func Circle(centre Point, radius float64) []Point {
	const sides = 12
	points := make([]Point, sides+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / sides)
		points[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	return points
}

// Label is ordinary text.
func Label(x, y float64, text string, anchor Anchor) Text {
	return Text{At: Point{x, y}, Text: text, Size: TextSize, Colour: Ink, Anchor: anchor}
}

// Tick is the smaller and paler text of a tick.
func Tick(x, y float64, text string, anchor Anchor) Text {
	return Text{At: Point{x, y}, Text: text, Size: TickSize, Colour: Muted, Anchor: anchor}
}

// Upright returns the text turned to read upward.
func (t Text) Upright() Text {
	t.Angle = 90
	return t
}

// Fitted returns the text made smaller, and then shortened, until it is no longer than a length.
func (t Text) Fitted(length float64) Text {
	const smallest = 8
	if width := t.Width(); width > length {
		t.Size = max(min(smallest, t.Size), math.Floor(10*t.Size*length/width)/10)
	}
	if t.Width() <= length {
		return t
	}
	letters := []rune(t.Text)
	letters = letters[:min(len(letters), max(1, int(length)))] // no letter is narrower than a pixel
	for ; t.Width() > length && len(letters) > 0; letters = letters[:len(letters)-1] {
		t.Text = string(letters[:len(letters)-1]) + "…"
	}
	return t
}

// Width estimates the length of the text. The font is the reader's, so the
// estimate errs on the wide side of Arial and of the fonts that stand in for it.
func (t Text) Width() float64 {
	const firstIdeograph, boldFactor = 0x2e80, 1.09
	var ems float64
	for _, r := range t.Text {
		switch {
		case strings.ContainsRune(" .,:;'′!|ijl·", r):
			ems += 0.31
		case strings.ContainsRune("ftrI()[]/-²", r):
			ems += 0.38
		case strings.ContainsRune("mwMW%@…—→←∞", r) || r >= firstIdeograph:
			ems++
		case unicode.IsUpper(r):
			ems += 0.74
		case r > unicode.MaxASCII:
			ems += 0.66
		default:
			ems += 0.57
		}
	}
	if t.Bold {
		ems *= boldFactor
	}
	return ems * t.Size
}

// LineKey is the key to a line.
func LineKey(label string, style Style) Key {
	return Key{Label: label, Sample: []Mark{Line(style, Point{0, KeyHeight / 2}, Point{KeyWidth, KeyHeight / 2})}}
}

// AreaKey is the key to a filled area.
func AreaKey(label string, style Style) Key {
	return Key{Label: label, Sample: []Mark{Box(style, Rect{6, 0.5, KeyWidth - 6.5, KeyHeight - 1})}}
}

// Picture draws the bar under its title.
func (b ColourBar) Picture() Picture {
	const width, height, margin, top, thickness = 480.0, 47, 20, 18, 11
	marks := []Mark{Label(width/2, 12, b.Title, Middle).Fitted(width)}
	cell := (width - 2*margin) / float64(max(1, len(b.Colours)))
	for i, colour := range b.Colours {
		// Each colour runs under the next, so that no seam shows.
		left := margin + float64(i)*cell
		marks = append(marks, Box(Style{Fill: colour}, Rect{left, top, min(cell+1, width-margin-left), thickness}))
	}
	stride, zero := 1, 0
	for i, label := range b.Labels {
		stride = max(stride, int(math.Ceil((Tick(0, 0, label, Middle).Width()+3)/cell)))
		if label == "0" {
			zero = i
		}
	}
	for i, label := range b.Labels {
		if x := margin + float64(i)*cell; label != "" && (i-zero)%stride == 0 {
			marks = append(marks, Line(Style{Stroke: Ink, Width: 0.6}, Point{x, top}, Point{x, top + thickness + 3}),
				Tick(x, height-4, label, Middle).Fitted(2*min(x, width-x)))
		}
	}
	return Picture{Width: width, Height: height, Marks: marks}
}
