package safety

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
)

// In these warnings, %s stands for a soil and its name.
const (
	warnNoStrength = "No strength is given for %s, so the factors of safety take it as impenetrable. " +
		"Give cohesion and friction if a slide could enter it, or impenetrable = true if it is bedrock."
	warnUndrainedOnly = "The factors of safety use the total-stress strength of %s, which has no effective-stress strength. " +
		"They hold for undrained loading only."
	warnTotalUnused = "The factors of safety do not use the total_strength of %s, but its effective cohesion and friction. " +
		`For an undrained analysis, give undrained_strength and set strength = "undrained".`
	warnTotalReplaced   = "The factors of safety do not use the total_strength of %s, but its undrained_strength."
	warnUndrainedUnused = `No factor of safety uses the undrained_strength of %s. Set strength = "undrained" in [safety] or in a load case.`
	warnEnvelopeUnused  = "The factors of safety do not use the r_envelope of %s. Only the drawdown procedures, such as the three-stage method, do."
	warnCohesionFactor  = "The cohesion of %s, which has no friction, takes the partial factor for cohesion. " +
		"If it is an undrained strength, give it as undrained_strength."
	warnNoDilation = "Davis's strength takes a dilation angle of 0 for %s, which has no soil law with such an angle."
)

// SoilsWhere returns the names of the soils that pass a test, as in “soils “a” and “b””,
// or "" if there is none. With active not nil, it looks only at the model's present soils in those triangles,
// and otherwise at those of all stages.
func SoilsWhere(model *hm.Model, active []bool, test func(*hm.Soil) bool) string {
	if active == nil {
		return namesWhere(model.AllSoils(), test)
	}
	return namesWhere(presentSoils(model, active), test)
}

func presentSoils(model *hm.Model, active []bool) (soils []hm.Soil) {
	for zone, present := range presentZones(model, active) {
		if present {
			soils = append(soils, model.Soils[zone])
		}
	}
	return soils
}

func namesWhere(soils []hm.Soil, test func(*hm.Soil) bool) string {
	var names []string
	for i := range soils {
		if name := quoted(soils[i].Name); test(&soils[i]) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch last := len(names) - 1; last {
	case -1:
		return ""
	case 0:
		return "soil " + names[0]
	default:
		return "soils " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

// presentZones tells which zones have an active triangle. With active nil, all do.
func presentZones(model *hm.Model, active []bool) []bool {
	present := make([]bool, len(model.Soils))
	for t, triangle := range model.Mesh.Triangles {
		present[triangle.Zone] = present[triangle.Zone] || active == nil || active[t]
	}
	return present
}

func quoted(name string) string { return "“" + name + "”" }

// CanSlide tells whether a slide can enter a soil.
func CanSlide(soil *hm.Soil) bool {
	strength, err := soil.SlidingStrength()
	return err == nil && strength != nil || !soil.Impenetrable && (soil.Envelope != nil || soil.UndrainedStrength != nil)
}

// soilWarnings names the soils whose strength is not simply what was given.
func soilWarnings(model *hm.Model, settings *Settings, used usedStrengths, active []bool) (list []string) {
	present := presentZones(model, active)
	warn := func(text string, test func(*hm.Soil) bool) {
		for zone := range model.Soils {
			soil := &model.Soils[zone]
			if soil.Impenetrable || !present[zone] || !test(soil) {
				continue
			}
			if warning := fmt.Sprintf(text, "soil "+quoted(soil.Name)); !slices.Contains(list, warning) {
				list = append(list, warning)
			}
		}
	}
	replaced := func(s *hm.Soil) bool { return settings.Undrained && s.UndrainedStrength != nil }
	warn(warnNoStrength, func(s *hm.Soil) bool { return !CanSlide(s) })
	warn(warnUndrainedOnly, func(s *hm.Soil) bool {
		return !hasEffectiveStrength(s) && CanSlide(s) && !replaced(s)
	})
	warn(warnTotalUnused, func(s *hm.Soil) bool { return hasEffectiveStrength(s) && s.TotalStrength != nil })
	warn(warnTotalReplaced, func(s *hm.Soil) bool {
		return !hasEffectiveStrength(s) && s.TotalStrength != nil && s.UndrainedStrength != nil
	})
	if !used.undrained {
		warn(warnUndrainedUnused, func(s *hm.Soil) bool { return s.UndrainedStrength != nil && hasEffectiveStrength(s) })
	}
	warn(warnEnvelopeUnused, func(s *hm.Soil) bool {
		if hasEffectiveStrength(s) {
			return s.REnvelope != nil && !used.drawdown
		}
		return s.REnvelope != nil && (s.UndrainedStrength != nil || s.TotalStrength != nil && !used.drawdown)
	})
	if p := settings.Partial; p.Undrained > max(p.Cohesion, 1) {
		warn(warnCohesionFactor, func(s *hm.Soil) bool {
			return s.Strength != nil && s.Strength.Friction == 0 && s.Envelope == nil && !replaced(s)
		})
	}
	if settings.Davis {
		warn(warnNoDilation, func(s *hm.Soil) bool {
			_, known := s.Law.(materials.DilationAngled)
			return !known && !replaced(s) && s.Strength != nil && s.Strength.Friction > 0
		})
	}
	return list
}
