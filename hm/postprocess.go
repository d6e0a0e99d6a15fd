package hm

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/domain"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage/boundary"
)

// postProcessor turns converged states into Steps. It keeps what has to be summed
// from step to step apart from the Step, which is only written to.
type postProcessor struct {
	section *section
	step    Step
	points  *pointRecorder
	probes  *probeReader
	regions [][]int32      // the Gauss points in each
	summed  *domain.Domain // that the Step's areas were last summed over

	inflows    []float64 // by boundary and then by lining, of the last flow that was solved
	profiles   profileReader
	water      assembly.MassBalance // of the stage so far
	iterations int                  // of the stage, up to the last step
}

func newPostProcessor(s *section) *postProcessor {
	m := s.model
	p := &postProcessor{
		section: s, probes: newProbeReader(m), regions: make([][]int32, len(m.Regions)), inflows: make([]float64, len(m.Boundaries)+len(m.Linings)),
		step: Step{
			Displacement: make([][2]float64, len(m.Mesh.Nodes)),
			PorePressure: make([]float64, len(m.Mesh.Nodes)),
			Points:       make([]PointState, elements.Points*len(m.Mesh.Triangles)),
			Probes:       make([]Reading, len(m.Probes)),
			Areas:        make([]criteria.Areas, len(m.Mesh.Zones)+len(m.Regions)),
			Reactions:    make([][2]float64, len(m.Supports)), NodalReactions: make([][2]float64, len(m.Mesh.Nodes)),
		},
	}
	p.step.Linings = s.newLiningStates()
	p.profiles.flows = make([]float64, len(m.Profiles))
	variables := m.Variables()
	for range variables {
		p.step.Internal = append(p.step.Internal, make([]float64, len(p.step.Points)))
	}
	for range m.Probes {
		p.step.ProbeInternal = append(p.step.ProbeInternal, make([]float64, len(variables)))
	}
	p.points = newPointRecorder(s, &p.step)
	for r, region := range m.Regions {
		p.regions[r] = pointsWithin(region.Outline, p.step.Points)
	}
	return p
}

func pointsWithin(outline meshes.Polygon, points []PointState) (inside []int32) {
	for i := range points {
		if outline.Contains(points[i].At) {
			inside = append(inside, int32(i))
		}
	}
	return inside
}

func (p *postProcessor) beginStage(index int) {
	p.step.Stage, p.water, p.iterations = index, assembly.MassBalance{}, 0
}

// clearHistory gives the points of triangles that came or went no history.
func (p *postProcessor) clearHistory(triangles []int) {
	for _, t := range triangles {
		p.points.clearHistory(t)
	}
}

func (p *postProcessor) resetStrain() {
	for i := range p.points.history {
		p.points.history[i].resetStrain()
	}
}

// recordFlow takes the flows from the last residual of a problem. Steady flow replaces the stage's water balance.
func (p *postProcessor) recordFlow(flow *assembly.Problem, carry *carryOver) {
	clear(p.inflows)
	for _, c := range flow.Assembler.Domain().Flow {
		if c.Kind != boundary.Cavitation {
			p.inflows[c.Boundary] += c.Inflow / flowTime(&flow.Step)
		}
	}
	p.profiles.read(p.section, flow, carry)
	if flow.Step.Duration == 0 {
		p.water = assembly.MassBalance{}
	}
	p.water = p.water.Add(carry.stepBalance(p.section, flow))
	for _, t := range p.section.domain.Triangles {
		velocity := p.section.velocity(flow, t)
		for g := range elements.Points {
			p.points.history[elements.Points*t+g].flux = velocity
		}
	}
}

// velocity returns the Darcy velocity in triangle t at the last residual of a problem.
func (s *section) velocity(flow *assembly.Problem, t int) (v [2]float64) {
	if !flow.UsesSeepage() {
		return s.triangles[t].Velocity()
	}
	v[0], v[1] = s.seepage.Velocity(t)
	return v
}

// stopFlow is for pore pressures that are given rather than computed.
func (p *postProcessor) stopFlow() {
	clear(p.inflows)
	clear(p.profiles.flows)
	for i := range p.points.history {
		p.points.history[i].flux = [2]float64{}
	}
}

