package casereader

import (
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/meshes"
)

const sectionSoils = `
soil.clay = { model = "elastic", young = "20 MPa", poisson = 0.3, unit_weight = "20 kN/m3", permeability = "1e-6 m/s", porosity = 0.4 }
stage = [{ name = "start", kind = "initial", water = "steady", stress = "gravity" }]
boundary.pool = { kind = "pool", along = "face", level = 2 }
`

// meshedBank is a bank of 12 m², with a face of 5 m, on ground of 16 m².
const meshedBank = sectionSoils + `
mesh.file = "bank.msh"
zone.bank.soil = "clay"
zone.ground = { soil = "clay", group = "soft ground" }
`

// drawnBank is the same, with its ground in two outlines.
const drawnBank = sectionSoils + `
mesh.file = "bank.dxf"
zone.bank.soil = "clay"
zone.ground = { soil = "clay", layer = "Soil" }
`

const bankDrawing = `0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 ENTITIES
0 LWPOLYLINE 8 BANK 70 1 10 0 20 0 10 8 20 0 10 4 20 3
0 LWPOLYLINE 8 SOIL 70 1 10 0 20 0 10 3 20 0 10 3 20 -2 10 0 20 -2
0 LWPOLYLINE 8 SOIL 70 1 10 8 20 0 10 3 20 0 10 3 20 -2 10 8 20 -2
0 LINE 8 FACE 10 0 20 0 11 4 21 3
0 CIRCLE 8 PIPE 10 4 20 1 40 0.5
0 LWPOLYLINE 8 GAP 10 0 20 0 10 8 20 0 10 4 20 3 10 0.3 20 0.4
0 SPLINE 8 CURVY 0 ENDSEC 0 EOF`

