package dxf

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// withBlocks writes a drawing with a section of blocks.
func withBlocks(blocks, entities string) []byte {
	return file("0 ENDSEC 0 SECTION 2 BLOCKS "+blocks, entities)
}

func find(t *testing.T, data []byte, name string) *Layer {
	t.Helper()
	d, err := Read(data)
	if err != nil || d.Layer(name) == nil {
		t.Fatal(d, err)
	}
	return d.Layer(name)
}

func square(x, y, side float64) string {
	return fmt.Sprintf(" 10 %[1]g 20 %[2]g 10 %[3]g 20 %[2]g 10 %[3]g 20 %[4]g 10 %[1]g 20 %[4]g ", x, y, x+side, y+side)
}

func path(x, y, side float64) string { return " 92 2 72 0 73 1 93 4" + square(x, y, side) + "97 0 " }

const (
	hatch = " 0 HATCH 10 0 20 0 91 1 "
	seeds = " 76 1 98 1 10 77 20 77 "
	// wedge has an area of 6, and its right angle is 4 to the right of its base point.
	wedge = "0 BLOCK 2 W 10 1 20 0 0 LWPOLYLINE 70 1" + triangle + "0 ENDBLK "
	// chords is the area of 72 chords of a circle, over the circle's.
	chords = 0.9987312439537492
)

