package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
)

// associatedEta is the value of Davis's η above which flow is as good as associated.
const associatedEta = 0.98

// explanations tells how to go on from a shallow failure, and why the ground and the factors disagree.
func (a *assessment) explanations(verdict Verdict) (all []Warning) {
	slide := a.slide()
	if verdict == ShallowFailure {
		shallow := a.shallowFailures()
		all = append(all, warn(OfShallowSlide, Danger, "The slide is shallow, and a deep one must be judged apart from it.", a.shallowAdvice(shallow[len(shallow)-1])))
	}
	switch f := a.Factors; {
	case f == nil || !f.Found, slide != nil && a.isShallow(*slide):
	case slide != nil && f.Lowest >= 1:
		all = append(all, a.whyTheFactorIsHigher(*slide))
	case slide == nil && f.Lowest < 1 && a.CanYield && a.Status == hm.Completed && !slices.ContainsFunc(a.Slides, a.isNotable):
		all = append(all, a.whyTheFactorIsLower())
	}
	return all
}

func (a *assessment) shallowAdvice(s Slide) string {
	limit := "a tenth of the height, the default for min_depth"
	if a.run.Safety != nil && a.run.Safety.MinDepth > 0 {
		limit = "min_depth, so the factors of safety leave it out"
	}
	text := fmt.Sprintf("The slide is shallower than %s (%s).", a.run.Units.Length(a.ShallowDepth), limit)
	if factor := a.anyDepth(s.Stage); factor > 0 {
		text += " Without min_depth the factor is " + words.Fixed(factor, 3) + "."
		if eta := a.davisEta(); factor > 1 && eta < associatedEta {
			text += fmt.Sprintf(" With so little dilation, soil can slide at a factor of up to %s (Davis's 1/η).", words.Fixed(1/eta, 2))
		}
	}
	if held := a.heldSkin(); held > 0 {
		return text + " It reaches below the " + a.run.Units.Length(held) + " that is held. To go on past it, increase [solver] hold_skin."
	}
	return text + " To " + words.Only(s.Collapse, "go on past it and ") + "judge a deep slide" + words.Only(!s.Collapse, " without it") +
		`, set [solver] hold_skin = "` + a.run.Units.Length(a.ShallowDepth) + `".`
}

// anyDepth returns the least factor without min_depth at the end of a stage, or 0.
func (a *assessment) anyDepth(stage int) (least float64) {
	factors := a.run.AtCollapse
	if end := a.run.End(stage); end != nil {
		factors = end.Factors
	}
	for _, f := range factors {
		if f.AnyDepth > 0 && (least == 0 || f.AnyDepth < least) {
			least = f.AnyDepth
		}
	}
	return least
}

// yieldedSoils returns the soils that have yielded by the last converged state, or all if there is none.
func (a *assessment) yieldedSoils() (soils []hm.Soil) {
	r := a.run
	if len(r.Frames) == 0 {
		return r.Model.AllSoils()
	}
	frame, yielded := r.LastFrame(), make([]bool, len(r.Model.Soils))
	for i := range frame.Points {
		if frame.Active[i/3] && frame.Points[i].Yielded {
			yielded[r.Model.Mesh.Triangles[i/3].Zone] = true
		}
	}
	for zone, soil := range r.Model.AtStage(frame.Stage).Soils {
		if yielded[zone] {
			soils = append(soils, soil)
		}
	}
	return soils
}

// davisEta returns the least η = cos φ′ cos ψ/(1 − sin φ′ sin ψ) of the Mohr-Coulomb soils that have
// yielded. A shear band carries only that share of c′ + σ′n tan φ′ (Davis, 1968).
func (a *assessment) davisEta() float64 {
	eta := 1.0
	for _, soil := range a.yieldedSoils() {
		if law, ok := soil.Law.(*materials.MohrCoulomb); ok {
			sinPhi, cosPhi := math.Sincos(law.Parameters().Friction * math.Pi / 180)
			sinPsi, cosPsi := math.Sincos(law.Parameters().Dilation * math.Pi / 180)
			eta = min(eta, cosPhi*cosPsi/(1-sinPhi*sinPsi))
		}
	}
	return eta
}

// otherLaws names the soils whose law can yield, but not at the c′ and φ′ that limit equilibrium uses.
func otherLaws(soils []hm.Soil) (names []string) {
	for _, soil := range soils {
		if _, same := soil.Law.(*materials.MohrCoulomb); !same && !materials.NeverYields(soil.Law) {
			names = append(names, words.Quoted(soil.Name))
		}
	}
	return distinct(names)
}

