package figuretools_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/browser"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/html/page"
)

const (
	markup     = `<b>é & "x"</b></script>`
	view       = "#figure-1 .panel > svg"
	slipColour = "#ff0000"

	// The slip surface is the lower half of a circle, in metres.
	centreX, centreY, radius = 40.0, 125.0, 15.0
)

// fixture is a page with a view of a slip surface, and a chart.
func fixture(t *testing.T) string {
	section := &figure.Section{Frame: figure.Rect{X: 40, Y: 4, Width: 800, Height: 240}, Left: -10, Top: 130, Scale: 8, XLabel: "x (m)", YLabel: "Elevation (m)"}
	pixel := func(x, y float64) figure.Point { return figure.Point{X: 40 + 8*(x+10), Y: 4 + 8*(130-y)} }
	var arc []figure.Point
	for degrees := range 181 {
		sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
		arc = append(arc, pixel(centreX+radius*cos, centreY-radius*sin))
	}
	slip, pin := figure.Style{Stroke: slipColour, Width: 3}, pixel(centreX, centreY-radius)
	picture := figure.Picture{Width: 846, Height: 264, Marks: []figure.Mark{
		figure.Group{Role: figure.Ground, Clip: section.Frame, Marks: []figure.Mark{
			figure.Box(figure.Style{Fill: "#eeddaa", Hatch: figure.Muted}, section.Frame), figure.Line(slip, arc...),
		}},
		figure.Group{Role: figure.Axes, Marks: []figure.Mark{figure.Tick(40, 259, "written", figure.Start)}},
		figure.Group{Role: figure.Labels, Clip: section.Frame, Marks: []figure.Mark{
			figure.Group{Pin: &pin, Marks: []figure.Mark{figure.Label(pin.X, pin.Y-8, "F = 1.31", figure.Middle)}},
		}},
	}}
	var html strings.Builder
	err := page.Write(&html, document.Document{Title: "Tools", Sections: []document.Section{{ID: "all", Title: "All", Blocks: []document.Block{
		document.Figure{Figure: figure.Figure{
			Title: "Slip surface", Caption: "Caption " + markup,
			Panels: []figure.Panel{{Name: "Name " + markup, Picture: picture, Section: section}},
			Bar:    &figure.ColourBar{Title: "Pressure (kPa)", Colours: []string{"#0000ff"}, Labels: []string{"0", "50"}},
			Keys:   []figure.Key{figure.LineKey("Key "+markup, figure.Style{Stroke: "#00ff00", Width: 3})},
		}},
		document.Figure{Figure: figure.Figure{
			Title: "History", Panels: []figure.Panel{{Picture: figure.Picture{Width: 300, Height: 100}}},
			Series: []figure.Series{{Name: "</script>é", XLabel: "Day", YLabel: "p (kPa)", X: []float64{1, 2}, Y: []float64{12.5, -3}}},
		}},
	}}}})
	if err != nil {
		t.Fatal(err)
	}
	return html.String()
}

// reading is what a reader would measure on the screen.
type reading struct {
	Lowest      browser.Point // the lowest point of the slip surface, in the window
	X, Y        float64       // the same point, read off the axes
	ScaleX      float64       // pixels of the picture in a metre, between the ticks
	ScaleY      float64
	LabelOffset browser.Point // of the label from that point, in the picture's pixels
	Hatch       float64       // the hatching's size, as a ratio to that written
}

const measure = `(() => {
	const svg = document.querySelector("` + view + `"), slip = svg.querySelector('[stroke="` + slipColour + `"]');
	const inPicture = (p, e) => p.matrixTransform(e.getScreenCTM()).matrixTransform(svg.getScreenCTM().inverse());
	const box = slip.getBBox(), lowest = new DOMPoint(box.x + box.width / 2, box.y + box.height), at = inPicture(lowest, slip);
	const axis = (anchor, name, shift) => {
		const ticks = [...svg.querySelectorAll('[data-role="axes"] [text-anchor="' + anchor + '"]')]
			.map((e) => [Number(e.getAttribute(name)) - shift, Number(e.textContent.replace("−", "-"))]).filter(([, v]) => !isNaN(v));
		if (ticks.length < 2) return [0, 0];
		const [p, v] = ticks[0], [q, w] = ticks.at(-1), scale = (q - p) / (w - v);
		return [v + (at[name] - p) / scale, Math.abs(scale)];
	};
	const [x, scaleX] = axis("middle", "x", 0), [y, scaleY] = axis("end", "y", 4);
	const text = svg.querySelector('[data-role="labels"] text'), label = inPicture(new DOMPoint(text.getAttribute("x"), text.getAttribute("y")), text);
	const pattern = [...svg.querySelector("pattern").patternTransform.baseVal].reduce((size, t) => size * Math.hypot(t.matrix.a, t.matrix.b), 1);
	return { lowest: lowest.matrixTransform(slip.getScreenCTM()), x, y, scaleX, scaleY,
		labelOffset: { x: label.x - at.x, y: label.y - at.y }, hatch: pattern * slip.getScreenCTM().a / svg.getScreenCTM().a };
})()`

