package opening

import (
	"math"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// dug returns a section 60 m wide and 20 m deep, with a box of a given top taken out of its middle.
func dug(t *testing.T, top float64) Section {
	t.Helper()
	mesh, err := meshes.Grid(meshes.Point{X: -30, Y: -20}, meshes.Point{X: 30}, 60, 10, "ground")
	if err != nil {
		t.Fatal(err)
	}
	before, after := make([]bool, len(mesh.Triangles)), make([]bool, len(mesh.Triangles))
	for i, triangle := range mesh.Triangles {
		before[i] = true
		for _, node := range triangle.Nodes {
			p := mesh.Nodes[node]
			after[i] = after[i] || math.Abs(p.X) > 2.01 || p.Y < -12.01 || p.Y > top+0.01
		}
	}
	return Section{Mesh: mesh, Active: [][]bool{before, after}}
}

func TestGaussianTroughGivesBackItsParameters(t *testing.T) {
	section := dug(t, -8)
	const greatest, width = 0.02, 5.0
	trough := Find(section).Trough(func(node int) float64 {
		x := section.Mesh.Nodes[node].X / width
		return greatest * math.Exp(-x*x/2)
	})
	if math.Abs(trough.Width/width-1) > 1e-3 || math.Abs(trough.Volume/(math.Sqrt(2*math.Pi)*width*greatest)-1) > 1e-4 || trough.Greatest != greatest {
		t.Errorf("i = %g, volume %g, greatest %g", trough.Width, trough.Volume, trough.Greatest)
	}
}

func TestTroughOnHeavingGroundHasNoWidth(t *testing.T) {
	section := dug(t, -8)
	trough := Find(section).Trough(func(node int) float64 {
		x := section.Mesh.Nodes[node].X / 5
		return 0.02*math.Exp(-x*x/2) - 0.004
	})
	if !math.IsNaN(trough.Width) || math.Abs(trough.Heave-0.004) > 1e-8 || !trough.Above {
		t.Errorf("i = %g, heave %g, above %v", trough.Width, trough.Heave, trough.Above)
	}
}

func TestOpenCutIsNoOpening(t *testing.T) {
	if Find(dug(t, 0)) != nil {
		t.Error("a trench is taken for a tunnel")
	}
}