// whyTheFactorIsHigher lists the causes that apply to a run that fails with every factor at 1 or more.
func (a *assessment) whyTheFactorIsHigher(s Slide) Warning {
	r := a.run
	var causes []string
	add := func(applies bool, text string) {
		if applies {
			causes = append(causes, text)
		}
	}
	eta, laws, anyDepth := a.davisEta(), otherLaws(a.yieldedSoils()), a.anyDepth(s.Stage)
	add(a.looksAway(s), "The factors are of the other face.")
	add(r.Safety.Circle != nil, "The factors are of the one circle that was given.")
	add(r.Safety.Surface != nil, "The factors are of the one surface that was given.")
	add(r.Safety.Entry != slip.Range{} || r.Safety.Exit != slip.Range{}, "The search keeps to the entry and exit that were given.")
	add(r.Safety.Undrained, "The factors use undrained strengths, which the soil law does not.")
	softening := safety.SoilsWhere(r.Model, nil, func(soil *hm.Soil) bool {
		_, softens := materials.ResidualOf(soil.Law)
		return softens
	})
	add(softening != "" && !r.Safety.Residual, "The factors use the peak strength of "+softening+", which falls as the soil shears.")
	add(s.Collapse && r.End(s.Stage) != nil, "The last factor is of the last converged state, before the collapse.")
	add(r.Model.Stages[s.Stage].Kind == hm.Coupled,
		"The factors hold the pore pressures fixed, while soil that shears undrained changes them, and can be weaker than its drained strength suggests.")
	add(eta < associatedEta, fmt.Sprintf("With non-associated flow (dilation below friction), soil can slide at a factor of up to %s, which is Davis's 1/η.", words.Fixed(1/eta, 2)))
	add(r.Safety.MinDepth > 0, "Surfaces shallower than min_depth are left out"+words.Only(anyDepth > 0, "; with them the factor is "+words.Fixed(anyDepth, 3))+".")
	add(len(laws) > 0, "The law of "+words.Listed(laws)+" can be weaker or softer than the c′ and φ′ that the slices use.")
	add(!slices.ContainsFunc(r.Safety.Methods, func(m safety.Method) bool { return m != safety.Bishop }), "Bishop's circles may fit the mechanism badly.")
	add(len(causes) == 0, "The critical surface may not be the mechanism that the finite elements found: compare the two in the report.")
	return warn(OfDisagreement, Danger, "The ground moves as in a failure although the lowest factor of safety is 1 or more.",
		"It is "+FactorText(Minima(r)[0].Factor, r.Safety)+". "+strings.Join(causes, " "))
}

// whyTheFactorIsLower explains a factor below 1 in ground that the finite elements keep in equilibrium.
func (a *assessment) whyTheFactorIsLower() Warning {
	r := a.run
	const text = "The finite elements show no slide although a factor of safety is below 1. "
	var cause string
	laws := otherLaws(r.Model.AllSoils())
	coupled := r.First(func(row *history.Row) bool { return r.Model.Stages[row.Stage].Kind == hm.Coupled }) != nil
	switch {
	case r.Safety.HasEarthquake(), r.Safety.HasPartialFactors(), r.Safety.Crack != slip.TensionCrack{}:
		return warn(OfDisagreement, Note, text+"The earthquake, partial factors and tension crack of [safety] act in the factors alone, and not in the stages.", "")
	case slices.ContainsFunc(r.Model.AllSoils(), func(s hm.Soil) bool { return s.Envelope != nil || s.Ru != nil }):
		cause = "A soil's curved envelope and its own ru act in the factors alone, and not in the stages."
	case r.Safety.Undrained, Minima(r)[0].Method.AtStageEnds() && Minima(r)[0].Method.HasSurface():
		cause = "That method uses undrained strengths, which the soil law does not."
	case r.Safety.Residual:
		cause = "The factors use residual strengths, while the stages start from the peak: a slide that once starts may not stop."
	case len(laws) > 0:
		cause = "The law of " + words.Listed(laws) + " is stronger here than the c′ and φ′ that the slices use, or is held up by suction or a coarse mesh."
	case coupled:
		cause = "Suction, dilation while the soil cannot drain, or a coarse mesh can hold up a slope that will slide later."
	default:
		cause = "Suction or a coarse mesh can hold up a slope that limit equilibrium finds to slide."
	}
	return warn(OfDisagreement, Danger, text+"Do not rely on the small displacement.", cause)
}
