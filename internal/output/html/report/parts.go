package report

import (
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
)

// addPart adds blocks under a heading, or nothing if all are empty.
func addPart(section *document.Section, heading string, blocks ...document.Block) {
	if !(document.Grid{Blocks: blocks}).IsEmpty() {
		section.Add(document.Heading(heading))
		section.Add(blocks...)
	}
}

// unit returns the unit in which the report shows a measure.
func (r *report) unit(m words.Measure) words.Unit { return r.run.Units().Unit(m) }

// labelled adds its unit to the name of an axis or a column.
func labelled(name string, unit words.Unit) string { return name + " (" + unit.Symbol + ")" }
