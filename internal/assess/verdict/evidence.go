package verdict

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
)

const (
	// MovingShare is the share of a mechanism's largest displacement above which soil counts as moving.
	MovingShare = 0.1
	// sidewaysShare of the moving soil's displacement must be horizontal for it to have a direction.
	sidewaysShare = 0.25
	// levelShare of the size of the works is the least relief that makes a slope.
	levelShare = 0.5
)

// assessment is a run with its evidence.
type assessment struct {
	Evidence
	run   *history.Run
	sides safety.Sides
	cases []LoadCase

	shearZones []history.ShearZone // of the last converged state

	uplift        history.Uplift // the least
	upliftRow     *history.Row
	upliftSkipped int // steps
}

// Gather reduces a run's history to what the rules read. See Assess for assumedStrength.
func Gather(r *history.Run, assumedStrength []string) Evidence {
	return gather(r, assumedStrength).Evidence
}

func gather(r *history.Run, assumedStrength []string) *assessment {
	a := &assessment{run: r, Evidence: Evidence{Status: r.Status(), HasSteps: len(r.Rows) > 0, HasStress: r.HasStress(), Deformed: r.HasDeformed()}}
	if a.notRun() {
		return a
	}
	a.sides, a.cases = safety.SidesOf(r.Model), LoadCases(r)
	a.LoadCases = loadCaseFactors(a.cases)
	a.CanYield = history.CanYield(r.Model)
	a.measureWorks()
	a.uplift, a.upliftRow, a.upliftSkipped = r.LeastUplift()
	a.Uplifted = a.uplift.Factor < upliftLimit
	if a.HasStress && len(r.Frames) > 0 {
		a.Overstressed = overstressedArea(r, r.LastFrame(), assumedStrength)
		a.gatherShear()
	}
	if a.Status == hm.Collapsed {
		a.Slides = append(a.Slides, collapseOf(r))
	}
	if margins := AllMargins(r); r.Safety != nil && (len(margins) > 0 || a.Status == hm.Completed) {
		a.Factors = new(factorsOf(r.Safety.Required, margins...))
		a.Factors.Sliding = r.First(dilated) != nil
		for stage := range r.Outcomes {
			if f := a.anyDepth(stage); f > 0 && f < cmp.Or(a.Factors.Hidden, 1) {
				a.Factors.Hidden = f
			}
		}
	}
	return a
}

func (e Evidence) notRun() bool { return e.Status == hm.NotRun && !e.HasSteps }

func dilated(row *history.Row) bool {
	return slices.ContainsFunc(row.Factors, func(f safety.Factor) bool { return f.Sliding })
}

func (a *assessment) measureWorks() {
	m := a.run.Model
	a.Size = m.ReferenceLength()
	a.ShallowDepth = skinDepth * a.Size
	if a.run.Safety != nil {
		a.ShallowDepth = cmp.Or(a.run.Safety.MinDepth, a.ShallowDepth)
	}
	if history.Opens(m) {
		return
	}
	for stage := 0; stage < len(m.Stages) && !a.Slope; stage++ {
		a.Slope = history.NewSurface(m, m.Active(stage)).Relief() > levelShare*a.Size
	}
}

func (a *assessment) gatherShear() {
	r := a.run
	for frame, zones := range r.StageEnds() {
		for _, u := range frame.Displacement {
			a.Sideways = max(a.Sideways, math.Abs(float64(u[0])))
		}
		a.shearZones = zones
		if len(zones) == 0 {
			continue
		}
		surface := history.NewSurface(r.Model, frame.Active)
		for _, zone := range zones {
			// A distance caps the share, or a skin that runs far would hide a slower slide beneath it.
			moving := min(zone.Slip*notableSlip/slopeSlip, notableSlip*a.Size)
			s := slideOf(history.MovingMass(surface, zone.Triangles, zone.Relative, moving))
			s.Stage, s.At, s.Slip, s.Sheared = frame.Stage, zone.At, zone.Slip, zone.Area
			s.Time = a.onset(s.Stage).Time
			a.Slides = append(a.Slides, s)
		}
	}
}

// onset returns the first step of a stage at which the displacement is that of a slide, or else its last.
func (a *assessment) onset(stage int) *history.Row {
	return cmp.Or(a.run.First(func(row *history.Row) bool { return row.Stage == stage && row.MaxDisplacement >= slopeSlip*a.Size }), a.run.End(stage))
}

