package fit

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// These heuristic thresholds tell how a triaxial curve starts.
const (
	seatingLoadShare = 0.05 // of the peak q; a first reading at zero strain with more is an anisotropic start
	zeroStrainShare  = 0.2  // of the first step of strain, below which the first strain is zero
	offsetFactor     = 2    // a first strain this many times what its load explains holds an offset
	stiffestStart    = 10   // times the first secant; a hyperbola that starts more steeply has met a plateau
)

// findOrigin makes the readings count from the start of shearing, which the first of them need not be.
func (t *Test) findOrigin() {
	first, step := t.Measured[0], t.Measured[1].Axial-t.Measured[0].Axial
	atZero := first.Axial < zeroStrainShare*step
	if first.Q <= 0 || atZero && first.Q <= seatingLoadShare*t.strength() {
		t.Seating = max(first.Axial, 0)
		t.shift(first.Axial, first.Volumetric)
		return
	}
	if atZero && t.Kind == labfile.Undrained {
		t.shift(first.Axial, 0)
		t.startDeviator = first.Q
		t.caution = fmt.Sprintf("starts under q = %.3g kPa, which was taken as anisotropic consolidation; it is replayed from that stress.", first.Q/kPa)
		return
	}
	lead, second := t.extrapolate()
	// The other quantities are extrapolated to q = 0 along their secant against q.
	backwards := func(value func(Reading) float64) float64 {
		if second.Q <= first.Q {
			return value(first)
		}
		return value(first) - first.Q*(value(second)-value(first))/(second.Q-first.Q)
	}
	axial, volumetric := 0.0, 0.0
	switch {
	case atZero:
		axial = first.Axial - lead
		t.caution = fmt.Sprintf("starts under q = %.3g kPa at zero strain, as after anisotropic consolidation. Its curve was extended back to q = 0 "+
			"along a hyperbola, which adds %.3g %% to its strains, so its initial stiffness is extrapolated.", first.Q/kPa, 100*lead)
	case first.Axial > offsetFactor*lead:
		axial, t.Seating = first.Axial-lead, first.Axial-lead
		t.remark = "the first reading is loaded, but its strain is too large for that load, so the zero was found by extending the curve back to q = 0."
	default:
		t.remark = "the first reading is already loaded, so the strains were kept as written and the curve starts from the origin."
	}
	// Under a constant cell pressure, the volumetric strain cannot be much larger than the axial.
	if axial != 0 || first.Volumetric == 0 || math.Abs(first.Volumetric) > offsetFactor*first.Axial {
		volumetric = backwards(volume)
	}
	lateral := func(r Reading) float64 { return r.P - r.Q/3 }
	if start := backwards(lateral); t.Kind == labfile.Undrained && math.Abs(lateral(first)-t.CellPressure) < 1 && start > 0 {
		t.CellPressure = start
		t.caution = fmt.Sprintf("has no reading before shearing, so its effective cell pressure, %.4g kPa, is extrapolated; add that reading.", start/kPa)
	}
	t.shift(axial, volumetric)
	t.Measured = slices.Insert(t.Measured, 0, Reading{P: t.CellPressure})
	t.findPeak()
}

func (t *Test) shift(axial, volumetric float64) {
	for i := range t.Measured {
		t.Measured[i].Axial -= axial
		t.Measured[i].Volumetric -= volumetric
	}
}

// extrapolate returns the strain that the load of the first reading explains, and the middle one of the three
// readings used. On a hyperbola, the secant compliance from any of its points is linear in the strain.
func (t *Test) extrapolate() (strain float64, middle Reading) {
	first, rise := t.Measured[0], t.strength()-t.Measured[0].Q
	after := func(share float64) int {
		return max(slices.IndexFunc(t.smooth, func(q float64) bool { return q >= first.Q+share*rise }), 1)
	}
	near := after(0.25)
	far := min(max(after(0.6), near+1), t.peak)
	span := func(i int) float64 { return t.Measured[i].Axial - first.Axial }
	compliance := func(i int) float64 { return span(i) / (t.smooth[i] - first.Q) }
	initial, growth := compliance(near), 0.0
	if far > near {
		if g := (compliance(far) - initial) / (span(far) - span(near)); g > 0 && g*span(near) < (1-1.0/stiffestStart)*initial {
			initial, growth = initial-g*span(near), g
		}
	}
	return first.Q * initial / (1 + first.Q*growth), t.Measured[near]
}
