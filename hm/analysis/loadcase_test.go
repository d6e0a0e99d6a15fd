package analysis_test

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/analysis"
	"github.com/talus-fem/talus/hm/casefile"
)

// embankment is testdata/load-cases.toml with other load cases in place of its own.
func embankment(t *testing.T, cases string, set ...string) (*casefile.Case, error) {
	t.Helper()
	section, _, _ := strings.Cut(read(t, "testdata", "load-cases.toml"), "[[load_case]]")
	return casefile.Parse("dam.toml", []byte(section+cases), casefile.Options{Set: set})
}

func judge(t *testing.T, o analysis.Options, cases string, set ...string) analysis.Scenario {
	t.Helper()
	c, err := embankment(t, cases, set...)
	must(t, err)
	result, err := analysis.Run(t.Context(), c, o)
	must(t, err)
	return result.Scenarios[0]
}

func loadCase(name, stage string, keys ...string) string {
	return "[[load_case]]\nname = " + strconv.Quote(name) + "\nstage = " + strconv.Quote(stage) + "\n" + strings.Join(keys, "\n") + "\n"
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g ± %g", what, got, want, tolerance)
	}
}

const (
	upstreamCircle = "circle = { centre = [43, 24], radius = 23 }"
	wedge          = "surface = [[4, 2], [24, 10]]" // a plane through the downstream face
	dry            = `stage.full.water=dry`
	empty          = "boundary.reservoir.level=0"
	noDrawdown     = "stage.drawdown.level.reservoir=0"
)

func TestALoadCaseInheritsSafetyAndRepeatsItsFactors(t *testing.T) {
	s := judge(t, analysis.Options{}, "[safety]\nmethods = [\"spencer\", \"three-stage\"]\nrequired = 5\n"+upstreamCircle+"\n"+
		loadCase("before", "full", "required = 1.1")+loadCase("after", "drawdown"))
	before, after := s.LoadCases[0], s.LoadCases[1]
	if len(before.Factors) != 1 || before.Verdict != "met" || after.Verdict != "not-met" || after.Factors[1].Side != "upstream" || after.Factors[1].Face != "right" {
		t.Fatalf("the load cases are %+v", s.LoadCases)
	}
	near(t, "the factor before", before.Factors[0].Value, s.Factors[0].Value, 1e-9)
	near(t, "the three-stage factor", after.Factors[1].Value, s.Factors[2].Value, 1e-9)
	if s.Verdict != "stable" || !strings.Contains(s.Headline, "not met in load case “after”") {
		t.Errorf("%s: %s", s.Verdict, s.Headline)
	}
}

// A dry wedge on a plane is a block on an incline.
func TestAWedgeInAnEarthquake(t *testing.T) {
	const weight, cohesion, kh, kv = 20 * 4 * 8 / 2.0, 10.0, 0.3, 0.1 // kN/m and kPa
	length, tanPhi := math.Hypot(20, 8), math.Tan(math.Pi/6)
	sin, cos := 8/length, 20/length
	factor := func(c, tanPhi, kh, kv float64) float64 {
		return (c*length + weight*((1+kv)*cos-kh*sin)*tanPhi) / (weight * ((1+kv)*sin + kh*cos))
	}
	s := judge(t, analysis.Options{}, "[safety]\nface = \"left\"\n"+wedge+"\n"+
		loadCase("quake", "full", `methods = ["janbu"]`, "seismic = { horizontal = 0.1, vertical = 0.1 }", "yield_acceleration = true")+
		loadCase("design", "full", `methods = ["janbu"]`, "partial_factors = { friction = 1.25, cohesion = 1.6 }")+
		loadCase("undrained", "full", `methods = ["janbu"]`, `strength = "undrained"`, "partial_factors = { cohesion = 2, undrained = 1.4 }"),
		dry, empty, noDrawdown, "load_case.quake.seismic.horizontal=0.3")
	quake := s.LoadCases[0].Factors[0]
	near(t, "the pseudo-static factor", quake.Value, factor(cohesion, tanPhi, kh, kv), 1e-3)
	near(t, "the factor at the yield acceleration", factor(cohesion, tanPhi, *quake.YieldAcceleration, kv), 1, 1e-3)
	near(t, "the factor of design strengths", s.LoadCases[1].Factors[0].Value, factor(cohesion/1.6, tanPhi/1.25, 0, 0), 1e-3)
	near(t, "the undrained factor", s.LoadCases[2].Factors[0].Value, factor(50/1.4, 0, 0, 0), 5e-3)
}

