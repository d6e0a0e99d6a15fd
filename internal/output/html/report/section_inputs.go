package report

import (
	"fmt"
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Bounds on text that is repeated from the case, in bytes.
const (
	maxValue  = 600
	maxSource = 500_000
)

// Inputs returns the section that lists what a run was given. Other pages use it too.
func Inputs(run *results.Run) document.Section {
	section := document.Section{ID: "inputs", Title: "Inputs", Appendix: true}
	if len(run.Notices) > 0 {
		section.Add(document.Heading("Notices from reading the case"), document.List(run.Notices))
	}
	if len(run.Overrides) > 0 {
		section.Add(document.Heading("Changed on the command line"), document.Listing(strings.Join(run.Overrides, "\n")))
	}
	section.Add(declaredAssumptions(run.Source), inputTable(run.Scenarios))
	if run.Source != "" {
		section.Add(document.Heading("The case file"), document.Listing(shortened(run.Source, maxSource)))
	}
	return section
}

// inputTable has a row for each value of each key, and names the scenarios where they differ.
func inputTable(scenarios []*results.Scenario) document.Table {
	var keys []string
	values := map[string][]results.Setting{}
	users := map[results.Setting][]string{}
	for _, s := range scenarios {
		for _, input := range s.Inputs {
			if values[input.Key] == nil {
				keys = append(keys, input.Key)
			}
			if users[input] == nil {
				values[input.Key] = append(values[input.Key], input)
			}
			users[input] = append(users[input], s.Name)
		}
	}
	table := document.Table{Caption: "Every input in force, as it was typed. Those tagged “assumed” are talus's defaults",
		Head: []string{"Key", "Value", "Only in"}}
	for _, key := range keys {
		for _, input := range values[key] {
			table.Rows = append(table.Rows, []document.Cell{
				{Text: key},
				{Text: shortened(input.Value, maxValue), Tag: words.Only(isAssumed(input), "assumed"), Tone: document.Caution},
				{Text: words.Only(len(users[input]) < len(scenarios), words.Listed(users[input]))},
			})
		}
	}
	return table
}

func shortened(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return fmt.Sprintf("%s … (%d more bytes)", strings.ToValidUTF8(text[:limit], ""), len(text)-limit)
}
