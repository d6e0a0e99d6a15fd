// Package quantity is the registry of output quantities. The arrays of the VTU
// files, the columns of history.csv, the state of each stage in summary.json,
// the further arrays of frames and checkpoints, and the report's further fields
// all follow from its entries.
//
// A new entry goes in registry.go; see docs/developer/output-quantity.md.
package quantity

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/words"
)

// Quantity is an entry of the registry.
type Quantity struct {
	Key      string // in the files, which add the unit to it
	Title    string // in the report
	Unit     Unit
	Shape    Shape
	Location Location

	// Applies tells whether a model has the quantity. If it is nil, every model has.
	Applies func(*hm.Model) bool

	// Read returns the value, in the library's units, at the node, Gauss point,
	// support or other item of that index. NaN stands for no value.
	Read func(step *hm.Step, i int) Value

	// The next four are for fields, which are the quantities at nodes and Gauss points.
	Reduction Reduction                            // from the Gauss points of a triangle to its VTU cell
	AtProbe   func(step *hm.Step, probe int) Value // if not nil, the probes report the field too
	Drawn     bool                                 // frames keep the field, and the report draws its Size
	InSoil    func(*hm.Soil) bool                  // set for a law's internal variable, which frames keep and profiles report

	// The rest are for the quantities that have a place of their own in history.Row.
	fromRow  func(row *history.Row, i int) Value // in place of Read
	text     func(row *history.Row) string       // what the files show in place of the number
	hasItem  func(i int) bool                    // nil if every item has the quantity
	summary  presence
	noColumn bool // history.csv leaves it out
}

// FileKey returns the key with its unit, as in "pore_pressure_kpa".
func (q *Quantity) FileKey() string { return joinKey(q.Key, q.Unit.Suffix) }

func joinKey(key, suffix string) string {
	if suffix == "" {
		return key
	}
	return key + "_" + suffix
}

func (q *Quantity) appliesTo(m *hm.Model) bool { return q.Applies == nil || q.Applies(m) }

func (q *Quantity) isKept() bool { return q.Drawn || q.InSoil != nil }

func (q *Quantity) isField() bool { return q.Location == Node || q.Location == GaussPoint }

// Location tells what a quantity has a value for, and so what the index of Read counts.
type Location int

// The locations.
const (
	Section    Location = iota // one value; the index is 0
	Node                       // by Mesh.Nodes
	GaussPoint                 // by Step.Points
	Probe                      // by Model.Probes
	Support                    // by Model.Supports
	Boundary                   // by Model.Boundaries
	Load                       // by Model.Loads
	Area                       // by Mesh.Zones, then by Model.Regions
	Method                     // by the methods of [safety]
	Profile                    // by Model.Profiles
	Lining                     // by Model.Linings
)

// presence tells when summary.json has a quantity.
type presence int

const (
	withValue presence = iota // where it applies and has a value
	always                    // and otherwise as null, or as an empty object of items
	never
)

// Unit is a unit of the result files.
type Unit struct {
	Suffix string  // ends the key
	Symbol string  // in the report
	Size   float64 // in the library's units; the zero Unit is that of a pure number
}

// Convert returns a value of the library in this unit.
func (u *Unit) Convert(value float64) float64 {
	if u.Size == 0 {
		return value
	}
	return value / u.Size
}

// Kilo is the size of a kilopascal and of a kilonewton in the library's units.
const Kilo = 1000.0

func metres() Unit                  { return Unit{"m", "m", 1} }
func squareMetres() Unit            { return Unit{"m2", "m²", 1} }
func metresPerSecond() Unit         { return Unit{"m_s", "m/s", 1} }
func squareMetresPerSecond() Unit   { return Unit{"m2_s", "m²/s", 1} }
func litresPerSecondPerMetre() Unit { return Unit{"l_s_m", "l/s per m", 1e-3} }
func days() Unit                    { return Unit{"d", "d", words.Day} }
func kilopascals() Unit             { return Unit{"kpa", "kPa", Kilo} }
func kilonewtonsPerMetre() Unit     { return Unit{"kn_m", "kN/m", Kilo} }

