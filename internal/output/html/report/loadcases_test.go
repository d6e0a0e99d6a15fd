package report

import (
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/meshes"
)

// reviewed gives a record one load case on its last stage. Its two slices have
// strengths of 10 + 100 × 0.5 and 30 kPa, on bases of 2 and 4 m.
func reviewed(s *results.Scenario) *results.Scenario {
	const name = "quake <b>"
	s.LoadCases = []safety.LoadCase{{Name: name, Stage: 1, Settings: safety.Settings{
		Methods: []safety.Method{safety.Janbu}, Required: 1.3, Seismic: slip.Seismic{Horizontal: 0.15}, Crack: slip.TensionCrack{Depth: 2, Water: 0.5},
	}}}
	s.RecordLoadCases([]safety.CaseFactors{{Name: name, Factors: []safety.Factor{{
		Method: safety.Janbu, Value: 1.2, Corrected: 1.284, Face: safety.Left, Yield: &safety.Yield{Acceleration: 0.217, Face: safety.Left},
		Surface: []meshes.Point{{Y: 1}, {X: 8, Y: 3}, {X: 15, Y: 8}, {X: 15, Y: 10}}, Warnings: []string{"It misleads."},
		Slices: &slip.SliceTable{Slices: []slip.Slice{
			{Length: 2, Cohesion: 10e3, TanPhi: 0.5, EffectiveNormal: 100e3, Shear: 50e3, Side: slip.Interslice{X: 8, Bottom: 3, Top: 6, Thrust: 4, HasThrust: true}},
			{Length: 4, Cohesion: 30e3, Shear: 25e3, Side: slip.Interslice{X: 15, Bottom: 8, Top: 10, Thrust: 9, HasThrust: true}},
		}},
	}}}})
	return s
}

func TestALoadCaseIsTabulatedDrawnAndSliced(t *testing.T) {
	text := written(t, runOf(reviewed(safe())))
	for _, want := range []string{
		"quake &lt;b&gt;", "1.200", "not met", "1.284", "0.217", "← kh = 0.15", "crack, 2 m", "50 % full of water",
		`<details><summary>Slice table: Janbu 1.200`, "240.0 / 200.0 kN/m = 1.200", "Line of thrust",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q", want)
		}
	}
	if strings.Contains(text, "quake <b>") {
		t.Error("the name of a load case became markup")
	}
	if n := strings.Count(text, "It misleads."); n != 1 {
		t.Errorf("a warning is told %d times", n)
	}
}

func TestALoadCaseThatWasNotReachedHasNoFactor(t *testing.T) {
	text := written(t, runOf(stopped(reviewed(safe()), hm.NotConverged, 2)))
	if !strings.Contains(text, "not reached") || strings.Contains(text, "Janbu 1.200") {
		t.Error("the report does not say that the load case was not reached, or gives it a factor")
	}
}
