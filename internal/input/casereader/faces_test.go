package casereader

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// leveeDrawing is a levee of 65 m² on 240 m² of ground, in open lines.
const leveeDrawing = `0 SECTION 2 ENTITIES
0 LWPOLYLINE 8 GROUND 70 0 10 0 20 0 10 9 20 0 10 18 20 5 10 22 20 5 10 31 20 0 10 40 20 0
0 LINE 8 FRAME 10 0 20 0 11 0 21 -6
0 LINE 8 FRAME 10 40 20 0 11 40 21 -6
0 LINE 8 FRAME 10 0 20 -6 11 40 21 -6
0 LINE 8 STRATA 10 9 20 0 11 31 21 0
0 LINE 8 ROUGH 10 0.02 20 -2 11 40.03 21 -2
0 LINE 8 SHORT 10 0 20 -2 11 39.7 21 -2
0 LWPOLYLINE 8 LENS 70 1 10 10 20 -3 10 20 20 -3 10 20 20 -4 10 10 20 -4
0 LINE 8 PIEZO 10 10 20 4 11 24 21 0
0 LINE 8 PIEZO 10 0 20 4 11 9.99 21 4
0 ENDSEC 0 EOF`

const leveeSoils = `
soil.clay = { unit_weight = "19 kN/m3", cohesion = "8 kPa", friction = 25 }
mesh = { file = "levee.dxf", size = 2 }
safety.methods = ["bishop"]
stage = [{ name = "start", kind = "initial", stress = "none", water = "dry" }]
`

func leveeFiles(t *testing.T, set ...string) Options {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "levee.dxf"), []byte(strings.Join(strings.Fields(leveeDrawing), "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	return Options{Dir: dir, Set: set}
}

// faceZone sets a zone on the ground line, the frame and further layers.
func faceZone(name, layers, at string) string {
	if at != "" {
		at = ", at=" + at
	}
	return fmt.Sprintf("zone.%s={soil=clay, layer=[ground, frame, %s]%s}", name, layers, at)
}

func TestZonesTakeFaces(t *testing.T) {
	for name, c := range map[string]struct {
		set    []string
		areas  map[string]float64
		notice string
	}{
		"all":            {[]string{faceZone("a", "strata", "")}, map[string]float64{"a": 305}, ""},
		"each":           {[]string{faceZone("a", "strata", "[20, 2]"), faceZone("b", "strata", "[20, -2]")}, map[string]float64{"a": 65, "b": 240}, ""},
		"several points": {[]string{faceZone("a", "strata", "[[20, 2], [20, -2]]")}, map[string]float64{"a": 305}, ""},
		"one left out":   {[]string{faceZone("a", "strata", "[20, -2]")}, map[string]float64{"a": 240}, "no zone takes face 1 (65 m2 around [20, "},
		"repaired":       {[]string{faceZone("a", "rough", "[20, 2]"), faceZone("b", "rough", "[20, -3]")}, map[string]float64{"a": 145, "b": 160}, "overshoot trimmed by 0.03 m at [40, -2], gap closed by 0.02 m at [0, -2]"},
		"stops short":    {[]string{faceZone("a", "short", "[20, 2]")}, map[string]float64{"a": 305}, "stops at [39.7, -2], 0.3 m short"},
		"wider":          {[]string{faceZone("a", "short", "[[20, 2], [20, -3]]"), "mesh.gap_tolerance=0.4"}, map[string]float64{"a": 305}, "gap closed by 0.3 m"},
		"lens":           {[]string{faceZone("a", "lens", "[20, 2]"), "zone.lens.soil=clay"}, map[string]float64{"a": 295, "lens": 10}, ""},
		"lens inside":    {[]string{faceZone("a", "ground", ""), "zone.lens.inside=a"}, map[string]float64{"a": 295, "lens": 10}, ""},
		"other layers":   {[]string{faceZone("a", "strata", "[20, 2]"), faceZone("b", "strata, lens", "[[1, -1], [15, -3.5]]")}, map[string]float64{"a": 65, "b": 240}, ""},
		"millimetres":    {[]string{faceZone("a", "strata", ""), "mesh.file_unit=mm", "mesh.size=0.002"}, map[string]float64{"a": 305e-6}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			read := mustRead(t, leveeSoils, leveeFiles(t, c.set...))
			m := mustBuild(t, read.Scenarios[0])
			for zone, area := range c.areas {
				near(t, zone, zoneArea(m, zone), area)
			}
			if got := strings.Join(read.Notices, "\n"); !strings.Contains(got, c.notice) || c.notice == "" && got != "" {
				t.Errorf("notices: %s", got)
			}
		})
	}
}

func TestFaultsWithFaces(t *testing.T) {
	for want, set := range map[string][]string{
		`zone "a" already takes face 1 (305 m2`: {faceZone("a", "short", "[20, 2]"), faceZone("b", "short", "[20, -3]")},
		"[20, 9] is in no face":                 {faceZone("a", "strata", "[20, 9]")},
		"[20, 0] is on a line":                  {faceZone("a", "strata", "[20, 0]")},
		"enclose no face":                       {"zone.ground.soil=clay"},
		"this zone is not drawn":                {"zone.a={soil=clay, outline=[[0, 0], [9, 0], [0, 9]], at=[1, 1]}"},
		"is not one line":                       {faceZone("a", "strata", ""), "stage.start.water={line=[piezo, short]}"},
	} {
		if got := faultsOf(t, leveeSoils, leveeFiles(t, set...)); len(got) != 1 || !strings.Contains(got.Error(), want) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestFacesAreToldBeforeAnyZoneIsWritten(t *testing.T) {
	o := leveeFiles(t)
	var areas []string
	o.Faces = func(f *Faces) {
		for i := range f.Faces {
			areas = append(areas, f.Area(i))
		}
	}
	same(t, "the key at fault", faultsOf(t, leveeSoils, o)[0].Key, "zone")
	if got := strings.Join(areas, ", "); !strings.HasSuffix(got, "80 m2, 10 m2, 150 m2") {
		t.Error(got)
	}
}

func TestLinesNameLayers(t *testing.T) {
	c := mustRead(t, leveeSoils, leveeFiles(t, faceZone("a", "rough", ""), "stage.start.water={line=piezo}", "profile.base.along=strata", "support.held={along=rough, fix=x}"))
	m := mustBuild(t, c.Scenarios[0])
	same(t, "water", m.Stages[0].Water.Line, []meshes.Point{{X: 0, Y: 4}, {X: 10, Y: 4}, {X: 24, Y: 0}})
	same(t, "profile", m.Profiles[0].Along, []meshes.Point{{X: 9}, {X: 31}})
	near(t, "the repaired line", lengthOf(m.Mesh, m.Supports[0].Edges), 40)
}

func TestTooManyZonesAreBlamedOnTheZones(t *testing.T) {
	var text strings.Builder
	text.WriteString(strings.Replace(leveeSoils, `file = "levee.dxf", `, "", 1))
	for i := range 1102 {
		fmt.Fprintf(&text, "zone.z%d = { soil = \"clay\", outline = [[%d, 0], [%d, 0], [%d, 1]] }\n", i, i, i+1, i)
	}
	if got := faultsOf(t, text.String(), Options{}); len(got) != 1 || got[0].Key != "zone" || !strings.Contains(got[0].Problem, "1102 zones") {
		t.Error(got)
	}
}
