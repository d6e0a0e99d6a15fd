package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

func (r *report) criteriaSection() document.Section {
	section := document.Section{ID: "criteria", Title: "Failure criteria"}
	quantities := r.criteria()
	if len(quantities) > 0 {
		section.Add(document.Paragraph("Each criterion is shown at the last converged state, on one scale for all scenarios. "+
			"A patch is one Gauss point, with no smoothing, so the hatched zone is the one whose area is given."), document.Note(r.undrawn()))
	}
	for _, q := range quantities {
		var panels []figure.Panel
		for _, s := range where(r.drawn, q.applies) {
			frame := lastFrame(s)
			row := &s.History[frame.Row]
			d, _ := r.drawField(s, frame, q)
			panels = append(panels, d.panel(s.Name, fmt.Sprintf("%s · failing zone %s", state(s, row), r.run.Units().Area(sectionAreas(s, row).Failing[q.criterion]))))
		}
		section.Add(r.figures(q.name, r.definition(q.criterion), panels, q.scale.bar(failingKey()))...)
		if q.criterion == criteria.ByLocalFS {
			section.Add(r.beyondEnvelope()...)
		}
	}
	section.Add(r.mechanisms()...)
	section.Add(r.areaTable(quantities))
	addPart(&section, "Growth of the failing zones", r.historyBlocks(nil, r.areaHistories(quantities))...)
	return section
}

// state names a step, and says so if the scenario went no further than it.
func state(s *results.Scenario, row *results.Row) string {
	return moment(s, row) + s.Recorded().Ending(row)
}

func (r *report) definition(c criteria.Criterion) string {
	switch c {
	case criteria.ByLocalFS:
		return "sin φ′ / sin θ, where sin θ = (σ′1 − σ′3) / (σ′1 + σ′3 + 2c′ cot φ′). Soil fails where it is 1 or less, to within 0.1 %."
	case criteria.ByDeviatoricStrain:
		limit := words.Percent(strainLimit(r.drawn[0]))
		if slices.ContainsFunc(r.drawn, func(s *results.Scenario) bool { return strainLimit(s) != strainLimit(r.drawn[0]) }) {
			limit = "the scenario's own limit"
		}
		return "√[(εxx − εm)² + (εyy − εm)² + γxy²], where εm = (εxx + εyy) / 2. Soil fails where it exceeds " + limit + "."
	case criteria.BySecondOrderWork:
		return "dσ′ : dε over the last step, divided by the sizes of both. Soil is unstable where it is negative."
	case criteria.ByTotalFS:
	}
	return "The same ratio with total stresses and the total-stress strength. Soil fails where it is 1 or less."
}

// mechanisms draws the shape of each collapse. One in the first stage has no frame, but still a shape.
func (r *report) mechanisms() []document.Block {
	collapsed := where(r.run.Scenarios, hasCollapseShape)
	if len(collapsed) == 0 {
		return nil
	}
	collapsed = collapsed[:min(len(collapsed), maxDrawn)]
	own := report{view: mechanismView(collapsed).in(r.run.Units())}
	var panels []figure.Panel
	for _, s := range collapsed {
		panels = append(panels, own.collapsePanel(s))
	}
	return own.figures("Collapse mechanism", "The shape of the displacement that grows without bound. It is not a converged state, and its size means nothing.",
		panels, collapseScale().bar(undeformedKey()))
}

func collapseScale() scale { return evenScale("Displacement, as a share of the largest", 1, 0, 1) }

// collapsePanel draws the shape of a scenario's collapse, scaled to be visible.
func (r *report) collapsePanel(s *results.Scenario) figure.Panel {
	stage := stoppedIn(s)
	shape := s.Outcomes[stage].Mechanism
	d := r.deformed(s.Model.Mesh, s.Model.Active(stage), func(node int) (x, y float64) { return shape[node][0], shape[node][1] },
		r.view.visibleDisplacement()/2, collapseScale(), 1)
	return d.panel(s.Name, "in stage "+words.Quoted(s.Model.Stages[stage].Name))
}

// hasCollapseShape tells that a scenario collapsed and kept the shape of its collapse.
func hasCollapseShape(s *results.Scenario) bool {
	return s.Status() == hm.Collapsed && len(s.Outcomes[stoppedIn(s)].Mechanism) > 0
}

// mechanismView closes in on a collapse that is small beside the section.
func mechanismView(collapsed []*results.Scenario) view {
	v, moving := viewOf(collapsed), emptyBox()
	for _, s := range collapsed {
		for node, u := range s.Outcomes[stoppedIn(s)].Mechanism {
			if math.Hypot(u[0], u[1]) > verdict.MovingShare {
				moving.add(s.Model.Mesh.Nodes[node])
			}
		}
	}
	if moving.size() > 0 && moving.size() < v.whole.size()/5 {
		v.box = moving.grown(moving.size()).within(v.whole)
	}
	return v.abreast(len(collapsed))
}

func (r *report) areaTable(quantities []field) document.Block {
	if len(quantities) == 0 {
		return nil
	}
	unit := r.unit(words.OfArea)
	table := document.Table{Caption: labelled("Failing zones at the last converged state", unit), Head: []string{"Scenario", "Part", "Its area"}}
	for _, q := range quantities {
		table.Head = append(table.Head, q.name)
	}
	for _, s := range where(r.drawn, hasStress) {
		name := s.Name
		add := func(part string, areas criteria.Areas) {
			cells := []string{name, part, words.Number(unit.From(areas.Total))}
			for _, q := range quantities {
				cells = append(cells, words.Only(q.applies(s), words.Number(unit.From(areas.Failing[q.criterion]))))
			}
			table.Add(cells...)
			name = ""
		}
		row, names := lastRow(s), s.AreaNames()
		add("whole section", sectionAreas(s, row))
		for i, areas := range row.Areas {
			if i >= len(s.Model.Mesh.Zones) {
				add("region "+names[i], areas)
			} else if areas.Total > 0 && areas != sectionAreas(s, row) {
				add("zone "+names[i], areas)
			}
		}
	}
	return table
}
