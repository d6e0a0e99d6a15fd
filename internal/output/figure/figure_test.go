package figure

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// readPath follows the data of a path of one polyline, as a browser would.
func readPath(t *testing.T, data string) (points []Point) {
	t.Helper()
	var at Point
	for i, text := range regexp.MustCompile(`-?[\d.]+`).FindAllString(data, -1) {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		if i%2 == 0 {
			at.X += value
		} else {
			at.Y += value
			points = append(points, at)
		}
	}
	return points
}

func TestAPathStaysWithinHalfAPixelAtTwentyTimesZoom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	line := make([]Point, 2000)
	for i := range line {
		sin, cos := math.Sincos(float64(i) / 700)
		line[i] = Point{400 + 300*cos, -20 + 300*sin + float64(i/1800)*random.Float64()}
	}
	drawn := readPath(t, pathData([][]Point{line}))
	if len(drawn) > len(line)/3 {
		t.Errorf("%d of %d points are kept", len(drawn), len(line))
	}
	for _, p := range line {
		nearest := math.Inf(1)
		for i := range drawn[1:] {
			nearest = min(nearest, squaredDistance(p, drawn[i], drawn[i+1]))
		}
		if 20*math.Sqrt(nearest) > 0.5 {
			t.Fatalf("%v is %g pixels from the path", p, math.Sqrt(nearest))
		}
	}
}

func TestPathDataIsCompactAndClosesLoops(t *testing.T) {
	got := pathData([][]Point{{{1, 1}, {1.25, 1}, {1.5, 1}, {1.5, 0.25}, {1, 1}}, {{7, 7}}, {{0, -2}, {10, 0}}})
	if want := "M1 1l.5 0 0-.75zM0-2l10 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func crowded(text string) Figure {
	panel := Panel{Name: text, Remark: text, Picture: Picture{Width: 280, Height: 90, Marks: []Mark{
		Group{Role: Ground, Title: text, Clip: Rect{0, 0, 280, 90}, Marks: []Mark{Box(Style{Fill: White, Hatch: Ink}, Rect{0, 0, 280, 90})}},
	}}}
	short := Panel{Name: "a", Remark: "b", Picture: panel.Picture}
	key := LineKey(text, Style{Stroke: Ink, Width: 1})
	return Figure{Title: text, Caption: text, Columns: 2, Panels: []Panel{panel, short, panel}, Keys: []Key{key, AreaKey("clay", Style{Fill: Ink}), key},
		Bar: &ColourBar{Title: text, Colours: []string{Ink, Muted}, Labels: []string{"−1000000", "0", "1000000"}}}
}

func TestAnyTextGivesValidSVGAndStaysText(t *testing.T) {
	var b strings.Builder
	if err := WriteSVG(&b, crowded("<script>&'\"]]>\x00\x1b\xff\uffffé").Sheet("Figure 1")); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(b.String())); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
	if !strings.Contains(text.String(), "Figure 1. <script>&'\"]]>\ufffd\ufffd\ufffd\ufffdé") {
		t.Error(text.String())
	}
}

func extents(marks []Mark) (all []Rect) {
	for _, mark := range marks {
		switch m := mark.(type) {
		case Text:
			all = append(all, Rect{m.At.X - m.Width()*float64(m.Anchor)/2, m.At.Y - 0.8*m.Size, m.Width(), m.Size})
		case Group:
			all = append(all, m.Clip)
		}
	}
	return all
}

func TestNothingOnASheetIsCutOrOverlaps(t *testing.T) {
	for _, text := range []string{"", "core", strings.Repeat("Wide Words ", 40), strings.Repeat("W", 300), strings.Repeat("堤", 90)} {
		sheet := crowded(text).Sheet("Figure 12")
		all := extents(sheet.Marks)
		for i, a := range all {
			if a.X < 0 || a.Y < 0 || a.X+a.Width > sheet.Width || a.Y+a.Height > sheet.Height {
				t.Errorf("%.10s: %v is off the sheet", text, a)
			}
			for _, b := range all[:i] {
				if a.X < b.X+b.Width && b.X < a.X+a.Width && a.Y < b.Y+b.Height && b.Y < a.Y+a.Height {
					t.Errorf("%.10s: %v overlaps %v", text, a, b)
				}
			}
		}
	}
}

func TestCSVSharesColumnsAndHoldsNoFormula(t *testing.T) {
	var b strings.Builder
	err := WriteCSV(&b, []Series{
		{Name: "=1+1", XLabel: "t", YLabel: "u", X: []float64{0, 1}, Y: []float64{-2.5, math.NaN()}},
		{Name: "a,b", XLabel: "t", YLabel: "u", X: []float64{0, 1}, Y: []float64{3, 4}},
		{XLabel: "Date", YLabel: "u", XText: []string{" @x"}, Y: []float64{1e-12}},
	})
	if want := "t,'=1+1: u,\"a,b: u\",Date,u\n0,-2.5,3,' @x,1e-12\n1,,4,,\n"; err != nil || b.String() != want {
		t.Errorf("got %q, %v; want %q", b.String(), err, want)
	}
}
