package history

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/engine/opening"
	"github.com/talus-fem/talus/materials"
)

// OpeningReading is the whole of an underground opening at one step. Checkpoints store its fields by name.
type OpeningReading struct {
	Loss        float64 // m² of the modelled part, since the wall was exposed, whatever displacements were reset
	VolumeLoss  float64 // that, as a share of the excavated area
	Convergence float64 // m: the mean over the wall, into the opening
	Stress      float64 // Pa: the mean total stress in the plane that the soil had when it was removed
}

// OpeningIn returns all that has been dug underground by a stage, or nil.
func OpeningIn(m *hm.Model, stage int) *opening.Opening {
	if !m.HasStress() || !Excavates(m) {
		return nil
	}
	section := opening.Section{Mesh: m.Mesh}
	for i := range stage + 1 {
		section.Active = append(section.Active, m.Active(i))
	}
	for _, support := range m.Supports {
		section.Hold(support.Edges, support.FixX, support.FixY)
	}
	return opening.Find(section)
}

// HasOpening reports whether any stage has an underground opening.
func HasOpening(m *hm.Model) bool {
	for i, stage := range m.Stages {
		if len(stage.Remove) > 0 && OpeningIn(m, i) != nil {
			return true
		}
	}
	return false
}

// OpeningGauge measures the opening at each step of a run. Its zero value is ready for use.
type OpeningGauge struct {
	opening *opening.Opening
	stage   int // that the opening is of; the initial stage has none
}

// Measure returns the reading at a step that is not yet among the run's, or nil if there is no opening.
func (g *OpeningGauge) Measure(r *Run, step *hm.Step) *OpeningReading {
	if step.Stage != g.stage {
		g.opening, g.stage = OpeningIn(r.Model, step.Stage), step.Stage
	}
	if g.opening == nil || len(r.Frames) == 0 {
		return nil
	}
	o, last := g.opening, r.LastFrame()
	var reading OpeningReading
	switch {
	case r.Last().Opening != nil:
		reading = *r.Last().Opening
	case last.Stage == step.Stage || len(r.Model.Stages[step.Stage].Remove) == 0:
		return nil // an earlier release recorded the first steps
	default:
		reading.Stress = meanStress(r.Model, last, o)
	}
	from := startingDisplacement(r.Model, last, step.Stage)
	loss := o.Loss(func(node int) [2]float64 {
		// The step is rounded as frames are, so that the increments add up exactly.
		u, was := step.Displacement[node], from(node)
		return [2]float64{float64(float32(u[0])) - was[0], float64(float32(u[1])) - was[1]}
	})
	reading.Loss += loss
	reading.VolumeLoss = reading.Loss / o.Area
	reading.Convergence += loss / o.Perimeter
	return &reading
}

// startingDisplacement returns the displacement from which a stage goes on after a frame.
// It is 0 if the stage resets it, and at nodes that had no soil.
func startingDisplacement(m *hm.Model, last *Frame, stage int) func(node int) [2]float64 {
	var lost []bool
	if last.Stage != stage {
		lost = make([]bool, len(m.Mesh.Nodes))
		for i := range lost {
			lost[i] = true
		}
		for t, triangle := range m.Mesh.Triangles {
			for _, node := range triangle.Nodes {
				lost[node] = lost[node] && (!last.Active[t] || m.Stages[stage].ResetDisplacement)
			}
		}
	}
	return func(node int) [2]float64 {
		if lost != nil && lost[node] {
			return [2]float64{}
		}
		return [2]float64{float64(last.Displacement[node][0]), float64(last.Displacement[node][1])}
	}
}

// meanStress returns the mean of σxx and σyy, in total stress, over the soil of an opening. On a circle that is the mean radial stress.
func meanStress(m *hm.Model, f *Frame, o *opening.Opening) float64 {
	var sum, area float64
	for i := range f.Points {
		if p := &f.Points[i]; o.Dug[i/3] && f.Active[i/3] {
			weight := TriangleArea(m.Mesh, m.Mesh.Triangles[i/3])
			sum += weight * float64((p.Stress[materials.XX]+p.Stress[materials.YY])/2+p.Saturation*p.PorePressure)
			area += weight
		}
	}
	return sum / area
}

