package runner

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/output/results"
)

// drawnRequest asks for a case whose section is a drawing of some entities.
func drawnRequest(t *testing.T, keys, entities string, out io.Writer) Request {
	t.Helper()
	request := requestFor(t, `
soil.clay = { unit_weight = "19 kN/m3", cohesion = "8 kPa", friction = 25 }
mesh = { file = "section.dxf", size = 2 }
safety.methods = ["bishop"]
`+keys, out)
	drawing := strings.Join(strings.Fields("0 SECTION 2 ENTITIES "+entities+" 0 ENDSEC 0 EOF"), "\n")
	if err := os.WriteFile(filepath.Join(filepath.Dir(request.File), "section.dxf"), []byte(drawing), 0o600); err != nil {
		t.Fatal(err)
	}
	return request
}

func TestCheckShowsFacesWhetherOrNotZonesNameThem(t *testing.T) {
	const (
		stage = `stage = [{ name = "start", kind = "initial", stress = "none", water = "dry" }]` + "\n"
		levee = `0 LWPOLYLINE 8 GROUND 70 0 10 0 20 0 10 9 20 0 10 18 20 5 10 22 20 5 10 31 20 0 10 40 20 0
0 LINE 8 FRAME 10 0 20 0 11 0 21 -6 0 LINE 8 FRAME 10 40 20 0 11 40 21 -6
0 LINE 8 STRATA 10 0 20 -6 11 40 21 -6 0 LINE 8 STRATA 10 9 20 0 11 31 21 0`
	)
	faces := regexp.MustCompile(`(?s)\b65 m2.*at = \[20, [23]\].*\b240 m2.*at = \[20, -3\]`)
	for zones, status := range map[string]int{
		`zone.levee = { soil = "clay", layer = ["GROUND", "FRAME", "STRATA"] }`: ExitAnswer,
		`zone.levee.soil = "clay"`: ExitBadInput,
		"":                         ExitBadInput,
	} {
		var out strings.Builder
		request := drawnRequest(t, stage+zones, levee, &out)
		if err := Check(t.Context(), request); ExitStatus(err) != status {
			t.Errorf("%s: %v", zones, err)
		}
		drawn, err := os.ReadFile(filepath.Join(request.Output, results.SectionFile))
		if err != nil || !faces.Match(drawn) || !faces.MatchString(out.String()) {
			t.Errorf("%s: the faces are not both listed and drawn: %v\n%s", zones, err, &out)
		}
	}
}

func TestAWaterLineFromALayer(t *testing.T) {
	request := drawnRequest(t, `
zone.bank.soil = "clay"
probe.low = [5, -4]
stage = [{ name = "start", kind = "initial", stress = "none", water = { line = "PIEZO" } }]`,
		`0 LWPOLYLINE 8 BANK 70 1 10 0 20 -5 10 36 20 -5 10 36 20 0 10 24 20 0 10 8 20 8 10 0 20 8
0 LWPOLYLINE 8 PIEZO 70 0 10 0 20 4 10 10 20 4 10 24 20 0 10 36 20 0`, io.Discard)
	if err := Run(t.Context(), request); err != nil {
		t.Fatal(err)
	}
	row := tableOf(t, filepath.Join(request.Output, "base"), "history.csv")[0]
	checkCell(t, "under 8 m of water", row["probe.low.pore_pressure_kpa"], 8*9.81, 1e-6)
}