// checkZoom fails unless the axes give the slip surface its coordinates at a scale, with the label and hatching unchanged.
func checkZoom(t *testing.T, p *browser.Page, action string, scale float64) reading {
	t.Helper()
	var r reading
	p.Eval(measure, &r)
	if math.Hypot(r.X-centreX, r.Y-(centreY-radius)) > 0.005 || math.Abs(r.ScaleX/scale-1) > 1e-3 || math.Abs(r.ScaleY/scale-1) > 1e-3 ||
		math.Hypot(r.LabelOffset.X, r.LabelOffset.Y+8) > 0.1 || math.Abs(r.Hatch-1) > 1e-3 {
		t.Errorf("after %s: %+v, want (%g, %g) at a scale of %g", action, r, centreX, centreY-radius, scale)
	}
	return r
}

func checkPlace(t *testing.T, action string, got browser.Point, x, y float64) {
	t.Helper()
	if math.Hypot(got.X-x, got.Y-y) > 3 { // the pointer is rounded to a pixel, and the zoom enlarges that
		t.Errorf("after %s the slip surface is at %v, want (%.1f, %.1f)", action, got, x, y)
	}
}

func zoomAndPan(t *testing.T, p *browser.Page) {
	picture := `[...document.querySelectorAll("` + view + ` *")].map((e) => e.tagName + [...e.attributes].map((a) => a.name + a.value))`
	written := p.Text(picture)
	p.Box(view)
	var start reading
	p.Eval(measure, &start)
	at := start.Lowest
	p.DoubleClick(at)
	checkPlace(t, "a double click", checkZoom(t, p, "a double click", 16).Lowest, at.X, at.Y)
	p.Wheel(at, -200, true)
	at = checkZoom(t, p, "the wheel", 32).Lowest
	checkPlace(t, "the wheel", at, start.Lowest.X, start.Lowest.Y)
	p.Drag(at, browser.Point{X: at.X + 60, Y: at.Y - 30})
	checkPlace(t, "a drag", checkZoom(t, p, "a drag", 32).Lowest, at.X+60, at.Y-30)
	p.Press(browser.Right)
	if moved := checkZoom(t, p, "an arrow key", 32).Lowest.X - (at.X + 60); moved > -40 {
		t.Errorf("the right arrow moved the section by %g pixels", moved)
	}
	p.Press("-")
	checkZoom(t, p, "the minus key", 16)
	p.Click(".zoom-reset")
	if p.Text(picture) != written {
		t.Error("Reset did not restore the picture")
	}

	p.Click(".fill")
	box := p.Box(view)
	if box.Width < 0.9*p.Number("innerWidth") || box.Height < 0.7*p.Number("innerHeight") {
		t.Errorf("the view does not fill the window: %+v", box)
	}
	checkZoom(t, p, "filling the window", 8*(box.Width-46)/800)
	if p.Press(browser.Escape); p.Text(picture) != written || p.Box(view).Height > 400 {
		t.Error("Escape did not restore the picture")
	}
}

// textsOf returns the texts of an SVG file, each on a line.
func textsOf(t *testing.T, file []byte) string {
	var texts string
	for decoder := xml.NewDecoder(bytes.NewReader(file)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts += string(text) + "\n"
		}
	}
}

func save(t *testing.T, p *browser.Page) {
	p.Click(".zoom-in")
	p.Click(".zoom-in")
	name, file := p.Download(func() { p.Click("#figure-1 .save-svg") })
	texts := textsOf(t, file)
	// Four times larger about the middle, the view spans x from 27.5 to 52.5 m, and elevations from 111.25 to 118.75 m.
	for _, want := range []string{"Figure 1. Slip surface", "Caption " + markup, "Name " + markup, "Key " + markup, "Pressure (kPa)", "Elevation (m)", "\n28\n", "\n112\n"} {
		if !strings.Contains(texts, want) {
			t.Errorf("%s lacks %q in %q", name, want, texts)
		}
	}
	if name != "figure-1-slip-surface.svg" || strings.Contains(texts, "\n26\n") || strings.Contains(texts, "PNG") {
		t.Errorf("%s has the wrong name, zoom or caption: %q", name, texts)
	}

	p.Focus(view)
	p.Press(browser.Down, browser.Down)
	_, file = p.Download(func() { p.Click("#figure-1 .save-png") })
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	// Down the middle, at two dots to a pixel, the slip surface is still 3 pixels thick, and the colour bar 11.
	var red, blue int
	for y := range picture.Bounds().Dy() {
		r, g, b, _ := picture.At(2*(6+440), y).RGBA()
		if r > 0xe000 && g < 0x7000 {
			red++
		}
		if b > 0xe000 && g < 0x7000 {
			blue++
		}
	}
	if width := picture.Bounds().Dx(); width != 2*(846+12) || red < 5 || red > 7 || blue < 21 || blue > 23 {
		t.Errorf("the PNG is %d dots wide, with a slip surface of %d and a bar of %d", width, red, blue)
	}

	name, file = p.Download(func() { p.Click("#figure-2 .save-csv") })
	for _, want := range []string{"</script>é", "p (kPa)", "1,12.5", "2,-3"} {
		if name != "figure-2-history.csv" || !strings.Contains(string(file), want) {
			t.Errorf("%s lacks %q in %q", name, want, file)
		}
	}
	if p.Number(`document.querySelectorAll("#figure-1 .save-csv, #figure-2 .zoom-in").length`) != 0 {
		t.Error("a figure has a button that does not apply to it")
	}
}

func TestAReaderZoomsAndSavesFigures(t *testing.T) {
	html := fixture(t)
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		p.OpenHTML(html)
		p.Wait(`document.querySelector(".save-csv")`)
		zoomAndPan(t, p)
		save(t, p)
	})
}
