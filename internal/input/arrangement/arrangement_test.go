package arrangement

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/meshes"
)

type drawing = [][]meshes.Point

func line(xy ...float64) (points []meshes.Point) {
	for i := 0; i < len(xy); i += 2 {
		points = append(points, meshes.Point{X: xy[i], Y: xy[i+1]})
	}
	return points
}

func rectangle(left, bottom, right, top float64) []meshes.Point {
	return line(left, bottom, right, bottom, right, top, left, top, left, bottom)
}

func mustArrange(t *testing.T, lines drawing, tolerance float64) *Arrangement {
	t.Helper()
	a, err := New(lines, tolerance)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func areas(a *Arrangement) (all []float64) {
	for _, f := range a.Faces {
		all = append(all, f.Area)
	}
	slices.Sort(all)
	return all
}

func within(tolerance float64) func(a, b float64) bool {
	return func(a, b float64) bool { return math.Abs(a-b) <= tolerance }
}

// checkFaces checks that each face is made up by its pieces and named by its point.
func checkFaces(t *testing.T, a *Arrangement) {
	t.Helper()
	for i, f := range a.Faces {
		total := 0.0
		for _, piece := range f.Pieces {
			total += piece.Area()
		}
		if !(math.Abs(total-f.Area) <= 1e-6*f.Area+a.least*boxOf(f.Rings[0]...).extent()) {
			t.Errorf("face %d has an area of %g, and its pieces %g", i, f.Area, total)
		}
		if got := a.Locate(f.Inside); got != i {
			t.Errorf("the point of face %d is in face %d", i, got)
		}
	}
}

// checkMeshable checks that the mesher finds every piece simple, and no two overlapping.
func checkMeshable(t *testing.T, a *Arrangement) {
	t.Helper()
	section := meshes.Section{Size: 10}
	for _, f := range a.Faces {
		for _, piece := range f.Pieces {
			section.Zones = append(section.Zones, meshes.Zone{Name: strings.Repeat("z", len(section.Zones)+1), Outline: piece})
		}
	}
	for _, fault := range section.Check() {
		t.Error(fault)
	}
}

func TestFacesOfKnownArea(t *testing.T) {
	frame := rectangle(0, 0, 10, 10)
	for name, c := range map[string]struct {
		lines          drawing
		areas          []float64
		repairs, loose int
	}{
		"T-junctions":      {drawing{frame, line(0, 4, 10, 4), line(3, 4, 3, 10)}, []float64{18, 40, 42}, 0, 0},
		"crossing":         {drawing{frame, line(0, 0, 10, 10), line(0, 10, 10, 0)}, []float64{25, 25, 25, 25}, 0, 0},
		"overlapping":      {drawing{frame, line(0, 4, 7, 4), line(10, 4, 2, 4), frame}, []float64{40, 60}, 0, 0},
		"doubled":          {drawing{frame, line(0, 4, 10, 4), line(0, 4.004, 10, 4.004)}, []float64{40, 60}, 2, 0},
		"gap, overshoot":   {drawing{frame, line(0.005, 2.002, 10.005, 6.002)}, []float64{40, 60}, 2, 0},
		"open corner":      {drawing{line(0.005, 0, 10, 0, 10, 10, 0, 10, 0, 0.005)}, []float64{100}, 2, 0},
		"gap in a line":    {drawing{frame, line(0, 4, 5, 4), line(5.008, 4, 10, 4)}, []float64{40, 60}, 1, 0},
		"long overshoots":  {drawing{frame, line(-1, 4, 11, 4)}, []float64{40, 60}, 0, 2},
		"stops short":      {drawing{frame, line(0, 4, 9.9, 4)}, []float64{100}, 0, 1},
		"nested lenses":    {drawing{frame, rectangle(2, 2, 8, 8), rectangle(4, 4, 5, 5)}, []float64{1, 35, 64}, 0, 0},
		"tethered lens":    {drawing{frame, rectangle(2, 2, 4, 4), line(0, 3, 2, 3)}, []float64{4, 96}, 0, 0},
		"lens at a corner": {drawing{frame, line(0, 0, 4, 2, 2, 4, 0, 0)}, []float64{6, 94}, 0, 0},
		"lenses that meet": {drawing{frame, rectangle(2, 2, 4, 4), rectangle(4, 4, 7, 7)}, []float64{4, 9, 87}, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			a := mustArrange(t, c.lines, 0)
			if !slices.EqualFunc(areas(a), c.areas, within(1e-9)) || len(a.Repairs) != c.repairs || len(a.LooseEnds) != c.loose {
				t.Errorf("areas %v, repairs %v, loose ends %v", areas(a), a.Repairs, a.LooseEnds)
			}
			checkFaces(t, a)
			checkMeshable(t, a)
		})
	}
}

func TestALineThatStopsShortIsToldFromAnOvershoot(t *testing.T) {
	ends := mustArrange(t, drawing{rectangle(0, 0, 10, 10), line(-0.5, 4, 9.9, 4)}, 0).LooseEnds
	if len(ends) != 2 || !ends[0].StopsShort() || math.Abs(ends[0].Gap-0.1) > 1e-9 || ends[1].StopsShort() || math.Abs(ends[1].Length-0.5) > 1e-9 {
		t.Error(ends)
	}
}

func TestEnclosuresIgnoreOtherLines(t *testing.T) {
	a := mustArrange(t, drawing{rectangle(0, 0, 10, 10), line(0, 4, 10, 4), line(2, 10, 5, 13, 8, 10)}, 0)
	if got := a.Enclosures(func(line int) bool { return line == 0 }); !slices.Equal(got, []int{Outside, 1, 1}) {
		t.Error(got)
	}
}

