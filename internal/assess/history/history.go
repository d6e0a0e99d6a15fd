// Package history holds what is kept of a run's converged steps as plain
// values, in the library's units (m, s, Pa), and answers questions of fact
// about them. The verdict and the writers both read it. It judges nothing.
package history

import (
	"cmp"
	"slices"
	"time"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// defaultStrainLimit is the εd at which the engine takes soil to fail when the model sets none.
const defaultStrainLimit = 0.025

// Run is the history of one model.
type Run struct {
	Model  *hm.Model        // nil if none was built
	Safety *safety.Settings // nil where no factor of safety is asked for
	Start  time.Time        // the date of time 0; zero where the case has no dates

	LoadCases []safety.LoadCase
	Units     words.Units // of the sentences on the run; the history itself is in SI

	Outcomes []hm.Outcome // by Model.Stages
	Rows     []Row        // the converged steps, in order
	Frames   []*Frame     // the fields of some of them, the last of every stage among these

	// AtCollapse holds the factors of a stage that collapsed before its first step.
	AtCollapse []safety.Factor
}

// Status tells how the run ended: as its first stage that did not complete, or else hm.Completed.
func (r *Run) Status() hm.Status {
	if len(r.Outcomes) == 0 {
		return hm.NotRun
	}
	if stage := r.StoppedIn(); stage >= 0 {
		return r.Outcomes[stage].Status
	}
	return hm.Completed
}

// StoppedIn returns the first stage that did not complete, or −1.
func (r *Run) StoppedIn() int {
	return slices.IndexFunc(r.Outcomes, func(o hm.Outcome) bool { return o.Status != hm.Completed })
}

// Last returns the last converged step. There must be one.
func (r *Run) Last() *Row { return &r.Rows[len(r.Rows)-1] }

// LastFrame returns the fields of that step.
func (r *Run) LastFrame() *Frame { return r.Frames[len(r.Frames)-1] }

// End returns the last converged step of a stage, or nil if it has none.
func (r *Run) End(stage int) *Row {
	for i := len(r.Rows) - 1; i >= 0; i-- {
		if r.Rows[i].Stage == stage {
			return &r.Rows[i]
		}
	}
	return nil
}

// EndFrame returns the fields of a stage's last converged step, or nil.
func (r *Run) EndFrame(stage int) *Frame {
	for _, frame := range slices.Backward(r.Frames) {
		if frame.Stage == stage {
			return frame
		}
	}
	return nil
}

// First returns the first step of which something holds, or nil.
func (r *Run) First(holds func(*Row) bool) *Row {
	for i := range r.Rows {
		if holds(&r.Rows[i]) {
			return &r.Rows[i]
		}
	}
	return nil
}

// Peak returns the last of the steps at which a value is greatest. There must be a step.
func (r *Run) Peak(value func(*Row) float64) *Row {
	best := &r.Rows[0]
	for i := range r.Rows {
		if value(&r.Rows[i]) >= value(best) {
			best = &r.Rows[i]
		}
	}
	return best
}

// AreaNames returns the names that go with Row.Areas.
func (r *Run) AreaNames() []string {
	names := slices.Clone(r.Model.Mesh.Zones)
	for _, region := range r.Model.Regions {
		names = append(names, region.Name)
	}
	return names
}

// SectionAreas sums the zones, which tile the section; regions overlap them.
func (r *Run) SectionAreas(row *Row) (sum criteria.Areas) {
	for _, zone := range row.Areas[:min(len(row.Areas), len(r.Model.Mesh.Zones))] {
		sum.Total += zone.Total
		for c, area := range zone.Failing {
			sum.Failing[c] += area
		}
	}
	return sum
}

// AreaWhere returns the area, in m², of the Gauss points of a frame that pass a test.
func (r *Run) AreaWhere(frame *Frame, test func(index int, p *Point) bool) (sum float64) {
	for i := range frame.Points {
		if frame.Active[i/3] && test(i, &frame.Points[i]) {
			sum += TriangleArea(r.Model.Mesh, r.Model.Mesh.Triangles[i/3]) / 3
		}
	}
	return sum
}

// StrainLimit returns the εd above which soil fails.
func (r *Run) StrainLimit() float64 {
	if r.Model == nil {
		return defaultStrainLimit
	}
	return cmp.Or(r.Model.Criteria.DeviatoricStrain, defaultStrainLimit)
}

// AnyStage tells whether some stage of the model passes a test, whether or not it was reached.
func (r *Run) AnyStage(test func(hm.Stage) bool) bool {
	return r.Model != nil && slices.ContainsFunc(r.Model.Stages, test)
}

func (r *Run) reached(test func(hm.Stage) bool) bool {
	return r.First(func(row *Row) bool { return test(r.Model.Stages[row.Stage]) }) != nil
}

// HasStress is false where water alone is computed, and where there is no model.
func (r *Run) HasStress() bool { return r.Model != nil && r.Model.HasStress() }

// HasDeformed is false until a stage has deformed the soil: strain counts from the end of the first.
func (r *Run) HasDeformed() bool {
	return r.HasStress() && r.reached(func(stage hm.Stage) bool { return stage.Kind == hm.Coupled || stage.Kind == hm.Drained })
}

// HasWater tells whether the model has pore water.
func (r *Run) HasWater() bool {
	return r.AnyStage(func(stage hm.Stage) bool {
		return TakesTime(stage) || stage.Water.Kind != hm.KeptWater && stage.Water.Kind != hm.DryWater
	})
}

// HasFlow tells whether the model computes seepage, steady or transient.
func (r *Run) HasFlow() bool {
	return r.AnyStage(func(stage hm.Stage) bool { return TakesTime(stage) || stage.Water.Kind == hm.SteadyWater })
}

// Excavated tells whether the run reached a stage that removes soil.
func (r *Run) Excavated() bool {
	return r.HasStress() && r.reached(func(stage hm.Stage) bool { return len(stage.Remove) > 0 })
}

// Opened tells whether that excavation is an underground opening.
func (r *Run) Opened() bool { return r.Excavated() && Opens(r.Model) }
