package casereader

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const fillCase = sectionSoils + `
mesh.size = 3
zone.fill.soil = "clay"
`

// fillWith returns options for a drawing of 300 m² of fill, with further entities.
func fillWith(t *testing.T, entities string) Options {
	t.Helper()
	text := "0 SECTION 2 ENTITIES 0 LWPOLYLINE 8 FILL 70 1 10 0 20 0 10 40 20 0 10 20 20 10 10 0 20 10 " +
		"0 LINE 8 FACE 10 40 20 0 11 20 21 10 " + entities + " 0 ENDSEC 0 EOF"
	return optionsWithFile(t, "fill.dxf", strings.Join(strings.Fields(text), "\n"))
}

func optionsWithFile(t *testing.T, name, text string) Options {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Options{Dir: dir, Set: []string{"mesh.file=" + name}}
}

func TestEntitiesOfAZone(t *testing.T) {
	const beside = " 10 -10 20 0 10 0 20 0 10 0 20 10 10 -10 20 10 "
	halfDisc := 18 * 25 * math.Sin(math.Pi/36) // of radius 5, in 36 chords
	for name, c := range map[string]struct {
		entities, notice string
		area             float64
	}{
		"invisible": {"0 LWPOLYLINE 8 FILL 60 1 70 1" + beside, "1 LWPOLYLINE entity, at line 40, that is not read, being invisible", 300},
		"mpolygon":  {"0 MPOLYGON 8 FILL 10 0 20 0 91 1 92 3 73 1 72 0 93 4" + beside + "76 1 11 0 21 0", "MPOLYGON", 400},
		"3dface":    {"0 3DFACE 8 FILL 10 -10 20 0 11 0 21 0 12 0 22 10 13 -10 23 10", "3DFACE", 400},
		"solid":     {"0 SOLID 8 FILL 10 -10 20 0 11 0 21 0 12 -10 22 10 13 0 23 10", "SOLID", 400},
		"island":    {"0 HATCH 8 FILL 92 3" + beside + "92 2 10 -6 20 4 10 -4 20 4 10 -4 20 6 10 -6 20 6 75 0", "HATCH", 396},
		"bulge before its vertex": {
			"0 POLYLINE 8 FILL 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 0 20 10 0 VERTEX 42 1 10 -10 20 10 0 VERTEX 10 -10 20 0 0 SEQEND", "", 400 + halfDisc,
		},
	} {
		t.Run(name, func(t *testing.T) {
			read := mustRead(t, fillCase, fillWith(t, c.entities))
			near(t, "area", zoneArea(mustBuild(t, read.Scenarios[0]), "fill"), c.area)
			if notices := strings.Join(read.Notices, "\n"); !strings.Contains(notices, c.notice) || c.notice == "" && notices != "" {
				t.Errorf("the notices are %q", notices)
			}
		})
	}
}

// The file holds the drawing of fillWith, as ezdxf writes it in binary R12.
func TestBinaryDrawing(t *testing.T) {
	read := mustRead(t, fillCase, Options{Dir: "testdata", Set: []string{"mesh.file=fill-binary.dxf"}})
	near(t, "area", zoneArea(mustBuild(t, read.Scenarios[0]), "fill"), 300)
}

func TestOnePieceOfAPartitionedMeshIsRefused(t *testing.T) {
	mesh := func(first, second string) Options {
		return optionsWithFile(t, "fill.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"+
			"$PhysicalNames\n2\n1 8 \"face\"\n2 7 \"fill\"\n$EndPhysicalNames\n$Nodes\n4\n1 0 0 0\n2 40 0 0\n3 20 10 0\n4 0 10 0\n$EndNodes\n"+
			"$Elements\n3\n1 1 2 8 1 2 3\n2 2 "+first+" 1 2 3\n3 2 "+second+" 1 3 4\n$EndElements\n")
	}
	const text = sectionSoils + `zone.fill.soil = "clay"`
	for _, second := range []string{"4 7 1 1 2", "5 7 1 2 1 -2"} { // a cell of the same piece, and a ghost
		if err := faultsOf(t, text, mesh("4 7 1 1 2", second)); !strings.Contains(err.Error(), "one piece, number 2, of a partitioned mesh") {
			t.Error(err)
		}
	}
	whole := mustRead(t, text, mesh("4 7 1 1 1", "4 7 1 1 2"))
	near(t, "area", zoneArea(mustBuild(t, whole.Scenarios[0]), "fill"), 300)
}
