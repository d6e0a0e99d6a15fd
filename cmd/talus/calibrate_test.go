package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

// The values from which the column's readings are made.
const (
	truePermeability    = 1e-8 // m/s
	trueCompressibility = 5e-8 // 1/Pa

	permeabilityKey    = "soil.clay.permeability"
	compressibilityKey = "water.compressibility"
)

// columnPressure is Terzaghi's series in kPa, with the storage of the pore fluid added to
// that of the skeleton, and Skempton's share of the load as the first pressure.
func columnPressure(y, days float64) (pressure float64) {
	const load, modulus, height, porosity, unitWeight = 100, 20e6, 10, 0.4, 9810
	const storage = 1/modulus + porosity*trueCompressibility
	timeFactor := truePermeability / (unitWeight * storage) * days * 86400 / (height * height)
	for m := math.Pi / 2; m < 200; m += math.Pi {
		pressure += 2 / m * math.Sin(m*(height-y)/height) * math.Exp(-m*m*timeFactor)
	}
	return pressure * load / (modulus * storage)
}

// measuredColumn writes the case with daily readings, whose noise of 1 kPa is serially correlated. Alter may be nil.
func measuredColumn(t *testing.T, seed uint64, alter func(day int, kPa *[2]float64)) (file string) {
	t.Helper()
	const correlation = 0.5
	dir, random := t.TempDir(), rand.New(rand.NewPCG(seed, 0))
	table := "time (d),base (kPa),middle (kPa)\n"
	noise := [2]float64{random.NormFloat64(), random.NormFloat64()}
	for day := 1; day <= 80; day++ {
		var kPa [2]float64
		for i, y := range []float64{0, 5} {
			noise[i] = correlation*noise[i] + math.Sqrt(1-correlation*correlation)*random.NormFloat64()
			kPa[i] = columnPressure(y, float64(day)) + noise[i]
		}
		if alter != nil {
			alter(day, &kPa)
		}
		table += fmt.Sprintf("%d,%.3f,%.3f\n", day, kPa[0], kPa[1])
	}
	file = filepath.Join(dir, "column.toml")
	must(t, os.WriteFile(filepath.Join(dir, "readings.csv"), []byte(table), 0o600))
	must(t, os.WriteFile(file, []byte(read(t, "testdata/calibrate-column.toml")), 0o600))
	return file
}

type fittedKey struct {
	Value, Low, High float64
	Determined       bool
}

type fittedMisfit struct {
	Count     int
	Bias, RMS float64
}

type calibrated struct {
	Status       string
	Trials       int
	Failed       int `json:"failed_trials"`
	Parameters   map[string]fittedKey
	Undetermined []string
	OnBound      []string `json:"on_bound"`
	Instruments  map[string]struct {
		Before, After fittedMisfit
		HeldOut       fittedMisfit `json:"held_out"`
	}
	Discounted []struct {
		Instrument string
		Day        float64 `json:"time_d"`
	}
}

// beside names a result folder next to a case.
func beside(file, name string) string { return filepath.Join(filepath.Dir(file), name) }

func calibrate(t *testing.T, status int, file string, flags ...string) (c calibrated, stdout string) {
	t.Helper()
	stdout, _ = talus(t, status, slices.Concat([]string{"calibrate", file, "-o", beside(file, "out")}, flags)...)
	must(t, json.Unmarshal([]byte(read(t, beside(file, "out"), "summary.json")), &c))
	return c, stdout
}

func (c calibrated) want(t *testing.T, key string, truth, share float64) {
	t.Helper()
	if p := c.Parameters[key]; !p.Determined || math.Abs(p.Value/truth-1) > share || p.Low >= p.Value || p.High <= p.Value {
		t.Errorf("%s is %+v, and the truth is %g", key, p, truth)
	}
}

