package casereader

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/meshes"
)

// value is what a key holds. Its methods convert it, record it as an input and
// report what is wrong with it. A number that is absent reads as 0. One that is
// invalid reads as NaN, which fails every comparison and so raises no second error.
type value struct {
	r       *reader
	node    *node // nil when absent
	key     path
	spec    *keySpec // nil for a key that has no description, such as a law's
	near    origin   // of the table that holds it
	assumed bool
	broken  bool // absent, and that has been reported
	part    bool // of a list, which is recorded whole
}

func (v value) given() bool { return v.node != nil }

func (v value) is(kind nodeKind) bool { return v.node != nil && v.node.kind == kind }

func (v value) name() string { return v.key[len(v.key)-1] }

func (v value) at() origin {
	if v.node == nil {
		return v.near
	}
	return v.node.origin
}

func (v value) inputError(problem, remedy string) InputError {
	return v.at().inputError(v.key, problem, remedy)
}

// refuse reports a value that does not fit the rest of the case.
func (v value) refuse(problem, remedy string) {
	v.r.findings = append(v.r.findings, finding{InputError: v.inputError(problem, remedy)})
}

// reject reports a value that no case could use.
func (v value) reject(problem, remedy string) {
	v.r.findings = append(v.r.findings, finding{InputError: v.inputError(problem, remedy), inValue: true})
}

func (v value) warn(remark, reason string) {
	v.r.warnings = append(v.r.warnings, v.inputError(remark, reason))
}

// record lists the value among the inputs, with the unit that its bare numbers have.
func (v value) record(unit string) {
	if !v.part {
		v.r.inputs = append(v.r.inputs, Setting{v.key.String(), v.node.String() + unit, v.assumed, unit == "" && v.node.isFinite()})
	}
}

func (v value) table() *table {
	if v.given() && !v.is(tableNode) {
		v.reject(v.node.brief()+" is not a table", fmt.Sprintf("write [%s] with its keys below, or { key = value }", v.key))
		v.near, v.node, v.broken = v.at(), nil, true
	}
	t := &table{value: v}
	v.r.tables = append(v.r.tables, t)
	return t
}

// word returns text without recording it. After a flag a number is text too,
// since the shell has taken its quotes.
func (v value) word() (string, bool) {
	switch {
	case !v.given():
		return "", false
	case v.is(textNode), v.node.line == 0 && !v.is(listNode) && !v.is(tableNode):
		return v.node.text, true
	}
	v.reject(v.node.brief()+" is not text", "put it in quotes")
	return "", false
}

func (v value) text() (string, bool) {
	text, ok := v.word()
	if ok {
		v.record("")
	}
	return text, ok
}

// choice returns one of the options, or "".
func (v value) choice(options ...string) string {
	if !v.given() {
		return ""
	}
	if !v.is(textNode) || !slices.Contains(options, v.node.text) {
		v.reject(v.node.brief()+" is not a known choice", suggest(v.node.text, options))
		return ""
	}
	v.record("")
	return v.node.text
}

// reference returns the name of a [KIND.NAME], or "".
func (v value) reference(kind string) string {
	if name, ok := v.text(); ok && v.refer(name, kind) {
		return name
	}
	return ""
}

func (v value) flag() bool {
	if !v.given() {
		return false
	}
	if !v.is(boolNode) {
		v.reject(v.node.brief()+" is neither true nor false", "write one of them, without quotes")
		return false
	}
	v.record("")
	return v.node.text == "true"
}

func (v value) absent() float64 {
	if v.broken {
		return math.NaN()
	}
	return 0
}

func (v value) within(x float64, s span, unit string) float64 {
	// No soil comes near these sizes, and products of such numbers overflow.
	const tiny, huge = 1e-30, 1e30
	switch {
	case !s.holds(x):
		v.reject(v.node.brief()+" is out of range", "give a value "+s.words())
	case x != 0 && math.Abs(x) < tiny, math.Abs(x) > huge:
		v.reject(v.node.brief()+" is too extreme to compute with", "check its exponent")
	default:
		v.record(unit)
		v.noteNumber(x, s, unit)
		return x
	}
	return math.NaN()
}

func (v value) bare(s span, unit, remedy string) float64 {
	if !v.given() {
		return v.absent()
	}
	if !v.node.isFinite() {
		v.reject(v.node.brief()+" is not a finite number", remedy)
		return math.NaN()
	}
	return v.within(v.node.number, s, unit)
}

