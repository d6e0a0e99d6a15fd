package validation

import (
	"math"
	"testing"
)

// clay is the soil of the consolidation cases, typed here again and not read from them.
type clay struct{ cw float64 }

const clayModulus, clayBulk, clayPoisson, gammaW, day = 24e6, 20e6 / 1.5, 0.25, 9810, 86400

// share is the part of a load that the water takes in an undrained column.
func (c clay) share() float64 { return 1 / (1 + 0.4*c.cw*clayModulus) }
func (c clay) cv() float64    { return 1e-8 / gammaW * clayModulus * c.share() }

// column sums a series over the modes of a 10 m column that drains at its top.
func (c clay) column(days float64, term func(m, decay float64) float64) (sum float64) {
	for k := range 2000 {
		m := math.Pi * (float64(k) + 0.5)
		sum += term(m, math.Exp(-m*m*c.cv()*days*day/100))
	}
	return sum
}

func (c clay) basePressure(days float64) float64 {
	return 100 * c.share() * c.column(days, func(m, decay float64) float64 { return 2 / m * math.Sin(m) * decay })
}

func (c clay) settlement(days float64) float64 {
	return 1e9 / clayModulus * (1 - c.share()*c.column(days, func(m, decay float64) float64 { return 2 / (m * m) * decay }))
}

func (c clay) underPool(depth float64) float64 {
	lag := c.column(9, func(m, decay float64) float64 { return 2 / (m * m * m) * math.Sin(m*depth/10) * (1 - decay) })
	return 9.81 * (1 + depth + (1-c.share())/day*100/c.cv()*lag)
}

func (c clay) mandel(days float64) (pressure float64) {
	b := 1 / (1 + 0.4*c.cw*clayBulk)
	undrained := (3*clayPoisson + b*(1-2*clayPoisson)) / (3 - b*(1-2*clayPoisson))
	for k := range 200 {
		root := math.Pi * (float64(k) + 0.45)
		for range 40 {
			root = math.Pi*float64(k) + math.Atan(root*(1-clayPoisson)/(undrained-clayPoisson))
		}
		sin, cos := math.Sincos(root)
		pressure += sin * (1 - cos) / (root - sin*cos) * math.Exp(-root*root*c.cv()*days*day)
	}
	return 200.0 / 3 * b * (1 + undrained) * pressure
}

// deLeeuw is the pressure in kPa at the centre of a cylinder under 100 kPa, at a time factor.
func deLeeuw(time float64) (pressure float64) {
	const eta = (1 - clayPoisson) / (1 - 2*clayPoisson)
	slope := func(x float64) float64 { return math.Jn(2, x)/(eta*x) - math.J1(x) }
	for k := range 50 {
		root := math.Pi * (float64(k) + 0.7)
		for range 10 {
			root -= (math.J0(root) - math.J1(root)/(eta*root)) / slope(root)
		}
		pressure += 200 * (math.J0(root) - 1) / (root * slope(root)) * math.Exp(-root*root*time)
	}
	return pressure
}

// The other closed forms can be checked by hand from the formulas beside them.
func TestTypedValuesAreTheSumsOfTheirSeries(t *testing.T) {
	airless, airy := clay{0}, clay{5e-7}
	for name, formulas := range map[string][]func(float64) float64{
		"terzaghi":              {airless.basePressure, airless.settlement},
		"terzaghi-compressible": {airy.basePressure, airy.settlement},
		"falling-pool":          {airless.underPool, airy.underPool},
		"mandel":                {airless.mandel},
		"mandel-compressible":   {clay{1e-7}.mandel},
		"de-leeuw":              {deLeeuw, deLeeuw},
	} {
		d, err := define(name)
		if err != nil || len(d.Value) != len(formulas) {
			t.Fatal(name, len(d.Value), err)
		}
		for i, e := range d.Value {
			for _, p := range e.Points {
				if want := formulas[i](p[0]); !(math.Abs(p[1]/want-1) < 1e-5) {
					t.Errorf("%s, %s at %g: typed %g, but the series gives %g", name, e.Name, p[0], p[1], want)
				}
			}
		}
	}
}
