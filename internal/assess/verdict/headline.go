package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// headline opens with the sign that decided the verdict, and goes on to the others.
func (a *assessment) headline(why cause) string {
	if a.notRun() {
		return "This scenario was not run."
	}
	var factors string
	if a.Factors != nil {
		factors = factorHeadline(a.run, a.Evidence)
	}
	lowestCase, compliance := a.loadCaseHeadline()
	var parts []string
	switch {
	case why != byFactor && why != byFactorNearOne:
		parts = []string{a.lead(why), a.groundHeadline(why), a.stopHeadline(), factors, lowestCase, compliance}
	case a.loadCaseLeads():
		parts = []string{lowestCase, a.lead(why), compliance, a.groundHeadline(why), a.stopHeadline(), factors}
	default:
		parts = []string{factors, a.lead(why), a.groundHeadline(why), a.stopHeadline(), lowestCase, compliance}
	}
	parts = append(parts, a.heaveHeadline())
	if held := a.heldSkin(); held > 0 {
		parts = append(parts, "Soil within "+a.run.Units.Length(held)+" of the surface is held from failing (hold_skin), so a shallower slide cannot show.")
	}
	return joined(parts...)
}

// joined makes one text of the sentences that are not empty.
func joined(sentences ...string) string {
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

// belowOne says what the lowest factor means, which depends on the loads and strengths that it was found with.
func (a *assessment) belowOne() string {
	settings := a.run.Safety
	if a.loadCaseLeads() {
		settings = &a.lowestCase().Settings
	}
	switch {
	case settings.HasPartialFactors():
		return "A factor below 1 means failure with the design strengths, which the partial factors have lowered."
	case settings.HasEarthquake():
		return "A factor below 1 means that the slope yields in the earthquake. How far it moves is not computed."
	}
	return "A factor below 1 means failure."
}

// heldSkin returns the depth of hold_skin, or 0 where it is off or no soil could fail anyway.
func (a *assessment) heldSkin() float64 {
	if !a.CanYield {
		return 0
	}
	return a.run.Model.Solver.HoldSkin
}

// lead names a cause that neither the ground's sentence nor the factor's makes plain.
func (a *assessment) lead(why cause) string {
	switch why {
	case byFactor:
		return a.belowOne()
	case byFactorNearOne:
		return "It is too close to 1 to tell whether the ground stands."
	case byDisagreement:
		return "The displacement and the factors of safety disagree."
	case bySideways:
		return fmt.Sprintf("The ground moves %s sideways, which is too far for works %s in size to be called stable.", a.run.Units.Displacement(a.Sideways), a.run.Units.Length(a.Size))
	case byHiddenFactor:
		return "The surface of the slope may slide: without min_depth, a factor of safety is " + words.Fixed(math.Floor(100*a.allFactors().Hidden)/100, 2) + "."
	case byOverstress:
		return "Over " + a.run.Units.Area(a.Overstressed) + " the soil law carries more than the strength given, and no factor of safety checks it."
	case byUplift:
		return "Pore pressure exceeds the weight of the ground above it."
	case byCollapse, bySlide, byShallowSlide, byStop, byNothingComputed, byShear, byMissingFactor, byNoSign:
	}
	return ""
}

func (a *assessment) groundHeadline(why cause) string {
	r := a.run
	switch {
	case a.Status == hm.Collapsed:
		return a.collapseHeadline()
	case a.Status != hm.Completed && a.slide() == nil:
		return ""
	case !a.HasStress && why == byNothingComputed && a.allFactors().Missing:
		return "A factor of safety is missing and no stresses were computed, so stability is not judged."
	case !a.HasStress && (a.Factors != nil || a.LoadCases != nil):
		return words.Only(why == byNothingComputed, "No stresses were computed, so stability is not judged.")
	case !a.HasStress:
		return "Only the water was computed, so stability is not judged."
	case !a.CanYield:
		return words.Only(a.Deformed, subject(r)+" "+howItMoves(r)+". ") + "Elastic soil cannot fail, so " +
			words.Only(why == byNothingComputed, "stability is not judged.") + words.Only(why != byNothingComputed, "only the factor judges stability.")
	case !a.Deformed && why == byNoSign:
		return "The ground stands in its initial state. No later stage loads it."
	case !a.Deformed:
		return "The finite elements find an initial state in equilibrium. No later stage loads it."
	}
	return a.deformedHeadline(why)
}

func (a *assessment) deformedHeadline(why cause) string {
	r, slide, shear := a.run, a.slide(), a.largestShear()
	strain := "deviatoric strain stays below " + words.Percent(r.StrainLimit()) + " everywhere"
	if area := largestStrainedArea(r); area > 0 {
		strain = "deviatoric strain exceeds " + words.Percent(r.StrainLimit()) + " over " + r.Units.Area(area)
	}
	var predicate, remark string
	if why == byShallowSlide && !a.isShallow(*slide) {
		slide, remark = &a.shallowFailures()[0], " Deeper soil slips too, which the factors of safety do not confirm."
	}
	switch {
	case slide != nil && a.isShallow(*slide):
		return fmt.Sprintf("A shallow failure, %s deep, slides near %s by %s. %s %s, and %s.%s",
			r.Units.RoughLength(slide.Depth), r.Units.Place(slide.At), a.when(*slide), subject(r), howItMoves(r), strain, remark)
	case slide != nil && why != byDisagreement && a.Slope:
		predicate = "slides, to a depth of " + r.Units.RoughLength(slide.Depth)
	case slide != nil && why != byDisagreement:
		predicate = "fails in shear"
	case slices.ContainsFunc(a.Slides, a.isNotable):
		predicate = "yields in shear"
		remark = words.Only(why == byShear, " That is too much to be called stable, and too little to prove a failure.")
	case why != byNoSign:
		return fmt.Sprintf("In the finite-element analysis %s %s, and %s.", strings.ToLower(subject(r)), howItMoves(r), strain)
	case shear != nil:
		predicate = "stands, with local damage"
	case largestStrainedArea(r) > 0:
		predicate, remark = "stands", " That strain comes from compression or from soil below its strength, and not from plastic shear."
	default:
		predicate = "stands"
	}
	return fmt.Sprintf("%s %s: it %s, and %s.%s", subject(r), predicate, howItMoves(r), strain, remark)
}

// collapseHeadline gives the place and size, since a slump at the toe ends a run as surely as the loss of a face.
func (a *assessment) collapseHeadline() string {
	r, s := a.run, a.collapse()
	text := subject(r) + " collapses"
	if a.isShallow(*s) {
		text = "A shallow failure ends the run"
	}
	text += fmt.Sprintf(" in stage %s, near %s", words.Quoted(r.Model.Stages[s.Stage].Name), r.Units.Place(s.At))
	if s.Area > 0 {
		text += fmt.Sprintf(": about %s of soil, up to %s deep, moves", r.Units.Area(s.Area), r.Units.RoughLength(s.Depth))
	}
	if s.Towards != safety.Both {
		text += " " + a.sides.Towards(s.Towards) + words.Only(a.looksAway(*s), ", while [safety] looks only at the other face")
	}
	later := "a deeper slide"
	if !a.Slope {
		later = "a larger collapse"
	}
	text += ". " + lastConverged(r)
	if deep := a.slide(); !deep.Collapse && !a.isShallow(*deep) {
		return text + fmt.Sprintf(" By then a slide %s deep has already moved %s.", r.Units.RoughLength(deep.Depth), r.Units.Displacement(deep.Slip))
	}
	return text + " The run stops there, so " + later + " later is not judged."
}

// looksAway tells whether the factors are of the face that does not slide.
func (a *assessment) looksAway(s Slide) bool {
	settings := a.run.Safety
	return settings != nil && settings.Face != safety.Both && s.Towards != safety.Both && a.sides.Resolve(settings.Face) != s.Towards
}

func (a *assessment) stopHeadline() string {
	switch a.Status {
	case hm.NotConverged:
		return "The solver failed, which says nothing about safety, " + whereItStopped(a.run)
	case hm.Interrupted, hm.NotRun:
		return "The run was interrupted " + whereItStopped(a.run)
	case hm.Completed, hm.Collapsed:
	}
	return ""
}

func largestStrainedArea(r *history.Run) float64 {
	area := failingArea(r, criteria.ByDeviatoricStrain)
	return area(r.Peak(area))
}

// mostConverged returns the curve of the probe that has converged most, if any has converged.
func mostConverged(r *history.Run) (most history.WallCurve, ok bool) {
	var largest float64
	for _, c := range r.WallCurves() {
		if c.End().Convergence > largest {
			most, largest = c, c.End().Convergence
		}
	}
	return most, largest > 0
}

func subject(r *history.Run) string {
	if _, ok := mostConverged(r); ok {
		return "The wall"
	}
	return "The ground"
}

func howItMoves(r *history.Run) string {
	// The probes may miss the place that moves most. Past this ratio, that is told too.
	const missedRatio = 1.05
	largest := r.Peak(maxDisplacement).MaxDisplacement
	c, ok := mostConverged(r)
	if !ok {
		return "moves up to " + r.Units.Displacement(largest)
	}
	end := c.End()
	return fmt.Sprintf("converges by %s at %s with λ = %s", r.Units.Displacement(end.Convergence), words.Quoted(c.Probe), words.Number(1-end.Support)) +
		words.Only(largest > missedRatio*end.Convergence, " (the ground moves up to "+r.Units.Displacement(largest)+")")
}

func whereItStopped(r *history.Run) string {
	return "in stage " + words.Quoted(r.Model.Stages[r.StoppedIn()].Name) + ". " + lastConverged(r)
}

func lastConverged(r *history.Run) string {
	switch {
	case len(r.Rows) == 0:
		return "No converged state was reached."
	case r.Last().Stage == 0:
		return "The last converged state is the initial one."
	}
	return "The last converged state is at " + r.MomentAndLevel(r.Last()) + "."
}
