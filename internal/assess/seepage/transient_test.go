package seepage_test

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
	"github.com/talus-fem/talus/internal/assess/seepage"
)

// column is 10 m of clay that drains at its top, with M = 10 MPa and cv = 1e-5 m²/s. It is loaded at once with 100 kPa.
const column = `
water.unit_weight = "10 kN/m3"
soil.clay = { model = "elastic", young = "10 MPa", poisson = 0, permeability = "1e-8 m/s", unit_weight = "20 kN/m3", porosity = 0.4, retention = { model = "saturated" } }
zone.layer = { soil = "clay", outline = [[0, -10], [1, -10], [1, 0], [0, 0]] }
mesh.grid = [1, 20]
boundary.top = { kind = "head", along = [[0, 0], [1, 0]], level = 0 }
load.fill = { along = [[0, 0], [1, 0]], pressure = 0 }
profile.top.along = [[1, 0], [0, 0]]
profile.deep.along = [[1, -4.3], [0, -4.3]]
heave.depth = 1
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "k0"
[[stage]]
name = "consolidation"
kind = "coupled"
duration = "2e6 s"
time_step = "2e4 s"
pressure.fill = [["0 s", "100 kPa"]]
`

func TestTransientFlowFollowsTerzaghi(t *testing.T) {
	const timeFactor, depthRatio, scale = 0.2, 0.43, 2 * 1e-8 * 10 / 10 // 2·k·(u0/γw)/H
	var want float64
	for m := math.Pi / 2; m < 50; m += math.Pi {
		want += scale * math.Cos(m*depthRatio) * math.Exp(-m*m*timeFactor)
	}
	end := solveCase(t, column).End(1)
	near(t, "the flow through the top", end.Flows[0], -end.Inflows[0], 1e-6)
	near(t, "the flow at a depth of 4.3 m", end.Flows[1], want, 0.01)
}

func TestProfilesAndHeaveResumeToTheUnbrokenFiles(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	path, whole, broken := filepath.Join(t.TempDir(), "column.toml"), t.TempDir(), t.TempDir()
	must(os.WriteFile(path, []byte(strings.Replace(column, "2e4 s", "2e5 s", 1)), 0o600))
	c, err := casefile.Load(path, casefile.Options{})
	must(err)
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: whole})
	must(err)

	// The worst gradient is that of the first step, so the checkpoint has to carry it.
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = analysis.Run(ctx, c, analysis.Options{Output: broken, Observe: func(_ string, step *hm.Step) error {
		if step.Stage == 1 && step.Fraction > 0.4 {
			cancel()
		}
		return nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the run was not stopped: %v", err)
	}
	_, err = analysis.Run(t.Context(), c, analysis.Options{Output: broken, Resume: true, Observe: func(_ string, step *hm.Step) error {
		if step.Stage == 0 || step.Fraction < 0.3 {
			t.Error("an early step was solved again")
		}
		return nil
	}})
	must(err)

	fields, err := fs.Glob(os.DirFS(whole), "base/fields*")
	must(err)
	for _, name := range append(fields, "summary.json", "report.html", "base/history.csv", "base/profile_top.csv", "base/profile_deep.csv") {
		want, err := os.ReadFile(filepath.Join(whole, name))
		must(err)
		got, err := os.ReadFile(filepath.Join(broken, name))
		must(err)
		if string(got) != string(want) {
			t.Errorf("%s differs", name)
		}
	}
}

// pit removes the top 2 m of a layer whose water stands 3 m down.
const pit = `
soil.clay = { model = "elastic", young = "10 MPa", poisson = 0.3, permeability = "1e-8 m/s", unit_weight = "20 kN/m3", porosity = 0.4, retention = { model = "saturated" } }
zone.layer = { soil = "clay", outline = [[0, -10], [4, -10], [4, -2], [0, -2]] }
zone.cut = { soil = "clay", outline = [[0, -2], [4, -2], [4, 0], [0, 0]] }
mesh.size = 2
boundary.base = { kind = "head", along = [[0, -10], [4, -10]], level = -3 }
heave.depth = 1
[[stage]]
name = "start"
kind = "initial"
water = "steady"
stress = "k0"
[[stage]]
name = "half"
kind = "drained"
remove = ["cut"]
deconfinement = 0.5
[[stage]]
name = "whole"
kind = "drained"
deconfinement = 1
`

func TestUpliftIsNotAssessedDuringDeconfinement(t *testing.T) {
	run := solveCase(t, pit).Recorded()
	for stage, want := range []seepage.Verdict{seepage.Met, seepage.NotAssessed, seepage.Met} {
		if h := seepage.HeaveIn(run, stage); h.Uplift.Verdict != want || h.Verdict != want {
			t.Errorf("stage %d has %+v, want %s", stage, h, want)
		}
	}
	if lines := seepage.NotChecked(run, 1); len(lines) != 1 || !strings.Contains(lines[0], "deconfinement") {
		t.Errorf("the warnings are %q", lines)
	}
	inTime := solveCase(t, pit, "stage.whole.kind=coupled", "stage.whole.duration=1 d").Recorded()
	if h := seepage.HeaveIn(inTime, 2); h.Uplift.Verdict != seepage.NotAssessed {
		t.Errorf("a stage of which only the last step was measured has %+v", h)
	}
}
