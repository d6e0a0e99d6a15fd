package report

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/words"
)

func (r *report) displacementSection() document.Section {
	section := document.Section{ID: "displacements", Title: "Displacements"}
	moved := where(r.drawn, hasDeformed)
	// A stage before anything has moved has nothing to show.
	ends := slices.DeleteFunc(stageEnds(moved), func(e stageEnd) bool {
		return e.row().MaxDisplacement <= leastDisplacement && e.frame != lastFrame(e.s)
	})
	atEnds := slices.Concat(r.displacementFigures(ends), r.probeTables("Displacements at the probes", ends, words.OfDisplacement,
		probeColumn{"ux", func(at hm.Reading) float64 { return at.Displacement[0] }},
		probeColumn{"uy", func(at hm.Reading) float64 { return at.Displacement[1] }}))
	atEnds = append(atEnds, document.Note(resetNote(ends)))
	for _, q := range r.registeredFields() {
		atEnds = append(atEnds, r.registeredFigures(q)...)
	}
	actions := []timeSeries{r.loadAction()}
	if !slices.ContainsFunc(r.drawn, hasWater) {
		actions = append(actions, r.waterActions()...) // a pool on dry soil is a load
	}
	addPart(&section, "At the end of each stage", atEnds...)
	addPart(&section, "Excavation", r.excavationBlocks()...)
	addPart(&section, "Volume loss", r.volumeLossBlocks()...)
	addPart(&section, "Displacement and stress along the profiles", r.profileBlocks(where(r.drawn, hasStress), mechanicalProfiles())...)
	addPart(&section, "Histories of displacement", r.historyBlocks(actions, r.displacementHistories())...)
	addPart(&section, "Stress paths", r.stressPathBlocks()...)
	return section
}

func (r *report) displacementFigures(ends []stageEnd) []document.Block {
	if len(ends) == 0 {
		return nil
	}
	ends, note := atMost(ends, maxStagePanels)
	own, q := r.forPanels(len(ends)), r.displacement()
	factor := own.view.magnification(r.largestDisplacement())
	var panels []figure.Panel
	var probes probeMarker
	for _, e := range ends {
		u := func(node int) (x, y float64) {
			return float64(e.frame.Displacement[node][0]), float64(e.frame.Displacement[node][1])
		}
		d := own.deformed(e.s.Model.Mesh, e.frame.Active, u, factor, q.scale, r.unit(words.OfDisplacement).From(1))
		probes.mark(d, e, factor)
		remark := fmt.Sprintf("%s · up to %s", e.when(), r.run.Units().Displacement(e.row().MaxDisplacement))
		panels = append(panels, d.panel(r.nameOf(e), remark+words.Only(e.since() != "", " since "+words.Quoted(e.since())+" began")))
	}
	return own.figures(q.name, "On the deformed shape, "+magnified(factor)+"."+note, panels, q.scale.bar(append(probes.keys, undeformedKey())...))
}

// resetNote tells the reader of tables and charts that displacements do not all count from one state.
func resetNote(ends []stageEnd) string {
	var stages []string
	for _, e := range ends {
		if name := words.Quoted(e.since()); e.since() != "" && !slices.Contains(stages, name) {
			stages = append(stages, name)
		}
	}
	return words.Only(len(stages) > 0, "Displacements are set back to 0 at the start of "+words.Listed(stages)+", in every figure and table of this section.")
}

func magnified(factor float64) string {
	if factor == 1 {
		return "at true size"
	}
	return "with displacements magnified " + words.Number(factor) + " times"
}