func TestRandomLinesObeyEulerAndFillTheirFrame(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		at := func(size float64) float64 { return size * (0.05 + 0.9*r.Float64()) }
		lines := drawing{rectangle(0, 0, 100, 40)}
		for range 1 + r.IntN(8) {
			x, y := at(90), at(35)
			lines = append(lines, []drawing{
				{line(-3, at(40), at(100), at(40), 103, at(40))}, {line(at(100), at(40), at(100), at(40))}, {rectangle(x, y, x+at(9), y+at(4))},
			}[r.IntN(3)]...)
		}
		a := mustArrange(t, lines, 0)
		checkFaces(t, a)
		checkMeshable(t, a)
		total, holes, sides, corners := 0.0, 0, len(a.borders), map[meshes.Point]bool{}
		for _, f := range a.Faces {
			if f.Inside.X > 0 && f.Inside.X < 100 {
				total += f.Area
			}
			holes += len(f.Rings) - 1
			for p := range f.sides {
				corners[p] = true
			}
		}
		// Two crossings within the tolerance of each other may bend the frame by that much.
		if math.Abs(total-4000) > 40*a.Tolerance {
			t.Errorf("seed %d: the faces cover %g", seed, total)
		}
		if components := 1 + holes; len(corners)-sides+len(a.Faces) != components {
			t.Errorf("seed %d: %d vertices, %d edges, %d faces, %d components", seed, len(corners), sides, len(a.Faces), components)
		}
	}
}

func TestEndsMovedWithinTheToleranceChangeNoFace(t *testing.T) {
	const tolerance, east, north = 0.05, 654_321.0, 5_432_100.0
	exact := drawing{
		line(0, 0, 9, 0, 18, 5, 22, 5, 31, 0, 40, 0), line(0, 0, 0, -6), line(40, 0, 40, -6), line(0, -6, 40, -6),
		line(9, 0, 31, 0), line(0, -2, 40, -4), line(19, 5, 17, 0), line(21, 5, 23, 0),
	}
	want := areas(mustArrange(t, exact, tolerance))
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 2))
		var lines drawing
		for _, i := range r.Perm(len(exact)) {
			l := slices.Clone(exact[i])
			for _, end := range [][2]int{{0, 1}, {len(l) - 1, len(l) - 2}} {
				p, q := exact[i][end[0]], exact[i][end[1]]
				l[end[0]] = between(p, q, (r.Float64()-0.5)*tolerance/distance(p, q))
			}
			for j := range l {
				l[j].X, l[j].Y = l[j].X+east, l[j].Y+north
			}
			lines = append(lines, l)
		}
		a := mustArrange(t, lines, tolerance)
		if len(want) != 5 || !slices.EqualFunc(areas(a), want, within(1e-5)) || len(a.LooseEnds) > 0 {
			t.Fatalf("seed %d: areas %v, want %v; loose ends %v", seed, areas(a), want, a.LooseEnds)
		}
		// A move in any direction keeps the faces, and their areas to within the strip swept.
		for _, l := range lines {
			for j := range l {
				l[j].X, l[j].Y = l[j].X+(r.Float64()-0.5)*tolerance/3, l[j].Y+(r.Float64()-0.5)*tolerance/3
			}
		}
		if a = mustArrange(t, lines, tolerance); !slices.EqualFunc(areas(a), want, within(40*tolerance)) {
			t.Fatalf("seed %d: areas %v, want %v", seed, areas(a), want)
		}
		checkMeshable(t, a)
	}
}

// pastLimits returns drawings by the words that refuse them.
func pastLimits() map[string]drawing {
	repeat := func(n int, each func(x float64) drawing) (lines drawing) {
		for i := range n {
			lines = append(lines, each(float64(i))...)
		}
		return lines
	}
	grid := func(n float64) func(float64) drawing {
		return func(x float64) drawing { return drawing{line(x, -1, x, n), line(-1, x, n, x)} }
	}
	return map[string]drawing{
		"segments":   repeat(maxSegments, grid(maxSegments)),
		"crossings":  repeat(maxSegments/2, grid(maxSegments/2)),
		"faces":      repeat(30, grid(30)),
		"loose ends": repeat(maxLooseEnds, func(x float64) drawing { return drawing{line(0, x, 9, x)} }),
		"thickly":    repeat(maxSegments, func(x float64) drawing { return drawing{line(x, 0, x+maxSegments, 0)} }),
		"km":         {line(0, 0, math.NaN(), 1)},
	}
}

func TestLimits(t *testing.T) {
	for want, lines := range pastLimits() {
		if _, err := New(lines, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	for name, lines := range pastLimits() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := New(lines, 0); err == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
}

func FuzzNew(f *testing.F) {
	f.Add([]byte{0, 0, 200, 0, 200, 200, 0, 200, 0, 1, 255, 255, 50, 50, 90, 50, 70, 90, 50, 50, 255, 255, 1, 120, 203, 130}, uint8(15))
	f.Fuzz(func(t *testing.T, data []byte, tolerance uint8) {
		const penUp, mostBytes = 255, 120
		lines := drawing{nil}
		for i := 1; i < min(len(data), mostBytes); i += 2 {
			if data[i] == penUp {
				lines = append(lines, nil)
			} else {
				lines[len(lines)-1] = append(lines[len(lines)-1], meshes.Point{X: float64(data[i-1]), Y: float64(data[i])})
			}
		}
		if a, err := New(lines, float64(tolerance)/10); err == nil {
			checkFaces(t, a)
		}
	})
}
