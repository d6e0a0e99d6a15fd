package hm_test

import (
	"os"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
)

// life is a plastic, coupled bank that is built, flooded, emptied, left to seep and dug.
func life() *hm.Model {
	mesh := grid(8, 4, 4, 4)
	mesh.Zones = []string{"ground", "fill"}
	for i, triangle := range mesh.Triangles {
		if a, b, c := mesh.Nodes[triangle.Nodes[0]], mesh.Nodes[triangle.Nodes[1]], mesh.Nodes[triangle.Nodes[2]]; a.X+b.X+c.X > 12 && a.Y+b.Y+c.Y > 9 {
			mesh.Triangles[i].Zone = 1
		}
	}
	soil := withStrength(elasticSoil(1e-7), 8e3, 25, 10)
	soil.Retention, soil.PlacementSuction, soil.K0 = damRetention(), 5e3, 0.5
	m := newModel(mesh, soil)
	m.Water.Compressibility, m.Solver.StepTolerance = 5e-7, 0.02
	m.Boundaries = []hm.Boundary{{Name: "pool", Kind: hm.Pool, Edges: append(along(mesh, 0, 4, 8, 4), along(mesh, 4, 4, 4, 3, 8, 3)...), Value: 6}}
	m.Stages = []hm.Stage{
		initial(hm.SteadyWater, hm.GravityStress),
		{Kind: hm.Coupled, Duration: day, TimeStep: day / 3, Add: []string{"fill"}},
		{Kind: hm.Drained, Increments: 3, Changes: []hm.Change{{Name: "pool", Target: 8}}},
		{Kind: hm.Coupled, Duration: 2 * day, Changes: []hm.Change{{Name: "pool", Target: 4}}},
		{Kind: hm.Seepage, Duration: day, TimeStep: day / 2},
		{Kind: hm.Drained, Increments: 2, Remove: []string{"fill"}, Deconfinement: 0.5},
		{Kind: hm.Drained, Increments: 2, Deconfinement: 1, ResetDisplacement: true},
	}
	return m
}

func TestResumingFromAnyStepChangesNothing(t *testing.T) {
	for name, m := range map[string]*hm.Model{"life": life(), "collapse": specimen(50e3), "slide": dilatingSlide()} {
		var stored [][]byte
		var reused hm.Checkpoint
		whole := resume(t, m, nil, func(step *hm.Step) {
			reused.Take(step)
			stored = append(stored, must(reused.MarshalBinary()))
		})
		if last := whole.outcomes[len(m.Stages)-1]; name == "life" && last.Status != hm.Completed {
			t.Fatalf("%+v", whole.outcomes)
		}
		for i, data := range stored {
			var from hm.Checkpoint
			if err := from.UnmarshalBinary(data); err != nil {
				t.Fatal(err)
			}
			if rest := resume(t, m, &from, func(*hm.Step) {}); !rest.equal(run{whole.steps[i+1:], whole.outcomes}) {
				t.Errorf("%s: from step %d, in stage %d, the run differs", name, i, whole.steps[i].Stage)
			}
		}
	}
}

// The file was stored in the fourth stage of life, in format 1. It has to open in every release.
func TestAStoredCheckpointStillResumes(t *testing.T) {
	data := must(os.ReadFile("testdata/life-format-1.checkpoint"))
	var from hm.Checkpoint
	if err := from.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	got, want := resume(t, life(), &from, func(*hm.Step) {}), solve(t, life())
	if got.steps[0].Stage != 3 {
		t.Errorf("it went on in stage %d", got.steps[0].Stage)
	}
	near(t, "last movement", got.last().MaxDisplacement, want.last().MaxDisplacement, 0.01*want.last().MaxDisplacement)

	if _, err := hm.Resume(t.Context(), specimen(1e3), &from, nil); err == nil {
		t.Error("another model took the checkpoint")
	}
	for want, at := range map[string]int{"not a checkpoint": 0, "newer talus": 16, "damaged": len(data) / 2} {
		data[at] ^= 1
		if err := from.UnmarshalBinary(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
		data[at] ^= 1
	}
}