func TestAFactorBelowOneInALoadCaseIsNotStable(t *testing.T) {
	s := judge(t, analysis.Options{}, loadCase("static", "full", upstreamCircle)+loadCase("quake", "full", upstreamCircle, "seismic.horizontal = 0.6"))
	if s.Verdict != "unstable" || !strings.HasPrefix(s.Headline, "Load case “quake”") || !strings.Contains(s.Headline, "yields in the earthquake") {
		t.Errorf("%s: %s", s.Verdict, s.Headline)
	}
	for _, want := range []string{"undrained_strength of soil “fill”", "r_envelope", "which talus does not assess. Load case “quake”.", "a failure during “drawdown”"} {
		if strings.Count(strings.Join(s.Warnings, "\n"), want) != 1 {
			t.Errorf("%q is not told once: %q", want, s.Warnings)
		}
	}
}

func TestStrengthReductionAgreesWithTheSlicesInAnEarthquake(t *testing.T) {
	s := judge(t, analysis.Options{}, loadCase("quake", "full", `methods = ["spencer", "strength-reduction"]`, `face = "downstream"`, "precision = 0.01",
		"seismic = { horizontal = 0.1, vertical = 0.05 }", "yield_acceleration = true", "partial_factors = { friction = 1.1, cohesion = 1.1 }"))
	slices, reduced := s.LoadCases[0].Factors[0], s.LoadCases[0].Factors[1]
	if reduced.Side != "downstream" || reduced.YieldAcceleration == nil {
		t.Fatalf("strength reduction gives %+v", reduced)
	}
	near(t, "the factor of strength reduction", reduced.Value, slices.Value, 0.03*slices.Value)
	near(t, "its yield acceleration", *reduced.YieldAcceleration, *slices.YieldAcceleration, 0.015)
}

