package safety

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
)

const (
	// This fraction of a surface's length has to be uplifted for a warning: a slice
	// or two at a seepage face are within the discretisation error.
	upliftFraction = 0.02

	// A non-circular surface in frictionless soil is warned of below this fraction of the circles' factor.
	belowCircles = 0.98

	// Methods disagree if the lowest factor is below the highest by this fraction of it, and by this margin.
	disagreement, disagreementMargin = 0.1, 0.05
)

// The %s in a warning stands for the method's short name, or for the names of soils.
const (
	warnDilated = "The slope is already moving, and dilation has lowered its pore pressures. " +
		"The factor of safety is unconservative: judge the slope by its displacement and its εd zone."
	warnUplift = "Pore pressure exceeds the overburden on part of the critical surface. " +
		"The soil there would heave or flow, which the factor does not measure, so it may be unconservative."
	warnSmallMAlpha = "The circle leaves the ground so steeply (mα under 0.2) that its factor is unreliable."
	warnAboveBishop = "The %s factor is well above Bishop's, as when its equations have no solution on the critical circles. " +
		"Use Bishop's."
	warnFrictionless = "The %s surface is non-circular and lies in soil without friction, where the factor depends on the interslice forces assumed. " +
		"Check it by strength reduction."
	warnAtSide    = "A critical surface reaches a side of the model, so the section's extent limited the search. Extend the section: a longer slide may be less safe."
	warnAtBottom  = "A critical surface reaches the bottom of the model. Unless that is bedrock, extend the section: a deeper slide may be less safe."
	warnMeshBound = "The %s surface is as shallow as the mesh allows, two elements deep. " +
		"A shallower surface may have a lower factor: compare Bishop's, or use a finer mesh."
	warnNoTable        = "A %s surface has no slice table, since solving it again did not repeat its factor."
	warnOneFace        = "The equations have no solution on any surface of the other face, so the factor is for this face alone."
	warnPartway        = "While zones are being added or removed, limit equilibrium takes the change as complete."
	warnOnImpenetrable = "The critical surface rests on impenetrable ground. No slide was tried through %s."
	warnPlacing        = "While zones are being added, strength reduction takes them as complete."
	warnBeforeStage    = "The stage that collapsed has no converged step, so its factors are those of the state before it."
	warnEarthquake     = "The earthquake leaves the pore pressures and strengths as they were, and the reservoir's pressure hydrostatic. " +
		"That is unconservative for soil that may liquefy or soften, which talus does not assess."
	warnConsolidated = "The undrained strength of %s follows the effective stress of this state, which is drained under the new fill. " +
		"That overstates it unless the soil has had time to consolidate: place the fill in a coupled stage, or give the strength from before it."
	warnCrack = "With a tension crack, no slide shallower than the crack is tried. Judge those in an analysis without one."
	warnOwnRu = "The ru of %s takes a share of the soil's weight alone, and leaves out the reservoir. " +
		"Where that soil lies under free water, its pore pressure is understated and the factor is unconservative."
	warnUndrained = "The drained strengths of the drawdown analysis use the computed pore pressures at the end of the stage. " +
		"Where those have not drained, the factor is lower than with the drained pressures of the published method."
	warnSplitDrawdown = "A pool fell in stage %s and again in stage %s. The drawdown procedure takes the soil as consolidated under the pool between the two falls, " +
		"so its factor is unconservative unless the soil had time for that. Put the whole fall in one stage, or, if the soil does consolidate, put a drained stage that changes nothing between them."
	warnDatum = "The undrained_strength of %s has its datum above the top of the section, so the gradient raises su everywhere, which may be unconservative. " +
		"Check that datum is a y of this section."
	warnUndrainedFactor = "The partial factor for undrained strength has no effect, since this analysis uses no undrained strength or R envelope. " +
		`Set strength = "undrained" if it should.`
	warnGivenShallow = "The given surface is shallower than min_depth, which limits only a search. Its factor is reported all the same."
	warnGivenFace    = "The given surface has no factor on the face that is named, so it is not checked. If it lies on the other face, change face or leave it out."
)

// surfaceWarnings returns the warnings that come from the critical surface.
//
//nolint:staticcheck // MeshBound and BentInClay are deprecated for other modules only
func surfaceWarnings(method slip.MethodInfo, r *faceResult, settings *Settings) (list []string) {
	if r.aboveBishop {
		list = append(list, fmt.Sprintf(warnAboveBishop, method.ShortName))
	}
	if r.Lifted > upliftFraction {
		list = append(list, warnUplift)
	}
	if r.Steep {
		list = append(list, warnSmallMAlpha)
	}
	if r.AtEdge.Side && !settings.GivenSurface() {
		list = append(list, warnAtSide)
	}
	if r.AtEdge.Bottom && !settings.GivenSurface() {
		list = append(list, warnAtBottom)
	}
	if settings.GivenSurface() && r.Depth < settings.MinDepth {
		list = append(list, warnGivenShallow)
	}
	if r.MeshBound {
		list = append(list, fmt.Sprintf(warnMeshBound, method.ShortName))
	}
	if r.BentInClay && r.Factor < belowCircles*r.Circular && !settings.uses(StrengthReduction) {
		list = append(list, fmt.Sprintf(warnFrictionless, method.ShortName))
	}
	return list
}

