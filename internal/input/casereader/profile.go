package casereader

import (
	"slices"

	"github.com/talus-fem/talus/criteria/heave"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/engine/flux"
)

// readSeepageChecks reads the profiles and [heave]. Build checks them against the model.
func (p *plan) readSeepageChecks(root *table) {
	for _, t := range root.sections("profile") {
		along := t.need("along", "[[0, 0], [0, 10]]")
		points := p.geometry.sources.readPolyline(along, t.key)
		if len(points) > 0 && len(slices.Compact(slices.Clone(points))) < 2 {
			along.refuse("has no length", "give two different points")
		}
		p.model.Profiles = append(p.model.Profiles, hm.Profile{Name: t.name(), Along: points})
	}
	if t := root.get("heave").table(); t.given() {
		p.model.Heave = readHeave(t)
	}
}

func readHeave(t *table) (limits heave.Limits) {
	limits.Depth = t.need("depth", `"1 m"`).numeric()
	required := t.orDefault("required")
	limits.Required = required.numeric()
	required.warnIfUnusual(limits.Required, 1, 10, "guidelines ask for 1.5 to 7")
	uplift := t.or("required_uplift", rounded(limits.Required, 6))
	limits.RequiredUplift = uplift.numeric()
	return limits
}

// seepageFaults returns what keeps the profiles and the check against heave of a valid model from being computed.
func seepageFaults(m *hm.Model) (faults []hm.Fault) {
	if len(m.Profiles) > 0 {
		whole := flux.NewDomain(m.Mesh, slices.Repeat([]bool{true}, len(m.Mesh.Triangles)), nil)
		for _, profile := range m.Profiles {
			if len(whole.Cut(profile.Along)) == 0 {
				faults = append(faults, hm.Fault{Part: "profile", Name: profile.Name, Field: "along", Problem: "is off the section", Remedy: "draw it through a zone or along its edge"})
			}
		}
	}
	if m.Heave.Depth <= 0 {
		return faults
	}
	flows := func(s hm.Stage) bool {
		return s.Kind == hm.Coupled || s.Kind == hm.Seepage || s.Water.Kind == hm.SteadyWater
	}
	switch {
	case m.Weightless:
		return append(faults, hm.Fault{Part: "heave", Problem: "without gravity no weight holds the ground down", Remedy: "remove gravity = false, or remove [heave]"})
	case len(m.Boundaries) == 0 || !slices.ContainsFunc(m.Stages, flows):
		return append(faults, hm.Fault{Part: "heave", Problem: "no stage computes a flow to a boundary",
			Remedy: `give the section a [boundary], and a stage water = "steady" or the kind "seepage" or "coupled"; or remove [heave]`})
	}
	for _, soil := range m.AllSoils() {
		if !(soil.SaturatedUnitWeight > 0) {
			faults = append(faults, hm.Fault{Part: "soil", Name: soil.Name, Field: "unit_weight",
				Problem: "[heave] needs the weight of the soil", Remedy: `add it, as in unit_weight = "20 kN/m3"`})
		}
	}
	return faults
}
