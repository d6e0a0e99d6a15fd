package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxCurves is how many factors one chart can show and still be read.
const maxCurves = 6

// maxFactorRows is the length past which the table keeps only the least safe stages.
const maxFactorRows = 30

func (r *report) stabilitySection() document.Section {
	section := document.Section{ID: "safety", Title: "Stability"}
	r.addLoadCases(&section)
	r.addStageFactors(&section)
	return section
}

func (r *report) addStageFactors(section *document.Section) {
	scenarios := where(r.run.Scenarios, func(s *results.Scenario) bool { return len(margins(s)) > 0 })
	if len(scenarios) == 0 {
		return
	}
	section.Add(document.Heading(words.Only(len(section.Blocks) > 0, "Factors of safety during the stages")))
	section.Add(r.factorTables(scenarios[:min(len(scenarios), maxCards)])...)
	section.Add(stageSofteningTable(scenarios[:min(len(scenarios), maxCards)]))
	if len(scenarios) > maxDrawn {
		section.Add(document.Note(fmt.Sprintf("Figures show the first %d scenarios, and the table up to %d. summary.json has them all.", maxDrawn, maxCards)))
		scenarios = scenarios[:maxDrawn]
	}
	section.Add(r.factorCharts(where(scenarios, func(s *results.Scenario) bool { return len(s.History) > 1 }))...)
	section.Add(r.slideFigures(scenarios)...)
	section.Add(r.reductionFigures(scenarios)...)
	section.Add(r.stageSliceTables(scenarios)...)
	section.Add(document.Heading("What the factors rest on"), document.List(methodNotes(scenarios, r.run.Units())))
}

// factorTables keeps the factors that are judged apart from what else the methods found, so that neither table is wider than the page.
func (r *report) factorTables(scenarios []*results.Scenario) []document.Block {
	judged := document.Table{
		Caption: "Factors of safety at the last converged state of each stage, and the lowest during it",
		Head:    []string{"Scenario", "Stage", "Face", "Method", "Factor", "Lowest", "At", "Required", "Verdict"},
	}
	further := document.Table{
		Caption: "Further results of the methods at the same states",
		Head:    []string{"Scenario", "Stage", "Method", "Other face", "Circles alone", "Bracket", "Corrected factor", "Yield acceleration (g)", r.headed("Crack depth", words.OfLength)},
	}
	rows, shown := 0, margins
	for _, s := range scenarios {
		rows += len(margins(s))
	}
	if rows > maxFactorRows {
		shown = func(s *results.Scenario) []verdict.Margin { return verdict.LeastMargins(s.Recorded()) }
		judged.Caption = "Factors of safety in each method's least safe stage, with the verdict of the whole run. summary.json has every stage"
	}
	for _, s := range scenarios {
		scenario, sides, last := words.Only(len(scenarios) > 1, s.Name), safety.SidesOf(s.Model), -1
		for i, m := range shown(s) {
			stage, method := s.Model.Stages[m.Stage].Name, words.Capital(m.End.Method.ShortName())
			cells := slices.Concat(
				[]string{words.Only(i == 0, scenario), words.Only(m.Stage != last, stage), string(sides.Name(m.End.Face)), method, verdict.FactorText(&m.End, s.Safety)},
				lowestCells(s, m), []string{words.Only(m.Verdict != "", typed(s.Safety.Required))})
			judged.Rows = append(judged.Rows, append(document.Cells(cells...), complianceCell(verdict.ComplianceText(s.Recorded(), m), m.Verdict)))
			if more := append(furtherCells(&m.End, sides), crackText(&m.End, s.Safety, r.run.Units())); strings.Join(more, "") != "" {
				further.Add(append([]string{scenario, stage, method}, more...)...)
			}
			last = m.Stage
		}
	}
	return []document.Block{judged, further}
}

func furtherCells(f *safety.Factor, sides safety.Sides) []string {
	var other, bracket string
	for _, face := range f.Faces {
		if face.Face != f.Face {
			other = words.Fixed(face.Value, 3)
		}
	}
	if f.Bracket != nil && f.Problem == "" {
		bracket = words.Fixed(f.Bracket.Stands, 3) + " – " + words.Fixed(f.Bracket.Collapses, 3)
	}
	return []string{other, words.Only(f.Circular > 0, words.Fixed(f.Circular, 3)), bracket, correctedText(f), yieldText(f, sides)}
}

