// Package study keeps the results of many runs of one case: a small file for
// each run, the table and summary gathered from them, and their statistics.
package study

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Record is all that is kept of a run. Its keys are a stored format: add, but never rename.
type Record struct {
	Format   int             `json:"format"`
	Case     string          `json:"case"` // the study's identity
	Index    int             `json:"index"`
	Version  string          `json:"talus_version"`
	Status   hm.Status       `json:"status"`
	Verdict  verdict.Verdict `json:"verdict,omitempty"` // empty in the records of the first release
	Stage    string          `json:"stage"`             // the last that was begun
	Reason   string          `json:"reason,omitempty"`
	Required float64         `json:"required,omitempty"` // factor of safety
	Warnings []string        `json:"warnings,omitempty"`
	Outcomes []Outcome       `json:"outcomes"`
	Summary  json.RawMessage `json:"summary"` // its entry in summary.json
}

// Outcome is one number of a run, in the unit that its name ends in.
type Outcome struct {
	Name    string   `json:"name"`
	Value   *float64 `json:"value"`
	Partial bool     `json:"partial,omitempty"` // a minimum over steps of which some have no value

	Required float64 `json:"required,omitempty"` // the factor of safety that a load case or [heave] requires
	Infinite bool    `json:"infinite,omitempty"` // a factor with no Value, because nothing lifts the ground
}

// The outcomes that have fixed names.
const (
	Time         = "time_d"
	Displacement = "max_displacement_m"
	Strain       = "max_deviatoric_strain"
)

const pascalsPerKPa = 1000

// IsFactor reports whether an outcome is a factor of safety, against sliding, heave or uplift.
func IsFactor(name string) bool { return isSlidingFactor(name) || isHeaveFactor(name) }

func isSlidingFactor(name string) bool {
	return strings.HasPrefix(name, "safety.") && strings.HasSuffix(name, ".minimum") || isCaseFactor(name)
}

func isCaseFactor(name string) bool {
	return strings.HasPrefix(name, "load_case.") && strings.HasSuffix(name, ".factor")
}

