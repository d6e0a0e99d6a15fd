package report

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// registeredFields returns the fields that the registry of output quantities
// asks to have drawn, less those that are 0 throughout.
func (r *report) registeredFields() (fields []field) {
	var seen []string
	for _, s := range r.drawn {
		for _, q := range s.Quantities().Drawn() {
			if slices.Contains(seen, q.FileKey()) {
				continue
			}
			seen = append(seen, q.FileKey())
			if stress := r.unit(words.OfStress); q.Unit.Suffix == "kpa" {
				q.Unit.Symbol, q.Unit.Size = stress.Symbol, stress.Size
			}
			f := registeredField(q)
			if low, high := r.extremes(f); low < high {
				f.scale = rangeScale(q.Title+words.Only(q.Unit.Symbol != "", " ("+q.Unit.Symbol+")"), low, high)
				fields = append(fields, f)
			}
		}
	}
	return fields
}

func registeredField(q quantity.Quantity) field {
	key := q.FileKey()
	f := field{
		name: q.Title, unit: q.Unit.Symbol,
		applies: func(s *results.Scenario) bool { return lastFrame(s).Named[key] != nil },
	}
	read := func(frame *results.Frame, i int) float64 {
		values := frame.Named[key]
		if values == nil {
			return math.NaN() // a frame that an earlier release stored
		}
		return q.Unit.Convert(float64(values[i]))
	}
	if q.Location == quantity.Node {
		f.atNode = read
	} else {
		f.atPoint = read
	}
	return f
}

// rangeScale has equal bands over a range.
func rangeScale(title string, low, high float64) scale {
	const bands = 12 // at most
	ticks := chart.Ticks(low, high, bands)
	breaks := ticks[1 : len(ticks)-1]
	return scale{Title: title, Breaks: breaks, Colours: purples().between(0, 1, len(breaks)+1), labels: chart.Labels(breaks)}
}

func (r *report) registeredFigures(f field) []document.Block {
	var panels []figure.Panel
	for _, s := range where(r.drawn, f.applies) {
		d, _ := r.drawField(s, lastFrame(s), f)
		panels = append(panels, d.panel(s.Name, state(s, lastRow(s))))
	}
	return r.figures(f.name, "At the last converged state.", panels, f.scale.bar())
}
