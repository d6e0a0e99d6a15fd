package lining_test

import (
	"reflect"
	"testing"

	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/hm/internal/lining"
	"github.com/talus-fem/talus/meshes"
)

func TestOrderJoinsEdgesIntoPieces(t *testing.T) {
	for name, c := range map[string]struct {
		edges []meshes.Edge
		want  [][]meshes.Edge
	}{
		"a line from its middle": {[]meshes.Edge{{1, 2, 11}, {3, 2, 12}, {1, 0, 10}, {2, 1, 11}}, [][]meshes.Edge{{{0, 1, 10}, {1, 2, 11}, {2, 3, 12}}}},
		"a ring":                 {[]meshes.Edge{{0, 1, 10}, {2, 0, 12}, {1, 2, 11}}, [][]meshes.Edge{{{0, 1, 10}, {1, 2, 11}, {2, 0, 12}}}},
		"a branch":               {[]meshes.Edge{{0, 1, 10}, {1, 2, 11}, {1, 3, 12}}, [][]meshes.Edge{{{0, 1, 10}}, {{1, 2, 11}}, {{1, 3, 12}}}},
	} {
		if got := lining.Order(c.edges); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestEndsAndCornersArePinned(t *testing.T) {
	mesh, err := meshes.Grid(meshes.Point{}, meshes.Point{X: 2, Y: 1}, 2, 1, "ground")
	if err != nil {
		t.Fatal(err)
	}
	edges, err := mesh.Along([]meshes.Point{{}, {X: 2}, {X: 2, Y: 1}})
	if err != nil {
		t.Fatal(err)
	}
	beams, err := lining.Lay(mesh, edges, beam.Plate(1, 0, 1, 0), true)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range [][3]bool{{true, false, false}, {false, true, false}, {true, true, false}} {
		if beams[i].Pinned != want {
			t.Errorf("beam %d is pinned at %v, want %v", i, beams[i].Pinned, want)
		}
	}
}