// NewRecord sums up a scenario that has been solved.
func NewRecord(s *results.Scenario, index int, version string) (*Record, error) {
	last := slices.IndexFunc(s.Outcomes, func(o hm.Outcome) bool { return o.Status != hm.Completed })
	if last < 0 {
		last = len(s.Outcomes) - 1
	}
	r := &Record{
		Index: index, Version: version, Status: s.Status(),
		Stage: s.Model.Stages[last].Name, Reason: s.Outcomes[last].Reason, Outcomes: Outcomes(s),
	}
	if s.Safety != nil {
		r.Required = s.Safety.Required
	}
	for stage := range s.Outcomes {
		for _, m := range verdict.Margins(s.Recorded(), stage) {
			r.Warnings = append(r.Warnings, m.Warnings...)
		}
	}
	for _, c := range verdict.LoadCases(s.Recorded()) {
		for _, m := range c.Margins {
			r.Warnings = append(r.Warnings, m.Warnings...)
		}
	}
	r.Warnings = append(r.Warnings, heaveWarnings(r.Outcomes)...)
	r.Warnings = append(r.Warnings, outlierWarnings(s)...)
	finding := s.Finding()
	r.Verdict = finding.Verdict
	// The run's own sentences hold its numbers. These are the same in every run, so that they can be counted.
	for warning, applies := range map[string]bool{
		"The mesh may be too coarse to tell. Check such a run with talus converge.":                  finding.CoarseMesh,
		"Linings are elastic, and their strength is not checked. Limit equilibrium leaves them out.": len(s.Model.Linings) > 0,
		"Pore pressure exceeds the weight of the ground above it somewhere.":                         finding.Uplifted,
		"hold_skin keeps the soil near the surface from failing, so no slide shows there.":           s.Model.Solver.HoldSkin > 0,
	} {
		if applies {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	slices.Sort(r.Warnings)
	r.Warnings = slices.Compact(r.Warnings)
	var err error
	r.Summary, err = results.ScenarioJSON(s)
	return r, err
}

const warnNoEvidence = "An earlier release solved this run, and kept too little to rule out a slide or to tell its depth. Solve it again for a full verdict."

// addVerdict judges a record that was stored without a verdict. Its numbers can show a failure, but not the absence of one.
func (r *Record) addVerdict() {
	if r.Verdict != "" {
		return
	}
	belowOne := func(o Outcome) bool { return isSlidingFactor(o.Name) && o.Value != nil && *o.Value < 1 }
	r.Verdict = verdict.NotAssessed
	if r.Status == hm.Collapsed || slices.ContainsFunc(r.Outcomes, belowOne) {
		r.Verdict = verdict.Unstable
	}
	r.Warnings = append(r.Warnings, warnNoEvidence)
	if members, isObject := bytes.CutPrefix(r.Summary, []byte("{")); isObject {
		r.Summary = fmt.Appendf(nil, `{"verdict":%q,"warnings":[%q],%s`, r.Verdict, warnNoEvidence, members)
	}
}

// Outcomes lists a scenario's numbers. They have no values if it was not solved, or did not converge.
func Outcomes(s *results.Scenario) (all []Outcome) {
	var rows []results.Row
	if s.Status() == hm.Completed || s.Status() == hm.Collapsed {
		rows = s.History
	}
	end := rows[max(0, len(rows)-1):]
	greatest := func(name string, rows []results.Row, value func(*results.Row) float64) {
		x := math.Inf(-1)
		for i := range rows {
			x = max(x, value(&rows[i]))
		}
		all = append(all, newOutcome(name, x))
	}
	greatest(Time, end, func(r *results.Row) float64 { return r.Time / words.Day })
	all = slices.Concat(all, factors(s), loadCaseOutcomes(s), heaveOutcomes(s))
	stressed := s.Model.Stages[0].Stress.Kind != hm.NoStress
	if stressed {
		greatest(Displacement, rows, func(r *results.Row) float64 { return r.MaxDisplacement })
		greatest(Strain, rows, func(r *results.Row) float64 { return r.MaxDeviatoricStrain })
		for i, name := range s.AreaNames() {
			greatest("area."+name+".deviatoric_strain_m2", rows, func(r *results.Row) float64 { return r.Areas[i].Failing[criteria.ByDeviatoricStrain] })
		}
	}
	for i, boundary := range s.Model.Boundaries {
		greatest("boundary."+boundary.Name+".inflow_m2_s", end, func(r *results.Row) float64 { return r.Inflows[i] })
	}
	for i, lining := range s.Model.Linings {
		if lining.Draining {
			greatest("lining."+lining.Name+".inflow_m2_s", end, func(r *results.Row) float64 { return r.Linings[i].Inflow })
		}
	}
	for i, profile := range s.Model.Profiles {
		greatest("profile."+profile.Name+".flow_m2_s", end, func(r *results.Row) float64 { return r.Flows[i] })
	}
	for i, probe := range s.Model.Probes {
		read := func(key string, value func(*hm.Reading) float64) {
			greatest("probe."+probe.Name+"."+key, end, func(r *results.Row) float64 {
				if !r.Probes[i].Present {
					return math.NaN()
				}
				return value(&r.Probes[i])
			})
		}
		if stressed {
			read("ux_m", func(p *hm.Reading) float64 { return p.Displacement[0] })
			read("uy_m", func(p *hm.Reading) float64 { return p.Displacement[1] })
		}
		read("pore_pressure_kpa", func(p *hm.Reading) float64 { return p.PorePressure / pascalsPerKPa })
	}
	return slices.Concat(all, tunnelOutcomes(s), misfitOutcomes(s))
}

func newOutcome(name string, x float64) Outcome {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Outcome{Name: name}
	}
	return Outcome{Name: name, Value: &x}
}

// factors returns each method's lowest factor over all stages, and its lowest yield acceleration if that is asked for.
func factors(s *results.Scenario) (all []Outcome) {
	if s.Safety == nil {
		return nil
	}
	for _, method := range s.Safety.Methods {
		lowest, partial := math.Inf(1), false
		yield, partialYield := math.Inf(1), false
		for stage := range s.Outcomes {
			for _, m := range verdict.Margins(s.Recorded(), stage) {
				if m.End.Method != method || s.Status() == hm.NotConverged {
					continue
				}
				partial = partial || m.Gap != nil
				if m.Lowest != nil {
					lowest = min(lowest, m.Lowest.Value)
				}
				if y := m.End.Yield; y != nil && y.Problem == "" {
					yield = min(yield, y.Acceleration)
				} else {
					partialYield = true
				}
			}
		}
		o := newOutcome("safety."+string(method)+".minimum", lowest)
		o.Partial = partial
		all = append(all, o)
		if s.Safety.YieldAcceleration {
			o = newOutcome("safety."+string(method)+".yield_acceleration", yield)
			o.Partial = partialYield
			all = append(all, o)
		}
	}
	return all
}

// loadCaseOutcomes returns the factor of each method of each load case, and its yield acceleration if that is asked for.
func loadCaseOutcomes(s *results.Scenario) (all []Outcome) {
	for _, c := range verdict.LoadCases(s.Recorded()) {
		for _, m := range c.Margins {
			prefix, factor, yield := "load_case."+c.Name+"."+string(m.End.Method), math.NaN(), math.NaN()
			if m.Lowest != nil {
				factor = m.Lowest.Value
			}
			if y := m.End.Yield; y != nil && y.Problem == "" {
				yield = y.Acceleration
			}
			o := newOutcome(prefix+".factor", factor)
			o.Required = c.Required
			all = append(all, o)
			if c.YieldAcceleration {
				all = append(all, newOutcome(prefix+".yield_acceleration", yield))
			}
		}
	}
	return all
}
