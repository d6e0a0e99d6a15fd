// Package seepage judges the ground against heave and uplift, and builds flow nets and profiles from the record of a run.
package seepage

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/meshes"
)

// LitresPerCubicMetre turns m²/s into litres per second and per metre of length.
const LitresPerCubicMetre = 1000

// Verdict is the judgement on a check, spelt as that on a factor of safety is.
type Verdict string

// The verdicts.
const (
	Met         Verdict = "met"
	NotMet      Verdict = "not-met"
	NotAssessed Verdict = "not-assessed"
)

// Check is one factor set against what is required of it.
type Check struct {
	Factor, Required float64 // the factor is +Inf where nothing lifts the ground
	At               meshes.Point
	Time             float64
	Verdict          Verdict
}

// Found tells whether anything lifts the ground, so that the check has a place.
func (c Check) Found() bool { return !math.IsInf(c.Factor, 1) }

// Heave is the checks of one stage.
type Heave struct {
	ExitGradient float64
	Exit, Uplift Check
	Zones        []history.ZoneGradient
	Verdict      Verdict
}

// HeaveIn returns the checks of a stage, or nil if none is asked for or the stage has no step.
// A stage that stopped early can miss a requirement, but cannot meet it.
func HeaveIn(r *history.Run, stage int) *Heave {
	row := r.End(stage)
	if row == nil || row.Seepage == nil {
		return nil
	}
	judge := func(factor, required float64) Verdict {
		switch {
		case factor < required:
			return NotMet
		case row.Fraction < 1:
			return NotAssessed
		}
		return Met
	}
	s, limits := row.Seepage, r.Model.Heave
	h := &Heave{
		ExitGradient: s.Exit.Value, Zones: s.Zones,
		Exit:   Check{s.ExitFactor, limits.Required, s.Exit.At, s.Exit.Time, judge(s.ExitFactor, limits.Required)},
		Uplift: Check{s.Uplift.Factor, limits.RequiredUplift, s.Uplift.At, s.UpliftTime, judge(s.Uplift.Factor, limits.RequiredUplift)},
	}
	if !h.Exit.Found() && drainsUnchecked(r.Model, row) {
		h.Exit.Verdict = NotAssessed
	}
	if h.Uplift.Verdict == Met && upliftUnmeasured(r, stage) {
		h.Uplift.Verdict = NotAssessed
	}
	h.Verdict = h.Exit.Verdict
	if h.Verdict != NotMet && h.Uplift.Verdict != Met {
		h.Verdict = h.Uplift.Verdict
	}
	return h
}

// upliftUnmeasured tells that removed soil still pressed on the ground at a step that counts, so that
// history.UpliftGauge gave no value there. Every step counts in a stage that takes time, and otherwise only the last.
func upliftUnmeasured(r *history.Run, stage int) bool {
	m := r.Model
	removes := func(s hm.Stage) bool { return m.HasStress() && len(s.Remove) > 0 }
	endsSupported := func(stage int) bool {
		return slices.ContainsFunc(m.Stages[:stage+1], removes) && r.End(stage) != nil && r.End(stage).Deconfinement < 1
	}
	return endsSupported(stage) || history.TakesTime(m.Stages[stage]) && (removes(m.Stages[stage]) || endsSupported(stage-1))
}

// drainsUnchecked tells, of a step with no exit, that its soil has a gradient all the same. The water
// then leaves by a buried drain or a supported edge, or its pressures were given and not computed.
func drainsUnchecked(m *hm.Model, row *history.Row) bool {
	return len(m.Boundaries) > 0 && len(row.Seepage.Zones) > 0
}

// NotChecked returns a sentence for each check of a stage that was asked for and could not be made.
func NotChecked(r *history.Run, stage int) (lines []string) {
	h := HeaveIn(r, stage)
	if h == nil {
		return nil
	}
	if h.Uplift.Verdict == NotAssessed && upliftUnmeasured(r, stage) {
		lines = append(lines, "Uplift is not assessed, because it is not measured until the deconfinement of the removed soil is complete.")
	}
	if h.Exit.Verdict == NotAssessed && !h.Exit.Found() {
		lines = append(lines, "No water leaves through the free surface of the ground, so there is no exit gradient. Buried drains and edges that a support holds are not checked.")
	}
	return lines
}
