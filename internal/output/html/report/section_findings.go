package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxCards bounds the scenarios whose findings are given in full.
const maxCards = 100

// maxDistinction is the length past which the overview names the settings of a scenario without their values.
const maxDistinction = 120

func (r *report) findingsSection() document.Section {
	section := document.Section{ID: "findings", Title: "Findings"}
	if len(r.run.Overrides) > 0 {
		section.Add(document.Note("The case file was changed on the command line: " + shortened(strings.Join(r.run.Overrides, " "), maxValue)))
	}
	reviewed := where(r.run.Scenarios, hasLoadCases)
	section.Add(loadCaseTables(reviewed[:min(len(reviewed), maxCards)])...)
	findings := r.run.Findings()
	var cards []document.Block
	for _, f := range findings[:min(len(findings), maxCards)] {
		cards = append(cards, document.Card{
			Title: f.Scenario, Tag: tag(f).Tag, Tone: tag(f).Tone, Lead: f.Headline, Details: f.Details, Warnings: f.Warnings,
		})
	}
	// Two scenarios are read side by side; more need the overview first.
	switch len(findings) {
	case 1:
		section.Add(cards[0])
	case 2:
		section.Add(document.Abreast(2, cards...), r.comparison(findings))
	default:
		section.Add(r.comparison(findings), document.Abreast(2, cards...))
	}
	if len(findings) > maxCards {
		section.Add(document.Note(fmt.Sprintf("Details and warnings are given for the first %d scenarios only.", maxCards)))
	}
	section.Add(document.Note(verdict.Rule()))
	return section
}

// tag names a verdict. A stable slope that misses its required factor must not read as a pass.
func tag(f verdict.Finding) document.Cell {
	if f.Verdict == verdict.Stable && f.BelowRequired {
		return document.Cell{Tag: "stable, below required", Tone: document.Caution}
	}
	tones := map[verdict.Verdict]document.Tone{
		verdict.Stable: document.Good, verdict.Marginal: document.Caution, verdict.ShallowFailure: document.Bad, verdict.Unstable: document.Bad, verdict.NotAssessed: document.Plain,
	}
	return document.Cell{Tag: string(f.Verdict), Tone: tones[f.Verdict]}
}

// lowestText writes the least factor of any step or load case.
func lowestText(s *results.Scenario) string {
	text, least := words.Only(hasSafety(s) || hasLoadCases(s), "not found"), math.Inf(1)
	if lowest := minima(s); len(lowest) > 0 {
		text, least = verdict.FactorText(lowest[0].Factor, s.Safety), lowest[0].Value
	}
	for _, c := range loadCases(s) {
		if f := c.Lowest(); f != nil && f.Value < least {
			text, least = verdict.FactorText(f, &c.Settings), f.Value
		}
	}
	return text
}

func (r *report) comparison(findings []verdict.Finding) document.Block {
	lowest := words.Only(slices.ContainsFunc(r.run.Scenarios, hasSafety), ", with the lowest factor of any step")
	if slices.ContainsFunc(r.run.Scenarios, hasLoadCases) {
		lowest = cmp.Or(words.Only(lowest != "", lowest+" or"), ", with the lowest factor of any") + " load case"
	}
	table := document.Table{
		Caption: "The scenarios at their last converged state" + lowest,
		Head: []string{"Scenario", "Settings", "Verdict", "Lowest factor", "State", "Largest displacement (mm)",
			"Local FS zone (m²)", "εd zone (m²)", "d²W zone (m²)"},
	}
	for i, s := range r.run.Scenarios {
		cells := append(document.Cells(s.Name, r.distinction(s)), tag(findings[i]), document.Cell{Text: lowestText(s)})
		if len(s.History) > 0 {
			row := lastRow(s)
			failing := sectionAreas(s, row).Failing
			cells = append(cells, document.Cells(moment(s, row),
				words.Only(hasDeformed(s), words.Number(1000*row.MaxDisplacement)),
				words.Only(hasStrength(s), words.Number(failing[criteria.ByLocalFS])),
				words.Only(hasDeformed(s), words.Number(failing[criteria.ByDeviatoricStrain])),
				words.Only(hasDeformed(s), words.Number(failing[criteria.BySecondOrderWork])))...)
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

// distinction lists the settings that set a scenario apart, unless its name spells them out.
func (r *report) distinction(s *results.Scenario) string {
	var parts, keys []string
	for _, setting := range s.Settings {
		leaf := setting.Key[strings.LastIndex(setting.Key, ".")+1:]
		differs := slices.ContainsFunc(r.run.Scenarios, func(other *results.Scenario) bool { return !slices.Contains(other.Settings, setting) })
		if differs && !strings.Contains(s.Name, leaf+"="+setting.Value) {
			parts, keys = append(parts, setting.Key+" = "+setting.Value), append(keys, setting.Key)
		}
	}
	if text := words.Listed(parts); len(text) <= maxDistinction {
		return text
	}
	return shortened("its own "+words.Listed(keys), maxValue)
}
