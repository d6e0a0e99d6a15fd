package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// loadCaseTables gives each scenario a table of every method of every load case.
func (r *report) loadCaseTables(scenarios []*results.Scenario) (tables []document.Block) {
	for _, s := range scenarios {
		table := document.Table{
			Caption: "Load cases, by every method" + words.Only(len(scenarios) > 1, ": "+s.Name),
			Head:    []string{"Load case", "Face", "Method", "Factor", "Required", "Verdict", "Corrected factor", "Yield acceleration (g)", r.headed("Crack depth", words.OfLength)},
		}
		sides := safety.SidesOf(s.Model)
		for _, c := range loadCases(s) {
			for i, m := range c.Margins {
				table.Rows = append(table.Rows, slices.Concat(
					document.Cells(words.Only(i == 0, c.Name), faceOf(scenarioCase{s, c}, m), words.Capital(m.End.Method.ShortName()),
						c.FactorText(m), words.Only(c.Required > 0, words.Significant(c.Required, 6))),
					[]document.Cell{complianceCell(c.ComplianceText(m), m.Verdict)},
					document.Cells(correctedText(&m.End), yieldText(&m.End, sides), crackText(&m.End, &c.Settings, r.run.Units()))))
			}
		}
		tables = append(tables, table)
	}
	return tables
}

func faceOf(c scenarioCase, m verdict.Margin) string {
	return string(safety.SidesOf(c.scenario.Model).Name(cmp.Or(m.End.Face, c.Face)))
}

func correctedText(f *safety.Factor) string {
	return words.Only(f.Corrected > 0, words.Fixed(f.Corrected, 3))
}

// yieldText names the face that yields first, if that is not the factor's.
func yieldText(f *safety.Factor, sides safety.Sides) string {
	switch {
	case f.Yield == nil:
		return ""
	case f.Yield.Problem != "":
		return "not found"
	}
	return words.Fixed(f.Yield.Acceleration, 3) + words.Only(f.Yield.Face != f.Face, " ("+string(sides.Name(f.Yield.Face))+")")
}

// addLoadCases shows what each load case assumed and found. Those of one name stand together, so that scenarios can be compared.
func (r *report) addLoadCases(section *document.Section) {
	scenarios := where(r.run.Scenarios, hasLoadCases)
	if len(scenarios) == 0 {
		return
	}
	section.Add(r.loadCaseTables(scenarios[:min(len(scenarios), maxCards)])...)
	section.Add(loadCaseSofteningTable(scenarios[:min(len(scenarios), maxCards)]))
	if len(scenarios) > maxDrawn {
		section.Add(document.Note("Figures show the first " + words.Counted(maxDrawn, "scenario") + ". Use --scenario to draw another."))
		scenarios = scenarios[:maxDrawn]
	}
	common := commonNotes(scenarios, r.run.Units())
	section.Add(document.Note(strings.Join(append([]string{"Each soil has the c′ and φ′ of the table of soils, unless a load case says otherwise."}, common...), " ")))
	order, byName := casesByName(scenarios)
	own := *r
	own.view = viewOf(scenarios).in(r.run.Units())
	for _, name := range order {
		section.Add(document.Heading("Load case " + words.Quoted(name)))
		for _, block := range own.loadCaseBlocks(byName[name], common) {
			// A figure is also saved and pasted alone, without the heading.
			if f, isFigure := block.(document.Figure); isFigure {
				f.Title += " in load case " + words.Quoted(name)
				block = f
			}
			section.Add(block)
		}
	}
}

func casesByName(scenarios []*results.Scenario) (order []string, byName map[string][]scenarioCase) {
	byName = map[string][]scenarioCase{}
	for _, s := range scenarios {
		for _, c := range loadCases(s) {
			if byName[c.Name] == nil {
				order = append(order, c.Name)
			}
			byName[c.Name] = append(byName[c.Name], scenarioCase{s, c})
		}
	}
	return order, byName
}

// scenarioCase is a load case of one scenario.
type scenarioCase struct {
	scenario *results.Scenario
	verdict.LoadCase
}

func (r *report) loadCaseBlocks(cases []scenarioCase, common []string) (blocks []document.Block) {
	var slides []slide
	var mechanisms []mechanism
	var tables []document.Block
	for _, c := range cases {
		s := c.scenario
		found := slide{scenario: s, settings: &c.Settings, over: overZones}
		for _, m := range c.Margins {
			switch low := m.Lowest; {
			case low == nil:
			case hasMechanism(low):
				mechanisms = append(mechanisms, mechanism{s, low})
			case len(low.Surface) > 0:
				found.at, found.factors = low, append(found.factors, *low.Factor)
				tables = append(tables, r.sliceTable(s, low, &c.Settings, ""))
			}
		}
		if found.at != nil {
			found.frame = r.frameOf(s, found.at)
			slides = append(slides, found)
		}
	}
	blocks = append(blocks, assumptionsOf(cases, common, r.run.Units())...)
	if len(slides) > 0 {
		blocks = append(blocks, r.slidesOver(overZones, "", slides)...)
	}
	return slices.Concat(blocks, r.mechanismFigures(mechanisms), tables)
}

// commonNotes returns the assumptions that hold for every load case of every scenario.
func commonNotes(scenarios []*results.Scenario, u words.Units) []string {
	common := settingsNotes(scenarios[0], &scenarios[0].LoadCases[0].Settings, u)
	for _, s := range scenarios {
		for i := range s.LoadCases {
			own := settingsNotes(s, &s.LoadCases[i].Settings, u)
			common = slices.DeleteFunc(common, func(note string) bool { return note == "" || !slices.Contains(own, note) })
		}
	}
	return common
}

// assumptionsOf says what else a load case rests on, once for all the scenarios that agree on it.
func assumptionsOf(cases []scenarioCase, common []string, u words.Units) (blocks []document.Block) {
	text := func(c scenarioCase) string {
		s := c.scenario
		state := "The state is that at the end of stage " + words.Quoted(s.Model.Stages[c.Stage].Name) + "."
		if c.Row == nil {
			return state + " The run did not reach it."
		}
		notes := slices.Concat([]string{state}, settingsNotes(s, &c.Settings, u), []string{strengthsNote(s, c.LoadCase, u)})
		return strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" || slices.Contains(common, note) }), " ")
	}
	var texts []string
	sharing := map[string][]string{}
	for _, c := range cases {
		t := text(c)
		if sharing[t] == nil {
			texts = append(texts, t)
		}
		sharing[t] = append(sharing[t], words.Quoted(c.scenario.Name))
	}
	for _, t := range texts {
		blocks = append(blocks, document.Note(words.Only(len(texts) > 1, "In "+words.Listed(sharing[t])+": ")+t))
	}
	return blocks
}
