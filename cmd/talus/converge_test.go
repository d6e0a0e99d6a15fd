package main

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

const consolidatingColumn = "testdata/converge-column.toml"

type convergence struct {
	Levels []struct {
		Triangles, Steps int
		Status           string
	}
	Quantities []struct {
		Stage, Quantity, Of, Behaviour string
		Values                         []float64
		Extrapolated, Error            float64
	}
}

func readConvergence(t *testing.T, dir string) convergence {
	t.Helper()
	var summary struct {
		Format    int
		Scenarios []convergence
	}
	must(t, json.Unmarshal([]byte(read(t, dir, "summary.json")), &summary))
	if summary.Format != 1 {
		t.Errorf("the format is %d", summary.Format)
	}
	return summary.Scenarios[0]
}

// terzaghiAfter30Days sums the series of Terzaghi (1925) for the column, by the keys of the summary.
func terzaghiAfter30Days() map[string]float64 {
	const load, modulus, height, width, permeability, unitWeight = 100e3, 20e6, 10, 2, 1e-8, 9810
	const timeFactor = permeability * modulus / unitWeight * 30 * 86400 / (height * height)
	var pressure, remaining, gradient float64
	for m := math.Pi / 2; m < 50; m += math.Pi {
		decay := 2 * math.Exp(-m*m*timeFactor)
		pressure, remaining, gradient = pressure+decay*math.Sin(m)/m, remaining+decay/(m*m), gradient+decay
	}
	return map[string]float64{
		"pore_pressure_kpa base": load * pressure / 1000,
		"uy_m top":               -load * height / modulus * (1 - remaining),
		"inflow_m2_s top":        -width * permeability * load / (unitWeight * height) * gradient,
	}
}

// checkAgainstTerzaghi returns how many of the three quantities have an estimate, which must cover the true error.
func checkAgainstTerzaghi(t *testing.T, flags ...string) (estimated int) {
	t.Helper()
	dir := t.TempDir()
	talus(t, 0, slices.Concat([]string{"converge", consolidatingColumn, "-o", dir}, flags)...)
	got, exact := readConvergence(t, dir), terzaghiAfter30Days()
	if first, third := got.Levels[0], got.Levels[2]; third.Triangles != 16*first.Triangles || third.Steps < 2*first.Steps {
		t.Errorf("%q: the levels are %+v", flags, got.Levels)
	}
	for _, q := range got.Quantities {
		want, known := exact[q.Quantity+" "+q.Of]
		if !known || q.Stage != "consolidation" || q.Behaviour != "monotonic" {
			continue
		}
		estimated++
		miss := math.Abs(q.Values[len(q.Values)-1] - want)
		t.Logf("%q, %s: the estimate is %.2f times the error", flags, q.Quantity, q.Error/miss)
		if q.Error < miss || q.Error > 10*miss || math.Abs(q.Extrapolated-want) > miss {
			t.Errorf("%q: the exact value is %g, and the study has %+v", flags, want, q)
		}
	}
	return estimated
}

// On the coarse levels the errors of the mesh and of given steps have opposite signs and similar sizes, so some
// quantities have no estimate. Any that is given must hold, and on fine enough levels each must have one.
func TestTheEstimatedErrorCoversTerzaghisSolution(t *testing.T) {
	const givenSteps = "--set=stage.consolidation.time_step=3 d"
	if estimated := checkAgainstTerzaghi(t); estimated != 3 {
		t.Errorf("adaptive steps give %d estimates of 3", estimated)
	}
	checkAgainstTerzaghi(t, givenSteps)
	if estimated := checkAgainstTerzaghi(t, givenSteps, "--levels=4"); estimated != 3 {
		t.Errorf("four levels give %d estimates of 3", estimated)
	}
}

func TestAdaptiveStepsConvergeToTerzaghisSolution(t *testing.T) {
	testenv.Long(t)
	checkAgainstTerzaghi(t, "--levels=4")
	if estimated := checkAgainstTerzaghi(t, "--levels=5"); estimated != 3 {
		t.Errorf("five levels give %d estimates of 3", estimated)
	}
}

func TestConvergeStartsFromTheCaseAsWritten(t *testing.T) {
	dir := t.TempDir()
	out, errs := talus(t, 0, "converge", bank, "-o", dir, "-q", "--levels", "2", "--set", "title=<b>Bank</b>")
	wantText(t, out, "Lowest factor of safety, bishop", "Largest displacement (mm)", "Inflow, lake", "Failing area", "needs three levels")
	wantText(t, read(t, dir, "report.html"), "&lt;b&gt;Bank", "<svg", "Roache")
	if errs != "" {
		t.Errorf("a quiet run printed %q", errs)
	}
	var factors []float64
	quantities := readConvergence(t, dir).Quantities
	for _, q := range quantities {
		if q.Stage == "fall" && q.Quantity == "minimum_factor" {
			factors = q.Values
		}
	}
	if want := lowestFactor(t, 1, 0); len(factors) != 2 || factors[0] != want || factors[1] == want {
		t.Errorf("the factors are %v, and talus run gives %g", factors, want)
	}
	if rows := readCSV(t, dir, "convergence.csv"); len(rows) != len(quantities)+2 {
		t.Errorf("%d lines for a heading, the verdicts and %d quantities", len(rows), len(quantities))
	}
}

func TestConvergeGivesNoValuesOfACollapse(t *testing.T) {
	dir := t.TempDir()
	out, _ := talus(t, 0, "converge", bank, "-o", dir, "--levels", "2", "--unset", "safety", "--set", "soil.silt.cohesion=0.5 kPa",
		"--set", "soil.silt.friction=24", "--set", "soil.silt.dilation=0")
	wantText(t, out, "collapsed in fall")
	for _, q := range readConvergence(t, dir).Quantities {
		if q.Stage == "fall" {
			t.Errorf("the stage that collapsed has %+v", q)
		}
	}
}

func TestConvergeRefusesBeforeSolving(t *testing.T) {
	for words, flags := range map[string][]string{
		"--levels takes":                {"--levels", "1"},
		`a whole number from 2 to 8, n`: {"--levels", "2.5"},
		"--ratio takes":                 {"--ratio", "1"},
		"level 2 of 3 cannot be meshed": {"--ratio", "4", "--set", "mesh.grid=[20, 1000]"},
	} {
		dir := filepath.Join(t.TempDir(), "results")
		_, errs := talus(t, 2, slices.Concat([]string{"converge", consolidatingColumn, "-o", dir}, flags)...)
		wantText(t, errs, words)
		if _, err := os.Stat(dir); err == nil {
			t.Errorf("%q made a result folder", flags)
		}
	}
}

func TestAnInterruptedConvergeKeepsItsFinishedLevels(t *testing.T) {
	for finished, at := range []string{"Level 1", "Level 2", "Level 3"} {
		ctx, cancel := context.WithCancel(t.Context())
		dir := t.TempDir()
		status := execute(ctx, []string{"converge", consolidatingColumn, "-o", dir}, io.Discard, cancelOn{at, cancel})
		cancel()
		if got := readConvergence(t, dir); status != 130 || len(got.Levels) != finished {
			t.Errorf("at %s: status %d, with %+v", at, status, got.Levels)
		}
		wantText(t, read(t, dir, "report.html"), "of 3 levels have finished")
	}
}
