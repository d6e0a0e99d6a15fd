package report

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// field is a quantity that can be drawn, on one scale for all scenarios and steps.
type field struct {
	name, unit string
	applies    func(*results.Scenario) bool
	scale      scale

	// One of these reads a value, in the unit shown; NaN is none.
	atNode  func(*results.Frame, int) float64
	atPoint func(*results.Frame, int) float64

	marksFailure bool // the zone that fails by criterion is hatched
	criterion    criteria.Criterion
}

// shownFS is the largest local FS that is told apart from larger ones.
const shownFS = 10

// extremes returns the range of a field, which always takes in 0.
func (r *report) extremes(q field) (low, high float64) {
	include := func(value float64) {
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			low, high = min(low, value), max(high, value)
		}
	}
	for _, s := range where(r.drawn, q.applies) {
		for _, frame := range s.Frames {
			for t, triangle := range s.Model.Mesh.Triangles {
				for corner, node := range triangle.Nodes[:3] {
					switch {
					case !frame.Active[t]:
					case q.atNode != nil:
						include(q.atNode(frame, node))
					default:
						include(q.atPoint(frame, 3*t+corner))
					}
				}
			}
		}
	}
	return low, high
}

func (r *report) porePressure() field {
	unit := r.unit(words.OfStress)
	q := field{name: "Pore pressure", unit: unit.Symbol, applies: hasWater,
		atNode: func(f *results.Frame, node int) float64 { return unit.From(shownPressure(f.PorePressure[node])) }}
	low, high := r.extremes(q)
	// Suction far above the water table says little, so it gets few bands.
	ticks := chart.Ticks(0, max(high, -low/4, unit.From(1)), 15)
	breaks := slices.Clone(ticks[:len(ticks)-1])
	suctions := min(int(math.Ceil(-low/ticks[1])), 3)
	for i := 1; i < suctions; i++ {
		breaks = slices.Insert(breaks, 0, -ticks[1]*float64(i))
	}
	colours := append(sands().between(1, 0, max(suctions, 1)), blues().between(0, 1, len(ticks)-1)...)
	q.scale = scale{Title: labelled(q.name, unit) + "; below 0 is suction", Breaks: breaks, Colours: colours, labels: chart.Labels(breaks)}
	return q
}

func (r *report) displacement() field {
	unit := r.unit(words.OfDisplacement)
	q := field{name: "Displacement", unit: unit.Symbol, applies: hasDeformed,
		atNode: func(f *results.Frame, node int) float64 { return unit.From(length(f.Displacement[node])) }}
	// The lowest band is split, so that a scenario that moves little still shows how.
	ticks := chart.Ticks(0, unit.From(r.largestDisplacement()), 10)
	breaks := append([]float64{ticks[1] / 5, ticks[1] / 2}, ticks[1:len(ticks)-1]...)
	q.scale = scale{Title: labelled(q.name, unit), Breaks: breaks, Colours: purples().between(0, 1, len(breaks)+1), labels: chart.Labels(breaks)}
	return q
}

func (r *report) largestDisplacement() (largest float64) {
	for _, s := range r.drawn {
		largest = max(largest, s.Recorded().Peak(func(row *results.Row) float64 { return row.MaxDisplacement }).MaxDisplacement)
	}
	return largest
}

func length(u [2]float32) float64 { return math.Hypot(float64(u[0]), float64(u[1])) }

// evenScale has equal bands from 0 to high, along a part of the purples ramp.
func evenScale(title string, high, from, to float64) scale {
	ticks := chart.Ticks(0, high, 12)
	breaks := ticks[1 : len(ticks)-1]
	return scale{Title: title, Breaks: breaks, Colours: purples().between(from, to, len(breaks)+1), labels: chart.Labels(breaks)}
}