// Trough returns the settlement of the ground surface at the last step of a stage, counted from the start of the
// first excavation, whatever displacements were reset. It is nil where there is no opening, no surface or no step.
func (r *Run) Trough(stage int) *opening.Trough {
	if end := r.End(stage); end == nil || end.Opening == nil {
		return nil
	}
	o := OpeningIn(r.Model, stage)
	if o == nil || len(o.Surface) == 0 {
		return nil
	}
	settlement := make([]float64, len(r.Model.Mesh.Nodes))
	for i := stage; i > 0 && r.End(i).Opening != nil; i-- {
		from, to := startingDisplacement(r.Model, r.EndFrame(i-1), i), r.EndFrame(i).Displacement
		for node := range settlement {
			settlement[node] += from(node)[1] - float64(to[node][1])
		}
	}
	return o.Trough(func(node int) float64 { return settlement[node] })
}

// ReactionPoint is a point of the convergence-confinement diagram.
type ReactionPoint struct {
	Convergence, Pressure float64 // m and Pa, both means over the wall
}

// Confinement is the convergence-confinement diagram of a circular opening that is dug at once and lined all round.
type Confinement struct {
	Lining string

	// Ground is the path of the run: what the removed soil still gives, and the lining's pressure, against the convergence.
	// Support is the lining's pressure alone, from its installation.
	Ground, Support []ReactionPoint

	// Unsupported is the whole ground reaction curve, if a distance behind the face called for that run.
	Unsupported []ReactionPoint

	Installed float64 // the deconfinement ratio at installation
	Met       bool    // the deconfinement is complete, so that Ground and Support end at one point
}

// Confinement returns the diagram, or nil if the run has none. It ends with the deconfinement,
// since what later stages add to the lining's load is no part of the ground's reaction.
func (r *Run) Confinement() *Confinement {
	first := 1
	for first < len(r.Rows) && r.Rows[first].Opening == nil {
		first++
	}
	if first >= len(r.Rows) || len(r.Model.Linings) == 0 {
		return nil
	}
	dug, stress := r.Rows[first].Stage, r.Rows[first].Opening.Stress
	o := OpeningIn(r.Model, dug)
	lining := wholeLining(r.Model, o)
	if lining < 0 || !o.IsCircular() {
		return nil
	}
	c := &Confinement{Lining: r.Model.Linings[lining].Name, Ground: []ReactionPoint{{0, stress}}}
	ratio := 0.0
	for i := first; i < len(r.Rows) && !c.Met; i++ {
		row := &r.Rows[i]
		if row.Stage != dug && len(r.Model.Stages[row.Stage].Remove) > 0 {
			break
		}
		pressure := 0.0
		if forces := row.Linings[lining]; forces.Installed {
			if c.Support == nil {
				c.Support, c.Installed = []ReactionPoint{{c.Ground[len(c.Ground)-1].Convergence, 0}}, ratio
			}
			pressure = forces.MeanThrust / o.Radius()
			c.Support = append(c.Support, ReactionPoint{row.Opening.Convergence, pressure})
			c.Met = math.Abs(1-row.Deconfinement) < 1e-12
		}
		ratio = row.Deconfinement
		c.Ground = append(c.Ground, ReactionPoint{row.Opening.Convergence, (1-ratio)*stress + pressure})
	}
	if c.Support == nil {
		return nil
	}
	if dug < len(r.Outcomes) && r.Outcomes[dug].GroundReaction != nil {
		curve := r.Outcomes[dug].GroundReaction
		for i, ratio := range curve.Ratios {
			c.Unsupported = append(c.Unsupported, ReactionPoint{curve.Convergences[i], (1 - ratio) * stress})
		}
	}
	return c
}

// wholeLining returns the lining that covers the wall and nothing else, or −1.
func wholeLining(m *hm.Model, o *opening.Opening) int {
	onWall := map[int]bool{} // by middle node
	for _, side := range o.Wall {
		onWall[side.Edge[2]] = true
	}
	for i, lining := range m.Linings {
		whole := len(lining.Edges) == len(o.Wall)
		for _, edge := range lining.Edges {
			whole = whole && onWall[edge[2]]
		}
		if whole {
			return i
		}
	}
	return -1
}
