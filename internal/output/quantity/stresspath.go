package quantity

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/camclay"
)

// StressPoint is a point of a stress path, in Pa.
type StressPoint struct {
	P, Q float64 // the mean effective stress and the deviator stress, √(3 J2)
	S, T float64 // the centre and the radius of the largest Mohr circle
}

// StressPathOf returns the point of an effective stress. The stress out of the plane
// counts among the principal stresses, as it does in the local factor of safety.
func StressPathOf(stress materials.Stress) StressPoint {
	principal := stress.Principal()
	return StressPoint{P: stress.Mean(), Q: stress.Deviator(), S: (principal[0] + principal[2]) / 2, T: (principal[0] - principal[2]) / 2}
}

// StressMeasure is one coordinate of a stress path.
type StressMeasure struct {
	Key, Title string
	Of         func(StressPoint) float64
}

// StressMeasures returns the coordinates in the order of the files' columns.
func StressMeasures() []StressMeasure {
	return []StressMeasure{
		{"p_effective", "Mean effective stress p′", func(at StressPoint) float64 { return at.P }},
		{"q", "Deviator stress q", func(at StressPoint) float64 { return at.Q }},
		{"s_effective", "Centre of the Mohr circle s′", func(at StressPoint) float64 { return at.S }},
		{"t", "Radius of the Mohr circle t", func(at StressPoint) float64 { return at.T }},
	}
}

func stressPathEntries() (entries []Quantity) {
	for _, measure := range StressMeasures() {
		entries = append(entries, Quantity{
			Key: measure.Key, Title: measure.Title, Unit: kilopascals(), Location: Probe, Applies: (*hm.Model).HasStress,
			Read: func(step *hm.Step, i int) Value { return scalar(measure.Of(StressPathOf(step.Probes[i].Stress))) },
		})
	}
	return entries
}

// Plane is the pair of axes of a stress path.
type Plane int

// The planes.
const (
	PQ Plane = iota // q against p′
	ST              // t against s′
)

// Coordinates returns the abscissa and the ordinate of a point in the plane.
func (p Plane) Coordinates(at StressPoint) (x, y float64) {
	if p == PQ {
		return at.P, at.Q
	}
	return at.S, at.T
}

// Envelope is a straight failure line in a plane.
type Envelope struct {
	Plane     Plane
	Name      string
	Intercept float64 // Pa
	Slope     float64
}

// Envelopes returns the failure lines of a soil, or none if it has no effective strength.
// Mohr-Coulomb is one line in s′ and t. In p′ and q it depends on the intermediate principal
// stress, and lies between the two triaxial lines. Cam-Clay has the same M for every intermediate stress.
func Envelopes(soil *hm.Soil) []Envelope {
	if soil.Strength == nil {
		return nil
	}
	sin, cos := math.Sincos(soil.Strength.Friction * math.Pi / 180)
	cohesion := soil.Strength.Cohesion * cos
	mohrCoulomb := Envelope{ST, "Mohr-Coulomb envelope", cohesion, sin}
	if clay, ok := soil.Law.(*camclay.Law); ok {
		return []Envelope{mohrCoulomb, {PQ, "critical state line", 0, clay.Parameters().CriticalSlope}}
	}
	if sin == 0 {
		return []Envelope{mohrCoulomb, {PQ, "failure in a triaxial test", 2 * cohesion, 0}, {PQ, "failure in pure shear", math.Sqrt(3) * cohesion, 0}}
	}
	return []Envelope{
		mohrCoulomb,
		{PQ, "failure in triaxial compression", 6 * cohesion / (3 - sin), 6 * sin / (3 - sin)},
		{PQ, "failure in triaxial extension", 6 * cohesion / (3 + sin), 6 * sin / (3 + sin)},
	}
}