func (a *assessment) when(s Slide) string { return a.run.Moment(a.onset(s.Stage)) }

func collapseOf(r *history.Run) (s Slide) {
	stage := r.StoppedIn()
	outcome, active := r.Outcomes[stage], r.Model.Active(stage)
	if len(outcome.Mechanism) > 0 {
		var triangles []int
		for t, present := range active {
			if present {
				triangles = append(triangles, t)
			}
		}
		mechanism := func(node int) [2]float64 { return outcome.Mechanism[node] }
		s = slideOf(history.MovingMass(history.NewSurface(r.Model, active), triangles, mechanism, MovingShare))
	}
	s.Stage, s.Time, s.At, s.Collapse = stage, outcome.Time, outcome.At, true
	return s
}

func slideOf(mass history.Mass) Slide {
	s := Slide{Area: mass.Area, ElementSize: mass.ElementSize}
	if !math.IsInf(mass.Depth, 1) { // supports may hold the whole outline
		s.Depth = mass.Depth
	}
	switch {
	case mass.Sideways > sidewaysShare:
		s.Towards = safety.Right
	case mass.Sideways < -sidewaysShare:
		s.Towards = safety.Left
	}
	return s
}

// collapse returns the mechanism of a run that collapsed.
func (e Evidence) collapse() *Slide { return &e.Slides[len(e.Slides)-1] }

// largestShear returns the zone of shear that slips most, or nil.
func (e Evidence) largestShear() (largest *Slide) {
	for i, s := range e.Slides {
		if !s.Collapse && (largest == nil || s.Slip > largest.Slip) {
			largest = &e.Slides[i]
		}
	}
	return largest
}

// shallowFailures returns the worst shallow failure of each stage that has one.
func (a *assessment) shallowFailures() (failures []Slide) {
	for stage := range a.run.Outcomes {
		own := a.Evidence
		own.Slides = slices.DeleteFunc(slices.Clone(a.Slides), func(s Slide) bool { return s.Stage != stage || !a.isShallow(s) })
		if s := own.slide(); s != nil {
			failures = append(failures, *s)
		}
	}
	return failures
}

func factorsOf(required float64, margins ...Margin) Factors {
	f := Factors{Required: required}
	for _, m := range margins {
		if m.Lowest != nil && (!f.Found || m.Lowest.Value < f.Lowest) {
			f.Found, f.Lowest = true, m.Lowest.Value
		}
		f.Missing = f.Missing || m.Gap != nil
	}
	return f
}

// failingArea returns the measure of the area of the section that fails by a criterion.
func failingArea(r *history.Run, by criteria.Criterion) func(*history.Row) float64 {
	return func(row *history.Row) float64 { return r.SectionAreas(row).Failing[by] }
}

func maxDisplacement(row *history.Row) float64 { return row.MaxDisplacement }

func maxStrain(row *history.Row) float64 { return row.MaxDeviatoricStrain }

// Measures returns what a Finding reads from the rows besides the columns of
// history.csv. A history that is thinned gives the same Finding if it keeps
// the first and last row at the extremes of each. An event counts as 1 where
// it holds, so that its first row is the first maximum.
func Measures(r *history.Run) (measures []func(*history.Row) float64) {
	event := func(holds func(*history.Row) bool) {
		measures = append(measures, func(row *history.Row) float64 {
			if holds(row) {
				return 1
			}
			return 0
		})
	}
	measures = append(measures, func(row *history.Row) float64 { return row.Uplift.Factor })
	sliding := slopeSlip * r.Model.ReferenceLength()
	event(func(row *history.Row) bool { return row.MaxDisplacement >= sliding })
	event(func(row *history.Row) bool { return row.YieldedArea > 0 })
	for c := range criteria.Count {
		area := failingArea(r, c)
		measures = append(measures, area)
		event(func(row *history.Row) bool { return area(row) > 0 })
	}
	if r.Safety == nil {
		return measures
	}
	event(dilated)
	for _, method := range r.Safety.Methods {
		event(func(row *history.Row) bool { return row.Factor(method) != nil })
		event(func(row *history.Row) bool { return row.Factor(method) != nil && row.Factor(method).Problem != "" })
		event(func(row *history.Row) bool { return row.Value(method, safety.Both) < r.Safety.Required })
	}
	return measures
}
