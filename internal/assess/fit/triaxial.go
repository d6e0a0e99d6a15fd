package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// Reading is one state of a specimen, measured or replayed. In a compression
// test only Stress and Volumetric are set.
type Reading struct {
	Axial, Volumetric float64
	Q, P              float64 // Pa
	Stress            float64 // vertical in an oedometer, else mean, Pa
}

// Test is a measured curve, made ready for fitting, and its replay.
type Test struct {
	Name         string
	Kind         labfile.Kind
	HeldOut      bool
	CellPressure float64
	VoidRatio    float64 // 0 if unknown
	HasVolume    bool
	Seating      float64 // axial strain taken off every reading
	Measured     []Reading

	Replayed []Reading
	Failure  string // why the replay stopped short
	Misfit   Misfit

	remark, caution string  // a note and a warning on how the test starts
	startDeviator   float64 // q from which an anisotropically consolidated test is replayed, Pa

	smooth    []float64 // Q without noise or spikes
	peak      int
	unloading float64   // modulus of the widest loop, Pa; 0 if there is none
	targets   []Reading // the resampled readings that the law is to follow
	end       float64   // the axial strain at which they end
	volumeEnd float64   // and that to which it is to follow the volume
}

// Triaxial tells a shearing test from a compression test.
func (t *Test) Triaxial() bool { return t.Kind == labfile.Drained || t.Kind == labfile.Undrained }

const leastReadings = 4

func newTriaxial(c labfile.TriaxialCurve) (*Test, error) {
	t := &Test{Name: c.Name, Kind: labfile.Undrained, CellPressure: c.CellPressure, VoidRatio: c.VoidRatio}
	if c.Drained {
		t.Kind, t.HasVolume = labfile.Drained, c.Volumetric != nil
	}
	if !(c.CellPressure > 0) {
		return nil, fmt.Errorf("%s: the effective cell pressure is not above 0; give it with --cell-pressure", c.Name)
	}
	top, widest := 0, 0.0
	for i := range c.Axial {
		if i > 0 && c.Axial[i] <= c.Axial[top] {
			if drop := c.Q[top] - c.Q[i]; drop > max(widest, 0.3*c.Q[top]) && c.Axial[i] < c.Axial[top] {
				widest, t.unloading = drop, drop/(c.Axial[top]-c.Axial[i])
			}
			continue
		}
		reading := Reading{Axial: c.Axial[i], Q: c.Q[i], P: c.P[i]}
		if t.HasVolume {
			reading.Volumetric = c.Volumetric[i]
		}
		top, t.Measured = i, append(t.Measured, reading)
	}
	if len(t.Measured) >= leastReadings {
		t.findPeak()
	}
	if t.peak == 0 || !(t.strength() > max(c.Q[0], 0)) {
		return nil, fmt.Errorf("%s: a triaxial curve needs %d readings of rising strain, and a deviator that rises; check --column", c.Name, leastReadings)
	}
	if widest < 0.15*t.strength() {
		t.unloading = 0
	}
	t.findOrigin()
	if t.caution == "" {
		t.correctSeating()
	}
	return t, nil
}

// findPeak smooths q by a running median, which leaves a rising curve as it
// is, and is no wider than the noise calls for.
func (t *Test) findPeak() {
	q := t.column(func(r Reading) float64 { return r.Q })
	bends := make([]float64, len(q)-2)
	for i := range bends {
		bends[i] = math.Abs(q[i] - 2*q[i+1] + q[i+2])
	}
	noise := median(bends) / 1.65 / max(floats.Max(q), 1) // 0.6745·√6 for white noise
	half := min(len(q)/15, 50, max(len(q)/50, int(noise*noise/8e-6)))
	t.smooth = make([]float64, len(q))
	for i := range q {
		width := min(half, i, len(q)-1-i)
		t.smooth[i] = median(q[i-width : i+width+1])
		if width < half && i > half { // the last readings have too few neighbours to be trusted alone
			t.smooth[i] = min(t.smooth[i], t.smooth[i-1]+max(0, t.smooth[i-1]-t.smooth[i-1-half])/float64(half))
		}
	}
	t.peak = floats.MaxIdx(t.smooth)
}

func (t *Test) strength() float64 { return t.smooth[t.peak] }

// reaching returns the first reading at which q is that share of its peak.
func (t *Test) reaching(share float64) int {
	return slices.IndexFunc(t.smooth, func(q float64) bool { return q >= share*t.strength() })
}

