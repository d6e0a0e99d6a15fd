package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// seatingStress is the stress in Pa below which a compression test shows more
// of the apparatus than of the soil.
const seatingStress = 5e3

func newCompression(c labfile.CompressionCurve) (*Test, error) {
	t := &Test{Name: c.Name, Kind: labfile.Oedometer, HasVolume: true}
	if c.Isotropic {
		t.Kind = labfile.Isotropic
	}
	if len(c.VoidRatio) > 0 {
		t.VoidRatio = c.VoidRatio[0]
		switch {
		case c.Stress[0] < seatingStress:
		case c.Strain != nil && c.Strain[0] != 0:
			t.VoidRatio = (c.VoidRatio[0] + c.Strain[0]) / (1 - c.Strain[0])
			t.remark = fmt.Sprintf("the first reading is already loaded; its strain gives an initial void ratio of %.3f.", t.VoidRatio)
		default:
			t.remark = fmt.Sprintf("no void ratio is given before loading, so that under %.3g kPa is taken as the initial one.", c.Stress[0]/kPa)
		}
	}
	highest := 0.0
	for _, stress := range c.Stress {
		highest = max(highest, stress)
	}
	for i, stress := range c.Stress {
		if stress <= 0 || stress < min(seatingStress, highest/20) {
			continue
		}
		if c.VoidRatio != nil {
			t.Measured = append(t.Measured, Reading{Stress: stress, Volumetric: (t.VoidRatio - c.VoidRatio[i]) / (1 + t.VoidRatio)})
		} else {
			t.Measured = append(t.Measured, Reading{Stress: stress, Volumetric: c.Strain[i]})
		}
	}
	loading, _ := t.branches()
	if len(loading) < 3 || loading[len(loading)-1].Volumetric <= loading[0].Volumetric {
		return nil, fmt.Errorf("%s: a compression curve needs 3 readings of rising stress, over which the specimen shrinks; check --column", c.Name)
	}
	return t, nil
}

// resampleCompression keeps every reversal of the stress, and about resampledReadings between.
func resampleCompression(readings []Reading) (thinned []Reading) {
	stride := len(readings)/(2*resampledReadings) + 1
	for i := 1; i < len(readings); i++ {
		if i%stride == 0 || i == len(readings)-1 || (readings[i].Stress-readings[i-1].Stress)*(readings[i+1].Stress-readings[i].Stress) < 0 {
			thinned = append(thinned, readings[i])
		}
	}
	return thinned
}

// leastUnloading is the ratio by which the stress must fall to count as an unloading.
const leastUnloading = 1.5

// branches parts first loading from the unloadings that lose a third of the stress or more.
func (t *Test) branches() (loading []Reading, unloadings [][]Reading) {
	highest, from := 0.0, 0
	for i, r := range t.Measured {
		if r.Stress > highest {
			loading, highest = append(loading, r), r.Stress
		}
		if i+1 == len(t.Measured) || t.Measured[i+1].Stress > r.Stress {
			if r.Stress < t.Measured[from].Stress/leastUnloading {
				unloadings = append(unloadings, t.Measured[from:i+1])
			}
			from = i + 1
		}
	}
	return loading, unloadings
}

func logStress(r Reading) float64 { return math.Log(r.Stress) }
func volume(r Reading) float64    { return r.Volumetric }

// knee fits two joined lines to strain against ln σ. It returns the stress at
// which they meet, and whether the second is clearly the steeper.
func knee(loading []Reading) (stress float64, lines [3]float64, sharp bool) {
	n := len(loading)
	if n < 4 {
		return loading[0].Stress, lines, false
	}
	x, y := each(loading, logStress), mat.NewVecDense(n, each(loading, volume))
	design, least := mat.NewDense(n, 3, nil), math.Inf(1)
	for _, at := range floats.Span(make([]float64, 400), x[1], x[n-2]) {
		for i := range x {
			design.SetRow(i, []float64{1, min(x[i]-at, 0), max(x[i]-at, 0)})
		}
		var c, misfit mat.VecDense
		if c.SolveVec(design, y) != nil {
			continue
		}
		misfit.MulVec(design, &c)
		misfit.SubVec(&misfit, y)
		if norm := misfit.Norm(2); norm < least {
			least, stress, lines = norm, math.Exp(at), [3]float64(c.RawVector().Data)
		}
	}
	if lines[2] <= 1.5*max(lines[1], 0) {
		return loading[0].Stress, lines, false
	}
	return stress, lines, true
}

// branch is some readings on one straight line of e against ln σ.
type branch struct{ x, e []float64 }

func (r *Result) voids(t *Test, strain float64) float64 {
	start := t.VoidRatio
	if start == 0 {
		start = r.Parameters.Value("void_ratio")
	}
	return start - (1+start)*strain
}

