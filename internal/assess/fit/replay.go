package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/lab"
)

// Misfit holds root mean squares of replayed less measured, over the part of
// a curve that the law is asked to follow.
type Misfit struct {
	Deviator   float64 // over the peak q
	Mean       float64 // of p', over its largest value; undrained tests only
	Volumetric float64 // a strain
	Relative   float64 // Deviator or, in compression, Volumetric over the range of strain
	UpTo       float64 // the axial strain at which that part ends
}

// searchTolerance is the driver's while searching; the final replay has the driver's default.
const searchTolerance = 1e-4

// replay takes a soil through the test to each target, or to as many as it can.
func (t *Test) replay(m *model, ps Parameters, tolerance float64, targets []Reading) ([]Reading, error) {
	vertical := t.CellPressure
	if !t.Triaxial() {
		vertical = t.Measured[0].Stress
	}
	law, err := m.law(ps, vertical)
	if err != nil {
		return nil, err
	}
	lateral := vertical
	control := lab.Triaxial(lab.Strain(materials.YY))
	control.Undrained = t.Kind == labfile.Undrained
	var origin Reading
	switch t.Kind {
	case labfile.Oedometer:
		origin, control = t.Measured[0], lab.Oedometer(lab.TotalStress(materials.YY))
		lateral = atRest(ps) * vertical
		if own, ok := law.(materials.AtRest); ok {
			lateral = own.K0(vertical) * vertical
		}
	case labfile.Isotropic:
		origin, control = t.Measured[0], lab.Isotropic(lab.MeanStress())
	case labfile.Drained, labfile.Undrained: // as set above
	case labfile.Retention, labfile.Summary, labfile.AGS:
		return nil, fmt.Errorf("%s is no stress-strain curve", t.Name)
	}
	driver, err := lab.New(lab.Sample{Law: law, Stress: materials.Stress{lateral, vertical + t.startDeviator, lateral}, Tolerance: tolerance})
	if err != nil {
		return nil, err
	}
	readings := make([]Reading, 0, len(targets))
	for _, target := range targets {
		if t.Triaxial() {
			if err := driver.Drive(control, target.Axial); err != nil {
				return readings, fmt.Errorf("short of %.3g %% axial strain, %w", 100*target.Axial, err)
			}
		} else if err := driver.Drive(control, target.Stress); err != nil {
			return readings, fmt.Errorf("short of %.4g kPa, %w", target.Stress/kPa, err)
		}
		at := driver.Point()
		readings = append(readings, Reading{
			Axial: target.Axial, Stress: target.Stress, Volumetric: origin.Volumetric + at.Strain.Volumetric(),
			Q: at.Stress[materials.YY] - at.Stress[materials.XX], P: at.Stress.Mean(),
		})
	}
	return readings, nil
}

// volumeSize is the range of volumetric strain. Its floor keeps a sheared
// specimen that hardly changes volume from ruling the fit.
func (t *Test) volumeSize() float64 {
	volumes := t.column(volume)
	size := floats.Max(volumes) - floats.Min(volumes)
	if t.Triaxial() {
		return max(size, 0.01)
	}
	return size
}

// compare returns the residuals of a replay, each over the size of its curve.
func (t *Test) compare(replayed []Reading) ([]float64, Misfit) {
	var q, p, v []float64
	size, pressure := t.volumeSize(), floats.Max(t.column(func(r Reading) float64 { return r.P }))
	for i, want := range t.targets {
		got := replayed[i]
		if t.Triaxial() {
			q = append(q, (got.Q-want.Q)/t.strength())
		}
		if t.Kind == labfile.Undrained {
			p = append(p, (got.P-want.P)/pressure)
		}
		if t.HasVolume && want.Axial <= t.volumeEnd*(1+1e-9) {
			v = append(v, got.Volumetric-want.Volumetric)
		}
	}
	misfit := Misfit{Deviator: rms(q), Mean: rms(p), Volumetric: rms(v), Relative: rms(v) / size, UpTo: t.end}
	if t.Triaxial() {
		misfit.Relative = misfit.Deviator
	}
	floats.Scale(1/size, v)
	return slices.Concat(q, p, v), misfit
}

func rms(values []float64) float64 {
	return floats.Norm(values, 2) / math.Sqrt(float64(max(len(values), 1)))
}

// inParallel calls work for each test. The results keep the order of the tests.
func inParallel(tests []*Test, work func(int, *Test) error) error {
	failures := make([]error, len(tests))
	var group sync.WaitGroup
	for i, t := range tests {
		group.Go(func() {
			if err := work(i, t); err != nil {
				failures[i] = fmt.Errorf("the replay of %s failed: %w", t.Name, err)
			}
		})
	}
	group.Wait()
	return errors.Join(failures...)
}

// replayAll gives every test its misfit, and a whole curve to draw.
func (r *Result) replayAll(m *model) error {
	return inParallel(r.Tests, func(_ int, t *Test) error {
		replayed, err := t.replay(m, r.Parameters, 0, t.targets)
		t.Replayed = replayed
		if err == nil {
			_, t.Misfit = t.compare(replayed)
			t.Replayed, err = t.replay(m, r.Parameters, 0, t.drawingTargets())
		}
		if err != nil {
			t.Failure, t.Misfit = err.Error(), Misfit{}
		}
		return err
	})
}

func (t *Test) drawingTargets() []Reading {
	if !t.Triaxial() {
		return append([]Reading{t.Measured[0]}, t.targets...)
	}
	targets := make([]Reading, 81)
	for i := range targets {
		share := float64(i) / float64(len(targets)-1)
		targets[i].Axial = share * share * t.Measured[len(t.Measured)-1].Axial
	}
	return targets
}
