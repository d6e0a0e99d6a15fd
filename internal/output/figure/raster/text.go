package raster

import (
	"image/color"
	"math"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"github.com/talus-fem/talus/internal/output/figure"
)

const (
	em         = fixed.Int26_6(2048) // the size at which outlines are read, which is that of the fonts' own grid
	haloWidth  = 3                   // of the stroke under a text, in the picture's units
	curveSteps = 6                   // straight pieces in each curve of an outline
)

// TextWidth returns the width of a line of text, in the unit of its size.
// The font is Go Sans, whose widths are close to those of Arial and Helvetica.
func TextWidth(text string, size float64, bold bool) float64 {
	f := newFace(bold)
	return size * f.width(f.glyphs(text))
}

// face is a font with the outlines that have been read from it.
type face struct {
	font     *sfnt.Font
	buffer   sfnt.Buffer
	outlines map[sfnt.GlyphIndex][][]figure.Point // in ems
}

func newFace(bold bool) *face {
	data := goregular.TTF
	if bold {
		data = gobold.TTF
	}
	parsed, err := sfnt.Parse(data)
	if err != nil {
		panic(err) // The fonts are part of the program.
	}
	return &face{font: parsed, outlines: map[sfnt.GlyphIndex][][]figure.Point{}}
}

// glyphs spells a text. A character that the font lacks is replaced by a similar one, or else by a box.
func (f *face) glyphs(text string) []sfnt.GlyphIndex {
	var glyphs []sfnt.GlyphIndex
	for _, r := range norm.NFC.String(text) {
		if glyph := f.index(r); glyph != 0 && !unicode.IsControl(r) {
			glyphs = append(glyphs, glyph)
			continue
		}
		for _, similar := range substitute(r) {
			if !unicode.In(similar, unicode.Mn, unicode.Cf) {
				glyphs = append(glyphs, f.index(similar))
			}
		}
	}
	return glyphs
}

func substitute(r rune) string {
	switch {
	case unicode.IsSpace(r) || unicode.IsControl(r):
		return " "
	case unicode.Is(unicode.Dash, r):
		return "-"
	case r == '⋅':
		return "·"
	case r == '‖':
		return "||"
	}
	return norm.NFKD.String(string(r))
}

// index returns the glyph of a character, which is 0, a box, if there is none.
func (f *face) index(r rune) sfnt.GlyphIndex {
	glyph, _ := f.font.GlyphIndex(&f.buffer, r)
	return glyph
}

// width returns the advance of some glyphs in ems.
func (f *face) width(glyphs []sfnt.GlyphIndex) float64 {
	total := 0.0
	for _, glyph := range glyphs {
		advance, _ := f.font.GlyphAdvance(&f.buffer, glyph, em, font.HintingNone) // It fails only for a glyph of another font.
		total += float64(advance) / float64(em)
	}
	return total
}

func (f *face) outline(glyph sfnt.GlyphIndex) ([][]figure.Point, error) {
	if contours, ok := f.outlines[glyph]; ok {
		return contours, nil
	}
	segments, err := f.font.LoadGlyph(&f.buffer, glyph, em, nil)
	if err != nil {
		return nil, err
	}
	inEms := func(p fixed.Point26_6) figure.Point {
		return figure.Point{X: float64(p.X) / float64(em), Y: float64(p.Y) / float64(em)}
	}
	var contours [][]figure.Point
	for _, s := range segments {
		if s.Op == sfnt.SegmentOpMoveTo {
			contours = append(contours, nil)
		}
		contour := &contours[len(contours)-1]
		if s.Op != sfnt.SegmentOpQuadTo { // TrueType has no cubic curves.
			*contour = append(*contour, inEms(s.Args[0]))
			continue
		}
		a, b, c := (*contour)[len(*contour)-1], inEms(s.Args[0]), inEms(s.Args[1])
		for step := 1; step <= curveSteps; step++ {
			t := float64(step) / curveSteps
			wa, wb, wc := (1-t)*(1-t), 2*t*(1-t), t*t
			*contour = append(*contour, figure.Point{X: wa*a.X + wb*b.X + wc*c.X, Y: wa*a.Y + wb*b.Y + wc*c.Y})
		}
	}
	f.outlines[glyph] = contours
	return contours, nil
}

// layOut returns the contours of a text, in the picture's units.
func (f *face) layOut(t figure.Text) ([][]figure.Point, error) {
	glyphs := f.glyphs(t.Text)
	x := 0.0
	switch t.Anchor {
	case figure.Start:
	case figure.Middle:
		x = -f.width(glyphs) / 2
	case figure.End:
		x = -f.width(glyphs)
	}
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	var lines [][]figure.Point
	for i, glyph := range glyphs {
		contours, err := f.outline(glyph)
		if err != nil {
			return nil, err
		}
		for _, contour := range contours {
			line := make([]figure.Point, len(contour))
			for k, p := range contour {
				along, down := (x+p.X)*t.Size, p.Y*t.Size
				line[k] = figure.Point{X: t.At.X + along*cos + down*sin, Y: t.At.Y - along*sin + down*cos}
			}
			lines = append(lines, line)
		}
		x += f.width(glyphs[i : i+1])
	}
	return lines, nil
}

func (c *canvas) text(t figure.Text) error {
	colour, err := parseColour(t.Colour)
	if err != nil {
		return err
	}
	f := c.regular
	if t.Bold {
		f = c.bold
	}
	lines, err := f.layOut(t)
	if err != nil {
		return err
	}
	if t.Halo {
		pen := newPen(c.mask, haloWidth, nil, c.scale)
		for _, line := range lines {
			pen.stroke(c.inPixels(line))
		}
		c.paint(color.RGBA{R: opaque, G: opaque, B: opaque}, 1)
	}
	c.fill(lines)
	c.paint(colour, 1)
	return nil
}
