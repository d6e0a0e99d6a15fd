package words

import (
	"math"
	"testing"
)

// The sizes follow from 1 ft = 0.3048 m, 1 lb = 0.45359237 kg and g = 9.80665 m/s².
func TestUSCustomaryUnitsHaveTheirDefinedSizes(t *testing.T) {
	for measure, want := range map[Measure]float64{
		OfLength: 0.3048, OfDisplacement: 0.0254, OfArea: 0.09290304, OfStress: 47.88026, OfModulus: 47880.26, OfUnitWeight: 157.0875,
		OfPermeability: 3.527778e-6, OfFlow: 1.075267e-6, OfForce: 14593.90, OfMoment: 4448.222,
	} {
		if unit := USCustomary.Unit(measure); math.Abs(unit.Size/want-1) > 1e-6 {
			t.Errorf("1 %s is %g, want %g", unit.Symbol, unit.Size, want)
		}
	}
}

func TestRestateConvertsMeasuresButNotNames(t *testing.T) {
	const stored = `Soil "2 m fill" and “(1, 2)” near (-30.48, 3.048): 0.929 m², 0.6096 m deep, by 25.4 mm at 47.88 kPa, with 1e-7 m/s.`
	const want = `Soil "2 m fill" and “(1, 2)” near (−100, 10): 10 ft², 2 ft deep, by 1 in at 1000 psf, with 1e-7 m/s.`
	if got := USCustomary.Restate(stored); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := SI.Restate(stored); got != stored {
		t.Error(got)
	}
}