// stateWarnings returns the warnings that come from the state of the run.
func stateWarnings(model *hm.Model, now *snapshot, f *Factor) (list []string) {
	if f.Sliding {
		list = append(list, warnDilated)
	}
	if now.Partway && f.Method.HasSurface() && !f.Method.NeedsStresses() {
		list = append(list, warnPartway)
	}
	if now.Placing && f.Method == StrengthReduction {
		list = append(list, warnPlacing)
	}
	if declared := SoilsWhere(model, now.Active, func(s *hm.Soil) bool { return s.Impenetrable }); f.onImpenetrable && declared != "" {
		list = append(list, fmt.Sprintf(warnOnImpenetrable, declared))
	}
	if f.Method.followsDrawdown() && model.Stages[now.Stage].Kind != hm.Drained {
		list = append(list, warnUndrained)
	}
	if f.Method.followsDrawdown() {
		if earlier, found := earlierDrawdown(model, now.Stage); found {
			list = append(list, fmt.Sprintf(warnSplitDrawdown, quoted(model.Stages[earlier].Name), quoted(model.Stages[now.Stage].Name)))
		}
	}
	return list
}

// earlierDrawdown returns the stage that lowered a pool just before a stage. It looks back past pauses
// in time, which need not reach a steady state. A drained stage that lowers a pool counts, since
// the drawdown procedures take it as a rapid fall.
func earlierDrawdown(model *hm.Model, stage int) (earlier int, found bool) {
	isPause := func(s *hm.Stage) bool { return (s.Kind == hm.Coupled || s.Kind == hm.Seepage) && len(s.Changes) == 0 }
	earlier = stage - 1
	for earlier > 0 && isPause(&model.Stages[earlier]) {
		earlier--
	}
	return earlier, slices.Contains(drawdownStages(model), earlier)
}

// undrainedWarnings tells of a misplaced datum and of an idle partial factor, in a model of withStrengths.
func undrainedWarnings(model *hm.Model, settings *Settings, active []bool) (list []string) {
	const roundOff = 1e-6 // m
	_, top := model.Mesh.Bounds()
	highDatum := func(s *hm.Soil) bool {
		return isUndrained(*s) && s.UndrainedStrength.Gradient > 0 && s.UndrainedStrength.Datum > top.Y+roundOff
	}
	if soils := SoilsWhere(model, active, highDatum); soils != "" {
		list = append(list, fmt.Sprintf(warnDatum, soils))
	}
	factored := func(s hm.Soil) bool {
		return CanSlide(&s) && (isUndrained(s) || !hasEffectiveStrength(&s) || s.REnvelope != nil && settings.FollowsDrawdown())
	}
	if settings.Partial.Undrained > 1 && !slices.ContainsFunc(model.Soils, factored) {
		list = append(list, warnUndrainedFactor)
	}
	return list
}

// assumptionWarnings tells what the settings take for granted in a state, where that may be unsafe.
func assumptionWarnings(model *hm.Model, settings *Settings, now *snapshot) (list []string) {
	wet := slices.ContainsFunc(now.State.PorePressure, func(p float64) bool { return p > 0 }) || slices.ContainsFunc(model.Soils, func(s hm.Soil) bool { return s.Ru != nil })
	if wet && (settings.HasEarthquake() || settings.YieldAcceleration) {
		list = append(list, warnEarthquake)
	}
	if settings.Crack != (slip.TensionCrack{}) && !settings.GivenSurface() {
		list = append(list, warnCrack)
	}
	if own := soilsWithRuUnderWater(model, now); own != "" {
		list = append(list, fmt.Sprintf(warnOwnRu, own))
	}
	following := SoilsWhere(model, now.Active, func(s *hm.Soil) bool { return isUndrained(*s) && s.UndrainedStrength.Ratio > 0 })
	if stage := model.Stages[now.Stage]; following != "" && stage.Kind != hm.Coupled && now.Stage > 0 && len(stage.Add) > 0 {
		list = append(list, fmt.Sprintf(warnConsolidated, following))
	}
	return list
}

// warnOfDisagreement compares the methods that answer the same question, and gives the highest factor the warning.
// A drawdown method has other strengths, Janbu's is low by design, and strength reduction does not keep to a given circle.
func warnOfDisagreement(factors []Factor, settings *Settings, stage string) {
	var low, high *Factor
	for i := range factors {
		f := &factors[i]
		if f.Problem != "" || f.Method.followsDrawdown() || f.Method == Janbu || settings.GivenSurface() && !f.Method.HasSurface() {
			continue
		}
		if low == nil || f.Value < low.Value {
			low = f
		}
		if high == nil || f.Value > high.Value {
			high = f
		}
	}
	if low == nil || high.Value-low.Value < max(disagreement*high.Value, disagreementMargin) {
		return
	}
	advice := "Compare their surfaces, and rely on the lower unless its mechanism cannot form."
	if high.Circle != nil && low.Circle == nil {
		advice = "A circle cannot follow a weak layer or a long shallow slide. " + advice
	}
	high.Warnings = append(high.Warnings, fmt.Sprintf("The methods disagree in stage %s: %s gives %.2f, and %s gives %.2f, which is %.0f %% less. %s",
		quoted(stage), high.Method.ShortName(), high.Value, low.Method.ShortName(), low.Value,
		100*(1-low.Value/high.Value), advice))
}
