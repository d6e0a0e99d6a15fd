package assembly_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/biot"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/conditions"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/hm/internal/state"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
	"github.com/talus-fem/talus/seepage/boundary"
	"github.com/talus-fem/talus/seepage/darcy"
)

// submergedBlock returns a coupled step of a block of non-associated soil on a fixed base, with a seepage face on top.
func submergedBlock(t *testing.T) *assembly.Problem {
	t.Helper()
	mesh, _ := meshes.Grid(meshes.Point{}, meshes.Point{X: 14, Y: 4}, 14, 4, "soil")
	soil := &biot.Soil{Porosity: 0.4, Fluid: seepage.Water{}, Medium: darcy.NewMedium(1e4, seepage.Permeability{Horizontal: 1e-7, Vertical: 1e-7}, seepage.DefaultRetention(4))}
	law, err := materials.NewMohrCoulomb(materials.MohrCoulombParameters{Young: 2e7, Poisson: 0.3, Cohesion: 5e3, Friction: 30})
	if err != nil {
		t.Fatal(err)
	}
	var all []elements.Element
	for _, triangle := range mesh.Triangles {
		e := &biot.Element{Soil: soil}
		var nodes [6][2]float64
		for a, node := range triangle.Nodes {
			e.Nodes[a], nodes[a] = int32(node), [2]float64{mesh.Nodes[node].X, mesh.Nodes[node].Y}
		}
		e.Shape, _ = elements.NewShape(nodes)
		all = append(all, e)
	}
	var fixed []bool
	for _, node := range mesh.Nodes {
		fixed = append(fixed, node.Y == 0, node.Y == 0)
	}
	edges, _ := mesh.Along([]meshes.Point{{Y: 4}, {X: 14, Y: 4}})
	flow := conditions.Lump(mesh, edges, boundary.Condition{Kind: boundary.Reservoir})
	d, a := domain.New(mesh, slices.Repeat([]bool{true}, len(all))), assembly.New(mesh.Nodes, mesh.Corners, all, fixed, 1)
	a.Activate(assembly.Domain{
		Elements: d.Triangles, Nodes: d.HasNode, Flow: flow, Fringe: slices.Repeat([]float64{1e3}, mesh.Corners),
		Water: func(int, float64, float64) (volume, slope float64) { return 0, 0 },
	})
	flow.Prescribe([]float64{3}, 100, 1e4, 1e-9)
	states := state.NewPair(a.DOFs.Len(), make([]int, elements.Points*len(all)))
	for i := range states.Converged.Points {
		states.Converged.Points[i].Stress = materials.Stress{3e4, 5e4, 3e4, 0}
	}
	for i := range mesh.Corners {
		a.DOFs.Pressures(states.Converged.Nodal)[i], a.DOFs.Pressures(states.Trial.Nodal)[i] = 2e4, 2e4
	}
	return a.Begin(assembly.Setup{
		Step: elements.Step{Fields: elements.Fields{Solid: true, Flow: true}, Duration: 100}, Laws: slices.Repeat([]materials.Law{law}, len(all)),
		Start: states.Converged, Trial: states.Trial, External: make([]float64, a.DOFs.Len()),
	})
}

func direction(t *testing.T, p *assembly.Problem) []float64 {
	t.Helper()
	d := make([]float64, len(p.Trial.Nodal))
	if err := p.Evaluate(); err != nil {
		t.Fatal(err)
	}
	if _, err := p.Direction(elements.Linearisation{}, d); err != nil {
		t.Fatal(err)
	}
	return d
}

// The sparse solver sees a symmetric form of the tangent, and reuses subtrees. Neither may show in the
// direction, while points yield and unload and the nodes of the seepage face are held and let go.
func TestTheDirectionSolvesTheTangent(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 2)), submergedBlock(t)
	a, n := p.Assembler, len(p.Indices())
	var fromScratch int64
	held := map[int]bool{}
	for round := range 10 {
		copy(p.Trial.Nodal, p.Start.Nodal)
		p.Trial.Nodal[p.Indices()[random.IntN(n/2)]] = 3e-3 * float64(round%3)
		flow := a.Domain().Flow
		p.External[a.DOFs.Mechanical()+flow[random.IntN(len(flow))].Node] = -1 // a sink, which dries the face
		d := direction(t, p)

		fresh := submergedBlock(t)
		copy(fresh.Trial.Nodal, p.Trial.Nodal)
		copy(fresh.External, p.External)
		if !slices.Equal(d, direction(t, fresh)) {
			t.Fatalf("round %d: a fresh factorisation gives another direction", round)
		}
		fromScratch += fresh.Assembler.Work.Operations
		held[len(slices.DeleteFunc(slices.Clone(flow), func(c boundary.Condition) bool { return !c.Holds }))] = true

		// Pressures count in units of 10 MPa, which balances the dense matrix.
		unit := func(i int) float64 { return []float64{1, 1e7}[min(p.Indices()[i]/a.DOFs.Mechanical(), 1)] }
		k, r := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		p.Tangent().DoNonZero(func(i, j int, v float64) { k.Set(i, j, v*unit(i)*unit(j)) })
		for i, index := range p.Indices() {
			r.SetVec(i, -p.Residual()[index]*unit(i))
		}
		var want mat.VecDense
		if err := want.SolveVec(k, r); err != nil {
			t.Fatal(err)
		}
		for i, index := range p.Indices() {
			if !(math.Abs(d[index]/unit(i)-want.AtVec(i)) < 1e-9*want.Norm(math.Inf(1))) {
				t.Fatalf("round %d: unknown %d is %g, want %g", round, i, d[index], want.AtVec(i)*unit(i))
			}
		}
	}
	if len(held) < 3 || a.Work.Operations >= fromScratch {
		t.Errorf("the face had %d sizes; %d operations with reuse, and %d without", len(held), a.Work.Operations, fromScratch)
	}
}
