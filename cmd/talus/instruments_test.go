package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// darcyBlock passes k·(Δh/L)·A = 1e-5 · 0.2 · 2 = 4e-6 m²/s towards +x, and its head at x = 5 is 11 m.
const darcyBlock = `
[soil.sand]
porosity = 0.3
permeability = "1e-5 m/s"
[zone.block]
soil = "sand"
outline = [[0, 0], [10, 0], [10, 2], [0, 2]]
[mesh]
grid = [4, 1]
[boundary.lake]
kind = "head"
along = [[0, 0], [0, 2]]
level = 12
[boundary.low]
kind = "head"
along = [[10, 0], [10, 2]]
level = 10
[profile.middle]
along = [[4, 0], [4, 2]]
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "none"
`

const darcyWeir = "[weir.W]\nthrough = \"low\"\nlength = 50\nreadings = \"w.csv\"\n"

// misfits returns the numbers of a group of instruments in summary.json.
func misfits(t *testing.T, out, group, name string) map[string]float64 {
	t.Helper()
	var summary struct{ Scenarios []map[string]json.RawMessage }
	must(t, json.Unmarshal([]byte(read(t, out, "summary.json")), &summary))
	var members map[string]map[string]json.RawMessage
	must(t, json.Unmarshal(summary.Scenarios[0][group], &members))
	numbers := map[string]float64{}
	for key, text := range members[name] {
		if x, err := strconv.ParseFloat(string(text), 64); err == nil {
			numbers[key] = x
		}
	}
	return numbers
}

func wantNumbers(t *testing.T, got, want map[string]float64, tolerance float64) {
	t.Helper()
	for key, x := range want {
		if y, ok := got[key]; !ok || math.Abs(y-x) > tolerance*math.Abs(x) {
			t.Errorf("%s is %g, want %g, in %v", key, y, x, got)
		}
	}
}

// The readings are 0.25 l/s in each unit, by NIST Special Publication 811, against Darcy's 0.2 l/s over 50 m.
func TestASteadyWeirInEachUnit(t *testing.T) {
	for unit, reading := range map[string]float64{
		"l/s": 0.25, "L/min": 15, "m³/d": 21.6, "m3/s": 2.5e-4, "Ml/day": 0.0216, "ml/s": 250, "gpm": 2.5e-4 / 6.309020e-5, "cfs": 2.5e-4 / 2.831685e-2,
	} {
		path, out := withFiles(t, darcyBlock+darcyWeir+`error = "0.025 l/s"`, "w.csv", fmt.Sprintf("date,pool (m),toe (%s)\n2024-01-01,12,%[2]g\n2024-02-01,12,%[2]g\n", unit, reading))
		stdout, _ := talus(t, 0, "run", path, "-o", out)
		wantNumbers(t, misfits(t, out, "weirs", "W"), map[string]float64{"compared": 2, "bias_m3_s": -5e-5, "rms_over_error": 2}, 1e-5)
		wantText(t, stdout, "weir W", "l/s")
	}
}

func TestAWeirFollowsDarcysLawInTime(t *testing.T) {
	// The block is rigid and saturated, so the flow follows the lake at once: it doubles over four days.
	const rise = "[[stage]]\nname = \"rise\"\nkind = \"seepage\"\nduration = \"4 d\"\nlevel.lake = 14\n[weir.X]\nthrough = [\"middle\"]\nreadings = \"w.csv\"\n"
	path, out := withFiles(t, darcyBlock+darcyWeir+rise, "w.csv", "time (d),W (l/s),X (l/s/m)\n0,0.19,0.003\n1.3,0.255,0.0043\n4,0.39,0.007\n")
	talus(t, 0, "run", path, "-o", out)
	wantNumbers(t, misfits(t, out, "weirs", "W"), map[string]float64{"compared": 3, "bias_m3_s": 1e-5, "rms_m3_s": 1e-5}, 1e-4)
	wantNumbers(t, misfits(t, out, "weirs", "X"), map[string]float64{"compared": 3, "bias_m2_s": 1e-6, "rms_m2_s": 1e-6}, 1e-4)
	wantText(t, read(t, out, "report.html"), "Weir W", "Flow (l/s)", "over 50")
	if rows := readCSV(t, out, "base", "instruments.csv"); len(rows) != 7 || !slices.Equal(rows[2][:6], []string{"W", "weir", "flow_m3_s", "1.3", "", "0.000255"}) {
		t.Errorf("%q", rows)
	}
	wantTheSameReport(t, out)

	for flags, want := range map[string]string{
		"--unset weir.W.length":              "the length of dam that the weir drains",
		"--set weir.X.length=3":              "does not apply",
		"--set weir.W.through=lwo":           `"low"`,
		`--set weir.W.through=["low","low"]`: "twice",
		"--set weir.W.error=2m":              "not a flow",
		"--set weir.W.stage=rise":            "takes no time",
		"--set piezometer.W={at=[1,1]}":      "has this name too",
		"--set survey.S={at=[1,1],measures=\"ux\",readings={file=\"w.csv\",column=2,unit=\"mm\"}}": `stress = "gravity"`,
	} {
		_, stderr := talus(t, 2, append([]string{"check", path, "-o", out}, strings.Fields(flags)...)...)
		wantText(t, stderr, want)
	}
}

