package hm_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
)

// A square frame of side L under a pressure p has a thrust of pL/2, and at its corners a shear of pL/2 and a moment of pL²/12.
// This is a quarter of it, around soil of almost no stiffness.
func TestForcesAreReadAtTheCornerOfAFrame(t *testing.T) {
	const half, pressure = 2.0, 10e3
	soil := elasticSoil(0)
	soil.Law = must(materials.NewElastic(1, 0.3))
	m := newModel(grid(half, half, 2, 2), soil)
	frame := slices.Concat(along(m.Mesh, half, 0, half, half), along(m.Mesh, half, half, 0, half))
	m.Supports = []hm.Support{{Name: "x", Edges: along(m.Mesh, 0, 0, half, 0), FixY: true}, {Name: "y", Edges: along(m.Mesh, 0, 0, 0, half), FixX: true}}
	m.Weightless, m.Loads, m.Linings = true, []hm.Load{{Name: "water", Edges: frame, Pressure: pressure}}, []hm.Lining{concrete(frame)}
	m.Stages = []hm.Stage{initial(hm.DryWater, hm.UniformStress)}
	m.Stages[0].Install = []string{"ring"}
	corner := slices.DeleteFunc(solve(t, m).last().Linings[0].Points, func(p hm.LiningPoint) bool { return p.Length > 0 })
	if len(corner) != 2 {
		t.Fatalf("the corner has two sides, and the lines of symmetry are no corners: %+v", corner)
	}
	for _, p := range corner {
		near(t, "distance", p.Distance, half, 1e-12)
		within(t, "thrust", p.Thrust, pressure*half, 1e-3)
		within(t, "shear", math.Abs(p.Shear), pressure*half, 1e-3)
		within(t, "moment", p.Moment, pressure*half*half/3, 1e-3)
	}
}

func TestWaterEdgesFollowTheInstalledLinings(t *testing.T) {
	m := newModel(grid(4, 4, 4, 4), elasticSoil(1e-6))
	m.Boundaries = []hm.Boundary{{Name: "top", Kind: hm.Drain, Edges: along(m.Mesh, 0, 4, 4, 4)}}
	m.Linings = []hm.Lining{concrete(along(m.Mesh, 0, 4, 3, 4)), concrete(along(m.Mesh, 0, 0, 2, 0))}
	m.Linings[1].Draining = true
	active := slices.Repeat([]bool{true}, len(m.Mesh.Triangles))
	for want, installed := range map[int][]bool{4: {false, false}, 1: {true, false}, 6: {false, true}, 3: {true, true}} {
		if got := len(m.WaterEdges(active, installed)); got != want {
			t.Errorf("with %v there are %d edges, and should be %d", installed, got, want)
		}
	}
}

func TestHoldSkinLeavesTheSoilUnderALining(t *testing.T) {
	m := newModel(grid(4, 4, 4, 4), withStrength(elasticSoil(0), 20e3, 25, 0))
	m.Linings, m.Solver.HoldSkin = []hm.Lining{concrete(along(m.Mesh, 0, 4, 4, 4))}, 1
	m.Stages = []hm.Stage{initial(hm.DryWater, hm.GravityStress), {Kind: hm.Drained}}
	m.Stages[0].Install = []string{"ring"}
	r := solve(t, m)
	if notes := strings.Join(slices.Concat(r.outcomes[0].Notes, r.outcomes[1].Notes), "\n"); !strings.Contains(notes, "hold_skin has no effect") {
		t.Errorf("the soil under the slab is confined: %q", notes)
	}
}