func TestCalibrateRecoversTerzaghisColumnAndPredictsIt(t *testing.T) {
	file := measuredColumn(t, 1, func(day int, kPa *[2]float64) {
		if day == 20 {
			kPa[0] += 100
		}
	})
	c, stdout := calibrate(t, 0, file, "--set", "calibrate.hold_out_after=50 d",
		"--set", "soil.unused={model=elastic, young=1 MPa, poisson=0.2, porosity=0.3, permeability=1e-7 m/s}",
		"--set", "test.t={soil=unused, kind=isotropic, cell_pressure=10 kPa, mean_stress=20 kPa}", "--set", "calibrate.soil.unused.young={min=0.1 MPa, max=10 MPa}")
	c.want(t, permeabilityKey, truePermeability, 0.05)
	c.want(t, compressibilityKey, trueCompressibility, 0.1)
	if c.Status != "fitted" || !slices.Equal(c.Undetermined, []string{"soil.unused.young"}) {
		t.Errorf("the status is %q, and the undetermined keys are %q", c.Status, c.Undetermined)
	}
	if len(c.Discounted) != 1 || c.Discounted[0].Instrument != "base" || c.Discounted[0].Day != 20 {
		t.Errorf("the discounted readings are %+v", c.Discounted)
	}
	middle := c.Instruments["middle"]
	if middle.After.Count != 50 || middle.HeldOut.Count != 30 || middle.Before.RMS < 5 || middle.After.RMS > 1.5 || middle.HeldOut.RMS > 1.5 {
		t.Errorf("the misfits are %+v, with noise of 1 kPa", middle)
	}
	wantText(t, stdout, "RMS predicted", "do not determine soil.unused.young")

	// The calibrated case runs from its own folder, and gives the misfit that the calibration reported.
	fitted := filepath.Join(beside(file, "out"), "calibrated.toml")
	wantText(t, read(t, fitted), ` mm/day"   # a first guess`, `readings = "../readings.csv"`, "# talus calibrate: The readings do not determine")
	talus(t, 0, "run", fitted, "-o", beside(file, "run"))
	var run struct {
		Scenarios []struct {
			Piezometers map[string]struct {
				Bias float64 `json:"bias_kpa"`
			}
		}
	}
	must(t, json.Unmarshal([]byte(read(t, beside(file, "run"), "summary.json")), &run))
	if got, want := run.Scenarios[0].Piezometers["middle"].Bias, (50*middle.After.Bias+30*middle.HeldOut.Bias)/80; math.Abs(got-want) > 1e-6 {
		t.Errorf("the calibrated case has a bias of %g kPa, and the calibration %g", got, want)
	}
}

// The readings come from Terzaghi's solution, so the error of the default steps has to be small beside the intervals.
func TestCalibrationIntervalsHoldTheTruth(t *testing.T) {
	testenv.Long(t)
	const repeats, least = 50, 42
	held := map[string]int{}
	for seed := range uint64(repeats) {
		c, _ := calibrate(t, 0, measuredColumn(t, seed, nil))
		for key, truth := range map[string]float64{permeabilityKey: truePermeability, compressibilityKey: trueCompressibility} {
			if p := c.Parameters[key]; p.Determined && p.Low <= truth && truth <= p.High {
				held[key]++
			}
		}
	}
	t.Logf("of %d intervals, these hold the truth: %v", repeats, held)
	if held[permeabilityKey] < least || held[compressibilityKey] < least {
		t.Errorf("fewer than %d do", least)
	}
}

// stopAt cancels a command when its progress first holds a text.
type stopAt struct {
	text   string
	cancel context.CancelFunc
}

func (s stopAt) Write(line []byte) (int, error) {
	if strings.Contains(string(line), s.text) {
		s.cancel()
	}
	return len(line), nil
}

func TestCalibrationResumesToTheSameBytesOnAnyThreads(t *testing.T) {
	file := measuredColumn(t, 2, nil)
	whole, parts := beside(file, "whole"), beside(file, "parts")
	talus(t, 0, "calibrate", file, "-o", whole, "--threads", "1")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if status := execute(ctx, []string{"calibrate", file, "-o", parts}, io.Discard, stopAt{" trials: ", cancel}); status != 130 {
		t.Fatalf("an interrupted calibration has status %d", status)
	}
	first := filepath.Join(parts, "trials", "0001.json")
	before, err := os.Stat(first)
	must(t, err)
	stored := contents(t, parts)
	_, stderr := talus(t, 2, "calibrate", file, "-o", parts, "--resume", "--set", "soil.clay.porosity=0.41")
	wantText(t, stderr, "cannot resume", "has changed")
	if !maps.Equal(contents(t, parts), stored) {
		t.Error("a refusal changed the folder")
	}
	talus(t, 0, "calibrate", file, "-o", parts, "--resume", "--threads", "3")
	if !isUntouched(t, first, before) {
		t.Error("the first trial was solved again")
	}
	if !maps.Equal(contents(t, parts), contents(t, whole)) {
		t.Error("the resumed calibration has other files than one that was not stopped")
	}

	damaged := filepath.Join(parts, "trials", "0005.json")
	must(t, os.WriteFile(damaged, []byte("{"), 0o600))
	stored = contents(t, parts)
	_, stderr = talus(t, 2, "calibrate", file, "-o", parts, "--resume")
	wantText(t, stderr, "0005.json is damaged", "delete it")
	if !maps.Equal(contents(t, parts), stored) {
		t.Error("a damaged trial was refused only after the results had been removed")
	}
	must(t, os.Remove(damaged))
	talus(t, 0, "calibrate", file, "-o", parts, "--resume")
	if read(t, parts, "summary.json") != read(t, whole, "summary.json") {
		t.Error("the trial that was solved again changed the result")
	}

	readings := beside(file, "readings.csv")
	must(t, os.WriteFile(readings, []byte(read(t, readings)+"81,1,1\n"), 0o600))
	_, stderr = talus(t, 2, "calibrate", file, "-o", parts, "--resume")
	wantText(t, stderr, "has changed")
}

