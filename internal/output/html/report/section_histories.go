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

func (r *report) historiesSection() document.Section {
	section := document.Section{ID: "histories", Title: "Histories"}
	scenarios := where(r.drawn, func(s *results.Scenario) bool { return len(s.History) > 1 })
	if len(scenarios) == 0 {
		return section
	}
	byTime, responses := r.byTime(scenarios), r.responses()
	byLevel, enough := againstLevel(scenarios)
	first := byTime
	if enough {
		first = *byLevel
	}
	section.Add(document.Note("Every converged step is plotted. A quantity that stays at zero has no chart."))
	section.Add(arranged(slices.Concat(plot(scenarios, byTime, actions()), plot(scenarios, first, responses)))...)
	if byLevel != nil && !enough {
		section.Add(document.Heading("The same, against the level"))
		section.Add(arranged(plot(scenarios, *byLevel, responses))...)
	}
	return section
}

func (r *report) byTime(scenarios []*results.Scenario) abscissa {
	x := abscissa{axis: r.clock.axis(), of: func(*results.Scenario) reader { return r.clock.position }}
	first := scenarios[0]
	stages := first.Model.Stages
	if len(stages) == 2 && !r.clock.timed {
		x.axis.Label = "Share of " + words.Quoted(stages[1].Name) + " done"
	}
	if len(stages) <= 2 || len(stages) > maxCharted {
		return x
	}
	for i := 1; i < len(stages) && first.End(i-1) != nil; i++ {
		at := r.clock.position(first.End(i - 1))
		shared := !slices.ContainsFunc(scenarios, func(s *results.Scenario) bool { return s.End(i-1) != nil && r.clock.position(s.End(i-1)) != at })
		if shared {
			x.guides = append(x.guides, chart.Guide{Label: stages[i].Name, At: at, Vertical: true})
		}
	}
	return x
}

// againstLevel returns the level of the pool that moves, running left to right
// as it goes, or nil. It is enough by itself if it never rests or turns back.
func againstLevel(scenarios []*results.Scenario) (x *abscissa, enough bool) {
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
		axis: chart.Axis{Label: "Level of " + words.Quoted(name) + " (m)", Reversed: falls},
		of: func(s *results.Scenario) reader {
			i := movingPool(s)
			return func(row *results.Row) float64 { return row.Values[i] }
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

// actions are what the stages change. An item named "" is left out.
func actions() []timeSeries {
	changing := func(s *results.Scenario, name string) string {
		return words.Only(s.Recorded().AnyStage(func(stage hm.Stage) bool {
			return stage.Kind != hm.Initial && slices.ContainsFunc(stage.Changes, func(c hm.Change) bool { return c.Name == name })
		}), name)
	}
	boundaries := func(title, label string, unit float64, kinds ...hm.BoundaryKind) timeSeries {
		return timeSeries{title, label,
			func(s *results.Scenario) []string {
				return names(s.Model.Boundaries, func(b hm.Boundary) string { return words.Only(slices.Contains(kinds, b.Kind), changing(s, b.Name)) })
			},
			func(_ *results.Scenario, row *results.Row, i int) float64 { return row.Values[i] / unit }}
	}
	return []timeSeries{
		boundaries("Water level", "Level (m)", 1, hm.Pool, hm.Head),
		boundaries("Pressure held", "Pore pressure (kPa)", 1e3, hm.Pressure),
		boundaries("Water supplied", "Supply (mm/d)", 1e-3/words.Day, hm.Flux, hm.Rain),
		{"Load", "Pressure (kPa)",
			func(s *results.Scenario) []string {
				return names(s.Model.Loads, func(l hm.Load) string { return changing(s, l.Name) })
			},
			func(_ *results.Scenario, row *results.Row, i int) float64 { return row.Pressures[i] / 1e3 }},
	}
}

func (r *report) responses() []timeSeries {
	atProbes := func(title, label string, applies func(*results.Scenario) bool, read func(hm.Reading) float64) timeSeries {
		return timeSeries{title, label,
			func(s *results.Scenario) []string {
				return names(s.Model.Probes, func(p hm.Probe) string { return words.Only(applies(s), p.Name) })
			},
			func(_ *results.Scenario, row *results.Row, i int) float64 {
				if !row.Probes[i].Present {
					return math.NaN()
				}
				return math.Round(1e9*read(row.Probes[i])) / 1e9 // drops the round-off at a held node
			}}
	}
	all := []timeSeries{
		{"Largest displacement", "Displacement (mm)", whole(hasDeformed),
			func(_ *results.Scenario, row *results.Row, _ int) float64 { return 1e3 * row.MaxDisplacement }},
		convergenceInTime(),
		atProbes("Pore pressure", "Pore pressure (kPa)", hasWater, func(at hm.Reading) float64 { return at.PorePressure / 1e3 }),
		atProbes("Horizontal displacement", "ux (mm), positive to the right", hasDeformed, func(at hm.Reading) float64 { return 1e3 * at.Displacement[0] }),
		atProbes("Vertical displacement", "uy (mm), positive upward", hasDeformed, func(at hm.Reading) float64 { return 1e3 * at.Displacement[1] }),
		{"Inflow", "Flow into the soil (m²/s)",
			func(s *results.Scenario) []string {
				return names(s.Model.Boundaries, func(b hm.Boundary) string { return words.Only(hasFlow(s), b.Name) })
			},
			func(_ *results.Scenario, row *results.Row, i int) float64 { return row.Inflows[i] }},
	}
	for _, q := range r.criteria() {
		all = append(all, timeSeries{"Failing zone: " + q.name, "Area (m²)", whole(q.applies),
			func(s *results.Scenario, row *results.Row, _ int) float64 {
				return sectionAreas(s, row).Failing[q.criterion]
			}})
	}
	return all
}

// convergenceInTime shows what curves against λ cannot: a wall that goes on closing as the ground drains.
func convergenceInTime() timeSeries {
	return timeSeries{"Convergence", "ur (mm)",
		func(s *results.Scenario) []string {
			return names(history.Walls(s.Model), func(w history.Wall) string {
				return words.Only(s.Recorded().AnyStage(history.TakesTime), s.Model.Probes[w.Probe].Name)
			})
		},
		func(_ *results.Scenario, row *results.Row, i int) float64 { return 1e3 * row.Walls[i].Convergence }}
}