// correctSeating finds where a hyperbola through the readings from 15 to 70 %
// of the peak leaves the strain axis. A clear gap there is the bedding of the
// platens, and is taken off with the readings that it spoils.
func (t *Test) correctSeating() {
	from, to := t.reaching(0.15), t.reaching(0.7)
	if from == 0 || to-from < 4 {
		return
	}
	end := t.Measured[to].Axial
	h := t.hyperbola(t.Measured[from:to], true)
	gap := h.Find("gap")
	if gap.Value < max(3*gap.Error, 0.03*end) || gap.Value >= t.Measured[from].Axial {
		return
	}
	t.Seating += gap.Value
	t.Measured = append([]Reading{{P: t.CellPressure}}, t.Measured[from:]...)
	t.smooth, t.peak = append([]float64{0}, t.smooth[from:]...), t.peak-from+1
	for i := range t.Measured[1:] {
		t.Measured[i+1].Axial -= gap.Value
	}
}

// hyperbola fits q = ε/(1/Ei + Rf·ε/qf), with ε counted from a gap if asked.
// It fits q itself, since the usual plot of ε/q magnifies the noise at small q.
func (t *Test) hyperbola(readings []Reading, gap bool) Parameters {
	last := readings[len(readings)-1]
	ps := Parameters{
		ratio("modulus", Pascal, 2*t.strength()/last.Axial, 1, 1e14),
		linear("ratio", "", 0.5, 0, 2, 1), linear("gap", "", 0, 0, last.Axial, last.Axial),
	}
	keys := []string{"modulus", "ratio"}
	if gap {
		keys = append(keys, "gap")
	}
	regress(ps, "", func(ps Parameters) []float64 {
		return each(readings, func(r Reading) float64 {
			strain := r.Axial - ps[2].Value
			return strain/(t.strength()/ps[0].Value+ps[1].Value*math.Abs(strain)) - r.Q/t.strength()
		})
	}, keys...)
	return ps
}

// contracting returns the last reading that gives Duncan's bulk modulus: at
// 70 % of the peak, or where the specimen starts to dilate if that is sooner.
func (t *Test) contracting() int {
	volume := t.column(func(r Reading) float64 { return r.Volumetric })
	return floats.MaxIdx(volume[:t.reaching(0.7)+1])
}

// failure returns σ3' and q at the peak or, undrained, at the highest stress
// ratio short of liquefaction.
func (t *Test) failure() labfile.Stage {
	if t.Kind == labfile.Drained {
		return labfile.Stage{Sigma3: t.CellPressure, Deviator: t.strength()}
	}
	at, highest := t.peak, 0.0
	for i, r := range t.Measured {
		if r.P >= 0.1*t.CellPressure && t.smooth[i]/r.P > highest {
			at, highest = i, t.smooth[i]/r.P
		}
	}
	return labfile.Stage{Sigma3: t.Measured[at].P - t.Measured[at].Q/3, Deviator: t.smooth[at]}
}

// last is the mean of the last twentieth of the readings.
func (t *Test) last() Reading { return average(t.Measured[len(t.Measured)*19/20:]) }

// chooseTargets chooses the readings that a law is to follow.
func (t *Test) chooseTargets(m *model) {
	if !t.Triaxial() {
		t.targets = resampleCompression(t.Measured)
		return
	}
	end := len(t.Measured) - 1
	switch m.reach {
	case wholeCurve:
	case toHalfPeak:
		end = max(t.reaching(0.5)-1, 1)
	case toPeak:
		for end = t.peak; end+1 < len(t.smooth) && t.smooth[end+1] > 0.97*t.strength(); {
			end++
		}
	}
	t.targets, t.end, t.volumeEnd = t.resample(end), t.Measured[end].Axial, t.Measured[end].Axial
	if m.noDilation {
		t.volumeEnd = t.Measured[t.contracting()].Axial
	}
}

const resampledReadings = 30

// resample averages the readings up to end over equal lengths of the curve, so
// that its steep start counts as much as its long tail.
func (t *Test) resample(end int) (thinned []Reading) {
	along, rise := make([]float64, end+1), 0.0
	for i := range along {
		rise = max(rise, t.smooth[i])
		along[i] = t.Measured[i].Axial/t.Measured[end].Axial + rise/t.strength()
	}
	for from, i := 1, 1; i <= end; i++ {
		if i == end || along[i+1]-along[from] > along[end]/resampledReadings {
			thinned, from = append(thinned, average(t.Measured[from:i+1])), i+1
		}
	}
	return thinned
}

func (t *Test) column(value func(Reading) float64) []float64 { return each(t.Measured, value) }

func each[T any](items []T, value func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

func average(readings []Reading) (mean Reading) {
	n := float64(len(readings))
	for _, r := range readings {
		mean.Axial += r.Axial / n
		mean.Volumetric += r.Volumetric / n
		mean.Q += r.Q / n
		mean.P += r.P / n
	}
	return mean
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
