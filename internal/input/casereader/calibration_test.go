package casereader

import (
	"math"
	"slices"
	"strings"
	"testing"
)

const layeredColumn = `# A column in feet
length_unit = "ft"
mesh.size = 2   # coarse

[soil.sand]
model = "elastic"
porosity = 0.3  # measured
unit_weight = "120 pcf"
permeability = "1 ft/day"

[soil.clay]
model = "elastic"
porosity = 0.4
unit_weight = "110 pcf"
[soil.clay.permeability]
horizontal = '4e-8 m/s'
vertical = "1e-8 m/s" # oedometer

[zone.lower]
soil = "clay"
outline = [
  [0, 0], [4, 0], # the base
  [4, 5], [0, 5],
]
[zone.upper]
soil = "sand"
outline = [[0, 5], [4, 5], [4, 10], [0, 10]]

[boundary]
top = { kind = "head", along = [[0, 10], [4, 10]], level = 12 }
base = { kind = "head", along = [[0, 0], [4, 0]], level = 11 }

[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "none"

[[stage]]
name = "rise"
kind = "seepage"
duration = "1 d"
level.top = 14

[[scenario]] # as built
name = "long"
stage.rise.duration = "9 d"
stage.rise.level.base = 10
unset = ["soil.clay.unit_weight"]
soil.clay.grain_unit_weight = "165 pcf"

[[scenario]]
name = "other"

[calibrate]
soil.clay.permeability = { min = "1e-9 m/s", max = "1e-6 m/s" }
soil.sand.permeability.vertical = { min = "0.1 ft/day", max = "10 ft/day" }
stage.rise.level.top = { min = 13, max = "6 m" }
water.compressibility = { min = 0, max = "1e-3 1/kPa" }
mesh.size = { min = 1, max = 4 }
`

func calibrationOf(t *testing.T, text string, o Options) *Calibration {
	t.Helper()
	c, err := Read("case.toml", []byte(text), o)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	cal, err := c.Calibration()
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return cal
}

func fittedValues() []float64 { return []float64{2e-7, 2e-6, 15 * 0.3048, 3e-8, 2 * 0.3048} }

func TestCalibratedKeysAreInSIUnits(t *testing.T) {
	const foot, day = 0.3048, 86400
	c := calibrationOf(t, layeredColumn, Options{Scenario: "long"})
	for i, want := range []CalibratedKey{
		{Start: 4e-8, Min: 1e-9, Max: 1e-6, Log: true, Unit: "m/s"},
		{Start: foot / day, Min: 0.1 * foot / day, Max: 10 * foot / day, Log: true, Unit: "m/s"},
		{Start: 14 * foot, Min: 13 * foot, Max: 6, Unit: "m"},
		{Max: 1e-6, Log: true, Unit: "1/Pa"},
	} {
		k := c.Keys[i]
		same := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }
		if !same(k.Start, want.Start) || !same(k.Min, want.Min) || !same(k.Max, want.Max) || k.Log != want.Log || k.Unit != want.Unit {
			t.Errorf("got %+v, want %+v", k, want)
		}
	}
	_, m, err := c.At(fittedValues())
	if err != nil {
		t.Fatal(err)
	}
	clay, sand := m.Soils[0].Permeability, m.Soils[1].Permeability
	got := []float64{clay.Horizontal, clay.Vertical, sand.Horizontal, sand.Vertical, m.Water.Compressibility}
	if want := []float64{2e-7, 5e-8, foot / day, 2e-6, 3e-8}; !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-7 }) {
		t.Errorf("the trial has %g, want %g", got, want)
	}
}

func TestTrialsShareAMeshUnlessAKeyMovesIt(t *testing.T) {
	c := calibrationOf(t, layeredColumn, Options{Scenario: "long"})
	values := fittedValues()
	_, first, _ := c.At(values)
	values[0] *= 2
	_, second, _ := c.At(values)
	values[4] /= 2
	_, finer, _ := c.At(values)
	if second.Mesh != first.Mesh || len(finer.Mesh.Triangles) <= len(first.Mesh.Triangles) {
		t.Errorf("the meshes have %d, %d and %d triangles", len(first.Mesh.Triangles), len(second.Mesh.Triangles), len(finer.Mesh.Triangles))
	}
}

func TestCalibratedTextReadsAsTheTrialDid(t *testing.T) {
	for _, o := range []Options{
		{},
		{Set: []string{"soil.sand.void_ratio=0.5", "title=2020", "start_date=2020-01-01", "solver.tolerance=1e-7", "mesh.growth=0.2"}},
		{Set: []string{"soil.clay.permeability=3e-8 m/s", "boundary.top.leakage=1e-3 1/s", "soil.sand.retention={model=gardner, alpha=1 1/m}"}},
		{Set: []string{"stage=[{name=rest, kind=seepage, duration=2 d, level.top=13}]", "stage.start.water=steady", "probe.a=[1,1]", `probe."b c"=[1,2]`}},
		{Set: []string{"soil.silt={model=elastic, porosity=0.3, unit_weight=100 pcf, permeability=1e-6 m/s}", "zone.upper.soil=silt", "calibrate.max_trials=9"}},
		{Unset: []string{"length_unit"}, Set: []string{"length_unit=ft", "boundary.side={kind=drain, along=[[4,0],[4,5]]}"}},
	} {
		for _, source := range []string{layeredColumn, strings.ReplaceAll(strings.TrimSpace(layeredColumn), "\n", "\r\n")} {
			o.Scenario = "long"
			c := calibrationOf(t, source, o)
			text, layoutKept := c.Text(fittedValues(), "out")
			for _, comment := range []string{"# A column in feet", "   # coarse", "  [0, 0], [4, 0], # the base"} {
				if !layoutKept || !strings.Contains(text, comment) {
					t.Errorf("%q: %q is lost:\n%s", o.Set, comment, text)
				}
			}
			trial, _, err := c.At(fittedValues())
			if err != nil {
				t.Fatal(err)
			}
			if again := calibrationOf(t, text, Options{}).Scenario; !slices.Equal(again.Inputs, trial.Inputs) {
				t.Errorf("%q: the inputs are\n%v, want\n%v", o.Set, again.Inputs, trial.Inputs)
			}
		}
	}
}

func TestRewriteKeepsTheValuesWhereItCannotKeepTheLayout(t *testing.T) {
	wanted, _ := parse("", layeredColumn)
	text, layoutKept := rewrite("not a case", wanted)
	if got, inputErr := parse("", text); layoutKept || inputErr != nil || !sameTree(got, wanted) {
		t.Errorf("%v:\n%s", inputErr, text)
	}
}
