package report

import (
	"math"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// box is a rectangle of the section, in metres.
type box struct{ lower, upper meshes.Point }

func emptyBox() box {
	return box{meshes.Point{X: math.Inf(1), Y: math.Inf(1)}, meshes.Point{X: math.Inf(-1), Y: math.Inf(-1)}}
}

func (b *box) add(points ...meshes.Point) {
	for _, p := range points {
		b.lower = meshes.Point{X: min(b.lower.X, p.X), Y: min(b.lower.Y, p.Y)}
		b.upper = meshes.Point{X: max(b.upper.X, p.X), Y: max(b.upper.Y, p.Y)}
	}
}

func (b box) width() float64  { return b.upper.X - b.lower.X }
func (b box) height() float64 { return b.upper.Y - b.lower.Y }
func (b box) size() float64   { return max(b.width(), b.height()) }

func (b box) holds(p meshes.Point) bool {
	return p.X > b.lower.X && p.X < b.upper.X && p.Y > b.lower.Y && p.Y < b.upper.Y
}

func (b box) grown(by float64) box {
	return box{meshes.Point{X: b.lower.X - by, Y: b.lower.Y - by}, meshes.Point{X: b.upper.X + by, Y: b.upper.Y + by}}
}

func (b box) within(limit box) box {
	return box{
		meshes.Point{X: max(b.lower.X, limit.lower.X), Y: max(b.lower.Y, limit.lower.Y)},
		meshes.Point{X: min(b.upper.X, limit.upper.X), Y: min(b.upper.Y, limit.upper.Y)},
	}
}

// view is the part of the section that figures show, and how many stand abreast.
type view struct {
	box
	whole   box
	columns int
	units   words.Units // of the axes
}

// in returns the view with its axes in some units.
func (v view) in(units words.Units) view {
	v.units = units
	return v
}

func (v view) isDetail() bool { return v.box != v.whole }

// viewOf shows the whole section, unless what is loaded, built or dug is so
// small a part of it that it would vanish.
func viewOf(scenarios []*results.Scenario) view {
	whole, works := emptyBox(), emptyBox()
	for _, s := range scenarios {
		whole.add(s.Model.Mesh.Nodes...)
		addWorks(&works, s.Model)
	}
	ground := whole
	for _, s := range scenarios {
		whole.upper.Y = max(whole.upper.Y, min(highestPool(s), ground.upper.Y+ground.height()))
	}
	v := view{box: whole, whole: whole}
	if works.size() > 0 && works.size() < whole.size()/12 {
		margin := 2.5 * works.size()
		for _, s := range scenarios {
			addPoints(&works, s, func(p *results.Point) bool { return p.Failing[criteria.ByDeviatoricStrain] })
		}
		v.box = works.grown(margin).within(whole)
	}
	return v.abreast(len(scenarios))
}

// abreast sets the columns so that a panel is neither a sliver nor a whole sheet.
func (v view) abreast(panels int) view {
	switch aspect := v.width() / v.height(); {
	case aspect > 3.5 || aspect > 1.8 && panels == 1:
		v.columns = 1
	case aspect < 1.5 && panels > 4 || aspect < 1.5 && panels == 3:
		v.columns = 3
	default:
		v.columns = 2
	}
	return v
}

func addWorks(works *box, model *hm.Model) {
	mesh := model.Mesh
	for _, load := range model.Loads {
		for _, edge := range load.Edges {
			works.add(mesh.Nodes[edge[0]], mesh.Nodes[edge[1]])
		}
	}
	addChangedZones(works, model)
	// A pool acts on the whole of the ground, however small the other works.
	for _, boundary := range model.Boundaries {
		if boundary.Kind == hm.Pool {
			works.add(mesh.Bounds())
		}
	}
}

func addChangedZones(works *box, model *hm.Model) {
	mesh := model.Mesh
	changed := map[string]bool{}
	for _, stage := range model.Stages {
		for _, names := range [][]string{stage.Add, stage.Remove} {
			for _, name := range names {
				changed[name] = true
			}
		}
	}
	for _, triangle := range mesh.Triangles {
		if changed[mesh.Zones[triangle.Zone]] {
			works.add(mesh.Nodes[triangle.Nodes[0]], mesh.Nodes[triangle.Nodes[1]], mesh.Nodes[triangle.Nodes[2]])
		}
	}
}

// addPoints takes in some of the points of the last frame.
func addPoints(works *box, s *results.Scenario, wanted func(*results.Point) bool) {
	if len(s.Frames) == 0 {
		return
	}
	frame, mesh := lastFrame(s), s.Model.Mesh
	for i := range frame.Points {
		if frame.Active[i/3] && wanted(&frame.Points[i]) {
			works.add(mesh.Nodes[mesh.Triangles[i/3].Nodes[i%3]])
		}
	}
}

func highestPool(s *results.Scenario) float64 {
	highest := math.Inf(-1)
	for i, boundary := range s.Model.Boundaries {
		if boundary.Kind == hm.Pool {
			highest = max(highest, boundary.Value)
			for _, row := range s.History {
				highest = max(highest, row.Values[i])
			}
		}
	}
	return highest
}

// visibleDisplacement is the length that the largest displacement is drawn at, at most.
func (v view) visibleDisplacement() float64 { return min(v.size()/25, min(v.width(), v.height())/8) }

// magnification is a round factor that makes a displacement visible, and is never below 1.
func (v view) magnification(largest float64) float64 {
	if largest < 1e-9 {
		return 1
	}
	return max(1, chart.Step(v.visibleDisplacement()/largest/2))
}
