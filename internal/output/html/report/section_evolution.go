package report

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// evolutionSection holds the player, and still figures that stand for it on paper.
func (r *report) evolutionSection() (document.Section, error) {
	wet, moved := where(r.drawn, hasWater), where(r.drawn, hasDeformed)
	section := document.Section{ID: "fields", Title: "Pore pressure and displacement"}
	if len(wet) == 0 {
		section.Title = "Displacement"
	} else if len(moved) == 0 {
		section.Title = "Pore pressure"
	}
	var quantities []field
	var stills []document.Block
	if len(wet) > 0 {
		q := r.porePressure()
		quantities, stills = append(quantities, q), append(stills, r.pressureFigures(wet, q)...)
	}
	if len(moved) > 0 {
		q := r.displacement()
		quantities, stills = append(quantities, q), append(stills, r.displacementFigures(moved, q)...)
	}
	for _, q := range r.registeredFields() {
		quantities, stills = append(quantities, q), append(stills, r.registeredFigures(q)...)
	}
	if len(quantities) == 0 {
		return section, nil
	}
	if err := r.addPlayer(&section, quantities); err != nil {
		return section, err
	}
	section.Add(stills...)
	section.Add(r.probeTable())
	return section, nil
}

func (r *report) pressureFigures(scenarios []*results.Scenario, q field) []document.Block {
	panel := func(s *results.Scenario, frame *results.Frame, name string) figure.Panel {
		d, sheet := r.drawField(s, frame, q)
		d.draw(sheet.contour(nodeValues(q, frame), 0), phreaticStyle())
		return d.panel(name, state(s, &s.History[frame.Row]))
	}
	var panels []figure.Panel
	caption := "At the last converged state."
	first := scenarios[0]
	sameStart := !slices.ContainsFunc(scenarios, func(s *results.Scenario) bool {
		return !slices.Equal(s.Frames[0].PorePressure, first.Frames[0].PorePressure)
	})
	if sameStart && len(first.Frames) > 1 {
		name := first.Name
		if len(scenarios) > 1 {
			name = "All scenarios"
		}
		panels, caption = append(panels, panel(first, first.Frames[0], name)), "At the start, and at the last converged state."
	}
	for _, s := range scenarios {
		panels = append(panels, panel(s, lastFrame(s), s.Name))
	}
	return r.figures(q.name, caption, panels, q.scale.bar(phreaticKey()))
}

func (r *report) displacementFigures(scenarios []*results.Scenario, q field) []document.Block {
	factor := r.view.magnification(r.largestDisplacement())
	var panels []figure.Panel
	for _, s := range scenarios {
		frame := lastFrame(s)
		row := &s.History[frame.Row]
		d := r.deformed(s.Model.Mesh, frame.Active, func(node int) (x, y float64) {
			return float64(frame.Displacement[node][0]), float64(frame.Displacement[node][1])
		}, factor, q.scale, 1e3)
		panels = append(panels, d.panel(s.Name, fmt.Sprintf("%s · up to %s", state(s, row), words.Displacement(row.MaxDisplacement))))
	}
	return r.figures(q.name, "On the deformed shape, "+magnified(factor)+".", panels, q.scale.bar(undeformedKey()))
}

func magnified(factor float64) string {
	if factor == 1 {
		return "at true size"
	}
	return "with displacements magnified " + words.Number(factor) + " times"
}

func (r *report) probeTable() document.Block {
	table := document.Table{Caption: "Probes at the last converged state",
		Head: []string{"Scenario", "Probe", "At (m)", "Initial pore pressure (kPa)", "Pore pressure (kPa)", "ux (mm)", "uy (mm)"}}
	for _, s := range r.drawn {
		for i, probe := range s.Model.Probes {
			first, last := s.History[0].Probes[i], lastRow(s).Probes[i]
			wet, moved := hasWater(s) && last.Present, hasDeformed(s) && last.Present
			table.Add(words.Only(i == 0, s.Name), probe.Name, words.Place(probe.At),
				words.Only(hasWater(s) && first.Present && len(s.History) > 1, words.Fixed(first.PorePressure/1e3, 1)),
				words.Only(wet, words.Fixed(last.PorePressure/1e3, 1)),
				words.Only(moved, words.Fixed(1e3*last.Displacement[0], 1)), words.Only(moved, words.Fixed(1e3*last.Displacement[1], 1)))
		}
	}
	return table
}
