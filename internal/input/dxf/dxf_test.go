package dxf

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// file writes a drawing whose pairs are given on one line.
func file(header, entities string) []byte {
	text := "0 SECTION 2 HEADER " + header + " 0 ENDSEC 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF"
	return []byte(strings.Join(strings.Fields(text), "\r\n"))
}

func layerOf(t *testing.T, header, entities string) *Layer {
	t.Helper()
	d, err := Read(file(header, entities))
	if err != nil || len(d.Layers) != 1 {
		t.Fatal(d, err)
	}
	return d.Layers[0]
}

const triangle = " 10 1 20 0 10 5 20 0 10 5 20 3 "

var triangles = map[string]string{
	"closed by flag":  "0 LWPOLYLINE 8 a 70 1" + triangle,
	"closed by point": "0 LWPOLYLINE 8 a 70 0" + triangle + "10 1.000001 20 0",
	"closed by both":  "0 LWPOLYLINE 8 a 70 129" + triangle + "10 1 20 0",
	"mirrored":        "0 LWPOLYLINE 8 a 70 1 10 -1 20 0 10 -5 20 0 10 -5 20 3 210 0 220 0 230 -1",
	"old style":       "0 POLYLINE 8 a 66 1 10 0 20 0 70 1 0 VERTEX 10 1 20 0 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 5 20 0 0 VERTEX 10 5 20 3 0 SEQEND",
	"spatial":         "0 POLYLINE 8 a 70 9 230 -1 0 VERTEX 10 1 20 0 30 2 0 VERTEX 10 5 20 0 0 VERTEX 10 5 20 3 0 SEQEND",
	"loose lines":     "0 LINE 8 a 10 1 20 0 11 5 21 0 0 LINE 8 A 10 1 20 0 11 5 21 3 0 LINE 8 a 10 5 20 3 11 5 21 0",
	"among others":    "0 TEXT 8 a 10 0 20 0 1 core 0 HATCH 8 a 10 0 20 0 0 CIRCLE 67 1 8 a 10 0 20 0 40 1 0 LWPOLYLINE 8 a 70 1" + triangle,
}

func TestWaysToDrawOneTriangle(t *testing.T) {
	want := []meshes.Polygon{{{X: 1}, {X: 5}, {X: 5, Y: 3}}}
	for name, entities := range triangles {
		l := layerOf(t, "", entities)
		if closed, open := l.Shapes(); !reflect.DeepEqual(closed, want) || open != nil || l.Circles != nil || l.Fault != nil {
			t.Errorf("%s: %+v", name, l)
		}
	}
}

// Each is half of the unit disc around (3, 0), or of its mirror image.
func TestArcs(t *testing.T) {
	for entities, inside := range map[string]meshes.Point{
		"0 LWPOLYLINE 70 1 10 2 20 0 42 1 10 4 20 0":                                    {X: 3, Y: -0.9},
		"0 LWPOLYLINE 70 1 10 2 20 0 10 4 20 0 42 1":                                    {X: 3, Y: 0.9},
		"0 LWPOLYLINE 70 1 10 2 20 0 42 -0.41421356 10 3 20 1 42 -0.41421356 10 4 20 0": {X: 3, Y: 0.9},
		"0 LWPOLYLINE 70 1 10 3 20 -1 42 1 10 3 20 1 230 -1":                            {X: -3.9},
		"0 ARC 10 3 20 0 40 1 50 270 51 90 0 LINE 10 3 20 1 11 3 21 -1":                 {X: 3.9},
		"0 ARC 10 3 20 0 40 1 50 270 51 90 230 -1 0 LINE 10 -3 20 1 11 -3 21 -1":        {X: -3.9},
	} {
		closed, _ := layerOf(t, "", entities).Shapes()
		if want := 18 * math.Sin(math.Pi/36); len(closed) != 1 || math.Abs(closed[0].Area()-want) > 1e-7 || !closed[0].Contains(inside) {
			t.Errorf("%s: %v", entities, closed)
		}
	}
	want := []meshes.Circle{{Centre: meshes.Point{X: -3, Y: 4}, Radius: 2}}
	if got := layerOf(t, "", "0 CIRCLE 10 3 20 4 40 2 230 -1").Circles; !slices.Equal(got, want) {
		t.Error(got)
	}
}

func TestLinesAreNotJoinedAtAFork(t *testing.T) {
	_, open := layerOf(t, "", "0 LINE 10 0 20 0 11 1 21 0 0 LINE 10 1 20 0 11 2 21 0 0 LINE 10 1 20 0 11 1 21 1 0 LINE 10 3 20 0 11 2 21 0").Shapes()
	if len(open) != 3 || len(open[1]) != 3 {
		t.Error(open)
	}
}

func TestNamesInCodePages(t *testing.T) {
	for _, c := range [][3]string{
		{"ANSI_1250", "hr\xe1z_\xe8", "hráz_č"}, {"ansi_1251", "\xff\xe4\xf0\xee", "ядро"}, {"ANSI_932", "\x83\x52\x83\x41", "コア"},
		{"DOS850", "d\x82blai", "déblai"}, {"ANSI_1252", "déblai", "déblai"}, {"ANSI_1252", `\U+010Dx`, "čx"},
	} {
		if got := layerOf(t, "9 $DWGCODEPAGE 3 "+c[0], "0 LWPOLYLINE 8 "+c[1]+triangle).Name; got != c[2] {
			t.Errorf("%s: %q, want %q", c[0], got, c[2])
		}
	}
}

func TestWhatSpoilsALayer(t *testing.T) {
	for entities, words := range map[string]string{
		"0 SPLINE": "SPLINE at line 12", "0 INSERT": "block", "0 LWPOLYLINE 220 1 230 0" + triangle: "x-y plane",
		"0 LWPOLYLINE 10 1 10 2 20 2": "coordinate", "0 CIRCLE 10 0 20 0": "coordinate", "0 POLYLINE 70 64 0 VERTEX 10 0 20 0": "mesh",
		"0 LWPOLYLINE" + strings.Repeat(triangle, 4000):                  "limit",
		"0 LWPOLYLINE" + strings.Repeat(" 10 1 20 1", 11_000) + triangle: "limit",
	} {
		if err := layerOf(t, "", entities).Fault; err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%.40s: %v", entities, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := string(file("", triangles["mirrored"]))
	for text, words := range map[string]string{
		binaryMark: "cut short", "AutoCAD Binary DXF\n\x1a\x00": "binary DXF", "AC1032\x00\x00": "DWG", "": "is empty", "x,y\n1,2\n": "group code", "0\nEOF\n": "no entities",
		strings.Split(whole, "210")[0]: "cut short", string(file("", "0 LINE 10 1,5")): `line 14: "1,5" is not a number`,
	} {
		if _, err := Read([]byte(text)); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}
