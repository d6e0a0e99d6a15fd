package analysis_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
)

func treatedSlope(t *testing.T, set ...string) (*casefile.Case, error) {
	t.Helper()
	return casefile.Parse("slope.toml", []byte(read(t, "testdata", "treated-slope.toml")), casefile.Options{Set: set})
}

func runTreatedSlope(ctx context.Context, t *testing.T, o analysis.Options, set ...string) (*analysis.Result, error) {
	t.Helper()
	c, err := treatedSlope(t, set...)
	must(t, err)
	return analysis.Run(ctx, c, o)
}

func TestFactorsAfterAChangeOfSoilAreThoseOfThatSoil(t *testing.T) {
	const methods = `safety.methods=["spencer", "strength-reduction"]`
	var runs [3]analysis.Scenario
	for i, set := range [][]string{{methods}, {methods, "stage.treat.soil.slope=clay"}, {methods, "zone.slope.soil=grouted"}} {
		result, err := runTreatedSlope(t.Context(), t, analysis.Options{}, set...)
		must(t, err)
		runs[i] = result.Scenarios[0]
	}
	changed, clay, grouted := runs[0], runs[1], runs[2]
	for method := range 2 {
		before, after := changed.Factors[method].Value, changed.Factors[2+method].Value
		near(t, "the factor before", before, clay.Factors[method].Value, 1e-9)
		near(t, "the factor after", after, grouted.Factors[2+method].Value, 1e-4) // the two searches start from different surfaces
		if after < 1.2*before {
			t.Errorf("the treatment raises the factor only from %g to %g", before, after)
		}
	}
	near(t, "the load case before", changed.LoadCases[0].Factors[0].Value, clay.LoadCases[0].Factors[0].Value, 1e-9)
	near(t, "the load case after", changed.LoadCases[1].Factors[0].Value, grouted.LoadCases[1].Factors[0].Value, 1e-9)
}

func TestAChangeOfSoilIsReportedAndSurvivesAnInterruption(t *testing.T) {
	whole, broken := t.TempDir(), t.TempDir()
	_, err := runTreatedSlope(t.Context(), t, analysis.Options{Output: whole})
	must(t, err)
	for file, want := range map[string]string{
		"report.html": "clay, then grouted from stage", "summary.json": "keeps its effective stress",
		"base/slices_stage_01_standing_spencer.csv": "1,clay,", "base/slices_stage_02_treat_spencer.csv": "1,grouted,",
	} {
		if !strings.Contains(read(t, whole, file), want) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = runTreatedSlope(ctx, t, analysis.Options{Output: broken, Observe: func(_ string, step *hm.Step) error {
		if step.Stage == 1 {
			cancel()
		}
		return nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	_, err = runTreatedSlope(t.Context(), t, analysis.Options{Output: broken, Resume: true})
	must(t, err)
	if read(t, broken, "summary.json") != read(t, whole, "summary.json") {
		t.Error("summary.json differs after resuming")
	}
}

func TestAnImpossibleChangeOfSoilIsRefusedByItsKey(t *testing.T) {
	for set, want := range map[string]string{
		"stage.treat.soil.slop=grouted":     `stage.treat.soil.slop: there is no zone "slop"`,
		"stage.treat.soil.slope=groted":     `stage.treat.soil.slope: there is no soil "groted"`,
		"stage.standing.soil.slope=grouted": "stage.standing.soil.slope: the initial stage",
		"stage.treat.soil=grouted":          "stage.treat.soil",
		`stage.treat.remove=["slope"]`:      `stage.treat.soil.slope: zone "slope" is absent`,
	} {
		c, err := treatedSlope(t, set)
		if err == nil {
			_, err = analysis.Run(t.Context(), c, analysis.Options{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", set, err, want)
		}
	}
}

// Two layers in series carry one flow under a head of 1 m, and the critical gradient is γ/γw − 1.
func TestHeaveAndFlowFollowAChangeOfSoil(t *testing.T) {
	dir := t.TempDir()
	_, err := analysis.Run(t.Context(), load(t, "sealed-layer.toml"), analysis.Options{Output: dir})
	must(t, err)
	var summary struct {
		Scenarios []struct {
			Stages []struct {
				Flow  map[string]float64 `json:"flow_m2_s"`
				Heave struct {
					ExitFactor float64 `json:"exit_factor"`
				}
			}
		}
	}
	must(t, json.Unmarshal([]byte(read(t, dir, "summary.json")), &summary))
	const width, sand = 4, 1e-5
	for i, top := range []struct{ permeability, weight float64 }{{sand, 20}, {1e-7, 24}, {sand, 20}, {sand, 20}} {
		stage, velocity := summary.Scenarios[0].Stages[i], 1/(4/sand+2/top.permeability)
		near(t, "the flow", -stage.Flow["mid"], width*velocity, 1e-3*width*velocity)
		near(t, "the factor against heave", stage.Heave.ExitFactor, (top.weight/9.81-1)*top.permeability/velocity, 0.005)
	}
}
