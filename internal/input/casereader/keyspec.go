package casereader

import (
	"slices"

	"github.com/talus-fem/talus/internal/input/units"
)

// keySpec describes a key of the case file. The reader takes its unit, range,
// choices and default from here, and so does the schema for editors.
type keySpec struct {
	name      string
	forms     form
	dimension units.Dimension // of a quantity
	span      span            // of its number
	choices   []string
	fallback  string // the default, as it would be written after --set

	keys []*keySpec // of a table
	each *keySpec   // of a table whose keys are the user's names, or a list of named tables
}

// form is a set of ways to write a value.
type form uint

const (
	asNumber   form = 1 << iota // bare
	asAngle                     // bare, in degrees
	asLength                    // bare, or with its unit
	asQuantity                  // with its unit
	asChoice
	asText
	asFlag
	asDate
	asPoint
	asPoints
	asList      // of values in the key's other forms, or of anything if it has none
	asRows      // a list of lists
	asTable     // of keys, of each, or of both
	asTableList // [[KEY]], each with a name
	asAnything
)

func (k *keySpec) has(f form) bool { return k.forms&f != 0 }

// child returns the description of a key within a table, or nil.
func (k *keySpec) child(name string) *keySpec {
	if k == nil {
		return nil
	}
	if i := slices.IndexFunc(k.keys, func(inner *keySpec) bool { return inner.name == name }); i >= 0 {
		return k.keys[i]
	}
	return k.each
}

func keyOf(name string, forms form) *keySpec { return &keySpec{name: name, forms: forms} }

func numberKey(name string, s span) *keySpec { return &keySpec{name: name, forms: asNumber, span: s} }

func countKey(name string, most int) *keySpec {
	return numberKey(name, fromTo(1, float64(most)).integers())
}

func angleKey(name string, s span) *keySpec { return &keySpec{name: name, forms: asAngle, span: s} }

func lengthKey(name string, s span) *keySpec { return &keySpec{name: name, forms: asLength, span: s} }

func quantityKey(name string, d units.Dimension, s span) *keySpec {
	return &keySpec{name: name, forms: asQuantity, dimension: d, span: s}
}

func stressKey(name string, s span) *keySpec { return quantityKey(name, units.Stress, s) }

func choiceKey[Word ~string](name string, choices ...Word) *keySpec {
	k := keyOf(name, asChoice)
	for _, choice := range choices {
		k.choices = append(k.choices, string(choice))
	}
	return k
}

func tableKey(name string, keys ...*keySpec) *keySpec { return keyOf(name, 0).orTable(keys...) }

// namesKey describes a table whose keys are the user's names.
func namesKey(name string, each *keySpec) *keySpec {
	return &keySpec{name: name, forms: asTable, each: each}
}

// sectionsKey describes [NAME.name], with these keys in each.
func sectionsKey(name string, keys ...*keySpec) *keySpec {
	return namesKey(name, tableKey("", keys...))
}

// tableListKey describes [[NAME]], with a name and these keys in each.
func tableListKey(name string, keys ...*keySpec) *keySpec {
	return &keySpec{name: name, forms: asTableList, each: tableKey("", append([]*keySpec{keyOf("name", asText)}, keys...)...)}
}

func (k *keySpec) or(f form) *keySpec {
	k.forms |= f
	return k
}

func (k *keySpec) orTable(keys ...*keySpec) *keySpec {
	k.keys = keys
	return k.or(asTable)
}

func (k *keySpec) orWord(word string) *keySpec {
	k.choices = append(k.choices, word)
	return k.or(asChoice)
}

// orAnyKey lets a table hold other keys too, which are read as keys of the case.
func (k *keySpec) orAnyKey(each *keySpec) *keySpec {
	k.each = each
	return k
}

func (k *keySpec) byDefault(text string) *keySpec {
	k.fallback = text
	return k
}

// numeric returns the number of a key in SI units, read as its description says.
func (v value) numeric() float64 {
	switch k := v.spec; {
	case !v.given():
		return v.absent()
	case k.has(asQuantity):
		return v.quantity(k.dimension, k.span)
	case k.has(asLength):
		return v.length(k.span)
	case k.has(asAngle):
		return v.angle(k.span)
	}
	return v.number(v.spec.span)
}

// integer is numeric for a count. One that is invalid reads as 0.
func (v value) integer() int { return int(given(v.numeric(), 0)) }

// chosen returns one of the key's choices, or "".
func (v value) chosen() string { return v.choice(v.spec.choices...) }

// orDefault returns the value of a key, or the default of its description.
func (t *table) orDefault(key string) value { return t.or(key, t.spec.child(key).fallback) }