// shapes lists drawings whose layer 0 has a known area, and holds the point (x, y).
var shapes = map[string]struct {
	blocks, entities      string
	area, tolerance, x, y float64
}{
	"insert":         {wedge, "0 INSERT 2 w 10 10 20 20", 6, 0, 13.9, 22.8},
	"scaled, turned": {wedge, "0 INSERT 2 W 10 10 20 20 41 2 42 3 50 90", 36, 0, 1.3, 27.9},
	"mirrored":       {wedge, "0 INSERT 2 W 10 10 20 20 41 -1", 6, 0, 6.1, 22.8},
	"from below":     {wedge, "0 INSERT 2 W 10 10 20 20 50 90 230 -1", 6, 0, -7.2, 23.9},
	"array":          {wedge, "0 INSERT 2 W 41 2 50 90 70 2 71 3 44 10 45 5", 72, 0, -12.8, 17.9},
	"nested":         {"0 BLOCK 2 O 10 0 20 1 0 INSERT 2 W 10 0 20 1 50 90 0 ENDBLK " + wedge, "0 INSERT 2 O 41 2", 12, 0, -5.6, 3.9},
	"oval":           {"0 BLOCK 2 C 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK", "0 INSERT 2 C 41 3", 3 * math.Pi * chords, 0, 2.9, 0},

	"ellipse":               {"", "0 ELLIPSE 10 5 20 0 11 0 21 4 40 0.5 41 0 42 6.283185", 8 * math.Pi * chords, 0, 5, 3.9},
	"half ellipse mirrored": {"", "0 ELLIPSE 10 5 20 0 11 4 21 0 40 0.5 41 0 42 3.141592653589793 230 -1 0 LINE 10 1 20 0 11 9 21 0", 4 * math.Pi * chords, 0, 5, -1.9},
	"parabola":              {"", "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 3 20 8 10 6 20 0 0 LINE 10 0 20 0 11 6 21 0", 16, 1.5e-3, 3, 3.9},
	"rational quadrant": {"", "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 41 1 10 2 20 2 41 0.70710678 10 0 20 2 41 1 " +
		"0 LWPOLYLINE 10 0 20 2 10 0 20 0 10 2 20 0", math.Pi, 1e-3, 1.4, 1.4},
	// Four parabolas each add two thirds of a corner to the square through the sides' middles.
	"periodic":            {"", "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8" + square(0, 0, 6) + "10 0 20 0 10 6 20 0", 30, 1e-3, 3, 3},
	"periodic, unwrapped": {"", "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4" + square(0, 0, 6), 30, 1e-3, 3, 3},
	// The natural spline is y = 4(3u - u³)/2 on each half, and x is linear.
	"fit points": {"", "0 SPLINE 11 0 21 0 11 3 21 4 11 6 21 0 0 LINE 10 0 20 0 11 6 21 0", 15, 1e-3, 3, 3.9},
	// Each side of length h gains 21h²/160, by Green's theorem on a cubic whose end slopes are (3/4, ±3/4).
	"closed fit points": {"", "0 SPLINE 70 1 11 0 21 0 11 2 21 0 11 2 21 2 11 0 21 2", 4 * 1.525, 1e-3, 1, -0.3},

	"hatch":          {"", hatch + path(0, 0, 10) + seeds, 100, 0, 1, 1},
	"hatch mirrored": {"", hatch + "230 -1" + path(0, 0, 10) + seeds, 100, 0, -1, 1},
	"islands":        {"", hatch + path(1, 1, 2) + path(0, 0, 10) + path(5, 5, 4) + path(6, 6, 1) + "75 0" + seeds, 81, 0, 6.5, 6.5},
	"outer style":    {"", hatch + path(0, 0, 10) + path(5, 5, 4) + path(6, 6, 1) + "75 1" + seeds, 84, 0, 1, 1},
	"ignore style":   {"", hatch + path(0, 0, 10) + path(5, 5, 4) + "75 2" + seeds, 100, 0, 6, 6},
	"label":          {"", hatch + path(0, 0, 10) + "92 10" + square(2, 2, 1) + seeds, 100, 0, 2.5, 2.5},
	"clockwise edge": {"", hatch + "92 1 72 1 10 0 20 2 11 0 21 0 72 1 10 0 20 0 11 -2 21 0 72 2 10 0 20 0 40 2 50 180 51 270 73 0" + seeds, math.Pi * chords, 0, -1, 1},
	"repeated hatch": {"", hatch + path(0, 0, 10) + seeds + "0 LWPOLYLINE 70 1" + square(0, 0, 10) + hatch + path(2, 2, 1), 100, 0, 1, 1},
	"two hatches":    {"", hatch + path(0, 0, 10) + hatch + path(0, 0, 10) + hatch + path(10, 0, 5), 125, 0, 11, 1},
	"mpolygon":       {"", "0 MPOLYGON 10 0 20 0" + path(0, 0, 10) + "76 1 11 20 21 0", 100, 0, 21, 1},
	"3dface":         {"", "0 3DFACE 10 0 20 0 11 4 21 0 12 4 22 3 13 0 23 3", 12, 0, 1, 1},
	"trace":          {"", "0 TRACE 10 0 20 0 11 4 21 0 12 0 22 3 13 4 23 3 230 -1", 12, 0, -1, 1},
	"solid triangle": {"", "0 SOLID 10 0 20 0 11 4 21 0 12 0 22 3", 6, 0, 1, 1},

	"bulges first": {"", "0 LWPOLYLINE 42 1 20 0 10 2 42 0 20 0 10 4 70 1", math.Pi / 2 * chords, 0, 3, -0.9},
	"any order":    {"", "0 LINE 21 0 11 4 20 0 10 2 0 ARC 51 180 20 0 40 1 50 0 10 3", math.Pi / 2 * chords, 0, 3, 0.9},
}

func TestAreas(t *testing.T) {
	for name, c := range shapes {
		t.Run(name, func(t *testing.T) {
			l := find(t, withBlocks(c.blocks, c.entities), "0")
			closed, open := l.Shapes()
			total, holds := 0.0, false
			for _, outline := range closed {
				total, holds = total+outline.Area(), holds || outline.Contains(meshes.Point{X: c.x, Y: c.y})
				if err := outline.Check(); err != nil {
					t.Error(err)
				}
			}
			if l.Fault != nil || open != nil || !holds || math.Abs(total/c.area-1) > c.tolerance+1e-9 {
				t.Errorf("area %v, want %v; holds the point: %v; open: %v; fault: %v", total, c.area, holds, open, l.Fault)
			}
		})
	}
}

