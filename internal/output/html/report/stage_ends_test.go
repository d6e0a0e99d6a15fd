package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/camclay"
	"github.com/talus-fem/talus/meshes"
)

// lifted is the bank built in so many lifts, then filled, then emptied, with one step to a stage.
func lifted(lifts int) *results.Scenario {
	b := bank{name: "base", cells: 1, reach: 0.1}
	s := &results.Scenario{Name: b.name, Model: b.model()}
	emptying := s.Model.Stages[1]
	s.Model.Stages = s.Model.Stages[:1]
	for i := range lifts {
		s.Model.Stages = append(s.Model.Stages, hm.Stage{Name: fmt.Sprint("lift ", i+1), Kind: hm.Coupled, Duration: words.Day, Add: []string{"fill"}})
	}
	s.Model.Stages = append(s.Model.Stages, hm.Stage{Name: "filling", Kind: hm.Coupled, Duration: words.Day}, emptying)
	for i := range s.Model.Stages {
		step := b.step(s.Model.Mesh, float64(i)/float64(lifts+2))
		step.Stage, step.Fraction = i, 1
		s.Record(step, results.MaxFrames)
		s.Outcomes = append(s.Outcomes, hm.Outcome{Status: hm.Completed})
	}
	return s
}

func panelNames(blocks []document.Block) (all []string) {
	for _, block := range blocks {
		for _, panel := range block.(document.Figure).Panels {
			all = append(all, panel.Name)
		}
	}
	return all
}

func TestManyLiftsKeepTheEndOfConstructionAndOfEveryLaterStage(t *testing.T) {
	r := newReport(runOf(lifted(40)))
	got := panelNames(r.pressureFigures(stageEnds(r.drawn)))
	if len(got) != maxStagePanels || got[0] != "full" || !slices.Equal(got[len(got)-3:], []string{"lift 40", "filling", "emptying"}) {
		t.Errorf("the panels are %q", got)
	}
}