func TestLoadCasesSurviveAnInterruption(t *testing.T) {
	cases := loadCase("before", "full", upstreamCircle, "required = 1.3") + loadCase("after", "drawdown", upstreamCircle, `methods = ["corps-1970"]`, "required = 1.1")
	whole, broken := t.TempDir(), t.TempDir()
	want := judge(t, analysis.Options{Output: whole}, cases)

	c, err := embankment(t, cases)
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := analysis.Run(ctx, c, analysis.Options{Output: broken, Observe: func(_ string, step *hm.Step) error {
		if step.Stage == 1 && step.Fraction > 0.4 {
			cancel()
		}
		return nil
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	s := result.Scenarios[0]
	if after := s.LoadCases[1]; !s.LoadCases[0].Reached || after.Reached || after.Verdict != "undecided" || s.Verdict != "not-assessed" ||
		!strings.Contains(after.Factors[0].Problem, "did not reach") || !strings.Contains(s.Headline, "load case “after”") {
		t.Errorf("%s %+v", s.Headline, s.LoadCases)
	}
	result, err = analysis.Run(t.Context(), c, analysis.Options{Output: broken, Resume: true})
	must(t, err)
	if got := result.Scenarios[0]; !strings.Contains(strings.Join(result.Notices, " "), "resumes") || !reflect.DeepEqual(got.LoadCases, want.LoadCases) {
		t.Errorf("after %q the load cases are %+v, want %+v", result.Notices, got.LoadCases, want.LoadCases)
	}
	for _, file := range []string{"summary.json", "base/slices_case_01_before_spencer.csv", "base/slices_case_02_after_corps-1970.csv"} {
		if read(t, broken, file) != read(t, whole, file) {
			t.Errorf("%s differs after resuming", file)
		}
	}
}

// sliceTable returns the rows of a CSV file by column.
func sliceTable(t *testing.T, path ...string) (rows []map[string]float64) {
	t.Helper()
	cells, err := csv.NewReader(strings.NewReader(read(t, path...))).ReadAll()
	must(t, err)
	for _, line := range cells[1:] {
		row := map[string]float64{}
		for k, cell := range line {
			row[cells[0][k]], _ = strconv.ParseFloat(cell, 64)
		}
		rows = append(rows, row)
	}
	return rows
}

// byForces finds the factor from the equilibrium of each slice's forces. It reads the loads, the
// strength parameters and the interslice shear, but neither the stresses on the bases nor the factor.
func byForces(rows []map[string]float64) float64 {
	factor := 1.0
	for range 200 {
		var resisting, driving, lastShear float64
		for _, r := range rows {
			sin, cos := math.Sincos(r["base_angle_deg"] * math.Pi / 180)
			tanPhi, length := math.Tan(r["friction_deg"]*math.Pi/180), r["base_length_m"]
			cohesion, water := r["cohesion_kpa"]*length, r["pore_pressure_kpa"]*length
			vertical := r["weight_kn_m"] + r["load_vertical_kn_m"] + r["seismic_vertical_kn_m"] + r["interslice_shear_kn_m"] - lastShear
			normal := (vertical - water*cos - cohesion*sin/factor) / (cos + sin*tanPhi/factor)
			resisting += (cohesion + normal*tanPhi) * cos
			driving += (normal+water)*sin + r["load_horizontal_kn_m"] + r["seismic_horizontal_kn_m"]
			lastShear = r["interslice_shear_kn_m"]
		}
		factor = resisting / driving
	}
	return factor
}

func TestAFactorFollowsFromItsSliceTableAlone(t *testing.T) {
	dir := t.TempDir()
	s := judge(t, analysis.Options{Output: dir}, "[safety]\nmethods = [\"spencer\"]\n"+upstreamCircle+"\n"+
		loadCase("Q 1", "drawdown", `methods = ["janbu", "morgenstern-price", "three-stage"]`, "seismic.horizontal = 0.1", "tension_crack = { depth = 1, water = 1 }"))
	quake := s.LoadCases[0].Factors
	for file, want := range map[string]float64{
		"slices_stage_01_full_spencer.csv":         s.Factors[0].Value,
		"slices_stage_02_drawdown_spencer.csv":     s.Factors[1].Value,
		"slices_case_01_q-1_janbu.csv":             quake[0].Value,
		"slices_case_01_q-1_morgenstern-price.csv": quake[1].Value,
		"slices_case_01_q-1_three-stage.csv":       quake[2].Value,
	} {
		near(t, "the factor of "+file, byForces(sliceTable(t, dir, "base", file)), want, 1e-3*want)
	}
	var summary struct {
		Scenarios []struct {
			LoadCases []struct {
				Name, Stage string
				Safety      map[string]struct {
					Factor     float64
					Corrected  float64 `json:"corrected_factor"`
					Face, Side string
				}
			} `json:"load_cases"`
		}
	}
	must(t, json.Unmarshal([]byte(read(t, filepath.Join(dir, "summary.json"))), &summary))
	c := summary.Scenarios[0].LoadCases[0]
	if j := c.Safety["janbu"]; c.Name != "Q 1" || c.Stage != "drawdown" || j.Factor != quake[0].Value || j.Corrected <= j.Factor || j.Face != "right" || j.Side != "upstream" {
		t.Errorf("summary.json has %+v", c)
	}
}

func TestWhatCannotBeJudgedIsRefusedBeforeSolving(t *testing.T) {
	const reduction = `methods = ["strength-reduction"]`
	one := func(keys ...string) string { return loadCase("a", "full", keys...) }
	for _, c := range []struct{ cases, set, want string }{
		{loadCase("a", "ful"), "", `load_case.a.stage: there is no stage "ful"`},
		{one() + one(), "", "another load_case is named"},
		{one("surface = [[100, 0], [120, 10]]"), "", "load_case.a.surface: no part of the surface"},
		{one("surface = [[4, 2], [12, -5], [24, 10]]"), "", "load_case.a.surface: the surface is below the bottom"},
		{one(wedge, `methods = ["bishop"]`), "", `load_case.a.surface: cannot act in "bishop"`},
		{one(wedge, "tension_crack.depth = 5"), "", "load_case.a.tension_crack: the tension crack is deeper"},
		{one("tension_crack.depth = 11"), "", "load_case.a.tension_crack: the tension crack is deeper"},
		{one("entry = [70, 80]"), "", "load_case.a.entry: the entry range is outside"},
		{one("exit = [-9, -1]"), "", "load_case.a.exit: the exit range is outside"},
		{one("entry = [0, 5]", "exit = [20, 25]", `face = "downstream"`), "", "load_case.a.exit: on this face"},
		{one(`strength = "undrained"`), "soil.fill.impenetrable=true", "load_case.a.strength: the analysis is undrained"},
		{one(`methods = ["three-stage"]`), "", `load_case.a.methods: "three-stage" needs`},
		{one(`face = "upstream"`), "boundary.toe.level=8", "load_case.a.face: nothing tells which face is upstream"},
		{one(reduction, wedge), "", `load_case.a.surface: cannot act in "strength-reduction"`},
		{one(reduction, "entry = [20, 25]"), "", `load_case.a.entry: cannot act in "strength-reduction"`},
		{"[safety]\ntension_crack.depth = 1\n" + one(reduction), "", `safety.tension_crack: cannot act in "strength-reduction", which finds its own mechanism (in load case "a"`},
		{one(`methods = ["fe-stress"]`, "yield_acceleration = true"), "", `load_case.a.yield_acceleration: cannot act in "fe-stress"`},
		{one(`flow_rule = "davis"`), "soil.fill.power_envelope={ a = 1.4, b = 0.8, reference_pressure = \"1 kPa\" }", "load_case.a.flow_rule: Davis's"},
	} {
		var set []string
		if c.set != "" {
			set = append(set, c.set)
		}
		loaded, err := embankment(t, c.cases, set...)
		var result *analysis.Result
		if err == nil {
			result, err = analysis.Run(t.Context(), loaded, analysis.Options{})
		}
		if result != nil || err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "dam.toml:") {
			t.Errorf("%s\ngives %v, want %s", c.cases, err, c.want)
		}
	}
}