func (v value) number(s span) float64 {
	return v.bare(s, "", "write a bare number, with no quotes, unit or per cent sign")
}

func (v value) angle(s span) float64 {
	return v.bare(s, "°", "write degrees as a bare number, with no quotes or unit")
}

// count returns a whole number from 1 to most, or 0.
func (v value) count(most int) int {
	return int(given(v.number(fromTo(1, float64(most)).integers()), 0))
}

// quantity returns in SI units a number that carries its unit.
func (v value) quantity(d units.Dimension, s span) float64 {
	if !v.given() {
		return v.absent()
	}
	x, err := units.Parse(v.node.String(), d)
	if wrong, ok := errors.AsType[*units.Error](err); ok {
		v.reject(wrong.Problem, wrong.Remedy)
		return math.NaN()
	}
	return v.within(x, s, "")
}

// measures reports whether the value is written in a unit of that dimension.
func (v value) measures(d units.Dimension) bool {
	if !v.is(textNode) {
		return false
	}
	_, err := units.Parse(v.node.text, d)
	return err == nil
}

// length returns metres, from a bare number in the case's unit or from one with its own.
func (v value) length(s span) float64 {
	var x float64
	if v.measures(units.Length) {
		x = v.quantity(units.Length, s)
	} else {
		x = v.r.scale * v.bare(s, " "+v.r.unit, fmt.Sprintf("write a length in %s as a bare number", v.r.unit))
	}
	if math.Abs(x) > maxCoordinate {
		v.reject(fmt.Sprintf("%s is past the limit of %g km", v.node.brief(), maxCoordinate/1000), "check its unit")
		return math.NaN()
	}
	return x
}

// show words a length in metres for the user, in the case's unit.
func (r *reader) show(metres float64) string { return rounded(metres/r.scale, 6) + " " + r.unit }

func rounded(x float64, digits int) string { return strconv.FormatFloat(x, 'g', digits, 64) }

// list returns the items of a list of least to most of them, or nil.
// The shape is an example for the remedy.
func (v value) list(least, most int, shape string) []value {
	if !v.given() {
		return nil
	}
	if n := len(v.node.items); !v.is(listNode) || n < least || n > most {
		v.reject(v.node.brief()+" has the wrong shape", "write "+shape)
		return nil
	}
	items := make([]value, len(v.node.items))
	for i, item := range v.node.items {
		items[i] = value{r: v.r, node: item, key: v.key, spec: v.spec, part: true}
	}
	return items
}

// rows calls read on each row of a list of lists, up to the first that is
// invalid, and reports whether none was.
func (v value) rows(least, width int, shape string, read func(row []value)) bool {
	if v.given() && len(v.node.items) > maxPoints {
		v.reject(fmt.Sprintf("has more than the limit of %d points", maxPoints), "thin them out")
		return false
	}
	rows := v.list(least, maxPoints, shape)
	for _, row := range rows {
		if !v.r.cleanly(func() {
			if cells := row.list(width, width, shape); cells != nil {
				read(cells)
			}
		}) {
			return false
		}
	}
	return rows != nil
}

func pointOf(xy []value) meshes.Point {
	return meshes.Point{X: xy[0].length(anyNumber), Y: xy[1].length(anyNumber)}
}

func (v value) point() (p meshes.Point, ok bool) {
	xy := v.list(2, 2, "a point as [x, y]")
	if xy == nil || !v.r.cleanly(func() { p = pointOf(xy) }) {
		return p, false
	}
	v.record(" " + v.r.unit)
	return p, true
}

// points returns at least that many points, or nil.
func (v value) points(least int) (points []meshes.Point) {
	shape := fmt.Sprintf("%d or more points, as [%s...]", least, strings.Repeat("[x, y], ", least))
	if !v.rows(least, 2, shape, func(xy []value) { points = append(points, pointOf(xy)) }) {
		return nil
	}
	before := v.r.points
	v.r.points += len(points)
	if v.r.points > maxPoints {
		if before <= maxPoints {
			v.refuse(fmt.Sprintf("takes the case past the limit of %d points", maxPoints), "thin out its outlines and lines")
		}
		return nil
	}
	v.record(" " + v.r.unit)
	return points
}

// warnIfUnusual gives a warning for a number that is possible but far from the usual.
func (v value) warnIfUnusual(x, low, high float64, usual string) {
	if v.given() && (x < low || x > high) {
		v.warn(v.node.brief()+" is unusual", usual)
	}
}