// terzaghiColumn drains upwards, with cv = k·E/γw = 0.1 m²/day over 1 m, and settles 10 mm in the end.
const terzaghiColumn = `
start_date = 2024-01-01
gravity = false
[water]
unit_weight = "8.64 kN/m3"
compressibility = 0
[soil.clay]
model = "elastic"
young = "10 MPa"
poisson = 0
porosity = 0.4
permeability = "1e-9 m/s"
[zone.column]
soil = "clay"
outline = [[0, 0], [0.1, 0], [0.1, 1], [0, 1]]
[mesh]
grid = [1, 16]
[boundary.top]
kind = "pressure"
along = [[0, 1], [0.1, 1]]
pressure = 0
[load.fill]
along = [[0, 1], [0.1, 1]]
pressure = 0
[survey.crest]
at = [0.05, 1]
measures = "settlement"
readings = "s.csv"
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "uniform"
vertical_stress = 0
[[stage]]
name = "load"
kind = "coupled"
duration = "1 s"
pressure.fill = "100 kPa"
[[stage]]
name = "early"
kind = "coupled"
duration = "3 d"
time_step = "0.05 d"
[[stage]]
name = "late"
kind = "coupled"
duration = "6 d"
time_step = "0.05 d"
reset_displacement = true
`

// terzaghiSettlement is in mm after so many days.
func terzaghiSettlement(days float64) float64 {
	degree := 1.0
	for k := range 200 {
		m := math.Pi * (float64(k) + 0.5)
		degree -= 2 / (m * m) * math.Exp(-m*m*0.1*days)
	}
	return 10 * degree
}

func TestASurveyFollowsTerzaghisSettlement(t *testing.T) {
	record := func(heading string, value func(days float64) float64) string {
		text := "date," + heading + "\n"
		for _, day := range []int{2, 4, 6, 8} {
			text += fmt.Sprintf("2024-01-%02d,%.7f\n", day+1, value(float64(day)))
		}
		return text
	}
	settled := record("crest (mm)", func(d float64) float64 { return terzaghiSettlement(d) - terzaghiSettlement(1) })
	levelled := record("crest (m)", func(d float64) float64 { return 412 - terzaghiSettlement(d)/1000 })
	for _, c := range []struct {
		name, readings, flags string
		compared              float64
	}{
		{"from the first reading", settled, "", 3},
		{"from before the readings", settled, "--set survey.crest.zero=2024-01-02", 4},
		{"elevations", levelled, "--set survey.crest.measures=uy", 3},
		{"from a later reading", levelled, "--set survey.crest.measures=uy --set survey.crest.zero=2024-01-05", 2},
	} {
		path, out := withFiles(t, terzaghiColumn, "s.csv", c.readings)
		talus(t, 0, append([]string{"run", path, "-o", out}, strings.Fields(c.flags)...)...)
		m := misfits(t, out, "surveys", "crest")
		t.Logf("%s: %v", c.name, m)
		if rms, ok := m["rms_m"]; !ok || m["compared"] != c.compared || rms > 0.005*0.010 { // of the final settlement
			t.Errorf("%s: %v", c.name, m)
		}
		if c.flags != "" {
			continue
		}
		wantText(t, read(t, out, "report.html"), "Survey point crest", "Settlement (mm)")
		wantTheSameReport(t, out)
		for set, want := range map[string]string{"stage.late.kind=seepage": "the flow alone", "survey.crest.zero=2023-01-01": "outside the run", "survey.crest.error=2": "no unit"} {
			_, stderr := talus(t, 2, "check", path, "-o", out, "--set", set)
			wantText(t, stderr, want)
		}
	}
}

func TestAStudyRanksItsRunsByMisfit(t *testing.T) {
	const study = `error = "0.01 l/s"
[piezometer.P]
at = [5, 1]
readings = "w.csv"
error = "0.1 m"
[vary]
boundary.lake.level = [12, 13]
soil.sand.permeability = ["5e-6 m/s", "1e-5 m/s", "2e-5 m/s"]
[study.limits]
"weir.W.rms_m3_s" = { max = 6e-5 }
`
	path, out := withFiles(t, darcyBlock+darcyWeir+study, "w.csv", "time (d),W (l/s),P (m)\n0,0.21,11.2\n")
	stdout, _ := talus(t, 0, "run", path, "-o", out)
	// The second run misses the weir by one error and the piezometer by two.
	rows, second := readCSV(t, out, "study.csv"), map[string]float64{}
	for k, name := range rows[0] {
		second[name], _ = strconv.ParseFloat(rows[2][k], 64)
	}
	wantNumbers(t, second, map[string]float64{"weir.W.rms_m3_s": 1e-5, "piezometer.P.bias_m": -0.2, "misfit.rms_over_error": math.Sqrt(2.5)}, 1e-6)
	wantText(t, strings.Join(strings.Fields(stdout), " "), "Run 2 (boundary.lake.level = 12, soil.sand.permeability = 1e-5 m/s) fits the readings best", "1.58 times", "5 of 6 fail", "piezometer P")
	wantText(t, read(t, out, "report.html"), "The runs that fit best", "RMS misfit of weir W (m³/s)")

	stdout, _ = talus(t, 0, "run", path, "-o", out, "--unset", "weir.W.error")
	wantText(t, stdout, "measure different things")
}
