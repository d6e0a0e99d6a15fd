package report

import (
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/materials"
)

func changed(s *results.Scenario, change func(*results.Scenario)) *results.Scenario {
	change(s)
	return s
}

func flowOnly(s *results.Scenario) {
	s.Model.Stages[0].Stress.Kind, s.Model.Stages[1].Kind = hm.NoStress, hm.Seepage
}

func dry(s *results.Scenario) {
	s.Model.Boundaries = nil
	s.Model.Stages[0].Water.Kind = hm.DryWater
	s.Model.Stages[1] = hm.Stage{Name: "loading", Kind: hm.Drained}
	for i := range s.History {
		s.History[i].Time, s.History[i].Values, s.History[i].Inflows = 0, nil, nil
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		name     string
		scenario *results.Scenario
		verdict  verdict.Verdict
		headline string
	}{
		{"no εd zone", safe(), verdict.Stable, "20 mm"},
		{"a little shear", bank{cells: 20, steps: 2, reach: 0.05, failed: 0.5}.scenario(), verdict.Stable, "local damage"},
		{"a slip of 1.5 % of the height", bank{cells: 10, steps: 2, reach: 0.15, failed: 3}.scenario(), verdict.Marginal, "30 m²"},
		{"a slip of 5 %", sliding(), verdict.Unstable, "100 m²"},
		{"collapse", stopped(safe(), hm.Collapsed, 3), verdict.Unstable, "day 2, with “lake” at level 4 m"},
		{"collapse at once", stopped(safe(), hm.Collapsed, 0), verdict.Unstable, "No converged state"},
		{"collapse with no time", changed(stopped(safe(), hm.Collapsed, 4), dry), verdict.Unstable, "75 % of “loading”"},
		{"solver failure after sliding", stopped(sliding(), hm.NotConverged, 8), verdict.Unstable, "says nothing about safety"},
		{"interruption", stopped(safe(), hm.Interrupted, 1), verdict.NotAssessed, "the initial one"},
		{"never begun", stopped(safe(), hm.NotRun, 0), verdict.NotAssessed, "not run"},
		{"no model", &results.Scenario{}, verdict.NotAssessed, "not run"},
		{"flow alone", changed(safe(), flowOnly), verdict.NotAssessed, "not judged"},
		{"elastic", changed(safe(), func(s *results.Scenario) { s.Model.Soils[0].Law = must(materials.NewElastic(2e7, 0.3)) }), verdict.NotAssessed, "not judged"},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := runOf(c.scenario).Findings()[0]
			if f.Verdict != c.verdict || !strings.Contains(f.Headline, c.headline) {
				t.Errorf("got %q, %q; want %q with %q", f.Verdict, f.Headline, c.verdict, c.headline)
			}
			wantText(t, written(t, runOf(c.scenario, sliding())), f.Headline)
			wantText(t, written(t, runOf(c.scenario)), f.Headline)
		})
	}
}

func TestACollapseSaysWhereAndHowMuch(t *testing.T) {
	s := factored(stopped(safe(), hm.Collapsed, 3), 2.1, 1.2)
	s.Safety.Face = safety.Left
	for node, p := range s.Model.Mesh.Nodes {
		s.Outcomes[1].Mechanism[node] = [2]float64{}
		if p.X > 35.9 {
			s.Outcomes[1].Mechanism[node][0] = 1
		}
	}
	// A strip of 4 by 10 m, and part of the next 2 m of elements, into which the movement is interpolated.
	if area := s.Finding().Failure.Area; area < 40 || area > 60 {
		t.Errorf("%v m² moves", area)
	}
	wantText(t, written(t, runOf(s)), "near (3, 4)", "moves to the right",
		"only at the other face", "a deeper slide later is not judged")
	if got := verdict.ComplianceText(s.Recorded(), verdict.LeastMargins(s.Recorded())[0]); got != "not met: the ground collapses" {
		t.Error(got)
	}
}

func TestAnAssumedStrengthIsNotOneThatWasGiven(t *testing.T) {
	s := safe()
	lastFrame(s).Points[0].LocalFS = 0.6
	for _, assumed := range []bool{false, true} {
		s.Inputs = []results.Setting{{Key: "soil.sand.friction", Assumed: assumed}}
		if got := s.Finding().Warnings; (len(got) == 0) != assumed {
			t.Errorf("assumed %v: %q", assumed, got)
		}
	}
}

func TestRoundingDrawsNoPhreaticLine(t *testing.T) {
	s := safe()
	r, frame := newReport(runOf(s)), s.Frames[0]
	for node, p := range s.Model.Mesh.Nodes {
		frame.PorePressure[node] = float32(1e4*(10-p.Y) + 1e-9*float64(node%3-1))
	}
	_, sheet := r.drawField(s, frame, r.porePressure())
	if line := sheet.contour(nodeValues(r.porePressure(), frame), 0); len(line) > 0 {
		t.Errorf("%d dashes along a surface at zero pressure", len(line))
	}
}

func TestARegisteredFieldIsDrawnUnlessItIsZero(t *testing.T) {
	text := written(t, runOf(sliding(), safe()))
	wantText(t, text, "Plastic strain")
	if strings.Contains(written(t, runOf(safe())), "Plastic strain") {
		t.Error("soil that never yields has a figure of plastic strain")
	}
}
