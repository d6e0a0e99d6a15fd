package casereader

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/materials"
)

// readLaw sets a soil's Law, from the Spec that its model names, and its Strength.
func readLaw(t *table, soil *hm.Soil) {
	var spec materials.Spec
	l := lawReader{top: t, soil: soil, numbers: map[string]float64{}, choices: map[string]string{}}
	models := t.r.laws.models()
	if i := slices.Index(models, t.get("model").choice(models...)); i >= 0 {
		spec = t.r.laws[i]
		if t.r.cleanly(func() { l.readKeys(t, "", spec.Keys) }) && !math.IsNaN(soil.Porosity) {
			l.build(spec)
		}
	}
	switch {
	case soil.Strength != nil:
	case t.get("cohesion").given() || t.get("friction").given():
		soil.Strength = readStrength(t)
	case spec.Strength != nil:
		cohesion, friction, basis := spec.Strength(l.numbers)
		soil.Strength = &criteria.Strength{Cohesion: cohesion, Friction: friction}
		t.r.assume(t.peek("friction").key, rounded(friction, 4)+"°, "+basis)
		t.r.assume(t.peek("cohesion").key, literal(cohesion, materials.Pascals))
	}
}

// ignoreOtherLaws passes over the keys of other laws with a warning, so that
// changing model is enough to switch law. It follows all other reading of the soil.
func ignoreOtherLaws(t *table) {
	model, laws := t.peek("model"), t.r.laws
	if model.is(textNode) && slices.Contains(laws.models(), model.node.text) {
		t.ignore(fmt.Sprintf("not used by model = %q", model.node.text), laws.keys()...)
	} else if len(t.leftOver(laws.keys())) > 0 && !model.given() {
		t.lacks("model", "say which law the stiffness is for; "+suggest("", laws.models()))
	}
}

// allowMissingStiffness lets a case that computes no stress leave out the stiffness
// of its soils, which then have no Law.
func (r *reader) allowMissingStiffness() {
	r.findings = slices.DeleteFunc(r.findings, func(f finding) bool { return f.lacking == "young" || f.lacking == "poisson" })
}

// lawReader gathers the values that one soil gives the keys of a Spec.
type lawReader struct {
	top     *table // the soil's
	soil    *hm.Soil
	numbers map[string]float64 // by dotted name
	choices map[string]string
}

func (l *lawReader) readKeys(t *table, prefix string, keys []materials.Key) {
	for _, k := range keys {
		name := prefix + k.Name
		_, ofSoil := soilKeyUnit(name)
		alternative := slices.IndexFunc(keys, func(other materials.Key) bool { return other.InsteadOf == k.Name })
		switch {
		case k.OnlyWith.Key != "" && l.choices[prefix+k.OnlyWith.Key] != k.OnlyWith.Choice:
		case k.InsteadOf != "": // read with the key that it replaces
		case ofSoil:
			l.readSoilKey(k)
		case len(k.Choices) > 0:
			l.choices[name] = t.or(k.Name, strconv.Quote(k.Choices[0])).choice(k.Choices...)
		case len(k.Keys) > 0:
			if inner := lookUp(t, k).table(); inner.given() {
				l.readKeys(inner, name+".", k.Keys)
			}
		case alternative >= 0:
			l.readEither(t, prefix, k, keys[alternative])
		default:
			l.readNumber(lookUp(t, k), prefix, k)
		}
	}
}

func (l *lawReader) readEither(t *table, prefix string, first, second materials.Key) {
	a, b := t.either(first.Name, second.Name)
	switch {
	case b.given():
		l.readNumber(b, prefix, second)
	case a.given(), first.Optional, first.Default != nil:
		l.readNumber(lookUp(t, first), prefix, first)
	default:
		t.lacks(first.Name, fmt.Sprintf("add it, as in %s = %s, or give %s = %s", first.Name, exampleOf(first), second.Name, exampleOf(second)))
	}
}

func (l *lawReader) readNumber(v value, prefix string, k materials.Key) {
	if v.given() {
		l.numbers[prefix+k.Name] = v.parameter(k)
	} else if k.Otherwise != "" {
		v.r.assume(v.key, k.Otherwise)
	}
}

