package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/internal/dev/testenv"
)

const (
	consolidatingBed = "testdata/consolidating-bed.toml"

	// bedCalibration starts 10 times too permeable, and with water that holds no air.
	bedCalibration = `
[piezometer.P1]
at = [0.5, -4]
readings = "upper.csv"
error = "0.5 kPa"

[piezometer.P2]
at = [0.5, -9]
readings = "lower.csv"
error = "0.5 kPa"

[calibrate]
soil.clay.permeability = { min = "1e-10 m/s", max = "1e-6 m/s" }
water.compressibility = { min = 0, max = "1e-6 1/Pa" }
`
)

func bedTruth() map[string]float64 {
	return map[string]float64{"soil.clay.permeability": 1e-8, "water.compressibility": 1e-7}
}

type bedFit struct {
	Converged    bool
	Trials       int
	Undetermined []string
	Parameters   map[string]struct {
		Value, Low, High float64
		Determined       bool
	}
}

// bedHistory runs the bed at its true values.
func bedHistory(t *testing.T) [][]string {
	t.Helper()
	out := t.TempDir()
	talus(t, 0, "run", consolidatingBed, "-o", out, "--quiet")
	return readCSV(t, out, "base", "history.csv")
}

// calibrateBed fits the bed to its own daily pore pressures plus noise of 0.5 kPa, with a correlation of 0.8 from day to day.
func calibrateBed(t *testing.T, history [][]string, seed uint64, moreKeys string) bedFit {
	t.Helper()
	const deviation, rho = 0.5, 0.8
	random := rand.New(rand.NewPCG(seed, 0))
	var files []string
	for _, probe := range []string{"upper", "lower"} {
		at := slices.Index(history[0], "probe."+probe+".pore_pressure_kpa")
		noise, record := deviation*random.NormFloat64(), strings.Builder{}
		record.WriteString("time (d),pore pressure (kPa)\n")
		for _, row := range history[2:] {
			pressure, err := strconv.ParseFloat(row[at], 64)
			must(t, err)
			noise = rho*noise + deviation*math.Sqrt(1-rho*rho)*random.NormFloat64()
			fmt.Fprintf(&record, "%s,%.4f\n", row[1], pressure+noise)
		}
		files = append(files, probe+".csv", record.String())
	}
	start := strings.NewReplacer(`"1e-8 m/s"`, `"1e-7 m/s"`, `"1e-7 1/Pa"`, `"5e-10 1/Pa"`).Replace(read(t, consolidatingBed))
	file, out := withFiles(t, start+bedCalibration+moreKeys, files...)
	talus(t, 0, "calibrate", file, "-o", out, "--quiet")
	var fit bedFit
	must(t, json.Unmarshal([]byte(read(t, out, "summary.json")), &fit))
	return fit
}

// The weight of an elastic soil has no part in its consolidation.
func TestCalibrateRecoversCwAndPermeabilityButNotAParameterWithoutInfluence(t *testing.T) {
	const idle = "soil.clay.unit_weight"
	fit := calibrateBed(t, bedHistory(t), 0, idle+` = { min = "18 kN/m3", max = "23 kN/m3" }`)
	t.Logf("%+v", fit)
	for key, truth := range bedTruth() {
		if p := fit.Parameters[key]; !fit.Converged || !p.Determined || math.Abs(p.Value/truth-1) > 0.15 {
			t.Errorf("%s is %+v, want %g within 15 %%", key, p, truth)
		}
	}
	if p := fit.Parameters[idle]; p.Determined || p.Value != 20e3 || !slices.Equal(fit.Undetermined, []string{idle}) {
		t.Errorf("%s is %+v, and the undetermined are %q", idle, p, fit.Undetermined)
	}
}

func TestTheIntervalsOfCwAndPermeabilityHoldTheTruth(t *testing.T) {
	testenv.Long(t)
	const repeats, least = 50, 42
	history, held, widths, trials := bedHistory(t), map[string]int{}, map[string]float64{}, []int{}
	for seed := range uint64(repeats) {
		fit := calibrateBed(t, history, seed, "")
		trials = append(trials, fit.Trials)
		for key, truth := range bedTruth() {
			p := fit.Parameters[key]
			if fit.Converged && p.Determined && p.Low <= truth && truth <= p.High {
				held[key]++
			}
			widths[key] += (p.High - p.Low) / truth / repeats
		}
	}
	t.Logf("held %v, mean relative widths %v, %d to %d trials", held, widths, slices.Min(trials), slices.Max(trials))
	for key := range bedTruth() {
		if held[key] < least {
			t.Errorf("the interval of %s held the truth %d times in %d, want at least %d", key, held[key], repeats, least)
		}
	}
}
