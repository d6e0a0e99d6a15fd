package hm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/engine/opening"
)

const (
	// unsupportedIncrements is the number of equal steps of the ground reaction curve.
	unsupportedIncrements = 50
	// leastFaceDepth, in radii, leaves one diameter of cover. The profiles come from deep tunnels; the limit is talus's own.
	leastFaceDepth = 3
)

// Face ends a stage of excavation at a distance behind the face of a tunnel, in place of a given Deconfinement.
// Run first solves that stage to full deconfinement with no support. It then reads the ratio off the
// ground reaction curve, where the mean convergence is the share of its final value that the profile gives.
type Face struct {
	Distance float64 // m
	Profile  FaceProfile
}

// FaceProfile is a longitudinal displacement profile of a deep circular tunnel.
type FaceProfile int

// The profiles.
const (
	Panet                  FaceProfile = iota + 1 // Panet (1995), for ground that does not yield
	VlachopoulosDiederichs                        // Vlachopoulos and Diederichs (2009)
)

// String names the authors of the profile.
func (p FaceProfile) String() string {
	if p == Panet {
		return "Panet (1995)"
	}
	return "Vlachopoulos and Diederichs (2009)"
}

// share returns u/umax at a distance behind the face. That and the plastic radius are in radii of the tunnel.
func (p FaceProfile) share(distance, plasticRadius float64) float64 {
	if p == Panet {
		decay := 0.75 / (0.75 + distance)
		return 0.25 + 0.75*(1-decay*decay)
	}
	atFace := math.Exp(-0.15*plasticRadius) / 3
	return 1 - (1-atFace)*math.Exp(-1.5*distance/plasticRadius)
}

// GroundReaction is the unsupported run of a stage that has a Face, and what was read off it.
type GroundReaction struct {
	Ratios, Convergences []float64 // the deconfinement ratio, and the mean convergence of the wall in m, from 0

	Radius        float64 // m
	PlasticRadius float64 // R*: that of a ring with the yielded area, over Radius
	Share         float64 // u/umax at the distance
	Deconfinement float64 // λd
}

// faceStage returns the first stage that has a Face, or −1.
func (m *Model) faceStage() int {
	return slices.IndexFunc(m.Stages, func(s Stage) bool { return s.Face != nil })
}

func (m *Model) opening(stage int) *opening.Opening {
	section := opening.Section{Mesh: m.Mesh, Active: m.activeByStage()[:stage+1]}
	for _, support := range m.Supports {
		section.Hold(support.Edges, support.FixX, support.FixY)
	}
	return opening.Find(section)
}

func faceFault(s *Stage, problem string) Fault {
	return Fault{"stage", s.Name, "face_distance", problem, "give the stage's deconfinement instead"}
}

// checkFaces refuses what the profiles do not describe, as far as that is known without solving.
func (c *checker) checkFaces() {
	for i := range c.Stages {
		if s := &c.Stages[i]; s.Face != nil && len(c.errors) == 0 {
			if problem := c.faceProblem(i); problem != "" {
				c.errors = append(c.errors, faceFault(s, problem))
			}
		}
	}
}

func (m *Model) faceProblem(stage int) string {
	s := &m.Stages[stage]
	switch {
	case !finite(s.Face.Distance) || s.Face.Distance < 0 || s.Face.Profile != Panet && s.Face.Profile != VlachopoulosDiederichs:
		return "the distance is negative, or the profile is unknown"
	case s.Deconfinement != 0:
		return "the stage has a deconfinement too"
	case len(s.Remove) == 0:
		return "it belongs in the stage that removes the tunnel's zone, and the next stage installs the lining"
	case s.Kind != Drained || !m.HasStress():
		return "the profiles know nothing of time, and need a drained stage with stresses"
	case slices.ContainsFunc(m.Stages[1:stage], func(s Stage) bool { return len(s.Remove) > 0 }):
		return "the profiles are for a tunnel that is dug at once, and an earlier stage has removed a zone"
	case slices.Contains(m.Installed(stage), true):
		return "the profiles are for unsupported ground, and a lining is there already; install it in the next stage"
	case len(s.Add)+len(s.Soils)+len(s.Changes) > 0 || s.Water.Kind != KeptWater:
		return "the stage also adds or changes a soil, or changes a load or the water, so its convergence is not that of the excavation alone"
	}
	o := m.opening(stage)
	switch {
	case o == nil || !o.IsCircular():
		return "the profiles are for a circular tunnel, and this opening is not one"
	case o.Depth() < leastFaceDepth*o.Radius():
		return "the profiles are for a deep tunnel, and this one has less than a diameter of cover"
	}
	for _, load := range m.Loads {
		for _, edge := range load.Edges {
			if slices.ContainsFunc(o.Wall, func(side opening.Side) bool { return side.Edge[2] == edge[2] }) {
				return fmt.Sprintf("the profiles are for unsupported ground, and load %q acts on the wall", load.Name)
			}
		}
	}
	return ""
}

// resumeBehindFace is Resume for a valid model of which a stage has a Face. The unsupported
// run is repeated on resuming, and gives the same ratio to the last bit.
func resumeBehindFace(ctx context.Context, m *Model, stage int, from *Checkpoint, observe func(*Step) error) ([]Outcome, error) {
	resolved := *m
	resolved.Stages = slices.Clone(m.Stages)
	resolved.Stages[stage].Face = nil
	curve, err := m.groundReaction(ctx, stage)
	if curve != nil {
		resolved.Stages[stage].Deconfinement = curve.Deconfinement
	}
	if err != nil {
		return slices.Repeat([]Outcome{{Status: NotRun}}, len(m.Stages)), err
	}
	if curve == nil {
		// The run was interrupted, or stops before this stage. It does so again below, and no step is solved with this ratio.
		resolved.Stages[stage].Deconfinement = math.SmallestNonzeroFloat64
	}
	if curve == nil && from != nil && ctx.Err() != nil {
		return interruptedAt(from, len(m.Stages)), nil //nolint:nilerr // an interruption is an outcome, as it is in Resume
	}
	outcomes, err := Resume(ctx, &resolved, from, observe)
	if curve != nil && outcomes[stage].Status != NotRun {
		outcomes[stage].GroundReaction = curve
	}
	return outcomes, err
}

