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
func settingsNotes(scenario *results.Scenario, s *safety.Settings) []string {
	reduces, p := slices.Contains(s.Methods, safety.StrengthReduction), s.Partial
	return []string{
		words.Only(s.Face != safety.Both, "Only the "+string(safety.SidesOf(scenario.Model).Name(s.Face))+" face was tried."),
		words.Only(s.HasEarthquake(), "The earthquake is pseudo-static, with "+seismicText(s.Seismic)+"."),
		words.Only(s.Undrained, "Soils that have an undrained strength use it."),
		strengthNote(scenario, s),
		words.Only(s.HasPartialFactors(), fmt.Sprintf("The strengths are divided by partial factors of %s on tan φ′, %s on c′ and %s on su.",
			typed(cmp.Or(p.Friction, 1)), typed(cmp.Or(p.Cohesion, 1)), typed(cmp.Or(p.Undrained, 1)))),
		crackNote(s.Crack),
		words.Only(s.GivenSurface(), "The "+words.Only(s.Circle != nil, "circle")+words.Only(s.Circle == nil, "surface")+
			" was given, not searched for, so another surface may be less safe."),
		words.Only(s.Entry != slip.Range{} || s.Exit != slip.Range{}, "The search kept to the ranges of entry and exit that were given, so another surface may be less safe."),
		words.Only(s.MinDepth > 0, "Slip surfaces less than "+typed(s.MinDepth)+" m deep were left out."),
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

func seismicText(k slip.Seismic) string {
	return "kh = " + typed(k.Horizontal) + words.Only(k.Vertical != 0, " and kv = "+typed(k.Vertical)+" (positive downwards)")
}

func crackNote(crack slip.TensionCrack) string {
	if !crack.Auto && crack.Depth == 0 {
		return ""
	}
	depth, water := typed(crack.Depth)+" m deep", "dry"
	if crack.Auto {
		depth = "as deep as Rankine's tension zone"
	}
	if crack.Water > 0 {
		water = words.Only(crack.Water < 1, typed(100*crack.Water)+" % ") + "full of water"
	}
	return "Each slip surface ends in a tension crack, " + depth + " and " + water + "."
}

// strengthsNote lists the strength that each soil has in a load case, before any partial factor.
func strengthsNote(s *results.Scenario, c verdict.LoadCase) string {
	var parts []string
	active, seen := s.Model.Active(c.Stage), make([]bool, len(s.Model.Soils))
	for i, triangle := range s.Model.Mesh.Triangles {
		seen[triangle.Zone] = seen[triangle.Zone] || active[i]
	}
	for zone := range s.Model.Soils {
		soil := &s.Model.Soils[zone]
		if part := words.Quoted(soil.Name) + " " + strengthText(soil, &c.Settings); seen[zone] && !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	slices.Sort(parts)
	return "Strengths" + words.Only(c.HasPartialFactors(), ", before the partial factors") + ": " + strings.Join(parts, "; ") + "."
}

func strengthText(soil *hm.Soil, settings *safety.Settings) string {
	text := "the cohesion of its total-stress envelope"
	residual, atResidual := settings.TakesResidual(soil)
	switch {
	case !safety.CanSlide(soil):
		return "impenetrable"
	case settings.TakesUndrained(soil):
		return undrainedText(soil.UndrainedStrength)
	case atResidual:
		text = "residual c′ = " + kilopascals(residual.Cohesion) + ", φ′ = " + typed(residual.Friction) + "°"
	case soil.Envelope != nil:
		text = "its curved envelope"
	case soil.Strength != nil:
		text = "c′ = " + kilopascals(soil.Strength.Cohesion) + ", φ′ = " + typed(soil.Strength.Friction) + "°"
	}
	if r := soil.REnvelope; r != nil && settings.FollowsDrawdown() {
		text += ", with an R envelope of " + kilopascals(r.Cohesion) + " and " + typed(r.Friction) + "°"
	}
	if soil.Ru != nil {
		text += ", with ru = " + typed(*soil.Ru)
	}
	return text
}

func undrainedText(u *criteria.UndrainedStrength) string {
	if u.Ratio > 0 {
		return "su by SHANSEP, with S = " + typed(u.Ratio) + " and m = " + typed(u.Exponent)
	}
	return "su = " + kilopascals(u.Value) + words.Only(u.Gradient != 0, ", plus "+kilopascals(u.Gradient)+"/m below y = "+typed(u.Datum)+" m")
}

func kilopascals(pascals float64) string { return typed(pascals/1e3) + " kPa" }
