package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

// enclosed measures a path as a browser would fill it, in m², and fails if a loop is open.
func enclosed(t *testing.T, d *drawing, outline trace) (sum float64) {
	t.Helper()
	for _, loop := range outline.lines() {
		for i, p := range loop[1:] {
			sum += (loop[i].Y*p.X - loop[i].X*p.Y) / 2
		}
		if last := loop[len(loop)-1]; last != loop[0] {
			t.Fatalf("a loop starts at %v and ends at %v", loop[0], last)
		}
	}
	return sum / (d.scale * d.scale)
}

func blankSheet() (*drawing, *sheet) {
	r := newReport(runOf(bank{cells: 10, steps: 1}.scenario()))
	d, s := newDrawing(r.view), r.drawn[0]
	return d, d.sheet(s.Model.Mesh, lastFrame(s).Active, s.Model.Mesh.Nodes)
}

func TestPatchesCoverTheAreaOfTheirPoints(t *testing.T) {
	d, s := blankSheet()
	random := rand.New(rand.NewPCG(3, 4))
	for i := range s.active {
		s.active[i] = random.IntN(10) > 0
	}
	s = newSheet(s.mesh, s.active, s.dots)
	bands, want := make([]int, 3*len(s.active)), make([]float64, 3)
	for i := range bands {
		bands[i] = random.IntN(4) - 1
		for band := 0; band <= bands[i] && s.active[i/3]; band++ {
			want[band] += 0.5 / 3
		}
	}
	for band, outline := range s.patches(bands, 3) {
		if got := enclosed(t, d, outline); math.Abs(got/want[band]-1) > 2e-3 {
			t.Errorf("band %d covers %g m², want %g", band, got, want[band])
		}
	}
}

func TestContoursEncloseACircle(t *testing.T) {
	d, s := blankSheet()
	values := make([]float64, len(s.mesh.Nodes))
	for i, p := range s.mesh.Nodes {
		values[i] = math.Hypot(p.X-20, p.Y)
	}
	want := 400 - math.Pi*8*8/2
	if got := enclosed(t, d, s.above(values, 8)); math.Abs(got/want-1) > 2e-3 {
		t.Errorf("outside the half circle: %g m², want %g", got, want)
	}
}

func TestWaterStandsOnTheRightSideAtItsLevel(t *testing.T) {
	// Beds run with the ground on their left.
	slope, wall := faceSegment{a: meshes.Point{X: 30, Y: 10}}, faceSegment{a: meshes.Point{X: 50}, b: meshes.Point{X: 50, Y: 10}}
	got := freeWater([]faceSegment{slope, wall}, []float64{4}, 2)
	want := []water{{{Y: 4}, {}, {X: 12, Y: 4}, {X: 12, Y: 4}}, {{X: 52, Y: 4}, {X: 52}, {X: 50}, {X: 50, Y: 4}}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := freeWater([]faceSegment{slope}, []float64{0}, 2); len(got) != 0 {
		t.Errorf("an empty pool holds %v", got)
	}
}

func TestAnOpenLineStaysInOnePieceWhateverTheOrderOfItsSegments(t *testing.T) {
	shuffled := trace{{{2, 0}, {3, 0}}, {{1, 0}, {2, 0}}, {{0, 0}, {1, 0}}}
	if lines := shuffled.lines(); len(lines) != 1 || len(lines[0]) != 4 {
		t.Errorf("got %v", lines)
	}
}