func TestLayersInBlocks(t *testing.T) {
	data := withBlocks(wedge+"0 BLOCK 2 O 0 INSERT 2 W 0 INSERT 8 inner 2 W 0 CIRCLE 8 own 10 1 20 0 40 1 0 ENDBLK", "0 INSERT 8 outer 2 O 41 -2 42 2")
	for _, name := range []string{"outer", "inner"} {
		if closed, _ := find(t, data, name).Shapes(); len(closed) != 1 || closed[0].Area() != 24 {
			t.Error(name, closed)
		}
	}
	if got := find(t, data, "own").Circles; !slices.Equal(got, []meshes.Circle{{Centre: meshes.Point{X: -2}, Radius: 2}}) {
		t.Error(got)
	}
}

func TestAClippedBlockIsNamedOnEachLayerThatItDrawsOn(t *testing.T) {
	const (
		blocks  = wedge + "0 BLOCK 2 O 0 INSERT 8 inner 2 W 0 CIRCLE 10 1 20 0 40 1 0 ENDBLK"
		inserts = "0 INSERT 5 A0 102 {ACAD_XDICTIONARY 360 A1 102 } 8 outer 2 O 0 INSERT 5 B0 102 {ACAD_XDICTIONARY 360 B1 102 } 8 plain 2 W"
		objects = " 0 ENDSEC 0 SECTION 2 OBJECTS 0 DICTIONARY 5 B1 330 B0 3 OTHER 360 B2" +
			" 0 DICTIONARY 5 A1 330 A0 3 ACAD_FILTER 360 A2 0 DICTIONARY 5 A2 330 A1 3 SPATIAL 360 A3 0 SPATIAL_FILTER 5 A3 330 A2"
	)
	for name, want := range map[string]bool{"outer": true, "inner": true, "plain": false} {
		notes := find(t, withBlocks(blocks, inserts+objects), name).Notes()
		if strings.Contains(strings.Join(notes, ""), "XCLIP") != want {
			t.Errorf("%s: %q", name, notes)
		}
	}
}

// chain defines blocks B0 to Bn, each of which inserts the next so many times. The last draws on the layer "deep".
func chain(n, copies int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "0 BLOCK 2 B%d %s 0 ENDBLK ", i, strings.Repeat(fmt.Sprintf(" 0 INSERT 2 B%d", i+1), copies))
	}
	return b.String() + fmt.Sprintf("0 BLOCK 2 B%d 0 LINE 8 deep 10 0 20 0 11 1 21 1 0 ENDBLK", n)
}

func TestBlocksThatAreRefused(t *testing.T) {
	for _, c := range []struct{ blocks, insert, layer, words string }{
		{chain(maxDepth, 1), "", "deep", "limit of 16 levels"},
		{chain(15, 100), "", "deep", "limit of 200000 entities"},
		{chain(0, 0), "70 1e300 71 1e300", "deep", "limit of 200000 entities"},
		{"0 BLOCK 2 B0 0 ENDBLK", "70 32767 71 32767", "0", "limit of 200000 entities"},
		{"0 BLOCK 2 B0 0 INSERT 2 B1 0 ENDBLK 0 BLOCK 2 B1 0 INSERT 2 B0 0 ENDBLK", "", "0", "contain themselves"},
		{"0 BLOCK 2 B0 70 4 1 site.dwg 0 ENDBLK", "", "0", `external reference, "B0", to the file "site.dwg"`},
		{chain(1, 1), "220 1 230 0", "deep", "x-y plane"},
		{"0 BLOCK 2 B0 0 REGION 0 ENDBLK", "", "0", `REGION at line 16 (in block "B0", inserted at line 26)`},
	} {
		data := withBlocks(c.blocks, "0 INSERT 2 B0 "+c.insert+" 0 LWPOLYLINE 8 other"+triangle)
		if err := find(t, data, c.layer).Fault; err == nil || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: %v", c.words, err)
		}
		if err := find(t, data, "other").Fault; err != nil {
			t.Error(err)
		}
	}
	if _, open := find(t, withBlocks(chain(maxDepth-1, 1), "0 INSERT 2 B0"), "deep").Shapes(); len(open) != 1 {
		t.Error(open)
	}
}

