package report

import (
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

const adit = `gravity = false
mesh.size = 10
probe = { roof = [0, 1], inside = [3, 3] }
soil.rock = { model = "mohr-coulomb", young = "100 MPa", poisson = 0.25, cohesion = "500 kPa", friction = 0 }
zone.hill = { soil = "rock", outline = [[0, 0], [30, 0], [30, 30], [0, 30]] }
zone.adit = { inside = "hill", circle = { centre = [0, 0], radius = 1 }, mesh_size = 0.3 }
support.base = { along = [[0, 0], [30, 0]], fix = "y" }
support.axis = { along = [[0, 0], [0, 30]], fix = "x" }
load.far = { along = [[30, 0], [30, 30], [0, 30]], pressure = "1 MPa" }
stage = [
  { name = "start", kind = "initial", water = "dry", stress = "uniform", vertical_stress = "1 MPa" },
  { name = "dig", kind = "drained", remove = ["adit"], increments = 4 },
]
`

func dug(t *testing.T, vary ...string) *results.Run { return solved(t, adit, vary...) }

func solved(t *testing.T, text string, vary ...string) *results.Run {
	run := runOf()
	for _, scenario := range must(casereader.Read("adit", []byte(text), casereader.Options{Vary: vary})).Scenarios {
		s := &results.Scenario{Name: scenario.Name, Settings: scenario.Settings, Model: must(scenario.Build())}
		s.Outcomes = must(hm.Run(t.Context(), s.Model, func(step *hm.Step) error {
			s.Record(step, 1)
			return nil
		}))
		run.Scenarios = append(run.Scenarios, s)
	}
	return run
}

func TestEachCurveIsDividedByItsOwnElasticTwin(t *testing.T) {
	run := dug(t, "soil.rock.model=mohr-coulomb,elastic", "soil.rock.young=100 MPa,200 MPa")
	panels, keys := curvePanels(newReport(run).excavations(), func(d excavation, probe string) float64 { return d.reference[probe] })
	if len(panels) != 2 || len(keys) != 2 || panels[1].Title != "roof" || panels[1].Caption != "young = 200 MPa" {
		t.Fatalf("%+v", panels)
	}
	for _, panel := range panels {
		// In Tresca soil ur/ur∞ = c/p0 · [2(1 − ν) exp(p0/c − 1) − (1 − 2ν) p0/c], here 1.54.
		plastic, elastic := panel.Series[0], panel.Series[1]
		end := len(plastic.X) - 1
		if got := plastic.X[end]; got < 1.5 || got > 1.58 || plastic.Y[end] != 0 || elastic.X[len(elastic.X)-1] != 1 {
			t.Errorf("%s: %+v", panel.Caption, panel.Series)
		}
	}
	text := written(t, run)
	for _, want := range []string{">Excavation<", "Convergence curves", "Yielded zone", "The wall stands", "converges by"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if strings.Contains(written(t, runOf(safe())), ">Excavation<") {
		t.Error("a case with no excavation has its section")
	}
}

func TestWithoutAnElasticTwinOnlyMillimetresAreShown(t *testing.T) {
	text := written(t, dug(t))
	if strings.Contains(text, "Convergence curves") || !strings.Contains(text, "Convergence of the wall") || !strings.Contains(text, "There is no ur/ur∞") {
		t.Error("the report does not give millimetres alone, with the reason")
	}
}

func TestCollapseOfAWallGivesItsDeconfinement(t *testing.T) {
	f := dug(t, "soil.rock.cohesion=100 kPa").Findings()[0]
	if f.Verdict != verdict.Unstable || !strings.Contains(f.Headline, "The wall collapses") || !strings.Contains(f.Headline, "λ = 0.") {
		t.Errorf("%+v", f)
	}
}

func TestNegativeWorkRoundAnOpeningWarnsOfTheMesh(t *testing.T) {
	s := dug(t).Scenarios[0]
	if text := strings.Join(s.Finding().Warnings, " "); strings.Contains(text, "d²W") {
		t.Errorf("associated perfect plasticity is stable, but: %s", text)
	}
	lastRow(s).Areas[0].Failing[criteria.BySecondOrderWork] = 0.5
	if text := strings.Join(s.Finding().Warnings, " "); !strings.Contains(text, "negative over 0.5 m²") {
		t.Error(text)
	}
}

func TestAnOpenCutJustMoves(t *testing.T) {
	const cut = `mesh.size = 2
probe.floor = [1, 4]
soil.clay = { model = "mohr-coulomb", young = "10 MPa", poisson = 0.3, cohesion = "50 kPa", friction = 20, unit_weight = "20 kN/m3" }
zone.ground = { soil = "clay", outline = [[0, 0], [6, 0], [6, 6], [0, 6]] }
zone.pit = { inside = "ground", outline = [[0, 4], [2, 4], [2, 6], [0, 6]] }
[[stage]]
name = "start"
kind = "initial"
water = "dry"
stress = "k0"
[[stage]]
name = "dig"
kind = "drained"
remove = ["pit"]
increments = 2
`
	text := written(t, solved(t, cut))
	wantText(t, text, "The ground stands: it moves up to")
	for _, word := range []string{"λ", "The wall", "converges", "Convergence in"} {
		if strings.Contains(text, word) {
			t.Errorf("the report of a cut has %q", word)
		}
	}
	wantText(t, written(t, solved(t, cut+"deconfinement = 0.5")), "λ = 0.5")
}
