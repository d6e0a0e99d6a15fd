package results

import (
	"encoding/binary"
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/quantity"
)

// fields holds the arrays of one VTU file, each with the quantity that fills it.
type fields struct {
	pointData, cellData []*array
	atNodes, inCells    []quantity.Quantity // by pointData and by cellData
}

// vtkComponents returns the width of a tuple. VTK's vectors and symmetric tensors are three-dimensional.
func vtkComponents(shape quantity.Shape) int {
	return [...]int{quantity.Scalar: 1, quantity.Vector: 3, quantity.Tensor: 6}[shape]
}

func newFields(quantities []quantity.Quantity) *fields {
	f := &fields{}
	for _, q := range quantities {
		a := newArray(q.FileKey(), "Float32", vtkComponents(q.Shape))
		if q.Location == quantity.Node {
			f.pointData, f.atNodes = append(f.pointData, a), append(f.atNodes, q)
			continue
		}
		if q.Reduction == quantity.Count {
			a.kind = "UInt8"
		}
		f.cellData, f.inCells = append(f.cellData, a), append(f.inCells, q)
	}
	return f
}

// fill replaces the arrays' values by those of a step.
func (f *fields) fill(g *grid, step *hm.Step) {
	for k, a := range f.pointData {
		q, shape := &f.atNodes[k], f.atNodes[k].Shape
		a.resize(len(g.nodes))
		for i, node := range g.nodes {
			a.set(i, q.Read(step, node), shape, &q.Unit)
		}
	}
	for _, a := range f.cellData {
		a.resize(len(g.triangles))
	}
	// The triangles go in batches that fit the cache, so that each is read from memory once.
	const batch = 32
	var cells [batch]quantity.Cell
	for first := 0; first < len(g.triangles); first += batch {
		triangles := g.triangles[first:min(first+batch, len(g.triangles))]
		for i, t := range triangles {
			cells[i] = quantity.CellOf(step, t)
		}
		for k, a := range f.cellData {
			q := &f.inCells[k]
			for i := range triangles {
				if value := q.In(step, &cells[i]); q.Reduction == quantity.Count {
					a.data[first+i] = uint8(value.Component(0))
				} else {
					a.set(first+i, value, q.Shape, &q.Unit)
				}
			}
		}
	}
}

// resize makes the array so many tuples of Float32 or UInt8 long.
func (a *array) resize(tuples int) {
	size := tuples
	if a.kind == "Float32" {
		size *= wordBytes * a.components
	}
	if len(a.data) != size {
		a.data = make([]byte, size)
	}
}

// set sets a tuple, and leaves its components out of the plane at 0.
func (a *array) set(tuple int, value quantity.Value, shape quantity.Shape, unit *quantity.Unit) {
	data := a.data[wordBytes*a.components*tuple:]
	put := func(k int) {
		binary.LittleEndian.PutUint32(data[wordBytes*k:], math.Float32bits(float32(unit.Convert(value.Component(k)))))
	}
	put(0)
	if shape != quantity.Scalar {
		put(1)
	}
	if shape == quantity.Tensor {
		put(2)
		put(3)
	}
}
