package arrangement

import (
	"math/rand/v2"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// This fails on arm64 if the products in turn are fused with their difference.
func TestSegmentsThatShareAnEndDoNotCross(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() meshes.Point { return meshes.Point{X: random.Float64(), Y: random.Float64()} }
	for range 100 {
		a, b, shared := point(), point(), point()
		if cross(a, shared, b, shared) {
			t.Fatalf("the segments from %v and %v to %v cross", a, b, shared)
		}
	}
}
