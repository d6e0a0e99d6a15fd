package raster

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"math"
	"testing"

	"github.com/talus-fem/talus/internal/output/figure"
)

const (
	black = "#000000"
	side  = 100 // of the test pictures
	zoom  = 3
)

func picture(marks ...figure.Mark) figure.Picture {
	return figure.Picture{Width: side, Height: side, Marks: marks}
}

// ink returns the darkness of a picture as an area in its own units, and the box round it in pixels.
func ink(t *testing.T, marks ...figure.Mark) (area float64, box image.Rectangle) {
	t.Helper()
	var file bytes.Buffer
	if err := WritePNG(&file, picture(marks...), zoom); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	if img.Bounds() != image.Rect(0, 0, side*zoom, side*zoom) {
		t.Fatalf("the image is %v", img.Bounds())
	}
	for y := range side * zoom {
		for x := range side * zoom {
			if red, _, _, _ := img.At(x, y).RGBA(); red < math.MaxUint16 {
				area += (1 - float64(red)/math.MaxUint16) / (zoom * zoom)
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area, box
}

func line(xy ...float64) []figure.Point {
	var points []figure.Point
	for i := 0; i < len(xy); i += 2 {
		points = append(points, figure.Point{X: xy[i], Y: xy[i+1]})
	}
	return points
}

func circle(radius float64) []figure.Point {
	const pieces = 720
	var points []figure.Point
	for i := range pieces {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / pieces)
		points = append(points, figure.Point{X: 50 + radius*cos, Y: 50 + radius*sin})
	}
	return append(points, points[0])
}

func path(style figure.Style, lines ...[]figure.Point) figure.Path {
	return figure.Path{Lines: lines, Style: style}
}

func TestCoveredAreas(t *testing.T) {
	fill := figure.Style{Fill: black}
	stroke := func(width float64, dash ...float64) figure.Style {
		return figure.Style{Stroke: black, Width: width, Dash: dash}
	}
	clip := func(r figure.Rect, m figure.Mark) figure.Group { return figure.Group{Clip: r, Marks: []figure.Mark{m}} }
	everywhere := line(-1e9, -1e9, 1e9, -1e9, 0, 1e9)
	for name, c := range map[string]struct {
		mark figure.Mark
		area float64
	}{
		"triangle":           {path(fill, line(10.2, 10.1, 70.2, 10.1, 33, 50.1)), 60 * 40 / 2},
		"sliver":             {path(fill, line(10, 10, 90, 80, 90, 80.1, 10, 10.1)), 8},
		"hole":               {path(fill, circle(40), circle(20)), math.Pi * (40*40 - 20*20)},
		"shared edge":        {path(fill, line(10, 10, 20, 10, 20, 20), line(10, 10, 10, 20, 20, 20)), 100},
		"opacity":            {path(figure.Style{Fill: black, Opacity: 0.25}, circle(40)), math.Pi * 40 * 40 / 4},
		"grey":               {path(figure.Style{Fill: "#33ffff"}, everywhere), 0.8 * side * side},
		"hatch":              {path(figure.Style{Hatch: black}, circle(45)), math.Pi * 45 * 45 * figure.HatchWidth / figure.HatchSpacing},
		"nested clips":       {clip(figure.Rect{X: 10, Y: 10, Width: 30, Height: 30}, clip(figure.Rect{X: 20, Width: 70, Height: 25}, path(fill, everywhere))), 20 * 15},
		"clipped stroke":     {clip(figure.Rect{X: 10, Width: 30, Height: side}, path(stroke(2), line(0, 50, 99, 50))), 60},
		"sloping stroke":     {path(stroke(4), line(10, 10, 40, 50)), 50 * 4},
		"end to end":         {path(stroke(4), line(10, 10, 11.5, 10), line(11.5, 10, 13.5, 10), line(15, 10, 13.5, 10)), 5 * 4},
		"hairline":           {path(stroke(0.2), line(10, 10, 70, 90)), 100 * 0.2},
		"round join":         {path(stroke(20), line(20, 20, 70, 20, 70, 70)), 2*50*20 - 100 + math.Pi*100/4},
		"ring":               {path(stroke(2), circle(30)), 2 * math.Pi * 30 * 2},
		"crossing, once":     {path(figure.Style{Stroke: black, Width: 10, Opacity: 0.5}, line(30, 50, 70, 50), line(50, 30, 50, 70)), 700 / 2},
		"dashes":             {path(stroke(2, 6, 4), line(0, 20, 27, 20, 53, 20, 100, 20)), 60 * 2},
		"odd dashes":         {path(stroke(2, 5), line(10, 10, 70, 90)), 50 * 2},
		"endless dashes":     {path(stroke(2, 6, 4), line(-1e10, 50, 1e10, 50)), 60 * 2},
		"dashes of no size":  {path(stroke(2, 0, 0), line(10, 50, 90, 50)), 80 * 2},
		"line with a gap":    {path(stroke(2), line(10, 50, 50, 50, math.NaN(), 0, 70, math.Inf(1))), 40 * 2},
		"polygon with a NaN": {path(fill, line(10, 10, math.NaN(), 5, 30, 10, 30, 30)), 200},
	} {
		t.Run(name, func(t *testing.T) {
			if area, _ := ink(t, c.mark); math.Abs(area-c.area) > 0.01*c.area {
				t.Errorf("the area is %g, want %g", area, c.area)
			}
		})
	}
}

func TestTextIsAnchoredAndTurned(t *testing.T) {
	// Underscores span their whole advance, just below the baseline.
	text := figure.Text{At: figure.Point{X: 50, Y: 50}, Text: "_____", Size: 12, Colour: black}
	width := TextWidth(text.Text, text.Size, false)
	for anchor, before := range map[figure.Anchor]float64{figure.Start: 0, figure.Middle: width / 2, figure.End: width} {
		text.Anchor, text.Angle = anchor, 0
		_, level := ink(t, text)
		text.Angle = 90
		_, upright := ink(t, text)
		for _, pair := range [][2]float64{
			{float64(level.Min.X), 50 - before}, {float64(level.Dx()), width}, {float64(level.Min.Y), 50},
			{float64(upright.Max.Y), 50 + before}, {float64(upright.Dy()), width}, {float64(upright.Min.X), 50},
		} {
			if math.Abs(pair[0]/zoom-pair[1]) > 1 {
				t.Errorf("anchor %d: the text lies in %v, and when upright in %v", anchor, level, upright)
			}
		}
	}
}

func TestHaloClearsTheGround(t *testing.T) {
	ground := path(figure.Style{Fill: black}, line(0, 0, side, 0, side, side, 0, side))
	text := figure.Text{At: figure.Point{X: 30, Y: 50}, Text: "_", Size: 40, Colour: black}
	letter, box := ink(t, text)
	text.Halo = true
	area, _ := ink(t, ground, text)
	length := float64(box.Dx()) / zoom
	want := (length+letter/length)*haloWidth + math.Pi*haloWidth*haloWidth/4 // a band round a rectangle
	if got := side*side - area; math.Abs(got-want) > 0.1*want {
		t.Errorf("the halo covers %g, want %g", got, want)
	}
}

func TestFontHasTheSymbolsOfReports(t *testing.T) {
	for _, bold := range []bool{false, true} {
		f := newFace(bold)
		for _, r := range "αβγδεζηθκλμµνπρστφψΔΣΦ′″²³⁻¹⁴ⁿ₀₁₂₃ᵀ−√×·⋅±≤≥∞°‰–—‑“”‘’…→‖éüčọУд\t" {
			if glyphs := f.glyphs(string(r)); len(glyphs) == 0 || glyphs[0] == 0 {
				t.Errorf("no glyph for %q", r)
			}
		}
	}
	if area, _ := ink(t, figure.Text{At: figure.Point{Y: 50}, Text: "水\x00\xff🙂", Size: 12}); area == 0 {
		t.Error("missing characters leave no mark")
	}
}

func TestWidthsAreCloseToHelvetica(t *testing.T) {
	// Every digit of Helvetica is 0.556 em wide.
	if got := TextWidth("0123456789", 10, false); math.Abs(got-55.6) > 1 {
		t.Errorf("ten digits are %g wide", got)
	}
}

func TestBadPicturesAreRefused(t *testing.T) {
	for name, p := range map[string]figure.Picture{
		"empty":        {},
		"huge":         {Width: 1e6, Height: 1e6},
		"NaN":          {Width: math.NaN(), Height: 1},
		"named colour": picture(path(figure.Style{Fill: "red"})),
		"short colour": picture(figure.Group{Marks: []figure.Mark{figure.Text{Colour: "#fff"}}}),
	} {
		if WritePNG(io.Discard, p, 1) == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// BenchmarkMesh fills and strokes 100,000 segments at the resolution of the Word report.
func BenchmarkMesh(b *testing.B) {
	mesh := figure.Picture{Width: 640, Height: 400}
	for row := range 160 {
		band := path(figure.Style{Fill: "#88aacc", Stroke: black, Width: 0.3})
		for column := range 209 {
			x, y := 3*float64(column), 2.5*float64(row)
			band.Lines = append(band.Lines, line(x, y, x+3, y, x, y+2.5, x, y))
		}
		mesh.Marks = append(mesh.Marks, band)
	}
	for b.Loop() {
		if err := WritePNG(io.Discard, mesh, 2.5); err != nil {
			b.Fatal(err)
		}
	}
}
