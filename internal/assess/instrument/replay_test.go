package instrument_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/input/casereader"
)

// column is 10 m of clay that drains at its top, with M = 10 MPa and cv = 1e-5 m²/s. It is loaded at once with 100 kPa.
const column = `
water.unit_weight = "10 kN/m3"
soil.clay = { model = "elastic", young = "10 MPa", poisson = 0, permeability = "1e-8 m/s", unit_weight = "20 kN/m3", porosity = 0.4, retention = { model = "saturated" } }
zone.layer = { soil = "clay", outline = [[0, -10], [1, -10], [1, 0], [0, 0]] }
mesh.grid = [1, 10]
boundary.top = { kind = "head", along = [[0, 0], [1, 0]], level = 0 }
load.fill = { along = [[0, 0], [1, 0]], pressure = 0 }
piezometer.P = { at = [0.5, -10], readings = "readings.csv" }
weir.W = { through = "top", length = 30, readings = "readings.csv" }
survey.S = { at = [0.5, 0], measures = "settlement", readings = "readings.csv", zero = "7e5 s" }
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "k0"
[[stage]]
name = "early"
kind = "coupled"
duration = "2e6 s"
time_step = "1e5 s"
pressure.fill = [["0 s", "100 kPa"]]
[[stage]]
name = "late"
kind = "coupled"
duration = "2e6 s"
time_step = "1e5 s"
reset_displacement = true
`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeColumn(t *testing.T) (path string) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "readings.csv"), []byte("time (s),P (kPa),W (l/s),S (mm)\n1550000,180,0.004,15\n3330000,150,0.003,35\n"), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "column.toml"), []byte(column), 0o600))
	return filepath.Join(dir, "column.toml")
}

// terzaghi returns the excess pore pressure at the base, the outflow from 30 m², and the settlement still to come.
func terzaghi(seconds float64) (pressure, flow, remaining float64) {
	for m := math.Pi / 2; m < 100; m += math.Pi {
		decay := 2 * math.Exp(-m*m*1e-7*seconds)
		pressure, flow, remaining = pressure+1e5*decay*math.Sin(m)/m, flow+30*1e-8*decay, remaining+0.1*decay/(m*m)
	}
	return pressure, flow, remaining
}

func TestARecorderFollowsTerzaghi(t *testing.T) {
	// Backward Euler is of first order, and the case's own steps leave an error of 2 % in the flow.
	c, err := casereader.ReadFile(writeColumn(t), casereader.Options{Set: []string{"stage.early.time_step=2.5e4 s", "stage.late.time_step=2.5e4 s"}})
	must(t, err)
	model, err := c.Scenarios[0].Build()
	must(t, err)
	recorder := instrument.NewRecorder(model, c.Scenarios[0].Instruments)
	if before := recorder.Computed(0); len(before) != 2 || !math.IsNaN(before[0]) {
		t.Errorf("before the run: %v", before)
	}
	_, err = hm.Run(t.Context(), model, func(step *hm.Step) error { recorder.Observe(step); return nil })
	must(t, err)
	_, _, atZero := terzaghi(7e5)
	for k, seconds := range []float64{1.55e6, 3.33e6} {
		pressure, flow, remaining := terzaghi(seconds)
		for i, want := range []float64{1e5 + pressure, flow, atZero - remaining} {
			if got := recorder.Computed(i)[k]; !(math.Abs(got/want-1) < 0.01) {
				t.Errorf("%v at %g s: %g, want %g", instrument.Kind(i), seconds, got, want)
			}
		}
	}
}

func TestInstrumentsResumeToTheUnbrokenFiles(t *testing.T) {
	whole, broken := t.TempDir(), t.TempDir()
	c, err := casefile.Load(writeColumn(t), casefile.Options{})
	must(t, err)
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: whole})
	must(t, err)

	// The run stops after the zero, the first readings and the reset, and before the last readings.
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = analysis.Run(ctx, c, analysis.Options{Output: broken, Observe: func(_ string, step *hm.Step) error {
		if step.Time > 2.5e6 {
			cancel()
		}
		return nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the run was not stopped: %v", err)
	}
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: broken, Resume: true, Observe: func(_ string, step *hm.Step) error {
		if step.Stage < 2 {
			t.Error("an early step was solved again")
		}
		return nil
	}})
	must(t, err)
	for _, name := range []string{"summary.json", "report.html", "base/instruments.csv"} {
		want, err := os.ReadFile(filepath.Join(whole, name))
		must(t, err)
		got, err := os.ReadFile(filepath.Join(broken, name))
		must(t, err)
		if string(got) != string(want) {
			t.Errorf("%s differs", name)
		}
	}
}
