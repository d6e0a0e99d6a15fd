package beam_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/elements/beam"
	"github.com/talus-fem/talus/materials"
)

func solidStep() *elements.Step { return &elements.Step{Fields: elements.Fields{Solid: true}} }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g within %.2g", what, got, want, tolerance)
	}
}

func newBeam(t *testing.T, curve beam.Curve, section beam.Section, slip *beam.Slip) *beam.Element {
	t.Helper()
	e, err := beam.New([3]int{0, 1, 2}, curve, section, slip)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// strain moves an unstressed beam, and returns its residual and its states.
func strain(t *testing.T, e *beam.Element, step *elements.Step, increment elements.Vector, viscosity float64) (elements.Vector, []materials.State) {
	t.Helper()
	trial := elements.Trial{Increment: increment, Viscosity: viscosity, Base: make([]materials.State, beam.Points), Next: make([]materials.State, beam.Points)}
	var out elements.Contribution
	if err := e.Residual(step, &trial, &out); err != nil {
		t.Fatal(err)
	}
	return out.Residual, trial.Next
}

func TestTangentMatchesFiniteDifferences(t *testing.T) {
	const viscosity, h = 0.3, 1e-3
	random, step := rand.New(rand.NewPCG(1, 2)), solidStep()
	step.Gravity = [2]float64{0.2, -1}
	for _, slip := range []*beam.Slip{nil, {Directions: [3][2]float64{{0.6, 0.8}, {1, 0}, {0.8, 0.6}}, Stiffness: 3}} {
		e := newBeam(t, beam.Curve{{0, 0}, {2, 1}, {0.9, 0.7}}, beam.Plate(100, 0.2, 0.4, 5), slip)
		var u, standing elements.Vector
		for i := range e.DOFs() {
			u[i] = random.NormFloat64()
		}
		var k elements.Matrix
		e.Tangent(step, elements.Linearisation{Stiffening: viscosity}, &k)
		before, _ := strain(t, e, step, u, viscosity)
		residual, states := strain(t, e, step, u, 0)
		e.InternalForce(step, &u, states, &standing)
		for j := range e.DOFs() {
			near(t, "internal force", standing[j], residual[j], 0)
			moved := u
			moved[j] += h
			after, _ := strain(t, e, step, moved, viscosity)
			for i := range e.DOFs() {
				near(t, "tangent", k[i][j], (after[i]-before[i])/h, 1e-8)
			}
		}
	}
}

func TestOnlyRigidMotionsAreFreeOfForce(t *testing.T) {
	const turn, unknowns, rigid = 0.3, 9, 3
	curve := beam.Curve{{1, 2}, {3, 3}, {1.9, 2.7}}
	e := newBeam(t, curve, beam.Plate(100, 0.2, 0.4, 0), nil)
	var u elements.Vector
	for a, at := range curve {
		u[3*a], u[3*a+1], u[3*a+2] = 0.7-turn*at[1], -0.2+turn*at[0], turn
	}
	_, states := strain(t, e, solidStep(), u, 0)
	for _, state := range states {
		near(t, "forces", state.Stress.Norm(), 0, 1e-12)
	}
	var k elements.Matrix
	e.Tangent(solidStep(), elements.Linearisation{}, &k)
	stiffness := mat.NewDense(unknowns, unknowns, nil)
	stiffness.Apply(func(i, j int, _ float64) float64 { return k[i][j] }, stiffness)
	var svd mat.SVD
	if !svd.Factorize(stiffness, mat.SVDNone) || svd.Rank(1e-10) != unknowns-rigid {
		t.Errorf("singular values %v", svd.Values(nil))
	}
}

// cantilever clamps the start of a path of n beams, and loads it by its weight and by a force
// along y at its tip. It returns the tip's uy, and the forces at the first Gauss point with its place.
func cantilever(t *testing.T, path func(share float64) [2]float64, n int, section beam.Section, force float64) (tip float64, root materials.Stress, at [2]float64) {
	t.Helper()
	step := solidStep()
	step.Gravity[1] = -1
	curve := func(i int) beam.Curve {
		return beam.Curve{path(float64(i) / float64(n)), path(float64(i+1) / float64(n)), path((float64(i) + 0.5) / float64(n))}
	}
	equation := func(i, local int) int { return 3*(2*i+[3]int{0, 2, 1}[local/3]-1) + local%3 } // negative at the clamp
	stiffness, load := mat.NewDense(6*n, 6*n, nil), mat.NewVecDense(6*n, nil)
	load.SetVec(6*n-2, force)
	for i := range n {
		e := newBeam(t, curve(i), section, nil)
		var k elements.Matrix
		e.Tangent(step, elements.Linearisation{}, &k)
		residual, _ := strain(t, e, step, elements.Vector{}, 0)
		for a := range e.DOFs() {
			row := equation(i, a)
			if row < 0 {
				continue
			}
			load.SetVec(row, load.AtVec(row)-residual[a])
			for b := range e.DOFs() {
				if column := equation(i, b); column >= 0 {
					stiffness.Set(row, column, stiffness.At(row, column)+k[a][b])
				}
			}
		}
	}
	var u mat.VecDense
	if err := u.SolveVec(stiffness, load); err != nil {
		t.Fatal(err)
	}
	var first elements.Vector
	for a := 3; a < 9; a++ {
		first[a] = u.AtVec(equation(0, a))
	}
	_, states := strain(t, newBeam(t, curve(0), section, nil), step, first, 0)
	return u.AtVec(6*n - 2), states[0].Stress, curve(0).At(beam.GaussPoint(0))
}

// One element gives the tip's deflection exactly, however thin it is.
func TestStraightCantileverIsExact(t *testing.T) {
	const length, force = 2.0, 3.0
	for _, thickness := range []float64{0.5, 0.002} {
		s := beam.Plate(30e9, 0.2, thickness, 25)
		tip, root, at := cantilever(t, func(share float64) [2]float64 { return [2]float64{length * share, 0} }, 1, s, force)
		want := force*(length*length*length/(3*s.Bending)+length/s.Shear) - s.Weight*(math.Pow(length, 4)/(8*s.Bending)+length*length/(2*s.Shear))
		near(t, "deflection", tip, want, 1e-8*math.Abs(want))
		arm := length - at[0]
		near(t, "moment", root[beam.Moment], force*arm-s.Weight*arm*arm/2, 1e-7)
		near(t, "shear", root[beam.Shear], -force+s.Weight*arm, 1e-7)
	}
}

// A quarter circle of radius 1 starts at (1, 0), and its tip at (0, 1) is pushed down. Castigliano's theorem gives the deflection.
func TestCurvedCantileverConvergesAtFourthOrderWithoutLocking(t *testing.T) {
	arc := func(share float64) [2]float64 {
		return [2]float64{math.Cos(share * math.Pi / 2), math.Sin(share * math.Pi / 2)}
	}
	for _, thickness := range []float64{0.2, 0.001} {
		s := beam.Plate(30e9, 0.2, thickness, 0)
		want := -math.Pi / 4 * (1/s.Bending + 1/s.Axial + 1/s.Shear)
		coarse, _, _ := cantilever(t, arc, 4, s, -1)
		fine, root, at := cantilever(t, arc, 8, s, -1)
		t.Logf("thickness %g: errors %.2g and %.2g", thickness, coarse/want-1, fine/want-1)
		near(t, "deflection on four elements", coarse/want, 1, 1e-3)
		near(t, "order", math.Log2((coarse-want)/(fine-want)), 4, 0.1)
		near(t, "thrust", root[beam.Thrust], at[0], 1e-3)
		near(t, "moment", root[beam.Moment], at[0], 1e-3)
	}
}

func TestABeamWithNoLengthIsRefused(t *testing.T) {
	if _, err := beam.New([3]int{0, 1, 2}, beam.Curve{}, beam.Plate(1, 0, 1, 0), nil); err == nil {
		t.Error("no error")
	}
}
