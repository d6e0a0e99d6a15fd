package assembly

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/seepage/boundary"
)

const (
	// balanceTolerance is the most water that a step may gain or lose, over the water moved.
	balanceTolerance = 2e-7

	// balanceRoundOff is the share of the water that the pressures at work could move which rounding
	// can hide, divided by balanceTolerance.
	balanceRoundOff = 1e-8

	leastStress = 1 // Pa: the scale for a body that nothing loads

	// A load or a pressure counts towards the scale of stress with this share of its size.
	loadDivisor = 10
)

// Scales are the sizes against which a residual is judged, in Pa.
type Scales struct{ Stress, Pressure float64 }

// Norms says how far a state is from convergence. Forces and volumes of water
// differ by many orders, so each is turned into a stress and divided by its scale.
type Norms struct {
	Force   float64 // root mean square over the equilibrium equations
	Water   float64 // the same over the continuity equations, of the pressure that would cancel each
	Balance float64 // water gained or lost in all, over the water moved
}

// Within reports whether the state has converged.
func (n Norms) Within(tolerance float64) bool {
	return n.Force <= tolerance && n.Water <= tolerance && n.Balance <= balanceTolerance
}

// Size joins the norms of force and water.
func (n Norms) Size() float64 { return math.Hypot(n.Force, n.Water) }

// Failure is why a step did not converge.
type Failure struct {
	Reason string
	At     meshes.Point

	// Cause is the error of a soil law, if one failed, and Element is where.
	Cause   error
	Element int
}

func (f *Failure) Error() string {
	text := fmt.Sprintf("%s near (%.1f, %.1f)", f.Reason, f.At.X+0, f.At.Y+0)
	if f.Cause != nil {
		text += ": " + f.Cause.Error()
	}
	return text
}

func (f *Failure) Unwrap() error { return f.Cause }

// Fail returns a failure at the node with the largest residual.
func (p *Problem) Fail(format string, values ...any) *Failure {
	a := p.Assembler
	worst, node := -1.0, 0
	for _, index := range p.system.Indices {
		if r := math.Abs(p.Relative(index)); !(r <= worst) && !math.IsNaN(worst) {
			worst, node = r, a.DOFs.At(index).Node
		}
	}
	return &Failure{Reason: fmt.Sprintf(format, values...), At: a.nodes[node]}
}

// scales takes them from the start of the step and its loading, never from a
// trial, which could widen its own tolerance by diverging.
func (p *Problem) scales() Scales {
	a := p.Assembler
	var squares, count, load, pressure float64
	for _, value := range a.DOFs.Pressures(p.Start.Nodal) {
		pressure = max(pressure, math.Abs(value))
	}
	if p.Step.Flow {
		pressure = max(pressure, p.LeastScales.Pressure)
		for _, c := range a.domain.Flow {
			if c.Kind != boundary.Cavitation {
				pressure = max(pressure, math.Abs(c.Outside), math.Abs(c.Supply)/a.DOFs.Pressures(a.pivots)[c.Node])
			}
		}
	}
	if p.Step.Solid {
		for _, e := range a.domain.Elements {
			if m := &a.members[e]; m.element.Area() > 0 {
				norm := m.states(p.Start)[0].Stress.Norm()
				squares, count = squares+norm*norm/3, count+1
			}
		}
		load = p.LeastScales.Stress
		for i, force := range p.External[:a.DOFs.Mechanical()] {
			if force != 0 && !a.Fixed[i] && a.length[i] > 0 {
				load = max(load, math.Abs(force)/a.length[i]/loadDivisor)
			}
		}
	}
	stress := max(math.Sqrt(squares/max(count, 1)), load, pressure/loadDivisor, leastStress)
	return Scales{Stress: stress, Pressure: max(pressure, stress)}
}

// Relative returns the residual at a place of the nodal vector, over its scale.
func (p *Problem) Relative(index int) float64 {
	a := p.Assembler
	if index < len(a.length) {
		return a.residual[index] / (a.length[index] * p.Scales.Stress)
	}
	return a.residual[index] / (a.pivots[index] * p.Scales.Pressure)
}

// Norms returns those that were measured last.
func (a *Assembler) Norms() Norms { return a.norms }

// Norms returns those that were measured last.
func (p *Problem) Norms() Norms { return p.Assembler.norms }

// Measure takes the norms of the last residual over this problem's unknowns.
func (p *Problem) Measure() Norms {
	a, y := p.Assembler, p.system
	var force, water float64
	for _, index := range y.Indices {
		r := p.Relative(index)
		if index < len(a.length) {
			force += r * r
		} else {
			water += r * r
		}
	}
	a.norms = Norms{Force: math.Sqrt(force / float64(max(y.Forces, 1))), Water: math.Sqrt(water / float64(max(y.Pressures, 1)))}
	if p.Step.Flow && !y.subdomain {
		a.norms.Balance = p.MassBalance().Error()
	}
	return a.norms
}

// ViscousNorm measures the force that the viscosity carries, as Norms.Force would. It overwrites a nodal vector.
func (p *Problem) ViscousNorm(force []float64) float64 {
	a := p.Assembler
	clear(force)
	trial := &a.scratch[0]
	for _, e := range a.domain.Elements {
		m := &a.members[e]
		m.gatherIncrement(&trial.Values, &trial.Increment, p.Trial.Nodal, p.base.Nodal)
		m.element.ElasticForce(&trial.Increment, &trial.spare)
		m.scatter(force, &trial.spare, elements.Fields{Solid: true})
	}
	var sum float64
	for _, index := range p.system.Indices {
		if index < len(a.length) {
			f := force[index] / a.length[index]
			sum += f * f
		}
	}
	return p.viscosity * math.Sqrt(sum/float64(max(p.system.Forces, 1))) / p.Scales.Stress
}

// MassBalance sums water in m³ per metre of length. What crosses the boundaries
// and what the elements store are summed apart, so they need not agree.
type MassBalance struct {
	In, Out, Stored float64
	Exchanged       float64 // taken in by some elements and given up by others
	RoundOff        float64 // what rounding can hide, over the balance's tolerance
}

// MassBalance sums the water of the step, as of the last evaluation.
func (p *Problem) MassBalance() (b MassBalance) {
	a := p.Assembler
	for i := range a.domain.Flow {
		if c := &a.domain.Flow[i]; c.Kind == boundary.Cavitation {
			b.Stored -= c.Inflow
			b.Exchanged += math.Abs(c.Inflow) / 2
		} else {
			b.In += max(c.Inflow, 0)
			b.Out -= min(c.Inflow, 0)
		}
	}
	for _, given := range a.DOFs.Pressures(p.External) {
		if given > 0 {
			b.In += given
		} else if given < 0 {
			b.Out -= given
		}
	}
	b.Stored, b.Exchanged = b.Stored+a.stored, b.Exchanged+a.moved/2
	if p.Step.Duration > 0 {
		b.RoundOff = balanceRoundOff * a.area // storage is a difference of saturations, each near 1
	}
	b.RoundOff += balanceRoundOff * a.capacity * p.Scales.Pressure
	return b
}

// Add returns the balance of two periods together.
func (b MassBalance) Add(c MassBalance) MassBalance {
	return MassBalance{b.In + c.In, b.Out + c.Out, b.Stored + c.Stored, b.Exchanged + c.Exchanged, b.RoundOff + c.RoundOff}
}

// Error returns the water gained or lost, over the water moved.
func (b MassBalance) Error() float64 {
	if moved := max(b.In, b.Out, b.Exchanged, b.RoundOff); moved > 0 {
		return math.Abs(b.In-b.Out-b.Stored) / moved
	}
	return 0
}
