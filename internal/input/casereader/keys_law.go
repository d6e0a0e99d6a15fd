package casereader

import (
	"slices"

	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/materials"
)

// strengthKeys describes cohesion and friction, which any soil may give.
func strengthKeys() []*keySpec { return lawKeys(materials.StrengthKeys()) }

// lawKeys restates the keys of a law's Spec.
func lawKeys(keys []materials.Key) (all []*keySpec) {
	for _, k := range keys {
		var spec *keySpec
		switch allowed := (span{Range: k.Range}); {
		case len(k.Choices) > 0:
			spec = choiceKey(k.Name, k.Choices...).byDefault(k.Choices[0])
		case len(k.Keys) > 0:
			spec = tableKey(k.Name, lawKeys(k.Keys)...)
		case k.Unit == "":
			spec = numberKey(k.Name, allowed)
		case k.Unit == materials.Degrees:
			spec = angleKey(k.Name, allowed)
		case k.Unit == materials.Metres:
			spec = lengthKey(k.Name, allowed)
		default:
			dimension, _, _ := units.Identify(string(k.Unit))
			spec = quantityKey(k.Name, dimension, allowed)
		}
		if k.Default != nil {
			spec.fallback = literal(*k.Default, k.Unit)
		}
		all = append(all, spec)
	}
	return all
}

// withLaws returns the description of a case whose soils may have the keys of any of the laws.
// A key of several laws keeps only the range and the default on which they agree.
func (laws lawSet) withLaws(root *keySpec) *keySpec {
	soil := root.child("soil").each
	soil.keys = slices.Concat([]*keySpec{choiceKey("model", laws.models()...)}, strengthKeys(), soil.keys)
	own := len(soil.keys)
	for _, law := range laws {
		for _, k := range lawKeys(law.Keys) {
			switch i := slices.IndexFunc(soil.keys, func(other *keySpec) bool { return other.name == k.name }); {
			case i < 0:
				soil.keys = append(soil.keys, k)
			case i >= own:
				soil.keys[i].share(k)
			}
		}
	}
	return root
}

func (k *keySpec) share(other *keySpec) {
	if k.span.String() != other.span.String() {
		k.span = anyNumber
	}
	if k.fallback != other.fallback {
		k.fallback = ""
	}
}
