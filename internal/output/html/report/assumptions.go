package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// settingsNotes says what the factors of some settings rest on. A note is empty where it does not apply.
func settingsNotes(scenario *results.Scenario, s *safety.Settings, u words.Units) []string {
	reduces, p := slices.Contains(s.Methods, safety.StrengthReduction), s.Partial
	return []string{
		words.Only(s.Face != safety.Both, "Only the "+string(safety.SidesOf(scenario.Model).Name(s.Face))+" face was tried."),
		words.Only(s.HasEarthquake(), "The earthquake is pseudo-static, with "+seismicText(s.Seismic)+"."),
		words.Only(s.Undrained, "Soils that have an undrained strength use it."),
		strengthNote(scenario, s),
		words.Only(s.HasPartialFactors(), fmt.Sprintf("The strengths are divided by partial factors of %s on tan φ′, %s on c′ and %s on su.",
			typed(cmp.Or(p.Friction, 1)), typed(cmp.Or(p.Cohesion, 1)), typed(cmp.Or(p.Undrained, 1)))),
		crackNote(s.Crack, u),
		words.Only(s.GivenSurface(), "The "+words.Only(s.Circle != nil, "circle")+words.Only(s.Circle == nil, "surface")+
			" was given, not searched for, so another surface may be less safe."),
		words.Only(s.Entry != slip.Range{} || s.Exit != slip.Range{}, "The search kept to the ranges of entry and exit that were given, so another surface may be less safe."),
		words.Only(s.MinDepth > 0, "Slip surfaces less than "+given(s.MinDepth, words.OfLength, u)+" deep were left out."),
		words.Only(s.MinDepth > 0 && reduces, "Where a shallower slide comes first, strength reduction stops it with extra cohesion above that depth, "+
			"and lowers the bracket by what the deep slide gains from this."),
		words.Only(s.CirclesOnly && s.Circle == nil, "Only circles were searched, so a non-circular surface may be less safe."),
		words.Only(slices.Contains(s.Methods, safety.MorgensternPrice),
			"Morgenstern and Price's interslice function is "+words.Only(s.ConstantInterslice, "constant.")+words.Only(!s.ConstantInterslice, "a half sine.")),
		words.Only(slices.Contains(s.Methods, safety.Janbu), "Janbu's factor is judged without his correction."),
		words.Only(s.Davis, "The factors use Davis's reduced strength (variant B), which allows for each soil's dilation angle."),
		words.Only(hasWater(scenario), "Suction adds "+words.Only(!s.Suction, "nothing ")+"to the strength."),
		words.Only(reduces, "Strength reduction holds the pore pressures, and treats every soil as Mohr-Coulomb"+words.Only(!s.Davis, " with associated flow")+"."),
	}
}

// typed writes an input with all the digits that a user is likely to have given.
func typed(value float64) string { return words.Significant(value, 6) }

// given writes an input in the report's units, without the rounding of the conversion.
func given(si float64, m words.Measure, u words.Units) string {
	return words.Significant(u.Unit(m).From(si), propertyDigits+1) + " " + u.Unit(m).Symbol
}

func seismicText(k slip.Seismic) string {
	return "kh = " + typed(k.Horizontal) + words.Only(k.Vertical != 0, " and kv = "+typed(k.Vertical)+" (positive downwards)")
}

func crackNote(crack slip.TensionCrack, u words.Units) string {
	if !crack.Auto && crack.Depth == 0 {
		return ""
	}
	depth, water := given(crack.Depth, words.OfLength, u)+" deep", "dry"
	if crack.Auto {
		depth = "as deep as Rankine's tension zone (the table of factors gives the depth)"
	}
	if crack.Water > 0 {
		water = words.Only(crack.Water < 1, typed(100*crack.Water)+" % ") + "full of water"
	}
	return "Each slip surface ends in a tension crack, " + depth + " and " + water + "."
}

// strengthsNote lists the soils whose strength in a load case, before any partial factor, is not simply their c′ and φ′.
func strengthsNote(s *results.Scenario, c verdict.LoadCase, u words.Units) string {
	var parts []string
	active, seen := s.Model.Active(c.Stage), make([]bool, len(s.Model.Soils))
	for i, triangle := range s.Model.Mesh.Triangles {
		seen[triangle.Zone] = seen[triangle.Zone] || active[i]
	}
	for zone, soil := range s.Model.AtStage(c.Stage).Soils {
		text := strengthText(&soil, &c.Settings, u)
		if part := words.Quoted(soil.Name) + " " + text; text != "" && seen[zone] && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	slices.Sort(parts)
	return words.Only(len(parts) > 0, "Strengths"+words.Only(c.HasPartialFactors(), ", before the partial factors")+": "+strings.Join(parts, "; ")+".")
}

func strengthText(soil *hm.Soil, settings *safety.Settings, u words.Units) string {
	var parts []string
	residual, atResidual := settings.TakesResidual(soil)
	switch {
	case !safety.CanSlide(soil):
		return words.Only(!soil.Impenetrable, "impenetrable")
	case settings.TakesUndrained(soil):
		return undrainedText(soil.UndrainedStrength, u)
	case atResidual:
		parts = []string{"residual c′ = " + given(residual.Cohesion, words.OfStress, u), "φ′ = " + typed(residual.Friction) + "°"}
	case soil.Envelope != nil:
		parts = []string{"its curved envelope"}
	case soil.Strength == nil:
		parts = []string{"the cohesion of its total-stress envelope"}
	}
	if r := soil.REnvelope; r != nil && settings.FollowsDrawdown() {
		parts = append(parts, "with an R envelope of "+given(r.Cohesion, words.OfStress, u)+" and "+typed(r.Friction)+"°")
	}
	if soil.Ru != nil {
		parts = append(parts, "with ru = "+typed(*soil.Ru))
	}
	return strings.Join(parts, ", ")
}

func undrainedText(su *criteria.UndrainedStrength, u words.Units) string {
	if su.Ratio > 0 {
		return "su by SHANSEP, with S = " + typed(su.Ratio) + " and m = " + typed(su.Exponent)
	}
	length := u.Unit(words.OfLength)
	return "su = " + given(su.Value, words.OfStress, u) +
		words.Only(su.Gradient != 0, ", plus "+given(su.Gradient*length.Size, words.OfStress, u)+"/"+length.Symbol+" below "+elevationText(su.Datum, u))
}
