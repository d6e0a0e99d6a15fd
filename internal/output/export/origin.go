package export

import (
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

const originTitle = "Origin of this document"

// addOrigin says, at the start and in an appendix, how the document may differ from the run's own report.
func addOrigin(doc *document.Document, run *results.Run, origin results.Origin) {
	if len(origin.Notes) == 0 {
		return
	}
	shown := func(scenario string) bool {
		return slices.ContainsFunc(run.Scenarios, func(s *results.Scenario) bool { return s.Name == scenario })
	}
	section := document.Section{ID: "origin", Title: originTitle, Appendix: true}
	section.Add(document.Paragraph("This document was made from the result folder of a run, without solving again."), document.List(origin.Notes))

	var findings []document.Block
	for _, f := range origin.Findings {
		if shown(f.Scenario) {
			findings = append(findings, document.Card{Title: f.Scenario, Tag: f.Verdict, Lead: f.Headline, Details: f.Details})
		}
	}
	if len(findings) > 0 {
		section.Add(document.Heading("The findings as the run reported them"))
		section.Add(findings...)
	}

	misfits := document.Table{
		Caption: "Computed less measured at the instruments, as the run reported it",
		Head:    []string{"Scenario", "Instrument", "Readings compared", "Unit", "Bias", "RMS", "Largest"},
	}
	for _, m := range origin.Misfits {
		if shown(m.Scenario) && m.Compared > 0 {
			misfits.Add(m.Scenario, m.Instrument, strconv.Itoa(m.Compared), m.Unit, words.Number(m.Bias), words.Number(m.RMS), words.Number(m.Largest))
		}
	}
	section.Add(misfits)

	if first := slices.IndexFunc(doc.Sections, func(s document.Section) bool { return len(s.Blocks) > 0 }); first >= 0 {
		pointer := document.Note("This document was made from a stored run. Its verdicts and warnings were given at the time of the export, " +
			"and may differ from the report of that run. The appendix " + words.Quoted(originTitle) + " says how.")
		doc.Sections[first].Blocks = append([]document.Block{pointer}, doc.Sections[first].Blocks...)
	}
	doc.Sections = append(doc.Sections, section)
}
