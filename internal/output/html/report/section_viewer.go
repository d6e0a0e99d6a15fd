package report

import (
	"cmp"
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/viewer"
)

func (r *report) viewerSection() (document.Section, error) {
	soils, clock := r.soilNames(), viewer.Clock{Label: r.clock.label(), Position: r.clock.position}
	if r.clock.timed {
		clock.Label, clock.Unit = "Time ("+r.clock.counting()+")", r.clock.unit
	}
	block, err := viewer.Block(r.drawn, viewer.Options{
		Title: cmp.Or(r.run.Title, r.run.File), Units: r.run.Units(), Clock: clock, Lower: r.view.lower, Upper: r.view.upper,
		SoilColour: func(soil string) string { return zoneColour(slices.Index(soils, soil)) },
	})
	section := document.Section{ID: "viewer", Title: "Viewer"}
	section.Add(block)
	return section, err
}