func TestAStateThatAllScenariosShareIsDrawnOnce(t *testing.T) {
	r := newReport(runOf(safe(), stopped(sliding(), hm.Collapsed, 4)))
	want := []string{"full, all scenarios", "emptying, safe", "emptying (unfinished), sliding"}
	if got := panelNames(r.pressureFigures(stageEnds(r.drawn))); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The probe has 30 kPa at the start and −50 kPa at the end, and 1 psf is 47.880 Pa.
func TestTheTableOfProbesFollowsStagesAndUnits(t *testing.T) {
	for units, want := range map[words.Units]string{words.SI: "full 30.0, emptying −50.0", words.USCustomary: "full 627, emptying −1044"} {
		run := runOf(safe())
		run.Report.USCustomary = units == words.USCustomary
		r := newReport(run)
		table := r.probeTables("", stageEnds(r.drawn), words.OfStress, probeColumn{"", func(at hm.Reading) float64 { return at.PorePressure }})[0].(document.Table)
		if got := strings.Join(names(table.Rows, func(row []document.Cell) string { return row[1].Text + " " + row[3].Text }), ", "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASteepProfileIsPlottedAgainstElevation(t *testing.T) {
	s := safe()
	s.Model.Profiles = []hm.Profile{
		{Name: "core", Along: []meshes.Point{{X: 21, Y: 10}, {X: 22}}},
		{Name: "slope", Along: []meshes.Point{{}, {X: 40, Y: 10}}},
	}
	r := newReport(runOf(s))
	groups := profileGroups(r.drawn)
	core, slope := r.profileCharts(groups[0], waterProfiles())[0], r.profileCharts(groups[1], mechanicalProfiles())[0]
	if core.Y.Label != "Elevation (m)" || slope.X.Label != "x (m)" {
		t.Errorf("the axes are %q and %q", core.Y.Label, slope.X.Label)
	}
	wantOnLine(t, core.Series[0], 8, -0.1)    // y = 8 m − p/(10 kPa/m) while the pool is full
	wantOnLine(t, core.Series[1], 0, -0.1)    // and when it is empty
	wantOnLine(t, slope.Series[1], 0, -2.0/4) // ux = −2 mm/m × y, and y = x/4
}

func wantOnLine(t *testing.T, s chart.Series, intercept, slope float64) {
	t.Helper()
	if len(s.X) < 2 {
		t.Fatalf("%q has %d points", s.Name, len(s.X))
	}
	for i, x := range s.X {
		if want := intercept + slope*x; !(math.Abs(s.Y[i]-want) < 1e-4) {
			t.Errorf("%q is %v at %v, want %v", s.Name, s.Y[i], x, want)
		}
	}
}

func TestAProfileBreaksWhereThereIsNoSoil(t *testing.T) {
	s := safe()
	s.Model.Profiles = []hm.Profile{{Name: "over", Along: []meshes.Point{{X: 1, Y: 7}, {X: 11, Y: 15}, {X: 21, Y: 7}}}}
	r := newReport(runOf(s))
	values := r.profileCharts(profileGroups(r.drawn)[0], waterProfiles())[0].Series[0].Y
	if gaps := slices.DeleteFunc(values, func(y float64) bool { return !math.IsNaN(y) }); len(gaps) != 1 {
		t.Errorf("the line has %d gaps", len(gaps))
	}
}

func TestAStressPathHasItsSoilsEnvelopeOrNone(t *testing.T) {
	s := safe()
	for i := range s.History {
		s.History[i].Probes[0].Stress = materials.Stress{50e3, 100e3 + 10e3*float64(i), 50e3, 0}
	}
	r := newReport(runOf(s))
	st, pq := r.pathChart(pathGroups(r.drawn)[0], quantity.ST), r.pathChart(pathGroups(r.drawn)[0], quantity.PQ)
	wantOnLine(t, st.Series[0], -50, 1) // drained triaxial compression at 50 kPa
	wantOnLine(t, pq.Series[0], -150, 3)
	wantOnLine(t, st.Series[2], math.Sqrt(3)/2, 0.5) // c′ = 1 kPa and φ′ = 30°
	wantOnLine(t, pq.Series[2], 1.2*math.Sqrt(3), 1.2)

	if strings.Contains(st.Caption, "passes") {
		t.Errorf("a path within its envelope has the caption %q", st.Caption)
	}
	lastRow(s).Probes[0].Stress = materials.Stress{10e3, 50e3, 10e3, 0} // t = 20 kPa, where 15.87 kPa is allowed
	if caption := r.pathChart(pathGroups(r.drawn)[0], quantity.ST).Caption; !strings.Contains(caption, "by up to 4.13 kPa") {
		t.Errorf("a path beyond its envelope has the caption %q", caption)
	}

	s.Model.Soils[0].Strength = nil
	if c := r.pathChart(pathGroups(r.drawn)[0], quantity.ST); len(c.Series) != 2 || !strings.Contains(c.Caption, "no envelope") {
		t.Errorf("without strength there are %d series: %s", len(c.Series), c.Caption)
	}
}

func TestCamClayBelowALocalFactorOfOneIsExplained(t *testing.T) {
	s := safe()
	s.Model.Soils[0].Law = must(camclay.New(camclay.Parameters{CriticalSlope: 1.2, Lambda: 0.2, Kappa: 0.04, VoidRatio: 1, Poisson: 0.3, Overconsolidation: 4}))
	r := newReport(runOf(s))
	if notes := r.beyondEnvelope(); len(notes) > 0 {
		t.Errorf("soil within its envelope has %q", notes)
	}
	lastFrame(s).Points[7].LocalFS = 0.5
	if notes := fmt.Sprint(r.beyondEnvelope()); !strings.Contains(notes, "falls to 0.50") || !strings.Contains(notes, "critical state line") {
		t.Errorf("the notes are %s", notes)
	}
}

func TestRoundOffIsNotShownAsAFlow(t *testing.T) {
	s := safe()
	s.Model.Soils[0].Permeability.Horizontal = 1e-6
	for flow, rows := range map[float64]bool{1.35e-21: false, 1e-12: true} {
		for i := range s.History {
			s.History[i].Inflows[0] = flow
		}
		if table := newReport(runOf(s)).dischargeTable(); table.IsEmpty() == rows {
			t.Errorf("a flow of %g gives %v", flow, table.Rows)
		}
	}
}

func TestStagesThatStartCloseTogetherShareALabel(t *testing.T) {
	guides := spaced([]chart.Guide{{Label: "a"}, {Label: "b", At: 1}, {Label: "c", At: 2}, {Label: "d", At: 50}, {Label: "e", At: 51}, {Label: "f", At: 70}}, 100)
	if got := names(guides, func(g chart.Guide) string { return g.Label }); !slices.Equal(got, []string{"a to c", "d, e", "f"}) {
		t.Errorf("the labels are %q", got)
	}
}
