package casereader

import (
	"maps"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
)

var faceProfiles = map[string]hm.FaceProfile{"panet": hm.Panet, "vlachopoulos-diederichs": hm.VlachopoulosDiederichs}

func liningKeys() *keySpec {
	return sectionsKey("lining", alongKey(), keyOf("around", asText), meshSizeKey(),
		stressKey("young", positive), numberKey("poisson", zeroToBelow(0.5)), lengthKey("thickness", positive),
		quantityKey("unit_weight", units.UnitWeight, notNegative).byDefault("0 kN/m3"),
		choiceKey("slip", "none", "full").byDefault("none"),
		choiceKey("drainage", "sealed", "draining").byDefault("sealed"))
}

// installationKeys describes the keys of a stage that tell when linings come.
func installationKeys() []*keySpec {
	return []*keySpec{
		keyOf("install", asText|asList),
		lengthKey("face_distance", notNegative),
		choiceKey("face_profile", slices.Sorted(maps.Keys(faceProfiles))...),
	}
}

func (p *plan) readLinings(root *table) {
	for _, t := range root.sections("lining") {
		lining := hm.Lining{Name: t.name(), SurfaceOnly: p.geometry.readPlace(t)}
		young := t.need("young", `"30 GPa"`)
		lining.Young = young.numeric()
		young.warnIfUnusual(lining.Young, 1e9, 300e9, "concrete has about 30 GPa, and steel 210 GPa")
		lining.Poisson = t.need("poisson", "0.2").numeric()
		thickness := t.need("thickness", `"0.3 m"`)
		lining.Thickness = thickness.numeric()
		thickness.warnIfUnusual(lining.Thickness, 0, 3, "a lining is a thin shell; make a massive wall a zone")
		lining.UnitWeight = t.orDefault("unit_weight").numeric()
		if p.model.Weightless && lining.UnitWeight > 0 {
			t.get("unit_weight").warn("ignored", "gravity is off")
		}
		lining.Slip = t.orDefault("slip").chosen() == "full"
		lining.Draining = t.orDefault("drainage").chosen() == "draining"
		p.model.Linings = append(p.model.Linings, lining)
	}
}

// readFace reads the distance behind the face at which a stage ends, or returns nil.
func readFace(t *table) *hm.Face {
	distance := t.get("face_distance")
	if !distance.given() {
		if profile := t.get("face_profile"); profile.given() {
			profile.refuse("does not apply without face_distance", `add the distance behind the face, as in face_distance = "2.5 m"`)
		}
		return nil
	}
	profile, _ := pick(t.need("face_profile", `"vlachopoulos-diederichs"`), faceProfiles)
	return &hm.Face{Distance: distance.numeric(), Profile: profile}
}