func (r *Result) branch(t *Test, readings []Reading) branch {
	return branch{each(readings, logStress), each(readings, func(at Reading) float64 { return r.voids(t, at.Volumetric) })}
}

// slopeStep fits one slope to branches that each have their own intercept.
func (r *Result) slopeStep(key, basis string, branches []branch) {
	if len(branches) == 0 {
		return
	}
	regress(r.Parameters, basis, func(ps Parameters) (residuals []float64) {
		for _, b := range branches {
			// Helmert's contrasts remove the intercept and leave independent residuals.
			sum := 0.0
			for i := range b.x {
				level := b.e[i] + ps.Value(key)*b.x[i]
				if n := float64(i); i > 0 {
					residuals = append(residuals, (level-sum/n)*math.Sqrt(n/(n+1)))
				}
				sum += level
			}
		}
		return residuals
	}, key)
}

// compressionSteps reads λ, κ and the preconsolidation from e against ln σ.
func (r *Result) compressionSteps(tests []*Test) {
	var virgin, swelling, reloading []branch
	var pressures []float64
	plot := Construction{
		Title: "λ, κ and preconsolidation", XLabel: "Effective stress (kPa)", YLabel: "Void ratio", LogX: true,
		Caption: "λ and κ are slopes against the natural logarithm. The two lines of first loading meet at the yield stress.",
	}
	for _, t := range tests {
		loading, unloadings := t.branches()
		stress, lines, sharp := knee(loading)
		split := slices.IndexFunc(loading, func(at Reading) bool { return at.Stress >= stress*(1-1e-9) })
		virgin = append(virgin, r.branch(t, loading[split:]))
		for _, unloading := range unloadings {
			swelling = append(swelling, r.branch(t, unloading))
		}
		for _, at := range t.Measured {
			plot.Points = append(plot.Points, [2]float64{at.Stress / kPa, r.voids(t, at.Volumetric)})
		}
		if !sharp {
			r.note("%s: first loading shows no knee, so all of it is taken as virgin.", t.Name)
			continue
		}
		if split > 1 {
			reloading = append(reloading, r.branch(t, loading[:split]))
		}
		pressures = append(pressures, r.yieldPressure(t, stress))
		r.note("%s: yields at a stress of %.4g kPa, which is a preconsolidation of %.4g kPa.", t.Name, stress/kPa, r.yieldPressure(t, stress)/kPa)
		var line [][2]float64
		for _, s := range []float64{loading[0].Stress, stress, loading[len(loading)-1].Stress} {
			x := math.Log(s / stress)
			line = append(line, [2]float64{s / kPa, r.voids(t, lines[0]+lines[1]*min(x, 0)+lines[2]*max(x, 0))})
		}
		plot.Lines = append(plot.Lines, line)
	}
	r.slopeStep("lambda", "slope of the virgin line", virgin)
	if len(swelling) > 0 {
		r.slopeStep("kappa", "slope of unloading", swelling)
	} else {
		r.slopeStep("kappa", "slope before the knee", reloading)
	}
	r.meanStep("preconsolidation", "from the knee of first loading", pressures)
	for _, b := range swelling {
		x, e, kappa := stat.Mean(b.x, nil), stat.Mean(b.e, nil), r.Parameters.Value("kappa")
		first, last := b.x[0], b.x[len(b.x)-1]
		plot.Lines = append(plot.Lines, [][2]float64{{math.Exp(first) / kPa, e - kappa*(first-x)}, {math.Exp(last) / kPa, e - kappa*(last-x)}})
	}
	r.Constructions = append(r.Constructions, plot)
}

// yieldPressure is the size of the yield surface through the stress at a knee.
func (r *Result) yieldPressure(t *Test, stress float64) float64 {
	if t.Kind == labfile.Isotropic {
		return stress
	}
	k0 := atRest(r.Parameters)
	p := stress * (1 + 2*k0) / 3
	mobilised := stress * (1 - k0) / p / r.Parameters.Value("critical_slope")
	if r.Model == CamClay {
		return p * math.Exp(mobilised)
	}
	return p * (1 + mobilised*mobilised)
}

// atRest is Jaky's K0 = 1 − sin φ', and 0.5 for a law with no friction, unless the law has its own.
func atRest(ps Parameters) float64 {
	if k0 := ps.Value("k0_nc"); k0 > 0 {
		return k0
	}
	if m := ps.Value("critical_slope"); m > 0 {
		return 1 - 3*m/(6+m)
	}
	if angle := ps.Value("friction"); angle > 0 {
		return 1 - math.Sin(angle*degree)
	}
	return 0.5
}
