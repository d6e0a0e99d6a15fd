package casereader

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

const calibratedColumn = `
[soil.clay]
model = "elastic"
young = "10 MPa"
poisson = 0.3
porosity = 0.4
unit_weight = "20 kN/m3"
permeability = "1e-9 m/s"
[zone.layer]
soil = "clay"
outline = [[0, 0], [1, 0], [1, 1], [0, 1]]
[mesh]
size = 1
[[stage]]
name = "rest"
kind = "initial"
water = "dry"
stress = "gravity"
[sample]
count = 2000
calibration = "fit"
`

const calibrationFixture = `{"status": "fitted", "parameters": {
 "soil.clay.permeability": {"value": 2e-7, "low": 1e-7, "high": 4e-7, "min": 1e-9, "max": 1e-5, "log": true, "determined": true, "unit": "m/s",
   "sets": {"soil.clay.permeability.horizontal": 1, "soil.clay.permeability.vertical": 0.25}},
 "soil.clay.poisson": {"value": 0.25, "low": 0.23, "high": 0.27, "min": 0.1, "max": 0.4, "determined": true},
 "soil.clay.young": {"value": 1e7, "low": 1e6, "high": 1e8, "min": 1e6, "max": 1e8, "log": true, "unit": "Pa"}},
 "correlations": {"soil.clay.poisson": {"soil.clay.permeability": -0.8}, "soil.clay.permeability": {"soil.clay.poisson": -0.8}}}`

func readWithCalibration(t *testing.T, text, summary string, o Options) (*Case, error) {
	t.Helper()
	o.Dir, o.StudyFrom = t.TempDir(), 1
	if err := os.Mkdir(filepath.Join(o.Dir, "fit"), 0o750); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(o.Dir, "fit", "summary.json"), []byte(summary), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read("plan.toml", []byte(text), o)
}

func TestDrawsHaveTheCalibrationsIntervalsAndCorrelation(t *testing.T) {
	c, err := readWithCalibration(t, calibratedColumn, calibrationFixture, Options{})
	if err != nil {
		t.Fatal(err)
	}
	drawn := c.Study.drawn
	for i, want := range [][3]float64{{1e-7, 2e-7, 4e-7}, {0.23, 0.25, 0.27}, {math.Pow(10, 6.05), 1e7, math.Pow(10, 7.95)}} {
		sorted := slices.Sorted(slices.Values(drawn[i].values))
		for k, p := range []float64{0.025, 0.5, 0.975} {
			if got := stat.Quantile(p, stat.Empirical, sorted, nil); math.Abs(got/want[k]-1) > 0.005 {
				t.Errorf("%s: quantile %g is %g, want %g", drawn[i].Name, p, got, want[k])
			}
		}
	}
	var logs []float64
	for _, k := range drawn[0].values {
		logs = append(logs, math.Log(k))
	}
	if r := stat.Correlation(logs, drawn[1].values, nil); math.Abs(r+0.8) > 0.01 {
		t.Errorf("the correlation is %g, want -0.8", r)
	}
	if notices := strings.Join(c.Notices, "\n"); !strings.Contains(notices, "did not determine soil.clay.young") {
		t.Errorf("no notice names the undetermined key: %s", notices)
	}
	if _, err := c.Study.Run(7); err != nil {
		t.Fatal(err)
	}
	if set := drawn[0].at(4e-7); len(set) != 2 || set[1].key.String() != "soil.clay.permeability.vertical" || set[1].value.number != 1e-7 {
		t.Errorf("the anisotropy is not kept: %+v", set)
	}
	if len(c.Study.Copies()) != 1 || len(c.Scenarios[0].Files) != 1 {
		t.Error("the summary is not among the files that the study depends on")
	}
}

func TestTheMediansOfATradeOffLieOnIt(t *testing.T) {
	// The product of the two keys is 0.4, and the modulus was fitted away from the middle of its range.
	const summary = `{"status": "fitted", "parameters": {
 "soil.clay.permeability": {"value": 2e-7, "low": 1e-9, "high": 1e-5, "min": 1e-9, "max": 1e-5, "log": true, "unit": "m/s"},
 "soil.clay.young": {"value": 2e6, "low": 1e6, "high": 1e8, "min": 1e6, "max": 1e8, "log": true, "unit": "Pa",
   "trade_off": {"low": 1e6, "high": 1e8, "followers": {"soil.clay.permeability": {"slope": -1, "low": 1.6e-7, "high": 2.5e-7}}}}}}`
	c, err := readWithCalibration(t, calibratedColumn, summary, Options{})
	if err != nil {
		t.Fatal(err)
	}
	medians := c.Study.medians()
	if k, young := medians[0].value.number, medians[1].value.number; math.Abs(k/4e-8-1) > 1e-6 || math.Abs(young/1e7-1) > 1e-6 {
		t.Errorf("the medians are %g m/s and %g Pa", k, young)
	}
	c, err = readWithCalibration(t, calibratedColumn, summary, Options{Set: []string{"soil.clay.young=5 MPa"}})
	if err != nil {
		t.Fatal(err)
	}
	if notices := strings.Join(c.Notices, "\n"); !strings.Contains(notices, "may not fit the readings") {
		t.Errorf("a follower without its leader has no notice: %s", notices)
	}
}

func TestASampleSaysWhatItDoesNotTakeFromACalibration(t *testing.T) {
	for _, c := range []struct{ extra, from, to, set, want string }{
		{extra: `soil.clay.young = { distribution = "uniform", min = "5 MPa", max = "6 MPa" }`, want: "soil.clay.young is not drawn as it was fitted"},
		{set: "soil.clay.poisson=0.2", want: "soil.clay.poisson not sampled"},
		{extra: "[vary]\n\"soil.clay.poisson\" = [0.2, 0.3]", want: "soil.clay.poisson is also set"},
		{extra: `correlation = [["soil.clay.poisson", "soil.clay.permeability", 0]]`, want: "gives a pair twice"},
		{from: `"fitted"`, to: `"not-converged"`, want: "did not converge"},
		{from: `"fitted"`, to: `"poor-fit"`, want: "too narrow"},
		{from: `"parameters"`, to: `"scenarios"`, want: "not the summary of a calibration"},
		{from: `"low": 0.23`, to: `"low": 0.33`, want: "damaged"},
		{from: "-0.8", to: "-1", want: "depend on one another"},
		{from: "soil.clay.young", to: "soil.sand.young", want: "sand"},
	} {
		got, err := readWithCalibration(t, calibratedColumn+c.extra, strings.ReplaceAll(calibrationFixture, c.from, c.to), Options{Set: strings.Fields(c.set)})
		var said string
		if err != nil {
			said = err.Error()
		} else {
			said = strings.Join(got.Notices, "\n")
		}
		if !strings.Contains(said, c.want) {
			t.Errorf("want %q in: %s", c.want, said)
		}
	}
}