func TestNotes(t *testing.T) {
	outline := " 0 LWPOLYLINE 70 1" + square(0, 0, 10)
	for entities, words := range map[string]string{
		"0 TEXT 0 TEXT" + outline:                           "has 2 TEXT entities, the first at line 12, that are not read",
		"0 LINE 60 1" + outline:                             "has 1 LINE entity, at line 12, that is not read, being invisible",
		"0 INSERT 67 1" + outline:                           "paper space",
		"0 HATCH" + outline:                                 "damaged",
		hatch + path(5, 5, 10) + outline:                    "partly outside",
		hatch + path(20, 0, 1) + outline:                    "further outline",
		hatch + path(5, 5, 1) + "0 ARC 10 0 20 0 40 1 51 9": "open lines",
		shapes["fit points"].entities:                       "fit points only",
	} {
		if notes := layerOf(t, "", entities).Notes(); len(notes) != 1 || !strings.Contains(notes[0], words) {
			t.Errorf("%s: %q", words, notes)
		}
	}
}

func TestAreasThatAreRefused(t *testing.T) {
	for entities, words := range map[string]string{
		hatch + "92 1 72 1 10 0 20 0 11 4 21 0 72 1 10 4 20 0 11 4 21 3": "no closed boundary",
		hatch + path(0, 0, 10) + path(2, 0, 1):                           "islands that touch",
		"0 3DFACE 10 0 20 0 11 4 21 0 12 4 22 0 32 3":                    "no area",
		"0 MPOLYGON 92 2 10 x":                                           "coordinate",
		"0 3DSOLID":                                                      "3DSOLID at line 12",
	} {
		if err := find(t, file("", entities), "0").Fault; err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: %v", words, err)
		}
	}
}

// asBinary rewrites a text drawing that uses no code above 230.
func asBinary(text []byte, codeBytes int) []byte {
	data := []byte(binaryMark)
	for pair := range slices.Chunk(strings.Fields(string(text)), 2) {
		code, _ := strconv.Atoi(pair[0])
		x, _ := strconv.ParseFloat(pair[1], 64)
		data = append(data, []byte{byte(code), 0}[:codeBytes]...)
		switch {
		case code < 10:
			data = append(append(data, pair[1]...), 0)
		case code >= 60 && code < 80:
			data = binary.LittleEndian.AppendUint16(data, uint16(x))
		case code >= 90 && code < 100:
			data = binary.LittleEndian.AppendUint32(data, uint32(x))
		default:
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	return data
}

func TestBinaryIsReadAsText(t *testing.T) {
	for codeBytes := 1; codeBytes <= 2; codeBytes++ {
		for name, c := range shapes {
			text := withBlocks(c.blocks, c.entities)
			want, _ := find(t, text, "0").Shapes()
			if got, _ := find(t, asBinary(text, codeBytes), "0").Shapes(); !reflect.DeepEqual(got, want) {
				t.Error(name, got)
			}
		}
		d, err := Read(asBinary(file("9 $INSUNITS 70 4 9 $DWGCODEPAGE 3 ANSI_1251", "0 REGION 8 \xff\xe4\xf0\xee"), codeBytes))
		if err != nil || d.Unit.Name != "mm" || d.Layers[0].Name != "ядро" || !strings.Contains(d.Layers[0].Fault.Error(), "at byte ") {
			t.Error(d, err)
		}
	}
}

func fuzz(f *testing.F, encode func([]byte) []byte) {
	f.Helper()
	for _, entities := range triangles {
		f.Add(encode(file("9 $INSUNITS 70 6 9 $DWGCODEPAGE 3 ANSI_1250", entities+" 42 0.5 0 ARC 10 3 20 0 40 1 50 270 51 90")))
	}
	for _, c := range shapes {
		f.Add(encode(withBlocks(c.blocks, c.entities)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := Read(data)
		if err != nil {
			return
		}
		for _, l := range d.Layers {
			l.Notes()
			closed, open := l.Shapes()
			if points := slices.Concat(slices.Concat(open...), slices.Concat(closed...)); slices.ContainsFunc(points, func(p meshes.Point) bool { return !usable(p) }) {
				t.Error(points)
			}
		}
	})
}

func FuzzText(f *testing.F) { fuzz(f, slices.Clone[[]byte]) }

func FuzzBinary(f *testing.F) {
	fuzz(f, func(text []byte) []byte { return asBinary(text, 1+len(text)%2) })
}