// interruptedAt returns the outcomes of a run that gets no further than its checkpoint.
func interruptedAt(from *Checkpoint, stages int) []Outcome {
	outcomes := slices.Repeat([]Outcome{{Status: NotRun}}, stages)
	copy(outcomes, from.saved.Outcomes)
	outcomes[min(from.saved.Stage, stages-1)].Status = Interrupted
	return outcomes
}

// unsupported returns the model with no linings, in which a stage goes to full deconfinement.
func (m *Model) unsupported(stage int) *Model {
	bare := *m
	bare.Linings, bare.Stages = nil, slices.Clone(m.Stages)
	for i := stage; i < len(bare.Stages); i++ {
		s := &bare.Stages[i] // the later ones are not run, but they tell which zones are not yet built
		s.Face, s.Install, s.Deconfinement = nil, nil, 0
	}
	bare.Stages[stage].Increments, bare.Stages[stage].StepEnds = unsupportedIncrements, nil
	return &bare
}

// groundReaction solves the unsupported opening. It returns nil and no error if that run is interrupted or stops in an earlier stage.
func (m *Model) groundReaction(ctx context.Context, stage int) (*GroundReaction, error) {
	s, o := &m.Stages[stage], m.opening(stage)
	curve := &GroundReaction{Radius: o.Radius(), Ratios: []float64{0}, Convergences: []float64{0}}
	var before, yielded float64
	var unbounded bool
	errEnded := errors.New("the curve is complete")
	outcomes, err := Run(ctx, m.unsupported(stage), func(step *Step) error {
		convergence := o.Loss(func(node int) [2]float64 { return step.Displacement[node] }) / o.Perimeter
		if step.Stage < stage {
			if !s.ResetDisplacement {
				before = convergence
			}
			return nil
		}
		curve.Ratios, curve.Convergences = append(curve.Ratios, step.Deconfinement), append(curve.Convergences, convergence-before)
		if step.Fraction < 1 {
			return nil
		}
		yielded, unbounded = plasticZone(step, o)
		return errEnded
	})
	switch outcome := outcomes[stage]; {
	case errors.Is(err, errEnded):
	case err != nil:
		return nil, err
	case outcome.Status == Collapsed:
		return nil, faceFault(s, fmt.Sprintf("without support the opening collapses at a deconfinement of %.2f, so there is no final convergence for the profile to scale", outcome.Fraction))
	case outcome.Status == NotConverged:
		return nil, faceFault(s, fmt.Sprintf("without support the solver gets no further than a deconfinement of %.2f, so the final convergence is unknown", outcome.Fraction))
	default:
		return nil, nil //nolint:nilnil // the run itself then tells why it stops
	}
	switch {
	case unbounded:
		return nil, faceFault(s, "without support the yielded zone reaches the ground surface or the edge of the section, so it has no plastic radius")
	case yielded > 0 && s.Face.Profile == Panet:
		return nil, Fault{"stage", s.Name, "face_profile", "Panet's profile is for elastic ground, and without support this ground yields", `use "vlachopoulos-diederichs"`}
	case !(curve.Convergences[len(curve.Convergences)-1] > 0):
		return nil, faceFault(s, "without support the wall does not converge")
	}
	curve.PlasticRadius = math.Sqrt(1 + yielded/o.Area)
	curve.Share = s.Face.Profile.share(s.Face.Distance/curve.Radius, curve.PlasticRadius)
	curve.Deconfinement = curve.ratioAt(curve.Share)
	for i := stage + 1; i < len(m.Stages) && len(m.Stages[i].Remove) == 0; i++ {
		if later := &m.Stages[i]; later.Deconfinement > 0 && later.Deconfinement < curve.Deconfinement {
			return nil, Fault{"stage", later.Name, "deconfinement", fmt.Sprintf("face_distance has already brought it to %.3f", curve.Deconfinement), "give the total ratio at this stage's end"}
		}
	}
	return curve, nil
}

// plasticZone returns the area that has yielded, and whether it reaches the outline of the ground.
func plasticZone(step *Step, o *opening.Opening) (area float64, unbounded bool) {
	hasYielded := func(p PointState) bool { return p.Yielded }
	for i := range step.Points {
		if step.Active[i/3] && step.Points[i].Yielded {
			area += step.Points[i].Area
		}
	}
	return area, slices.ContainsFunc(o.Outer, func(side opening.Side) bool {
		return slices.ContainsFunc(step.Points[3*side.Triangle:3*side.Triangle+3], hasYielded)
	})
}

// ratioAt returns the deconfinement at which the convergence first reaches a share of its final value.
func (g *GroundReaction) ratioAt(share float64) float64 {
	u := g.Convergences
	target := share * u[len(u)-1]
	i := slices.IndexFunc(u, func(convergence float64) bool { return convergence >= target })
	return min(1, g.Ratios[i-1]+(g.Ratios[i]-g.Ratios[i-1])*(target-u[i-1])/(u[i]-u[i-1]))
}