// readSoilKey hands the law a value that the soil reads for its own use too.
func (l *lawReader) readSoilKey(k materials.Key) {
	t, soil := l.top, l.soil
	switch k.Name {
	case "cohesion", "friction":
		if soil.Strength == nil {
			soil.Strength = readStrength(t)
		}
		l.numbers[k.Name] = soil.Strength.Cohesion
		if k.Name == "friction" {
			l.numbers[k.Name] = soil.Strength.Friction
		}
	default:
		switch {
		case !t.peek("porosity").given() && !t.peek("void_ratio").given():
			l.readNumber(lookUp(t, k), "", k)
		case k.Name == "porosity":
			l.numbers[k.Name] = soil.Porosity
		default:
			l.numbers[k.Name] = soil.Porosity / (1 - soil.Porosity)
		}
	}
}

func (l *lawReader) build(spec materials.Spec) {
	law, warnings, err := spec.Build(l.numbers, l.choices)
	if err != nil {
		l.refuse(err)
	}
	for _, w := range warnings {
		l.find(w.Key).warn(w.Problem, w.Remedy)
	}
	l.soil.Law = law
}

// refuse reports each of a law's errors at its key, or else at the soil.
func (l *lawReader) refuse(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, one := range joined.Unwrap() {
			l.refuse(one)
		}
	} else if p, ok := errors.AsType[*materials.ParameterError](err); ok {
		l.find(p.Key).refuse(p.Problem, p.Remedy)
	} else {
		l.top.refuse(err.Error(), "")
	}
}

// find returns the value of a dotted key of the soil.
func (l *lawReader) find(key string) value {
	v := l.top.value
	for name := range strings.SplitSeq(key, ".") {
		v = (&table{value: v}).peek(name)
	}
	return v
}

// lookUp returns the value of a key or its default, and reports a key that is missing.
func lookUp(t *table, k materials.Key) value {
	switch {
	case k.Default != nil:
		return t.or(k.Name, literal(*k.Default, k.Unit))
	case k.Optional:
		return t.get(k.Name)
	}
	return t.need(k.Name, exampleOf(k))
}

// literal writes a number as --set would take it.
func literal(x float64, unit materials.Unit) string {
	if x == 0 || unit == "" || unit == materials.Degrees {
		return rounded(x, -1)
	}
	return rounded(x, -1) + " " + string(unit)
}

func exampleOf(k materials.Key) string {
	switch {
	case len(k.Choices) > 0:
		return strconv.Quote(k.Choices[0])
	case len(k.Keys) > 0:
		var entries []string
		for _, inner := range k.Keys {
			if inner.InsteadOf == "" {
				entries = append(entries, inner.Name+" = "+exampleOf(inner))
			}
		}
		return "{ " + strings.Join(entries, ", ") + " }"
	case k.Unit == "" || k.Unit == materials.Degrees:
		return cmp.Or(k.Example, "NUMBER")
	}
	return cmp.Or(k.Example, `"NUMBER `+string(k.Unit)+`"`)
}

// parameter returns the number in the key's Unit, and warns if it is unusual.
func (v value) parameter(k materials.Key) (x float64) {
	allowed := span{Range: k.Range}
	switch k.Unit {
	case "":
		// Case files may hold a placeholder here that every scenario replaces, so
		// the range counts only where the number is used.
		x = v.number(anyNumber)
		if !math.IsNaN(x) && !k.Range.Contains(x) {
			v.refuse(v.node.brief()+" is out of range", "give a value "+allowed.words())
			return math.NaN()
		}
	case materials.Degrees:
		x = v.angle(allowed)
	case materials.Metres:
		x = v.length(anyNumber) // a bare length is in the case's unit, so Spec.Build checks its range
	case materials.Pascals, materials.Seconds:
		fallthrough
	default:
		dimension, _, _ := units.Identify(string(k.Unit))
		x = v.quantity(dimension, allowed)
	}
	if x != 0 && !math.IsNaN(x) && !k.Usual.Contains(x) {
		v.warn(v.node.brief()+" is unusual", k.Advice)
	}
	return x
}