func (p *postProcessor) waterBalance() WaterBalance {
	return WaterBalance{In: p.water.In, Out: p.water.Out, Stored: p.water.Stored, Error: p.water.Error()}
}

// advance takes the Gauss points from the converged state to the trial state, before that is committed.
func (p *postProcessor) advance(u *solution, stresses bool) { p.points.advance(u, stresses) }

// publish completes the Step of the converged state, which solved the equations last, if that is not nil.
func (p *postProcessor) publish(u *solution, fraction float64, last *assembly.Problem) *Step {
	s, step := p.section, &p.step
	step.Time, step.Fraction, step.BalanceError = u.time, fraction, p.water.Error()
	step.Iterations, p.iterations = s.assembler.Work.Iterations-p.iterations, s.assembler.Work.Iterations
	step.Residual = max(s.assembler.Norms().Force, s.assembler.Norms().Water)
	step.Values, step.Pressures = refill(step.Values, u.values.Boundaries), refill(step.Pressures, u.values.Loads)
	step.Inflows, step.Deconfinement, step.Active = refill(step.Inflows, p.inflows[:len(step.Values)]), u.deconfinement, refill(step.Active, s.domain.Active)
	step.Flows, step.dry, step.problem = refill(step.Flows, p.profiles.flows), u.dry, last
	l := u.loading(s)
	l.withheld = 1 - fraction
	step.held = slices.Grow(step.held[:0], 2*len(step.Displacement))
	for i := range 2 * len(step.Displacement) {
		step.held = append(step.held, l.heldForce(i))
	}
	p.readNodes(u)
	s.readLinings(step.Linings, u.Converged, p.inflows[len(step.Values):])
	p.readReactions(u, l, last)
	if s.model.HasStress() || p.summed != s.domain { // without stresses nothing fails, and the areas are those of the domain
		p.sumAreas()
		p.summed = s.domain
	}
	p.probes.read(step)
	return step
}

// refill copies into a slice whose contents are no longer wanted.
func refill[T any](spare, from []T) []T { return append(spare[:0], from...) }

func (p *postProcessor) readNodes(u *solution) {
	s, step, x := p.section, &p.step, u.Converged.Nodal
	step.MaxDisplacement = 0
	for node := range step.Displacement {
		step.Displacement[node] = [2]float64{x[2*node], x[2*node+1]}
		if math.Abs(x[2*node])+math.Abs(x[2*node+1]) > step.MaxDisplacement {
			step.MaxDisplacement = max(step.MaxDisplacement, math.Hypot(x[2*node], x[2*node+1]))
		}
	}
	pressure := step.PorePressure
	clear(pressure)
	copy(pressure, s.dofs.Pressures(x))
	for _, side := range s.sides {
		pressure[side[2]] = (pressure[side[0]] + pressure[side[1]]) / 2
	}
}

// readReactions takes them from the last residual. A step of flow alone has none, and sums the forces anew.
func (p *postProcessor) readReactions(u *solution, l loading, last *assembly.Problem) {
	s := p.section
	if !s.model.HasStress() {
		return
	}
	var residual []float64
	if last != nil && last.Step.Solid {
		residual = last.Residual()
	} else {
		residual = make([]float64, s.dofs.Len())
		s.outOfBalance(residual, u.Converged, l, l.withheld)
	}
	s.supports.Reactions(s.domain, residual, p.step.Reactions, p.step.NodalReactions)
}

func (p *postProcessor) sumAreas() {
	mesh, step := p.section.model.Mesh, &p.step
	clear(step.Areas)
	for _, t := range p.section.domain.Triangles {
		for g := range elements.Points {
			point := &step.Points[elements.Points*t+g]
			step.Areas[mesh.Triangles[t].Zone].Add(&point.Criteria, point.Area)
		}
	}
	for r, points := range p.regions {
		for _, i := range points {
			if step.Active[i/elements.Points] {
				step.Areas[len(mesh.Zones)+r].Add(&step.Points[i].Criteria, step.Points[i].Area)
			}
		}
	}
}