func lowestCells(s *results.Scenario, m verdict.Margin) []string {
	if m.Lowest == nil || m.Lowest.Row == nil || m.Stage == 0 {
		return []string{"", ""}
	}
	return []string{verdict.FactorText(m.Lowest.Factor, s.Safety), moment(s, m.Lowest.Row)}
}

func complianceCell(text string, compliance verdict.Compliance) document.Cell {
	tones := map[verdict.Compliance]document.Tone{verdict.Met: document.Good, verdict.NotMet: document.Bad, verdict.Undecided: document.Caution}
	return document.Cell{Tag: text, Tone: tones[compliance]}
}

// factorCharts sets the factors of a few scenarios at a time beside their pool levels.
func (r *report) factorCharts(scenarios []*results.Scenario) (blocks []document.Block) {
	if len(scenarios) == 0 {
		return nil
	}
	for group := range slices.Chunk(scenarios, max(1, maxCurves/len(scenarios[0].Safety.Methods))) {
		x := r.byTime(group)
		for _, s := range group {
			x.axis.Include = append(x.axis.Include, 0, r.clock.position(lastRow(s)))
		}
		factors := chart.Chart{Title: "Factor of safety", X: x.axis, Y: chart.Axis{Label: "Factor of safety"},
			Guides: slices.Concat(x.guides, requiredGuides(group))}
		levels := chart.Chart{Title: "Pool level", X: x.axis, Y: chart.Axis{Label: r.headed("Elevation", words.OfLength)}, Guides: slices.Clone(x.guides)}
		for i, s := range group {
			for j, method := range s.Safety.Methods {
				series := r.factorSeries(s, method)
				series.Colour, series.Dash = j, j
				if len(scenarios) > 1 {
					series.Name, series.Colour = s.Name+", "+method.ShortName(), i
				}
				factors.Series = append(factors.Series, series)
			}
			r.addLevel(&levels, s, i, len(scenarios) > 1)
		}
		if len(levels.Series) > 0 {
			levels.Caption = "Markers show each scenario's lowest factor."
		}
		blocks = append(blocks, document.Abreast(2, factors.Block(), levels.Block()))
	}
	return blocks
}

func requiredGuides(scenarios []*results.Scenario) (guides []chart.Guide) {
	for _, s := range scenarios {
		guide := chart.Guide{Label: "required " + words.Significant(s.Safety.Required, 6), At: s.Safety.Required}
		if guide.At == 0 {
			guide = chart.Guide{At: 1}
		}
		if !slices.Contains(guides, guide) {
			guides = append(guides, guide)
		}
	}
	return guides
}

// factorSeries breaks its line where a factor was due and not found.
func (r *report) factorSeries(s *results.Scenario, method safety.Method) chart.Series {
	// These are found at the ends of stages only, and a line would claim the steps between.
	series := chart.Series{Name: words.Capital(method.ShortName()), Scatter: method.AtStageEnds()}
	for i := range s.History {
		if row := &s.History[i]; row.Factor(method) != nil {
			series.X, series.Y = append(series.X, r.clock.position(row)), append(series.Y, row.Value(method, safety.Both))
		}
	}
	return series
}

func (r *report) addLevel(c *chart.Chart, s *results.Scenario, colour int, named bool) {
	pool := movingPool(s)
	if pool < 0 {
		return
	}
	line, length := chart.Series{Colour: colour, Dash: colour, Bare: true}, r.run.Units().Unit(words.OfLength)
	for i := range s.History {
		line.X, line.Y = append(line.X, r.clock.position(&s.History[i])), append(line.Y, length.From(s.History[i].Values[pool]))
	}
	c.Y.Label, c.Series = r.headed("Level of "+words.Quoted(s.Model.Boundaries[pool].Name), words.OfLength), append(c.Series, line)
	if lowest := minima(s); len(lowest) > 0 && lowest[0].Row != nil {
		row := lowest[0].Row
		c.Series = append(c.Series, chart.Series{
			Name:   words.Only(named, s.Name+": ") + verdict.FactorText(lowest[0].Factor, s.Safety) + " at " + moment(s, row),
			Colour: colour, Scatter: true, X: []float64{r.clock.position(row)}, Y: []float64{length.From(row.Values[pool])},
		})
	}
}

