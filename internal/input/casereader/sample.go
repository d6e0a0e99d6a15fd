package casereader

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/assess/study/sample"
	"github.com/talus-fem/talus/internal/input/units"
)

// maxSampled bounds the keys of [sample].
const maxSampled = 100

// drawn is one key of [sample].
type drawn struct {
	origin
	sample.Variable
	key     path
	typed   string
	unit    string // of its values; "" for bare numbers
	values  []float64
	parts   []scaledKey // the keys that take the value, if it is not key alone
	follows *following
}

// scaledKey takes a multiple of a drawn value, as the vertical part of a permeability does.
type scaledKey struct {
	key        path
	multiplier float64
}

// at returns the overrides that give the key a value.
func (d *drawn) at(x float64) (overrides []override) {
	if d.parts == nil {
		return []override{{d.origin, d.key, d.node(x), fromVary}}
	}
	for _, part := range d.parts {
		overrides = append(overrides, override{d.origin, part.key, d.node(x * part.multiplier), fromVary})
	}
	return overrides
}

// node keeps eight digits, so that the value in the table is the one that was solved.
func (d *drawn) node(x float64) *node {
	n := &node{origin: d.origin, kind: numberNode, text: rounded(x, 8)}
	n.number, _ = strconv.ParseFloat(n.text, 64)
	if d.unit != "" {
		n.kind, n.text = textNode, n.text+" "+d.unit
	}
	return n
}

// leavesUnder finds, under dotted keys in or out of quotes, the values that are not tables of tables.
func leavesUnder(t *table, prefix path, visit func(key path, v value)) {
	for _, name := range t.unknown() {
		t.excuse(name)
		v := t.peek(name)
		key, ok := parsePath(name)
		switch {
		case !ok:
			v.reject("is not a key", "write it as in soil.clay.friction")
		case v.is(tableNode) && slices.ContainsFunc(v.node.keys, func(k string) bool { return v.node.fields[k].kind == tableNode }):
			leavesUnder(v.table(), prefix.with(key...), visit)
		default:
			visit(prefix.with(key...), v)
		}
	}
}

func (s *Study) readSample(v value, f flags) {
	if !v.given() {
		return
	}
	t, before := v.table(), len(v.r.findings)
	s.Draws = t.need("count", "200").integer()
	seed := t.orDefault("seed").numeric()
	correlation, calibration := t.get("correlation"), t.get("calibration")
	var fixed []string // by a flag
	admit := func(key path, v value) bool {
		subject := ""
		if v.node == calibration.node {
			subject = key.String() + " "
		}
		switch {
		case touches(f.overrides, key) || slices.ContainsFunc(f.axes, func(a axis) bool { return a.key.overlaps(key) }):
			v.warn(subject+"not sampled as the file says", "a flag replaces it")
			fixed = append(fixed, key.String())
		case slices.ContainsFunc(s.drawn, func(d *drawn) bool { return d.key.overlaps(key) }):
			v.reject(subject+"is sampled twice", "keep one of the two")
		case slices.ContainsFunc(s.variants, func(run variant) bool { return touches(run.overrides, key) }):
			v.reject(subject+"is also set by a scenario or by [vary]", "give the key its values in one place")
		default:
			return true
		}
		return false
	}
	leavesUnder(t, nil, func(key path, v value) {
		if isMeta(key) || !v.is(tableNode) {
			v.reject("is not a key of the case with a distribution", `write count, seed, correlation, calibration, or as in soil.clay.friction = { distribution = "normal", mean = 30, sd = 2 }`)
		} else if admit(key, v) {
			s.drawn = append(s.drawn, readDistribution(key, v.table()))
		}
	})
	pairs := s.readCalibrated(calibration, admit)
	if len(v.r.findings) > before {
		return
	}
	pairs = s.readPairs(correlation, fixed, pairs)
	switch {
	case len(s.drawn) == 0 || len(s.drawn) > maxSampled:
		v.reject(fmt.Sprintf("has %d keys to draw", len(s.drawn)), fmt.Sprintf("give 1 to %d keys a distribution, or drop it with --unset sample", maxSampled))
	case s.Runs() > maxRuns:
		t.get("count").reject(fmt.Sprintf("takes the case past the limit of %d runs", maxRuns), "draw fewer, or vary fewer keys or values")
	case len(v.r.findings) == before:
		s.Seed = uint64(seed)
		switch err := s.draw(pairs); {
		case err == nil:
		case !correlation.given():
			calibration.reject(err.Error()+": the calibration's keys depend on one another entirely", "fix one of them, and calibrate again")
		default:
			correlation.reject(sample.ErrImpossible.Error()+": their matrix is not positive definite", "weaken them, or add the pairs that they imply, since a pair left out counts as 0")
		}
	}
}