// criteria returns those that apply to the run. Failing values are orange and the rest blue.
func (r *report) criteria() []field {
	all := []field{
		r.factor(field{name: "Local FS", applies: hasStrength, criterion: criteria.ByLocalFS},
			func(p *results.Point) float32 { return p.LocalFS }),
		r.deviatoricStrain(),
		secondOrderWork(),
		r.factor(field{name: "Local FS in total stress", applies: hasTotalStrength, criterion: criteria.ByTotalFS},
			func(p *results.Point) float32 { return p.TotalFS }),
	}
	return slices.DeleteFunc(all, func(q field) bool { return !slices.ContainsFunc(r.drawn, q.applies) })
}

func (r *report) factor(q field, read func(*results.Point) float32) field {
	q.marksFailure = true
	q.atPoint = func(f *results.Frame, i int) float64 {
		if value := read(&f.Points[i]); value >= 0 {
			return min(float64(value), shownFS)
		}
		return math.NaN()
	}
	breaks := []float64{1, 1.1, 1.25, 1.5, 2, 3}
	failing, blank := oranges().between(0.3, 0.3, 1), ""
	for _, s := range where(r.drawn, q.applies) {
		frame := lastFrame(s)
		if len(failing) == 1 && s.Recorded().AreaWhere(frame, func(i int, _ *results.Point) bool { return q.atPoint(frame, i) < verdict.OverstressedFS }) > 0 {
			breaks, failing = append([]float64{0.5, 0.8}, breaks...), oranges().between(0.8, 0, 3)
		}
		if s.Recorded().AreaWhere(frame, func(_ int, p *results.Point) bool { return read(p) < 0 }) > 0 {
			blank = "no strength given"
		}
	}
	q.scale = scale{Title: q.name + " (a ratio)", Breaks: breaks, labels: chart.Labels(breaks), blank: blank,
		Colours: append(failing, blues().between(0.65, 0, 6)...)}
	q.scale.Breaks[len(failing)-1] = 1.001 // soil on its yield surface is at 1 only to within rounding
	return q
}

func (r *report) deviatoricStrain() field {
	first := &results.Scenario{}
	if len(r.drawn) > 0 {
		first = r.drawn[0]
	}
	limit := 100 * strainLimit(first)
	breaks := []float64{0.04, 0.1, 0.2, 0.4, 0.6, 1, 2, 4, 8}
	for i := range breaks {
		breaks[i] *= limit
	}
	return field{name: "Deviatoric strain εd", unit: "%", applies: hasDeformed, marksFailure: true, criterion: criteria.ByDeviatoricStrain,
		atPoint: func(f *results.Frame, i int) float64 { return 100 * float64(f.Points[i].DeviatoricStrain) },
		scale: scale{Title: "Deviatoric strain εd (%)", Breaks: breaks, labels: chart.Labels(breaks),
			Colours: append(blues().between(0, 0.65, 6), oranges().between(0, 1, 4)...)}}
}

func secondOrderWork() field {
	breaks := []float64{-0.3, -0.1, 0, 0.1, 0.25, 0.5, 0.75}
	return field{name: "Second-order work d²W", applies: hasDeformed, marksFailure: true, criterion: criteria.BySecondOrderWork,
		atPoint: func(f *results.Frame, i int) float64 {
			p := &f.Points[i]
			if p.SecondOrderWork == 0 {
				return math.NaN()
			}
			return float64(p.SecondOrderWork)
		},
		scale: scale{Title: "d²W / |dσ′||dε| (from −1 to 1)", Breaks: breaks, labels: chart.Labels(breaks), blank: "negligible change",
			Colours: append(oranges().between(0.8, 0.15, 3), blues().between(0.65, 0, 5)...)}}
}

// shownPressure takes less than 1 Pa, or 0.1 mm of water, as 0, so
// that the sign of a rounding error does not break the phreatic line into dashes.
func shownPressure(pascals float32) float64 {
	if pascals > -1 && pascals < 1 {
		return 0
	}
	return float64(pascals)
}