func isUntouched(t *testing.T, name string, before os.FileInfo) bool {
	t.Helper()
	now, err := os.Stat(name)
	must(t, err)
	return now.ModTime().Equal(before.ModTime())
}

func TestCalibrationThatRunsOutOfTrialsFailsAndGoesOn(t *testing.T) {
	file := measuredColumn(t, 3, nil)
	c, stdout := calibrate(t, 1, file, "--set", "calibrate.max_trials=6")
	fitted := filepath.Join(beside(file, "out"), "calibrated.toml")
	wantText(t, stdout, "DID NOT CONVERGE")
	wantText(t, read(t, fitted), "DID NOT CONVERGE")
	if c.Status != "not-converged" {
		t.Errorf("the status is %q", c.Status)
	}
	c, _ = calibrate(t, 0, file, "--resume")
	c.want(t, permeabilityKey, truePermeability, 0.05)

	_, stderr := talus(t, 2, "calibrate", fitted, "-o", beside(file, "out"))
	wantText(t, stderr, "replaced by its own calibration")
	edited := read(t, fitted) + "# checked\n"
	must(t, os.WriteFile(fitted, []byte(edited), 0o600))
	_, stderr = talus(t, 2, "calibrate", file, "-o", beside(file, "out"))
	wantText(t, stderr, "calibrated.toml", "has been edited")
	if read(t, fitted) != edited {
		t.Error("the edited case was replaced")
	}
}

func TestCalibrateTellsOfAPoorFitAndABound(t *testing.T) {
	c, stdout := calibrate(t, 0, measuredColumn(t, 4, nil), "--set", "calibrate.soil.clay.permeability.min=2 mm/day",
		"--set", "piezometer.base.error=1 kPa", "--set", "piezometer.middle.error=1 kPa")
	if c.Status != "poor-fit" || !slices.Contains(c.OnBound, permeabilityKey) {
		t.Errorf("the status is %q, and the keys on a bound are %q", c.Status, c.OnBound)
	}
	wantText(t, stdout, "POOR FIT", "lower bound")
}

func TestCalibrateFitsTheOffsetOfAReadingAndALoad(t *testing.T) {
	file := measuredColumn(t, 5, func(_ int, kPa *[2]float64) { kPa[1] -= 20 })
	c, _ := calibrate(t, 0, file, "--unset", "calibrate", "--set", "soil.clay.permeability=1e-8 m/s", "--set", "water.compressibility=5e-8 1/Pa",
		"--set", "piezometer.middle.readings={file=readings.csv, offset=0}", "--set", "calibrate.piezometer.middle.readings.offset={min=-50 kPa, max=50 kPa}",
		"--set", "stage.loading.pressure.fill=70 kPa", "--set", "calibrate.stage.loading.pressure.fill={min=50 kPa, max=0.2 MPa}")
	c.want(t, "piezometer.middle.readings.offset", 20e3, 0.05)
	c.want(t, "stage.loading.pressure.fill", 100e3, 0.03)
}

