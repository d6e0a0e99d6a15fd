package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
)

const (
	// maxCards bounds the scenarios whose findings are given in full.
	maxCards = 100
	// maxAbreast is how many scenarios are read side by side. More are listed in a table.
	maxAbreast = 2
	// maxLead is the length in bytes of the headlines on the first screen. The whole of a longer one stands with its evidence.
	maxLead = 440
	// maxOccurrences is how many places of a warning are listed with their figures.
	maxOccurrences = 4
)

// findingsSection opens with what a reader needs first: the verdict, the critical surface and the factors.
func (r *report) findingsSection() document.Section {
	section := document.Section{ID: "findings", Title: "Summary"}
	findings := r.run.FindingsIn(r.run.Units())
	if len(findings) == 0 {
		return section
	}
	worst := r.governing(findings)
	var cards document.Grid
	for i, f := range findings {
		title := f.Scenario
		switch {
		case len(findings) > maxAbreast && i != worst:
			continue
		case len(findings) > maxAbreast:
			title += ", the most critical of " + words.Counted(len(findings), "scenario")
		case len(findings) == 1 && len(r.run.Scenarios[0].Settings) == 0:
			title = "Verdict"
		}
		lead, _ := r.headlineParts(i, f)
		cards.Columns++
		cards.Blocks = append(cards.Blocks, document.Card{Title: title, Tag: tag(f).Tag, Tone: tag(f).Tone, Lead: lead})
	}
	section.Add(cards)
	section.Add(r.overview(r.run.Scenarios[worst], findings)...)
	if len(r.run.Overrides) > 0 {
		section.Add(document.Note("The case file was changed on the command line: " + shortened(strings.Join(r.run.Overrides, " "), maxValue)))
	}
	section.Add(warningBlocks(verdict.Merge(findings))...)
	section.Add(r.evidenceBlocks(findings)...)
	return section
}

// tag names a verdict. A stable slope that misses its required factor must not read as a pass.
func tag(f verdict.Finding) document.Cell {
	if f.Verdict == verdict.Stable && f.Label() != string(verdict.Stable) {
		return document.Cell{Tag: f.Label(), Tone: document.Caution}
	}
	tones := map[verdict.Verdict]document.Tone{
		verdict.Stable: document.Good, verdict.Marginal: document.Caution, verdict.ShallowFailure: document.Bad, verdict.Unstable: document.Bad,
	}
	return document.Cell{Tag: strings.ReplaceAll(f.Label(), "-", " "), Tone: tones[f.Verdict]}
}

// headlineParts shortens the headline of the scenario at an index for the first screen. That of a run that stopped is kept whole, since it says why.
func (r *report) headlineParts(i int, f verdict.Finding) (lead, rest string) {
	if r.run.Scenarios[i].Status() != hm.Completed {
		return f.Headline, ""
	}
	return splitHeadline(f.Headline, maxLead/min(len(r.run.Scenarios), maxAbreast))
}

// splitHeadline cuts a long headline at the end of a sentence, and never inside a quoted name.
func splitHeadline(headline string, limit int) (lead, rest string) {
	cut, depth := 0, 0
	for i, c := range headline {
		switch {
		case c == '“':
			depth++
		case c == '”':
			depth--
		case depth == 0 && strings.HasPrefix(headline[i:], ". ") && (cut == 0 || i < limit):
			cut = i + 1
		}
	}
	if cut == 0 || len(headline) <= limit {
		return headline, ""
	}
	return headline[:cut], headline[cut+1:]
}

// warningBlocks tells each warning once, the most severe first.
func warningBlocks(warnings []verdict.Warning) []document.Block {
	if len(warnings) == 0 {
		return nil
	}
	tones := map[verdict.Rank]document.Tone{verdict.Danger: document.Bad, verdict.Caution: document.Caution}
	table := document.Table{Head: []string{"Rank", "Subject", "What it means", "Where it applies"}}
	var further document.List
	for _, w := range warnings {
		var places []string
		for _, o := range w.Occurrences {
			if len(w.Occurrences) <= maxOccurrences {
				places = append(places, o.String())
				continue
			}
			if o.Detail != "" {
				further = append(further, words.Only(w.Kind != "", words.Capital(string(w.Kind))+". ")+o.String())
			}
			if place := o.Where() + "."; place != "." && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
		table.Rows = append(table.Rows, append([]document.Cell{{Tag: w.Rank.Label(), Tone: tones[w.Rank]}},
			document.Cells(words.Capital(string(w.Kind)), w.Text, strings.Join(places, "\n"))...))
	}
	return []document.Block{document.Heading("Warnings"), table, document.Folded{Summary: "The figures behind the warnings that apply in many places", Blocks: []document.Block{further}}}
}

// evidenceBlocks gives the details of each finding, under its whole headline if the opening did not have that.
func (r *report) evidenceBlocks(findings []verdict.Finding) []document.Block {
	var cards []document.Block
	table := document.Table{Head: []string{"Scenario", "Finding"}}
	for i, f := range findings[:min(len(findings), maxCards)] {
		_, rest := r.headlineParts(i, f)
		headline := words.Only(rest != "" && len(findings) <= maxAbreast, f.Headline)
		switch {
		case len(findings) == 1:
			cards = append(cards, document.Paragraph(headline), document.List(f.Details))
		case headline != "" || len(f.Details) > 0:
			cards = append(cards, document.Card{Title: f.Scenario, Lead: headline, Details: f.Details})
		}
		table.Add(f.Scenario, f.Headline)
	}
	grid := document.Grid{Columns: min(len(findings), maxAbreast), Blocks: cards}
	blocks := []document.Block{grid}
	if len(findings) > maxAbreast {
		blocks = []document.Block{table, document.Folded{Summary: "The details of each scenario", Blocks: blocks},
			document.Note(words.Only(len(findings) > maxCards, fmt.Sprintf("Findings are worded for the first %d scenarios only.", maxCards)))}
	}
	return slices.Concat([]document.Block{document.Heading("Basis of the verdict")}, blocks, []document.Block{document.Note(verdict.Rule())})
}
