package report

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// historyBlocks charts what the stages change against time, and what follows from it against time or the level of the pool.
func (r *report) historyBlocks(actions, responses []timeSeries) []document.Block {
	scenarios := where(r.drawn, func(s *results.Scenario) bool { return len(s.History) > 1 })
	if len(scenarios) == 0 {
		return nil
	}
	byTime := r.byTime(scenarios)
	byLevel, enough := againstLevel(scenarios, r.unit(words.OfLength))
	first := byTime
	if enough {
		first = *byLevel
	}
	blocks := arranged(slices.Concat(plot(scenarios, byTime, actions), plot(scenarios, first, responses)))
	if byLevel != nil && !enough {
		blocks = append(blocks, document.Folded{Summary: "The same, against the level", Blocks: arranged(plot(scenarios, *byLevel, responses))})
	}
	return blocks
}

func (r *report) byTime(scenarios []*results.Scenario) abscissa {
	x := abscissa{axis: r.clock.axis(), of: func(*results.Scenario) reader { return r.clock.position }}
	first := scenarios[0]
	stages := first.Model.Stages
	if len(stages) == 2 && !r.clock.timed {
		x.axis.Label = "Share of " + words.Quoted(stages[1].Name) + " done"
	}
	if len(stages) <= 2 {
		return x
	}
	var end float64
	for _, s := range scenarios {
		if len(s.History) > 0 {
			end = max(end, r.clock.position(lastRow(s)))
		}
	}
	for i := 1; i < len(stages) && first.End(i-1) != nil; i++ {
		at := r.clock.position(first.End(i - 1))
		shared := !slices.ContainsFunc(scenarios, func(s *results.Scenario) bool { return s.End(i-1) != nil && r.clock.position(s.End(i-1)) != at })
		if shared {
			x.guides = append(x.guides, chart.Guide{Label: stages[i].Name, At: at, Vertical: true})
		}
	}
	x.guides = spaced(x.guides, end)
	return x
}

// spaced keeps the names of stages from covering each other. Stages that start too close together share a label.
func spaced(guides []chart.Guide, end float64) []chart.Guide {
	const nameWidth = 0.04 // as a share of the axis
	var kept []chart.Guide
	for len(guides) > 0 {
		first, n := guides[0], 1
		for n < len(guides) && guides[n].At < first.At+nameWidth*end {
			n++
		}
		if n == 2 {
			first.Label += ", " + guides[1].Label
		} else if n > 2 {
			first.Label += " to " + guides[n-1].Label
		}
		kept, guides = append(kept, first), guides[n:]
	}
	return kept
}

// againstLevel returns the level of the pool that moves, running left to right
// as it goes, or nil. It is enough by itself if it never rests or turns back.
func againstLevel(scenarios []*results.Scenario, length words.Unit) (x *abscissa, enough bool) {
	first := scenarios[0]
	pool := movingPool(first)
	if pool < 0 {
		return nil, false
	}
	name := first.Model.Boundaries[pool].Name
	falls := lastRow(first).Values[pool] < first.History[0].Values[pool]
	enough = true
	for _, s := range scenarios {
		i := movingPool(s)
		if i < 0 || s.Model.Boundaries[i].Name != name {
			return nil, false
		}
		for k := 1; k < len(s.History); k++ {
			change := s.History[k].Values[i] - s.History[k-1].Values[i]
			enough = enough && change != 0 && change < 0 == falls
		}
	}
	return &abscissa{
		axis: chart.Axis{Label: labelled("Level of "+words.Quoted(name), length), Reversed: falls},
		of: func(s *results.Scenario) reader {
			i := movingPool(s)
			return func(row *results.Row) float64 { return length.From(row.Values[i]) }
		},
	}, enough
}

func names[T any](items []T, name func(T) string) []string {
	out := make([]string, len(items))
	for i, item := range items {
		out[i] = name(item)
	}
	return out
}

// whole is the items of a history that has one curve to a scenario.
func whole(applies func(*results.Scenario) bool) func(*results.Scenario) []string {
	return func(s *results.Scenario) []string {
		if applies(s) {
			return []string{"section"}
		}
		return nil
	}
}

// changing returns the name of a boundary or load if some stage changes it, and otherwise "", which has no curve.
func changing(s *results.Scenario, name string) string {
	return words.Only(s.Recorded().AnyStage(func(stage hm.Stage) bool {
		return stage.Kind != hm.Initial && slices.ContainsFunc(stage.Changes, func(c hm.Change) bool { return c.Name == name })
	}), name)
}

