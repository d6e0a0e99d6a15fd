package results

import (
	"math"
	"slices"
	"unsafe"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/meshes"
)

// MaxFrames bounds the frames that are kept besides the ends of stages.
const MaxFrames = 48

// frameMemory is what those frames may take over all scenarios, in bytes.
// The report has no room for more.
const frameMemory = 48 << 20

// FrameLimit returns how many frames, besides the ends of stages, one of so
// many scenarios may keep of a mesh.
func FrameLimit(mesh *meshes.Mesh, scenarios int) int {
	size := len(mesh.Triangles)*(1+3*int(unsafe.Sizeof(Point{}))) + 12*len(mesh.Nodes)
	return min(MaxFrames, frameMemory/max(1, scenarios)/max(1, size))
}

// Record adds a step to the history and to the frames, of which it keeps at
// most limit besides the ends of stages.
func (s *Scenario) Record(step *hm.Step, limit int) {
	s.quantities = s.Quantities()
	s.thin()
	row := newRow(s.Model.Mesh, step)
	s.quantities.FillRow(&row, step)
	if n := len(s.History); n > 0 {
		row.Step, row.EarlierIterations = s.History[n-1].Step+1, s.History[n-1].EarlierIterations+s.History[n-1].Iterations
	}
	row.Walls = s.readWalls(&row)
	row.Linings, row.Opening = history.ReadLinings(step), s.opening.Measure(s.Recorded(), step)
	s.replay(&row)
	s.History = append(s.History, row)
	frame := s.spareFrame(step, limit)
	frame.Row = len(s.History) - 1
	fillFrame(frame, step)
	s.History[frame.Row].Uplift = s.uplift.Measure(s.Model, &row, frame)
	s.quantities.FillFrame(frame, step)
	s.recordSeepage(step, frame)
	s.Frames = append(s.Frames, frame)
}

func (s *Scenario) readWalls(row *Row) []history.WallReading {
	if len(s.History) == 0 {
		s.walls = history.Walls(s.Model)
	}
	return s.Recorded().ReadWalls(s.walls, row)
}

// spareFrame returns storage for the next step. Past the limit it takes the
// frame whose loss leaves the smallest gap, which spreads the rest evenly.
func (s *Scenario) spareFrame(next *hm.Step, limit int) *Frame {
	inner, spare, smallest := 0, -1, math.Inf(1)
	kept := s.leastSafeFrames()
	for i, frame := range s.Frames {
		stageAfter, after := next.Stage, next.Fraction
		if i+1 < len(s.Frames) {
			stageAfter, after = s.Frames[i+1].Stage, s.Frames[i+1].Fraction
		}
		if stageAfter != frame.Stage {
			continue // the end of a stage
		}
		inner++
		before := 0.0
		if i > 0 && s.Frames[i-1].Stage == frame.Stage {
			before = s.Frames[i-1].Fraction
		}
		if after-before < smallest && !slices.Contains(kept, frame) {
			spare, smallest = i, after-before
		}
	}
	if inner <= limit || spare < 0 {
		return &Frame{}
	}
	frame := s.Frames[spare]
	s.Frames = slices.Delete(s.Frames, spare, spare+1)
	return frame
}

func newRow(mesh *meshes.Mesh, step *hm.Step) Row {
	row := Row{
		Stage: step.Stage, Time: step.Time, Fraction: step.Fraction,
		Values:          slices.Clone(step.Values),
		Inflows:         slices.Clone(step.Inflows),
		Flows:           slices.Clone(step.Flows),
		Pressures:       slices.Clone(step.Pressures),
		Deconfinement:   step.Deconfinement,
		Probes:          slices.Clone(step.Probes),
		Areas:           slices.Clone(step.Areas),
		MaxDisplacement: step.MaxDisplacement,
		Iterations:      step.Iterations, Residual: step.Residual, BalanceError: step.BalanceError,
	}
	furthest := -1.0
	row.MaxDeviatoricStrain = -1
	for t, triangle := range mesh.Triangles {
		if !step.Active[t] {
			continue
		}
		for _, node := range triangle.Nodes {
			u := step.Displacement[node]
			if square := u[0]*u[0] + u[1]*u[1]; square > furthest {
				furthest, row.MaxDisplacementAt = square, mesh.Nodes[node]
			}
		}
		for i := 3 * t; i < 3*t+3; i++ {
			point := &step.Points[i]
			if point.Yielded {
				row.YieldedArea += point.Area
			}
			if point.Criteria.DeviatoricStrain > row.MaxDeviatoricStrain {
				row.MaxDeviatoricStrain, row.MaxDeviatoricStrainAt = point.Criteria.DeviatoricStrain, point.At
			}
		}
	}
	row.MaxDeviatoricStrain = max(row.MaxDeviatoricStrain, 0)
	return row
}

func fillFrame(f *Frame, step *hm.Step) {
	f.Stage, f.Time, f.Fraction = step.Stage, step.Time, step.Fraction
	f.Active = append(f.Active[:0], step.Active...)
	f.KeepLinings(step)
	if f.Points == nil {
		f.Displacement = make([][2]float32, len(step.Displacement))
		f.PorePressure = make([]float32, len(step.PorePressure))
		f.Points = make([]Point, len(step.Points))
	}
	for i, u := range step.Displacement {
		f.Displacement[i] = [2]float32{float32(u[0]), float32(u[1])}
	}
	for i, p := range step.PorePressure {
		f.PorePressure[i] = float32(p)
	}
	for i := range step.Points {
		fillPoint(&f.Points[i], &step.Points[i])
	}
}

func fillPoint(p *Point, from *hm.PointState) {
	c := &from.Criteria
	for k, stress := range from.Stress {
		p.Stress[k] = float32(stress)
	}
	p.PorePressure, p.Saturation = float32(from.PorePressure), float32(from.Saturation)
	p.LocalFS, p.TotalFS = float32(c.LocalFS), float32(c.TotalFS)
	p.DeviatoricStrain, p.SecondOrderWork = float32(c.DeviatoricStrain), float32(c.SecondOrderWork)
	for k, time := range c.FirstFailed {
		p.FirstFailed[k] = float32(time)
	}
	p.Failing, p.Yielded = c.Failing, from.Yielded
}

// droppedBits is how many of the 24 significant bits of a float32 roundInnerFrames drops. The error
// is then at most 6e-5 of a value, which is below the rounding of the viewer and the figures.
const droppedBits = 10

// roundInnerFrames rounds the Gauss points of the frames that do not end a stage, so that the last checkpoint
// packs them into a third less. The report is drawn after it, and so is the same as one drawn from that checkpoint.
func (s *Scenario) roundInnerFrames() {
	round := func(x float32) float32 {
		return math.Float32frombits((math.Float32bits(x) + 1<<(droppedBits-1)) &^ (1<<droppedBits - 1))
	}
	for i, frame := range s.Frames {
		if i+1 == len(s.Frames) || s.Frames[i+1].Stage != frame.Stage {
			continue
		}
		for k := range frame.Points {
			p := &frame.Points[k]
			p.Stress = [4]float32{round(p.Stress[0]), round(p.Stress[1]), round(p.Stress[2]), round(p.Stress[3])}
			p.PorePressure, p.LocalFS, p.TotalFS = round(p.PorePressure), round(p.LocalFS), round(p.TotalFS)
			p.DeviatoricStrain, p.SecondOrderWork = round(p.DeviatoricStrain), round(p.SecondOrderWork)
		}
	}
}
