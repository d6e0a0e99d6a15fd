package report

import (
	"fmt"
	"math"
	"testing"

	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

func plainView() view {
	b := box{upper: meshes.Point{X: 200, Y: 50}}
	return view{box: b, whole: b, columns: 1}
}

func TestNamesOfThinZonesGetLeadersAndNeverOverlap(t *testing.T) {
	d := newDrawing(plainView())
	zone := func(name string, left, right float64) {
		corner := meshes.Point{X: left}
		d.labelArea(meshes.Point{X: (left + right) / 2, Y: 25}, name,
			d.line(corner, meshes.Point{X: right}, meshes.Point{X: right, Y: 50}, meshes.Point{X: left, Y: 50}, corner))
	}
	const filters = 20
	for i := range filters {
		zone(fmt.Sprint("filter number ", i), 90+float64(i), 91+float64(i))
	}
	zone("shell", 0, 90)
	placed, marks := placement{frame: d.frame()}, d.placeLabels()
	if len(marks) != filters+1 {
		t.Fatalf("%d labels are placed", len(marks))
	}
	for _, mark := range marks {
		parts := mark.(figure.Group).Marks
		text := parts[len(parts)-1].(figure.Text)
		if hasLeader := len(parts) > 1; hasLeader == (text.Text == "shell") {
			t.Errorf("%s: has a leader is %v", text.Text, hasLeader)
		}
		spot := figure.Rect{X: text.At.X - text.Width()/2, Y: text.At.Y - 0.8*text.Size, Width: text.Width(), Height: text.Size}
		if !placed.isFree(spot) {
			t.Errorf("%s overlaps another label or leaves the frame", text.Text)
		}
		placed.taken = append(placed.taken, spot)
	}
}

func TestTheAxesOfASectionReadInFeet(t *testing.T) {
	d := newDrawing(plainView().in(words.USCustomary))
	s := d.panel("", "").Section
	x, y := d.pixel(meshes.Point{X: 30.48, Y: 3.048})
	across, up := s.Left+(x-s.Frame.X)/s.Scale, s.Top-(y-s.Frame.Y)/s.Scale
	if math.Hypot(across-100, up-10) > 1e-9 || s.YLabel != "Elevation (ft)" {
		t.Errorf("(100, 10) ft reads as (%g, %g) on %q", across, up, s.YLabel)
	}
}