func (r *report) waterActions() []timeSeries {
	boundaries := func(title, label string, unit words.Unit, kinds ...hm.BoundaryKind) timeSeries {
		return timeSeries{title, labelled(label, unit),
			func(s *results.Scenario) []string {
				return names(s.Model.Boundaries, func(b hm.Boundary) string { return words.Only(slices.Contains(kinds, b.Kind), changing(s, b.Name)) })
			},
			func(_ *results.Scenario, row *results.Row, i int) float64 { return unit.From(row.Values[i]) }}
	}
	depth := r.unit(words.OfDisplacement)
	return []timeSeries{
		boundaries("Water level", "Level", r.unit(words.OfLength), hm.Pool, hm.Head),
		boundaries("Pressure held", "Pore pressure", r.unit(words.OfStress), hm.Pressure),
		boundaries("Water supplied", "Supply", words.Unit{Symbol: depth.Symbol + "/d", Size: depth.Size / words.Day}, hm.Flux, hm.Rain),
	}
}

func (r *report) loadAction() timeSeries {
	unit := r.unit(words.OfStress)
	return timeSeries{"Load", labelled("Pressure", unit),
		func(s *results.Scenario) []string {
			return names(s.Model.Loads, func(l hm.Load) string { return changing(s, l.Name) })
		},
		func(_ *results.Scenario, row *results.Row, i int) float64 { return unit.From(row.Pressures[i]) }}
}

func atProbes(title, label string, unit words.Unit, applies func(*results.Scenario) bool, read func(hm.Reading) float64) timeSeries {
	return timeSeries{title, labelled(label, unit),
		func(s *results.Scenario) []string {
			return names(s.Model.Probes, func(p hm.Probe) string { return words.Only(applies(s), p.Name) })
		},
		func(_ *results.Scenario, row *results.Row, i int) float64 {
			if !row.Probes[i].Present {
				return math.NaN()
			}
			return unit.From(read(row.Probes[i]))
		}}
}

func (r *report) waterHistories() []timeSeries {
	flow, least := r.unit(words.OfFlow), map[*results.Scenario]float64{}
	for _, s := range r.drawn {
		least[s] = s.Recorded().LeastFlow()
	}
	return []timeSeries{
		atProbes("Pore pressure", "Pore pressure", r.unit(words.OfStress), hasWater,
			func(at hm.Reading) float64 { return history.ZeroBelow(at.PorePressure, leastStress) }),
		{"Inflow", labelled("Flow into the soil", flow),
			func(s *results.Scenario) []string {
				return append(names(s.Model.Boundaries, func(b hm.Boundary) string { return words.Only(hasFlow(s), b.Name) }),
					names(s.Model.Linings, func(l hm.Lining) string { return words.Only(hasFlow(s) && l.Draining, "lining "+l.Name) })...)
			},
			func(s *results.Scenario, row *results.Row, i int) float64 {
				if i >= len(row.Inflows) {
					return flow.From(history.ZeroBelow(row.Linings[i-len(row.Inflows)].Inflow, least[s]))
				}
				return flow.From(history.ZeroBelow(row.Inflows[i], least[s]))
			}},
	}
}

func (r *report) displacementHistories() []timeSeries {
	unit := r.unit(words.OfDisplacement)
	along := func(axis int) func(hm.Reading) float64 {
		return func(at hm.Reading) float64 { return history.ZeroBelow(at.Displacement[axis], leastDisplacement) }
	}
	return []timeSeries{
		{"Largest displacement", labelled("Displacement", unit), whole(hasDeformed),
			func(_ *results.Scenario, row *results.Row, _ int) float64 { return unit.From(row.MaxDisplacement) }},
		convergenceInTime(unit),
		atProbes("Horizontal displacement", "ux, positive to the right", unit, hasDeformed, along(0)),
		atProbes("Vertical displacement", "uy, positive upward", unit, hasDeformed, along(1)),
	}
}

func (r *report) areaHistories(criteria []field) (all []timeSeries) {
	unit := r.unit(words.OfArea)
	for _, q := range criteria {
		all = append(all, timeSeries{"Failing zone: " + q.name, labelled("Area", unit), whole(q.applies),
			func(s *results.Scenario, row *results.Row, _ int) float64 {
				return unit.From(sectionAreas(s, row).Failing[q.criterion])
			}})
	}
	return all
}

// convergenceInTime shows what curves against λ cannot: a wall that goes on closing as the ground drains.
func convergenceInTime(unit words.Unit) timeSeries {
	return timeSeries{"Convergence", labelled("ur", unit),
		func(s *results.Scenario) []string {
			return names(history.Walls(s.Model), func(w history.Wall) string {
				return words.Only(s.Recorded().AnyStage(history.TakesTime), s.Model.Probes[w.Probe].Name)
			})
		},
		func(_ *results.Scenario, row *results.Row, i int) float64 { return unit.From(row.Walls[i].Convergence) }}
}