func (s *Study) draw(pairs []sample.Pair) error {
	var variables []sample.Variable
	for _, d := range s.drawn {
		variables = append(variables, d.Variable)
		s.Sampled = append(s.Sampled, Setting{Key: d.Name, Value: d.typed})
	}
	values, err := sample.Draw(variables, pairs, s.Draws, s.Seed)
	for k := range values {
		s.drawn[k].values = values[k]
	}
	if err == nil {
		s.moveFollowers()
	}
	return err
}

func readDistribution(key path, t *table) *drawn {
	t.spec = distributionKeys()
	d := &drawn{origin: t.at(), key: key, typed: t.node.String()}
	d.Name = key.String()
	d.Shape = sample.Shape(t.need("distribution", `"normal"`).chosen())
	t.abandoned = d.Shape == ""
	if t.abandoned {
		return d
	}
	if t.r.cleanly(func() { d.readParameters(t) }) {
		switch {
		case d.Min >= d.Max:
			t.reject("has a min that is not below its max", "swap or widen them")
		case d.SD <= 0 && (d.Shape == sample.Normal || d.Shape == sample.Lognormal):
			t.reject("has no spread", "give sd, or cov with a mean that is not 0")
		case !(d.Kept() > 1e-4):
			t.reject("has almost none of its distribution between min and max", "check their units, or move the mean")
		}
	}
	return d
}

func (d *drawn) readParameters(t *table) {
	values := anyNumber
	if d.Shape == sample.Lognormal || d.Shape == sample.LogUniform {
		values = positive
	}
	if d.Shape == sample.Uniform || d.Shape == sample.LogUniform {
		d.takeUnit(t.peek("max"), t.peek("min"))
		d.Min, d.Max = d.measure(t.need("min", "25"), values), d.measure(t.need("max", "35"), values)
		return
	}
	d.takeUnit(t.peek("mean"), t.peek("sd"), t.peek("max"), t.peek("min"))
	d.Mean, d.Min, d.Max = d.measure(t.need("mean", "30"), values), math.Inf(-1), math.Inf(1)
	switch sd, cov := t.either("sd", "cov"); {
	case sd.given():
		d.SD = d.measure(sd, positive)
	case cov.given():
		d.SD = cov.numeric() * math.Abs(d.Mean)
	default:
		t.lacks("sd", "add the standard deviation, or cov for its ratio to the mean")
	}
	if v := t.get("min"); v.given() {
		d.Min = d.measure(v, anyNumber)
	}
	if v := t.get("max"); v.given() {
		d.Max = d.measure(v, values)
	}
}

var numberThenUnit = regexp.MustCompile(`^\s*[+−–-]?[\d_.]+(?:[eE][+−–-]?\d+)?\s*(.*?)\s*$`)

// takeUnit takes the unit of the first parameter that has one.
func (d *drawn) takeUnit(parameters ...value) {
	for _, v := range parameters {
		if v.is(textNode) && d.unit == "" {
			if parts := numberThenUnit.FindStringSubmatch(strings.Join(strings.Fields(v.node.text), " ")); parts != nil {
				d.unit = parts[1]
			}
		}
	}
}

// measure returns a parameter in the unit of the draws.
func (d *drawn) measure(v value, s span) float64 {
	if d.unit == "" || !v.given() {
		return v.number(s)
	}
	if dimension, size, ok := units.Identify(d.unit); ok {
		return v.quantity(dimension, s) / size
	}
	v.reject(fmt.Sprintf("%q is not a known unit", d.unit), "write the parameters as the key itself is written")
	return math.NaN()
}

// readPairs adds the correlations of the file to those of a calibration.
func (s *Study) readPairs(v value, fixed []string, pairs []sample.Pair) []sample.Pair {
	var names []string
	for _, d := range s.drawn {
		names = append(names, d.Name)
	}
	find := func(v value) int {
		text, ok := v.word()
		key, _ := parsePath(text)
		i := slices.Index(names, key.String())
		if ok && i < 0 && !slices.Contains(fixed, key.String()) {
			v.reject(fmt.Sprintf("%q is not sampled", text), suggest(text, names))
		}
		return i
	}
	v.rows(0, 3, `[["soil.clay.cohesion", "soil.clay.friction", -0.5], ...]`, func(row []value) {
		a, b, rank := find(row[0]), find(row[1]), row[2].number(signedFraction)
		p := sample.Pair{A: min(a, b), B: max(a, b), Rank: rank}
		switch {
		case p.A < 0:
		case a == b || slices.ContainsFunc(pairs, func(q sample.Pair) bool { return q.A == p.A && q.B == p.B }):
			row[0].reject("pairs a key with itself, or gives a pair twice", "list each pair of keys once, and none that the calibration correlates")
		default:
			pairs = append(pairs, p)
			s.Pairs = append(s.Pairs, Setting{Key: strings.Join([]string{names[a], names[b]}, " and "), Value: row[2].node.text})
		}
	})
	return pairs
}
