package casereader

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/meshes"
)

// readSafety reads [safety]. Without methods, which it may lack only if there are load cases, it just holds their defaults.
func readSafety(t *table, hasLoadCases bool) (s safety.Settings) {
	if !t.given() {
		return s
	}
	if !hasLoadCases {
		t.need("methods", `["bishop", "spencer"]`)
	}
	readSafetyKeys(t, &s, t.orDefault)
	return s
}

// readSafetyKeys changes the settings whose keys a table gives. Or reads a key that has a default to list among the inputs.
func readSafetyKeys(t *table, s *safety.Settings, or func(key string) value) {
	if v := t.get("methods"); v.given() {
		s.Methods = readMethods(v)
	}
	if v := t.get("face"); v.given() {
		s.Face = safety.Face(v.chosen())
	}
	if v := or("min_depth"); v.given() {
		s.MinDepth = v.numeric()
	}
	readSlideGeometry(t, s)
	readSwitch(t.get("shapes"), "circles", &s.CirclesOnly)
	readSwitch(t.get("flow_rule"), "davis", &s.Davis)
	if v := t.get("strength"); v.given() {
		strength := v.chosen()
		s.Undrained, s.Residual = strength == "undrained", strength == "residual"
	}
	readSwitch(t.get("interslice"), "constant", &s.ConstantInterslice)
	if v := t.get("required"); v.given() {
		s.Required = v.numeric()
		v.warnIfUnusual(s.Required, 1, 3, "guidelines ask for 1 to 1.5")
	}
	if v := or("suction"); v.given() {
		s.Suction = v.flag()
	}
	precision := t.get("precision")
	if slices.Contains(s.Methods, safety.StrengthReduction) {
		precision = or("precision")
	}
	if precision.given() {
		s.Precision = precision.numeric()
	}
	readEarthquake(t, s)
	readPartialFactors(t.get("partial_factors").table(), &s.Partial)
}

// readSwitch reads a choice between two words.
func readSwitch(v value, on string, isOn *bool) {
	if v.given() {
		*isOn = v.chosen() == on
	}
}

// readSlideGeometry reads the keys that say where a slide may lie.
func readSlideGeometry(t *table, s *safety.Settings) {
	given, surface := t.either("circle", "surface")
	if circle := given.table(); circle.given() {
		centre, _ := circle.need("centre", "[0, 0]").point()
		s.Circle = &meshes.Circle{Centre: centre, Radius: circle.need("radius", "5").numeric()}
	}
	if surface.given() {
		s.Surface = readSlipSurface(surface)
	}
	if v := t.get("entry"); v.given() {
		s.Entry = readRange(v)
	}
	if v := t.get("exit"); v.given() {
		s.Exit = readRange(v)
	}
	if crack := t.get("tension_crack").table(); crack.given() {
		readCrack(crack, &s.Crack)
	}
}

// readSlipSurface takes the points from either end, and returns them by rising x.
func readSlipSurface(v value) []meshes.Point {
	points := v.points(2)
	if len(points) > 0 && points[0].X > points[len(points)-1].X {
		slices.Reverse(points)
	}
	for i := 1; i < len(points); i++ {
		if points[i].X <= points[i-1].X {
			v.reject("is vertical or turns back at x = "+v.r.show(points[i].X), "list its points from one end to the other, and give a vertical head as tension_crack")
			break
		}
	}
	return points
}

func readRange(v value) slip.Range {
	ends := v.list(2, 2, "a range of x, as [10, 30]")
	if ends == nil {
		return slip.Range{}
	}
	a, b := ends[0].length(anyNumber), ends[1].length(anyNumber)
	v.record(" " + v.r.unit)
	if a == 0 && b == 0 {
		b = math.SmallestNonzeroFloat64 // the zero range would stand for the whole section
	}
	return slip.Range{From: min(a, b), To: max(a, b)}
}

func readCrack(t *table, crack *slip.TensionCrack) {
	depth := t.get("depth")
	if *crack == (slip.TensionCrack{}) {
		depth = t.need("depth", `2, or depth = "auto"`)
	}
	if depth.is(textNode) && depth.node.text == "auto" {
		depth.record("")
		crack.Depth, crack.Auto = 0, true
	} else if depth.given() {
		crack.Depth, crack.Auto = depth.numeric(), false
	}
	if water := t.get("water"); water.given() {
		crack.Water = water.numeric()
	}
	if crack.Depth == 0 && !crack.Auto {
		*crack = slip.TensionCrack{}
	}
}

func readEarthquake(t *table, s *safety.Settings) {
	seismic := t.get("seismic").table()
	if v := seismic.get("horizontal"); v.given() {
		s.Seismic.Horizontal = v.numeric()
		v.warnIfUnusual(s.Seismic.Horizontal, 0, 0.5, "it is a share of gravity, and seldom above 0.3")
	}
	if v := seismic.get("vertical"); v.given() {
		s.Seismic.Vertical = v.numeric()
	}
	if seismic.given() && len(seismic.node.keys) == 0 {
		seismic.need("horizontal", "0.15")
	}
	if v := t.get("yield_acceleration"); v.given() {
		s.YieldAcceleration = v.flag()
	}
}

func readPartialFactors(t *table, factors *criteria.PartialFactors) {
	read := func(key string, factor *float64) {
		if v := t.get(key); v.given() {
			*factor = v.numeric()
		}
	}
	read("friction", &factors.Friction)
	read("cohesion", &factors.Cohesion)
	read("undrained", &factors.Undrained)
}

// readMethods takes a list, or one method alone, which is easier to give after --set.
func readMethods(v value) (methods []safety.Method) {
	items := []value{v}
	if v.is(listNode) {
		items = v.list(1, maxPoints, `one or more methods, as ["bishop", "spencer"]`)
		v.record("")
	}
	for _, item := range items {
		switch method := safety.Method(item.chosen()); {
		case slices.Contains(methods, method):
			item.reject("lists "+item.node.brief()+" twice", "give each method once")
		case method != "":
			methods = append(methods, method)
		}
	}
	return methods
}