func TestCalibrateGoesOnPastTrialsThatCollapse(t *testing.T) {
	// Without its sides held, the column is an unconfined sample. A load of more than twice its cohesion, as at the start, crushes it.
	file := measuredColumn(t, 6, nil)
	c, stdout := calibrate(t, 0, file, "--set", "mesh.grid=[1,3]", "--set", "soil.clay={model=mohr-coulomb, cohesion=500 kPa, friction=0}",
		"--set", "support={base={along=[[0,0],[2,0]], fix=y}, side={along=[[0,0],[0,10]], fix=x}}", "--unset", "calibrate",
		"--set", "calibrate.stage.loading.pressure.fill={min=10 kPa, max=2 MPa}", "--set", "stage.loading.pressure.fill=1500 kPa")
	if c.Failed == 0 || c.Parameters["stage.loading.pressure.fill"].Value >= 1e6 {
		t.Errorf("the calibration gave %+v", c)
	}
	wantText(t, stdout, "gave no answer")
}

func TestCalibrateRefusesBeforeSolving(t *testing.T) {
	file := measuredColumn(t, 7, nil)
	for _, c := range []struct{ set, want string }{
		{"calibrate.soil.clay.model={min=1, max=2}", `is "elastic", which is not a number`},
		{"calibrate.zone.column.outline={min=1, max=2}", "which is not a number"},
		{"calibrate.soil.cly.young={min=1 MPa, max=2 MPa}", `did you mean "clay"`},
		{"calibrate.soil.clay.k0={min=1, max=2}", "no value to start from"},
		{"calibrate.solver.max_iterations={min=1, max=200}", "is a count"},
		{"soil.clay.permeability=1e-5 m/s", `column.toml:51: calibrate.soil.clay.permeability: the bounds "1e-10 m/s" and "1e-6 m/s" exclude the start`},
		{"calibrate.soil.clay.permeability.max=1 kPa", "calibrate.soil.clay.permeability.max:"},
		{"calibrate.soil.clay.permeability.min=0", "out of range"},
		{"calibrate.soil.clay.poisson={min=0, max=0.7}", "out of range"},
		{"calibrate.soil.clay.porosity={min=0.5, max=0.3}", "not below its max"},
		{"calibrate.soil.clay.porosity={min=0.3}", "max: is missing"},
		{"calibrate.soil.clay.permeability.sclae=log", `did you mean "scale"`},
		{"calibrate.soil.clay.permeability.vertical={min=1e-9 m/s, max=1e-6 m/s}", "calibrate.soil.clay.permeability"},
		{"calibrate.hold_out_after=1 h", "leaves no reading to fit"},
		{"calibrate.hold_out_after=90 d", "holds out nothing"},
		{"calibrate.hold_out_after=2020-01-01", "the run has no dates"},
		{"stage.consolidation.duration=1 h", "column.toml:50: calibrate: no instrument has a reading within the run"},
		{"scenario=[{name=a}, {name=b}]", "--scenario NAME"},
		{"sample={count=5, soil.clay.permeability={distribution=log-uniform, min=1e-9 m/s, max=1e-7 m/s}}", "is also drawn by [sample]"},
	} {
		_, stderr := talus(t, 2, "calibrate", file, "-o", beside(file, "out"), "--set", c.set)
		wantText(t, stderr, c.want)
	}
	if _, err := os.Stat(beside(file, "out")); err == nil {
		t.Error("a refusal made the result folder")
	}
	talus(t, 0, "run", file, "-o", beside(file, "run"), "--set", "soil.clay.permeability=1e-5 m/s")
	stdout, stderr := talus(t, 0, "check", file, "-o", beside(file, "run"), "--set", "soil.clay.permeability=1e-5 m/s")
	wantText(t, stdout+stderr, "exclude the start")
}

// The readings of this case are a run with these values at mesh.size = 4, with noise and one slip of 100 m.
func TestCalibrateTheReviewDam(t *testing.T) {
	testenv.Long(t)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(testenv.NeedShared(t, "cases/review"))))
	c, _ := calibrate(t, 0, filepath.Join(dir, "calibration.toml"), "--unset", "stage.record.time_step", "--set", "stage.record.level.reservoir.sheet=Pool",
		"--set", "calibrate.soil.rock.permeability={min=1e-8 m/s, max=1e-5 m/s}", "--set", "calibrate.boundary.relief_wells.leakage={min=1e-8 1/s, max=1e-4 1/s}")
	c.want(t, "soil.rock.permeability", 5e-7, 0.15)
	c.want(t, "boundary.relief_wells.leakage", 5e-7, 0.15)
	if c.Status != "fitted" || c.Trials >= 60 || len(c.Discounted) != 1 {
		t.Errorf("the calibration gave %+v", c)
	}
}
