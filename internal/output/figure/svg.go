package figure

import (
	"fmt"
	"html"
	"io"
	"math"
	"strconv"
	"strings"
)

// The distance between the lines of a hatch, and their width.
const (
	HatchSpacing = 5
	HatchWidth   = 0.6
)

// WriteSVG writes a picture as an SVG file, on a white ground.
func WriteSVG(w io.Writer, p Picture) error {
	p.Marks = append([]Mark{Box(Style{Fill: White}, Rect{0, 0, p.Width, p.Height})}, p.Marks...)
	attributes := fmt.Sprintf(`xmlns="http://www.w3.org/2000/svg" width="%s" height="%s"`, number(p.Width), number(p.Height))
	_, err := io.WriteString(w, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+p.SVG("p", attributes)+"\n")
	return err
}

// SVG returns the picture as an svg element with some further attributes, which must be escaped already.
// The ids in it start with a prefix, which must be unique in a page.
func (p Picture) SVG(prefix, attributes string) string {
	s := svgWriter{prefix: prefix}
	fmt.Fprintf(&s, `<svg viewBox="0 0 %s %s" %s font-family="Arial,'Liberation Sans',Helvetica,sans-serif" fill-rule="evenodd" stroke-linejoin="round">`,
		number(p.Width), number(p.Height), attributes)
	s.marks(p.Marks, false)
	return s.String() + "</svg>"
}

// Escape makes text safe in an element or a quoted attribute, of XML or HTML.
// A character that XML forbids becomes the replacement character.
func Escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff {
			return '\uFFFD'
		}
		return r
	}, text))
}

type svgWriter struct {
	strings.Builder
	prefix string
	ids    int
}

func (s *svgWriter) newID() string {
	s.ids++
	return s.prefix + "-" + strconv.Itoa(s.ids)
}

func (s *svgWriter) marks(marks []Mark, zooms bool) {
	for _, mark := range marks {
		switch m := mark.(type) {
		case Path:
			s.path(m, zooms)
		case Text:
			s.text(m)
		case Group:
			s.group(m, zooms || m.Role == Ground)
		}
	}
}

// group puts the clip on a wrapper, so that a script can move the group under it.
func (s *svgWriter) group(g Group, zooms bool) {
	if c := g.Clip; c.Width > 0 && c.Height > 0 {
		id := s.newID()
		fmt.Fprintf(s, `<clipPath id="%s"><rect x="%s" y="%s" width="%s" height="%s"/></clipPath><g clip-path="url(#%[1]s)">`,
			id, number(c.X), number(c.Y), number(c.Width), number(c.Height))
		defer s.WriteString("</g>")
	}
	s.WriteString("<g")
	s.attribute("data-role", string(g.Role))
	if g.Pin != nil {
		s.attribute("data-pin", number(g.Pin.X)+" "+number(g.Pin.Y))
	}
	s.WriteString(">")
	if g.Title != "" {
		s.WriteString("<title>" + Escape(g.Title) + "</title>")
	}
	s.marks(g.Marks, zooms)
	s.WriteString("</g>")
}

func (s *svgWriter) attribute(name, value string) {
	if value != "" {
		s.WriteString(" " + name + `="` + Escape(value) + `"`)
	}
}

func (s *svgWriter) path(p Path, zooms bool) {
	data := pathData(p.Lines)
	if data == "" {
		return
	}
	if p.Hatch != "" {
		if p.Fill != "" {
			s.paint(data, Style{Fill: p.Fill, Opacity: p.Opacity}, zooms)
		}
		id := s.newID()
		fmt.Fprintf(s, `<pattern id="%s" width="%d" height="%[2]d" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">`+
			`<path d="M1 0v%[2]d" stroke="%s" stroke-width="%g"/></pattern>`, id, HatchSpacing, Escape(p.Hatch), HatchWidth)
		p.Fill = "url(#" + id + ")"
	}
	s.paint(data, p.Style, zooms)
}

func (s *svgWriter) paint(data string, style Style, zooms bool) {
	if style.Fill == "" {
		style.Fill = "none"
	}
	s.WriteString(`<path d="` + data + `"`)
	s.attribute("fill", style.Fill)
	if style.Stroke != "" {
		s.attribute("stroke", style.Stroke)
		s.attribute("stroke-width", number(style.Width))
		dashes := make([]string, len(style.Dash))
		for i, dash := range style.Dash {
			dashes[i] = number(dash)
		}
		s.attribute("stroke-dasharray", strings.Join(dashes, " "))
		if zooms {
			s.attribute("vector-effect", "non-scaling-stroke")
		}
	}
	if style.Opacity > 0 {
		s.attribute("opacity", number(style.Opacity))
	}
	s.WriteString("/>")
}

func (s *svgWriter) text(t Text) {
	if t.Text == "" {
		return
	}
	x, y := number(t.At.X), number(t.At.Y)
	fmt.Fprintf(s, `<text x="%s" y="%s" font-size="%s"`, x, y, number(t.Size))
	s.attribute("fill", t.Colour)
	s.attribute("text-anchor", map[Anchor]string{Middle: "middle", End: "end"}[t.Anchor])
	if t.Angle != 0 {
		s.attribute("transform", "rotate("+number(-t.Angle)+" "+x+" "+y+")")
	}
	if t.Bold {
		s.attribute("font-weight", "700")
	}
	if t.Halo {
		s.WriteString(` stroke="#ffffff" stroke-width="3" paint-order="stroke"`)
	}
	s.WriteString(">" + Escape(t.Text) + "</text>")
}

func number(value float64) string {
	return strconv.FormatFloat(math.Round(value*stepsInPixel)/stepsInPixel, 'f', -1, 64)
}
