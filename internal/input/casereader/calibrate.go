package casereader

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/internal/input/units"
)

const (
	maxCalibrated = 30     // keys of [calibrate]
	maxTrials     = 10_000 // of one calibration
)

// calibrateKeys describes [calibrate]. Its other keys are paths to keys of the case.
func calibrateKeys() *keySpec {
	return tableKey("calibrate", keyOf("hold_out_after", asDate|asText), countKey("max_trials", maxTrials)).orAnyKey(keyOf("", asAnything))
}

func boundKeys() *keySpec {
	return tableKey("", keyOf("min", asNumber|asText), keyOf("max", asNumber|asText), choiceKey("scale", "log", "linear"))
}

// calibrateTable is [calibrate] as written. Only Case.Calibration compares it with
// the rest of the case, so that other commands may run values outside its bounds.
type calibrateTable struct {
	at        origin
	keys      []boundedKey
	holdOut   value
	maxTrials int
}

// boundedKey is one key of [calibrate].
type boundedKey struct {
	origin
	key      path
	min, max *node
	scale    string // "" if the case leaves the choice to talus
}

func (b boundedKey) refusal(problem, remedy string) InputErrors {
	return InputErrors{b.inputError(path{"calibrate"}.with(b.key...), problem, remedy)}
}

// readCalibrate returns nil if the case has no [calibrate].
func (l *loader) readCalibrate() *calibrateTable {
	r := newReader(l.tree, l.options.Dir)
	v := r.root.get("calibrate")
	if !v.given() {
		return nil
	}
	r.tables = nil // the rest of the case is read with each scenario
	t := v.table()
	c := &calibrateTable{at: v.at(), holdOut: t.get("hold_out_after"), maxTrials: t.get("max_trials").integer()}
	leavesUnder(t, nil, c.readKey)
	r.finish()
	for _, f := range r.findings {
		l.errs = append(l.errs, f.InputError)
	}
	return c
}

func (c *calibrateTable) readKey(key path, v value) {
	switch {
	case isMeta(key) || v.node.child("min") == nil && v.node.child("max") == nil:
		v.reject("is not a key of the case with its bounds",
			`write hold_out_after, max_trials, or as in soil.core.permeability = { min = "1e-9 m/s", max = "1e-6 m/s" }`)
	case slices.ContainsFunc(c.keys, func(b boundedKey) bool { return b.key.overlaps(key) }):
		v.reject("is calibrated twice, or together with a key that holds it", "keep one of the two")
	default:
		t := v.table()
		t.spec = boundKeys()
		c.keys = append(c.keys, boundedKey{t.at(), key, t.need("min", "0").node, t.need("max", "1").node, t.get("scale").chosen()})
	}
}

// numberRead is a key that was read as one number.
type numberRead struct {
	si    float64
	node  *node
	whole bool
	unit  string  // as typed; "" for a bare number
	size  float64 // in SI units, of that unit or of a bare length
	siOf  string  // the SI unit
}

// noteNumber remembers a number that has been accepted. Its unit is that which value.record shows.
func (v value) noteNumber(x float64, s span, unit string) {
	if v.part {
		return
	}
	n := numberRead{si: x, node: v.node, whole: s.whole, size: 1}
	if unit == " "+v.r.unit {
		n.si, n.size, n.siOf = x*v.r.scale, v.r.scale, "m"
	}
	if typed := unitOf(v.node); typed != "" {
		if dimension, size, ok := units.Identify(typed); ok {
			n.unit, n.size, n.siOf = typed, size, siUnit(dimension)
		}
	}
	if v.r.numbers == nil {
		v.r.numbers = map[string]numberRead{}
	}
	v.r.numbers[v.key.String()] = n
}

func unitOf(n *node) string {
	var d drawn
	d.takeUnit(value{node: n})
	return d.unit
}

func siUnit(d units.Dimension) string {
	for _, unit := range []string{"m", "s", "Pa", "N/m3", "1/Pa", "m/s", "1/s", "1/m", "m2/s", "m3/s"} {
		if other, _, ok := units.Identify(unit); ok && other == d {
			return unit
		}
	}
	return ""
}

// notANumber explains why a key of [calibrate] has no number to start from.
func (b boundedKey) notANumber(r *reader) InputErrors {
	n := r.root.node
	for i, part := range b.key {
		next := n.child(part)
		switch {
		case next != nil:
			n = next
		case i < len(b.key)-1 || nearest(part, n.names()) != "":
			return b.refusal(fmt.Sprintf("the case has no %s", b.key[:i+1]), suggest(part, n.names()))
		default:
			return b.refusal("the case gives this key no value to start from", fmt.Sprintf("check its spelling, or give one in [%s]", b.key[:i]))
		}
	}
	switch {
	case n.kind == tableNode:
		return b.refusal("is a table, not a number", "name a number within it; "+suggest("", n.names()))
	case n.isFinite() || unitOf(n) != "":
		return b.refusal("is not used by this case as a number that can be fitted", "remove it from [calibrate]")
	}
	return b.refusal(fmt.Sprintf("is %s, which is not a number", n.brief()), "calibrate only keys that hold one number, and compare other choices with [vary]")
}