// mechanism is a state of a scenario in which strength reduction found a collapse.
type mechanism struct {
	scenario *results.Scenario
	at       *verdict.Sample
}

func hasMechanism(at *verdict.Sample) bool { return at.Bracket != nil && len(at.Bracket.Mechanism) > 0 }

// reductionFigures draws the mechanism of each scenario's lowest bracket.
func (r *report) reductionFigures(scenarios []*results.Scenario) []document.Block {
	var found []mechanism
	for _, s := range scenarios {
		lowest := minima(s)
		if i := slices.IndexFunc(lowest, hasMechanism); i >= 0 {
			found = append(found, mechanism{s, lowest[i]})
		}
	}
	own := *r
	own.view = viewOf(scenarios).abreast(len(found)).in(r.run.Units())
	return own.mechanismFigures(found)
}

func (r *report) mechanismFigures(found []mechanism) []document.Block {
	colours := evenScale("Displacement, as a share of the largest", 1, 0, 1)
	var panels []figure.Panel
	for _, each := range found {
		s, low := each.scenario, each.at
		b := low.Bracket
		d := r.deformed(s.Model.Mesh, presentAt(s, low), func(node int) (x, y float64) { return b.Mechanism[node][0], b.Mechanism[node][1] },
			r.view.visibleDisplacement()/2, colours, 1)
		remark := r.stateOf(s, low) + " · " + words.Only(b.Stands > 0, "stands at "+words.Fixed(b.Stands, 3)+", ") +
			words.Only(!math.IsInf(b.Collapses, 1), "collapses at "+words.Fixed(b.Collapses, 3))
		panels = append(panels, d.panel(s.Name, remark))
	}
	return r.figures("Strength reduction", "The collapse mechanism once the strengths are divided by the higher factor. Its size means nothing.",
		panels, colours.bar(undeformedKey()))
}

// methodNotes says what the factors rest on. A note that does not hold for all the scenarios names its own.
func methodNotes(scenarios []*results.Scenario, u words.Units) []string {
	var notes []string
	holdsFor := map[string][]string{}
	for _, s := range scenarios {
		between := words.Only(len(s.History) > 1 && slices.Contains(s.Safety.Methods, safety.StrengthReduction),
			"Strength reduction is done at the ends of stages only, so it can miss a lower factor between them.")
		for _, note := range append(settingsNotes(s, s.Safety, u), between) {
			if note != "" && holdsFor[note] == nil {
				notes = append(notes, note)
			}
			holdsFor[note] = append(holdsFor[note], words.Quoted(s.Name))
		}
	}
	for i, note := range notes {
		if len(holdsFor[note]) < len(scenarios) {
			notes[i] = strings.TrimSuffix(note, ".") + " (in " + words.Listed(holdsFor[note]) + ")."
		}
	}
	return append(notes, soilNotes(scenarios)...)
}

// soilNotes names the impenetrable soils, and those whose strength differs between the methods.
func soilNotes(scenarios []*results.Scenario) (notes []string) {
	note := func(text string, test func(*results.Scenario, *hm.Soil) bool) {
		var lines, named []string
		for _, s := range scenarios {
			if soils := safety.SoilsWhere(s.Model, nil, func(soil *hm.Soil) bool { return test(s, soil) }); soils != "" {
				lines = append(lines, fmt.Sprintf(text, soils))
				named = append(named, "In "+words.Quoted(s.Name)+", "+fmt.Sprintf(text, soils)+".")
			}
		}
		if len(lines) == len(scenarios) && len(slices.Compact(lines)) == 1 {
			named = []string{words.Sentence(lines[0])}
		}
		notes = append(notes, named...)
	}
	note("the factors take %s as impenetrable", func(_ *results.Scenario, soil *hm.Soil) bool { return !safety.CanSlide(soil) })
	note("only the drawdown procedures use the r_envelope of %s", func(s *results.Scenario, soil *hm.Soil) bool {
		return soil.Strength != nil && soil.REnvelope != nil && s.Safety.FollowsDrawdown()
	})
	return notes
}