// Value holds as many components as the Shape has. It is a struct, since Go
// passes one in registers and an array through memory, which is much slower.
type Value struct{ c0, c1, c2, c3 float64 }

func scalar(x float64) Value    { return Value{c0: x} }
func vector(v [2]float64) Value { return Value{c0: v[0], c1: v[1]} }
func tensor(t [4]float64) Value { return Value{t[0], t[1], t[2], t[3]} }

// Component returns a component by its place in Shape.Components, and 0 past the last.
func (v Value) Component(k int) float64 {
	switch k {
	case 0:
		return v.c0
	case 1:
		return v.c1
	case 2:
		return v.c2
	case 3:
		return v.c3
	}
	return 0
}

// Shape tells which components a Value has.
type Shape int

// The shapes.
const (
	Scalar Shape = iota
	Vector       // x and y
	Tensor       // symmetric, in the order of materials.Stress
)

// Components returns the names of the components. That of a Scalar is empty.
func (s Shape) Components() []string {
	switch s {
	case Vector:
		return []string{"x", "y"}
	case Tensor:
		return []string{"xx", "yy", "zz", "xy"}
	case Scalar:
	}
	return []string{""}
}

// Size returns a scalar as it is, and the Euclidean norm of a vector or tensor.
func (s Shape) Size(v Value) float64 {
	switch s {
	case Vector:
		return math.Hypot(v.c0, v.c1)
	case Tensor:
		return math.Sqrt(v.c0*v.c0 + v.c1*v.c1 + v.c2*v.c2 + 2*v.c3*v.c3)
	case Scalar:
	}
	return v.c0
}

// Reduction makes one value for a triangle from those of its three Gauss points.
type Reduction int

// The reductions. All but Mean are for scalars.
const (
	Mean     Reduction = iota // weighted by area
	Lowest                    // for factors of safety, where a mean would let one safe point hide two that fail
	Count                     // of the points at which the value is 1
	Earliest                  // of times, of which a negative one means never; −1 d if all are
)

// Cell is a triangle, with the share of its area that each Gauss point stands for.
type Cell struct {
	first  int // of its Gauss points
	shares [3]float64
}

// CellOf returns a triangle of a step.
func CellOf(step *hm.Step, triangle int) Cell {
	p := step.Points[3*triangle:][:3]
	area := p[0].Area + p[1].Area + p[2].Area
	return Cell{3 * triangle, [3]float64{p[0].Area / area, p[1].Area / area, p[2].Area / area}}
}

// In returns the value of a quantity at Gauss points for a whole triangle, in the library's units.
func (q *Quantity) In(step *hm.Step, cell *Cell) Value {
	i := cell.first
	a, b, c := q.Read(step, i), q.Read(step, i+1), q.Read(step, i+2)
	switch q.Reduction {
	case Lowest:
		return scalar(min(a.c0, b.c0, c.c0))
	case Count:
		return scalar(a.c0 + b.c0 + c.c0)
	case Earliest:
		return scalar(earlier(earlier(earlier(-words.Day, a.c0), b.c0), c.c0))
	case Mean:
	}
	mean := func(a, b, c float64) float64 { return cell.shares[0]*a + cell.shares[1]*b + cell.shares[2]*c }
	if q.Shape == Scalar {
		return scalar(mean(a.c0, b.c0, c.c0))
	}
	return Value{mean(a.c0, b.c0, c.c0), mean(a.c1, b.c1, c.c1), mean(a.c2, b.c2, c.c2), mean(a.c3, b.c3, c.c3)}
}

// earlier returns the earlier of two times, of which a negative one means never. If both are, it returns the first.
func earlier(first, second float64) float64 {
	if second >= 0 && (first < 0 || second < first) {
		return second
	}
	return first
}