// sectionFiles returns options for a folder that holds the bank's files.
func sectionFiles(t *testing.T, set ...string) Options {
	t.Helper()
	mesh, err := os.ReadFile("../../../meshes/gmsh/testdata/bank-22.msh")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{
		"bank.msh": string(mesh),
		"bank.dxf": strings.Join(strings.Fields(bankDrawing), "\n"),
		"bank.dwg": "AC1032\x00",
		"bare.msh": "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 8 0 0\n3 4 3 0\n$EndNodes\n" +
			"$Elements\n2\n1 1 2 0 3 3 1\n2 2 2 0 1 1 2 3\n$EndElements\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Options{Dir: dir, Set: set}
}

func zoneArea(m *hm.Model, zone string) (total float64) {
	for _, t := range m.Mesh.Triangles {
		if m.Mesh.Zones[t.Zone] == zone {
			total += meshes.Polygon{m.Mesh.Nodes[t.Nodes[0]], m.Mesh.Nodes[t.Nodes[1]], m.Mesh.Nodes[t.Nodes[2]]}.Area()
		}
	}
	return total
}

func TestSectionsFromFiles(t *testing.T) {
	const ft = 0.3048
	for name, c := range map[string]struct {
		text  string
		scale float64
		set   []string
	}{
		"mesh":           {meshedBank, 1, []string{"probe.crest=[4, 3]"}},
		"by number":      {meshedBank, 1, []string{"zone.ground.group=20", "boundary.pool.along=[10, face]", "support.base={along=7, fix=xy}"}},
		"carved out":     {meshedBank, 1, []string{"zone.ground.group=all"}},
		"points":         {meshedBank, 1, []string{"boundary.pool.along=[[0, 0], [4, 3]]"}},
		"mesh in feet":   {meshedBank, ft, []string{"length_unit=ft", "probe.crest=[4, 3]"}},
		"file in feet":   {meshedBank, ft, []string{"mesh.file_unit=ft", "boundary.pool.level=0.5"}},
		"drawing":        {drawnBank, 1, []string{"probe.far=[8, -2]"}},
		"unit overruled": {drawnBank, ft, []string{"length_unit=ft", "mesh.file_unit=ft"}},
		"zone by zone": {sectionSoils, 1, []string{
			"zone.bank={soil=clay, drawing=bank.dxf}", "zone.ground={soil=clay, outline=[[0, 0], [8, 0], [8, -2], [0, -2]]}",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			read := mustRead(t, c.text, sectionFiles(t, c.set...))
			m := mustBuild(t, read.Scenarios[0])
			same(t, "notices", read.Notices, nil)
			same(t, "zones", m.Mesh.Zones, []string{"bank", "ground"})
			near(t, "bank", zoneArea(m, "bank"), 12*c.scale*c.scale)
			near(t, "ground", zoneArea(m, "ground"), 16*c.scale*c.scale)
			near(t, "face", lengthOf(m.Mesh, m.Boundaries[0].Edges), 5*c.scale)
			retention := fmt.Sprintf(`alpha = "%s 1/m"`, rounded(250/(5*c.scale), 4))
			same(t, retention, slices.ContainsFunc(read.Scenarios[0].Inputs, func(s Setting) bool { return strings.Contains(s.Value, retention) }), true)
		})
	}
}

func TestAroundAndLiftsWithFiles(t *testing.T) {
	m := mustBuild(t, mustRead(t, meshedBank, sectionFiles(t, "boundary.blanket={kind=drain, around=bank}", "stage=[{name=dig, kind=drained, water=dry, remove=bank}]")).Scenarios[0])
	near(t, "around the bank", lengthOf(m.Mesh, m.Boundaries[1].Edges), 8)

	m = mustBuild(t, mustRead(t, drawnBank, sectionFiles(t, "zone.pipe.inside=bank", "boundary.wall={kind=drain, around=pipe}", "stage.start.remove=pipe")).Scenarios[0])
	if got := lengthOf(m.Mesh, m.Boundaries[1].Edges); math.Abs(got-math.Pi) > 0.05 {
		t.Errorf("the pipe is %g round", got)
	}

	lift := func(level string) Options {
		return sectionFiles(t, "boundary.pool.along=[[0, 0], [0, -2]]", "stage.start.remove=bank", "stage=[{name=lift, kind=drained, add=bank, up_to="+level+"}]")
	}
	mustBuild(t, mustRead(t, meshedBank, lift("3")).Scenarios[0])
	if got := faultsOf(t, meshedBank, lift("0.7")).Error(); !strings.Contains(got, `up_to: cuts through cells of zone "bank"`) {
		t.Error(got)
	}
	m = mustBuild(t, mustRead(t, drawnBank, lift("1.5")).Scenarios[0])
	if _, err := m.Mesh.Along([]meshes.Point{{X: 2, Y: 1.5}, {X: 6, Y: 1.5}}); err != nil {
		t.Error(err)
	}
}

func TestAMeshWithoutGroupsIsOneZone(t *testing.T) {
	c := mustRead(t, sectionSoils, sectionFiles(t, "mesh.file=bare.msh", "zone.fill.soil=clay", "boundary.pool.along=3"))
	m := mustBuild(t, c.Scenarios[0])
	near(t, "fill", zoneArea(m, "fill"), 12)
	near(t, "face", lengthOf(m.Mesh, m.Boundaries[0].Edges), 5)
	same(t, "notices", len(c.Notices), 1)
}

func TestScenariosShareAMeshAndListItsFile(t *testing.T) {
	o := sectionFiles(t)
	o.Vary = []string{"boundary.pool.level=1,2"}
	c := mustRead(t, meshedBank, o)
	data, _ := os.ReadFile(filepath.Join(o.Dir, "bank.msh"))
	same(t, "files", c.Scenarios[1].Files, []File{{"bank.msh", fmt.Sprintf("%x", sha256.Sum256(data))}})
	same(t, "one mesh", mustBuild(t, c.Scenarios[0]).Mesh == mustBuild(t, c.Scenarios[1]).Mesh, true)
	same(t, "group", c.Scenarios[0].Groups()[1], Group{"bank.msh", "surface", "soft ground", "20", "6 triangles", []string{"zone.ground"}})
}

func TestFaultsWithSectionFiles(t *testing.T) {
	for _, c := range [][3]string{
		{meshedBank, "mesh.file=none.msh", "does not exist"},
		{drawnBank, "mesh.file=bank.dwg", "is a DWG drawing"},
		{meshedBank, "zone.ground.group=soft", `did you mean "soft ground"`},
		{meshedBank, "zone.core.soil=clay", `bank.msh has no surface "core"`},
		{meshedBank, "zone.all.soil=clay", `every cell of "all"`},
		{meshedBank, "boundary.pool.along=fase", `did you mean "face"`},
		{meshedBank, "boundary.pool.along=[[0, 0], [4, 2]]", "leaves the edges"},
		{meshedBank, "probe.air=[1, 3]", "off the section"},
		{meshedBank, "mesh.size=1", "does not apply with file"},
		{meshedBank, "zone.bank.inside=ground", "does not apply with file"},
		{sectionSoils + `mesh.file = "bank.msh"`, "zone.bank.soil=clay", `surface "soft ground"`},
		{sectionSoils, "mesh.file=bank.msh", "choose from bank, soft ground, all"},
		{sectionSoils, "zone.a={soil=clay, outline=[[0, 0], [8, 0], [4, 3]]}", "no mesh file or drawing"},
		{drawnBank, "length_unit=ft", "is in m ($INSUNITS), and the case is in ft"},
		{drawnBank, "zone.bank.layer=gap", `enclose no face, and a line of layer "GAP" stops at [0, 0], 0.5 m short`},
		{drawnBank, "zone.bank.layer=curvy", "SPLINE"},
		{drawnBank, "zone.bank.layer=bnak", `did you mean "BANK"`},
		{drawnBank, "zone.pipe.soil=clay", "overlaps"},
		{drawnBank, "zone.pipe.inside=ground", "several outlines"},
		{drawnBank, "boundary.pool.along=pipe", "use around"},
	} {
		if got := faultsOf(t, c[0], sectionFiles(t, c[1])); len(got) != 1 || !strings.Contains(got.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[1], got, c[2])
		}
	}
}
