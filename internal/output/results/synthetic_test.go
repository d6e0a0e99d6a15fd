package results

import (
	"errors"
	"io/fs"
	"os"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage"
)

// surveyX is far enough out that single precision would move a node.
const surveyX = 512345.001

// block is a 4 m × 2 m scenario whose first triangle is a zone without strength.
func block(t testing.TB, nx, ny int) *Scenario {
	t.Helper()
	mesh, err := meshes.Grid(meshes.Point{X: surveyX}, meshes.Point{X: surveyX + 4, Y: 2}, nx, ny, "fill")
	if err != nil {
		t.Fatal(err)
	}
	mesh.Zones = append(mesh.Zones, "rock")
	mesh.Triangles[0].Zone = 1
	return &Scenario{Name: "base", Folder: "base", Model: &hm.Model{
		Mesh:       mesh,
		Soils:      []hm.Soil{{Strength: &criteria.Strength{Friction: 30}}, {}},
		Water:      seepage.Water{UnitWeight: 1e4},
		Boundaries: []hm.Boundary{{Name: "pool", Kind: hm.Pool}, {Name: "blanket", Kind: hm.Drain}},
		Loads:      []hm.Load{{Name: "road"}},
		Probes:     []hm.Probe{{Name: "toe"}, {Name: "air"}},
		Stages: []hm.Stage{
			{Name: "full", Kind: hm.Initial, Stress: hm.StressState{Kind: hm.GravityStress}},
			{Name: "drawdown", Kind: hm.Coupled, Duration: 10 * words.Day},
			{Name: "after", Kind: hm.Drained},
		},
	}}
}

// coreOnly keeps a scenario to the quantities that every release has, for tests that a new one should not break.
func coreOnly(s *Scenario) *Scenario {
	s.quantities = quantity.Resumed(s.Recorded(), quantity.Names{})
	return s
}

// knownStep has water at rest up to y = 2, ux = y/100, and the same state at every point.
func knownStep(m *hm.Model) *hm.Step {
	step := &hm.Step{
		Fraction: 1, Iterations: 3, MaxDisplacement: 0.02,
		Values: []float64{2, 0}, Inflows: []float64{1e-6, -1e-6}, Pressures: []float64{5000},
		Probes: []hm.Reading{{Present: true, Displacement: [2]float64{0.01, -0.02}, PorePressure: 15e3, Stress: materials.Stress{1e3, 2e3, 3e3, 4e3}}, {}},
		Areas:  []criteria.Areas{{Total: 7, Failing: [criteria.Count]float64{1, 2, 3}}, {Total: 1}},
	}
	for _, at := range m.Mesh.Nodes {
		step.Displacement = append(step.Displacement, [2]float64{at.Y / 100, 0})
		step.PorePressure = append(step.PorePressure, 1e4*(2-at.Y))
	}
	for range m.Mesh.Triangles {
		step.Active = append(step.Active, true)
		for i := range 3 {
			point := hm.PointState{Area: 1, Saturation: 1, Stress: materials.Stress{1e3, 2e3, 3e3, 4e3}, Strain: materials.Strain{0.001, 0.002, 0, 0.01}}
			point.Criteria.LocalFS = []float64{100, 0.5, 2}[i]
			point.Criteria.Failing[criteria.ByLocalFS] = i == 1
			point.Criteria.FirstFailed = [criteria.Count]float64{[]float64{criteria.Never, 2 * words.Day, 3 * words.Day}[i], criteria.Never, criteria.Never, criteria.Never}
			step.Points = append(step.Points, point)
		}
	}
	return step
}

// play records and writes the initial step, then the first few of n equal steps of the drawdown.
func play(t testing.TB, dir string, s *Scenario, step *hm.Step, few, n int) {
	t.Helper()
	folder := open(t, dir)
	defer folder.Close()
	must(t, folder.Reset([]*Scenario{s}))
	writer := NewWriter(folder, s)
	for i := 0; i <= few; i++ {
		step.Stage, step.Fraction, step.Time = 0, 1, 0
		if i > 0 {
			step.Stage, step.Fraction, step.Time = 1, float64(i)/float64(n), 10*words.Day*float64(i)/float64(n)
		}
		s.Record(step, MaxFrames)
		must(t, writer.add(step))
	}
	must(t, writer.Close())
}

func open(t testing.TB, dir string) *Folder {
	t.Helper()
	folder, err := OpenFolder(dir)
	must(t, err)
	t.Cleanup(func() { folder.Close() })
	return folder
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// listing returns every file and folder under dir but the ledger and the lock.
func listing(t testing.TB, dir string) (names []string) {
	t.Helper()
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if name != "." && name != ledgerFile && name != lockFile {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func (w *Writer) add(step *hm.Step) error { return errors.Join(w.AddRows(), w.AddFields(step)) }
