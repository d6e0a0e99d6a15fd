package converge

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/seepage"
)

// Study is one scenario on all the levels that have finished.
type Study struct {
	Scenario string
	Ratio    float64 // by which each level is finer than the one before
	Planned  int     // levels
	Levels   []Level // from coarse to fine

	required        float64 // factor of safety; 0 for none
	requiredByHeave map[Kind]float64
	formalOrder     float64
}

// Level is one run of a scenario.
type Level struct {
	Scale            float64 // of every mesh size and step, against the case's own
	Triangles, Steps int
	Status           hm.Status
	Stage            string  // the one that did not complete, if any
	Time             float64 // s, of the last converged step
	Finding          verdict.Finding

	readings []reading
}

// Scale returns the scale of a level, counted from 0.
func Scale(ratio float64, level int) float64 { return math.Pow(ratio, -float64(level)) }

// Add takes the run of the next level.
func (s *Study) Add(run *history.Run, finding verdict.Finding) {
	level := Level{
		Scale: Scale(s.Ratio, len(s.Levels)), Triangles: len(run.Model.Mesh.Triangles),
		Status: run.Status(), Finding: finding, readings: measure(run),
	}
	for i, outcome := range run.Outcomes {
		level.Steps, level.Time = level.Steps+outcome.Steps, outcome.Time
		if outcome.Status != hm.Completed {
			level.Stage = run.Model.Stages[i].Name
			break
		}
	}
	s.Levels = append(s.Levels, level)

	s.formalOrder = meshOrder
	if ofFirstOrder(run.Model) {
		s.formalOrder = stepOrder
	}
	s.requiredByHeave = map[Kind]float64{ExitFactor: run.Model.Heave.Required, UpliftFactor: run.Model.Heave.RequiredUplift}
	if run.Safety != nil {
		s.required = run.Safety.Required
	}
}

// ofFirstOrder reports whether a model may integrate its steps to first order only. It does so along a
// plastic path and in a given time step, and may in adaptive steps where the soil drains or cavitates.
func ofFirstOrder(m *hm.Model) bool {
	drains := slices.ContainsFunc(m.AllSoils(), func(soil hm.Soil) bool {
		_, saturated := soil.Retention.(seepage.Saturated)
		return soil.Cavitation != nil || !saturated && (soil.Retention != nil || !m.Weightless)
	})
	return history.CanYield(m) || slices.ContainsFunc(m.Stages, func(stage hm.Stage) bool {
		return history.TakesTime(stage) && (stage.TimeStep > 0 || drains || m.Source != nil)
	})
}

// Row is one quantity on every level.
type Row struct {
	Quantity
	Estimate
	Values []float64 // by level; NaN where there is none
}

// Finest returns the value on the last level.
func (r Row) Finest() float64 { return r.Values[len(r.Values)-1] }

// Rows returns the quantities in the order of the stages, without those that are 0 wherever they have a value.
func (s *Study) Rows() (rows []Row) {
	index := map[Quantity]int{}
	for l, level := range s.Levels {
		for _, r := range level.readings {
			if _, known := index[r.Quantity]; !known {
				index[r.Quantity] = len(rows)
				rows = append(rows, Row{Quantity: r.Quantity, Values: slices.Repeat([]float64{math.NaN()}, len(s.Levels))})
			}
			rows[index[r.Quantity]].Values[l] = r.value
		}
	}
	for i := range rows {
		rows[i].Estimate = Extrapolate(rows[i].Values, s.Ratio, s.formalOrder)
		if kind := rows[i].Kind; kind == Area || kind == Displacement || kind == Yield || kind == ExitGradient { // which cannot be negative
			rows[i].Extrapolated = max(0, rows[i].Extrapolated)
		}
	}
	return slices.DeleteFunc(rows, func(r Row) bool {
		return !r.Kind.isCheck() && !slices.ContainsFunc(r.Values, func(x float64) bool { return math.Abs(x) > 0 })
	})
}

// VerdictsAgree reports whether there are several levels, all with the same verdict.
func (s *Study) VerdictsAgree() bool {
	return len(s.Levels) > 1 && !slices.ContainsFunc(s.Levels, func(l Level) bool { return l.Finding.Verdict != s.Levels[0].Finding.Verdict })
}

// straddles reports whether a threshold lies within a row's error of its finest
// value. A row with no estimate takes its spread, with the larger safety factor.
func (r Row) straddles(threshold float64) bool {
	reach := unconfirmedSafety * r.Spread
	if r.Behaviour == Monotonic {
		reach = r.Error
	}
	return math.Abs(r.Finest()-threshold) <= reach
}
