// Package calibrationreport writes report.html for a calibration against instruments.
package calibrationreport

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/calibration"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// strongCorrelation is the size from which a correlation is tagged.
const strongCorrelation = 0.95

// Write writes report.html. The run is the case as it was written, unsolved.
func Write(w io.Writer, run *results.Run, r *calibration.Result) error {
	return page.Write(w, document.Document{
		Kind: "Calibration", Title: run.Title, Facts: []string{run.File, "talus " + run.Version},
		Sections: []document.Section{findings(r), parameters(r), instruments(r), search(r), report.Inputs(run)},
		Footer:   "The fitted values and their intervals hold for this section, this mesh and the inputs that were not fitted.",
	})
}

func findings(r *calibration.Result) document.Section {
	card := document.Card{Title: r.Scenario, Tag: strings.ReplaceAll(string(r.Status), "-", " "), Tone: document.Good, Lead: r.Headline, Warnings: r.Warnings}
	if r.Status != calibration.Fitted {
		card.Tone = document.Bad
	} else if slices.ContainsFunc(r.Parameters, func(p calibration.Parameter) bool { return !p.Determined || p.Bound != "" }) {
		card.Tone = document.Caution
	}
	for _, p := range r.Parameters {
		switch {
		case r.Status == calibration.NotConverged:
		case !p.Determined:
			card.Details = append(card.Details, p.Key+" is not determined by the readings.")
		case p.Bound != "":
			card.Details = append(card.Details, fmt.Sprintf("%s ended on its %s bound, %s.", p.Key, p.Bound, withUnit(p, p.Value)))
		default:
			card.Details = append(card.Details, fmt.Sprintf("%s is %s, with a 95 %% interval of %s to %s.", p.Key, withUnit(p, p.Value), typed(p, p.Low), withUnit(p, p.High)))
		}
	}
	return document.Section{ID: "findings", Title: "Findings", Blocks: []document.Block{card}}
}

// typed shows a value in the unit that the case gives its key, with enough digits to tell the ends of its interval apart.
func typed(p calibration.Parameter, value float64) string {
	const fewest, most = 3, 7
	digits := fewest
	for digits < most && p.High-p.Low < math.Abs(p.Value)*math.Pow(10, float64(2-digits)) {
		digits++
	}
	return words.Significant(value/p.TypedSize, digits)
}

func withUnit(p calibration.Parameter, value float64) string {
	return strings.TrimSpace(typed(p, value) + " " + p.TypedUnit)
}

func parameters(r *calibration.Result) document.Section {
	section := document.Section{ID: "parameters", Title: "Parameters"}
	table := document.Table{Caption: "The fitted keys", Head: []string{"Key", "Unit", "Start", "Value", "95 % interval", "Bounds", "Scale", "Status"}}
	var reasons document.List
	for _, p := range r.Parameters {
		scale, interval, status := "linear", typed(p, p.Low)+" to "+typed(p, p.High), document.Cell{Tag: "determined", Tone: document.Good}
		if p.Log {
			scale = "log"
		}
		switch {
		case r.Status == calibration.NotConverged:
			interval, status = words.Missing, document.Cell{Tag: "best tried", Tone: document.Bad}
		case !p.Determined:
			status = document.Cell{Tag: "undetermined", Tone: document.Caution, Text: words.Only(p.Bound != "", "on its "+p.Bound+" bound")}
			reasons = append(reasons, p.Key+": "+p.Reason)
		case p.Bound != "":
			status = document.Cell{Tag: "on its " + p.Bound + " bound", Tone: document.Caution}
		}
		table.Rows = append(table.Rows, append(document.Cells(p.Key, p.TypedUnit, typed(p, p.Start), typed(p, p.Value), interval, typed(p, p.Min)+" to "+typed(p, p.Max), scale), status))
	}
	section.Add(table, reasons)
	if r.Status != calibration.NotConverged {
		section.Add(document.Note("An interval tells how far the scatter of the readings lets a value move, allowing for the likeness of successive residuals. "+
			"It does not cover an error in the section, the boundaries or a key that was not fitted."), correlations(r))
	}
	return section
}

func correlations(r *calibration.Result) document.Block {
	table := document.Table{
		Caption: "Correlations of the estimates, on the scales that were fitted. Near 1 or −1, a change in one key can be made up by the other",
		Head:    []string{"Key"},
	}
	if len(r.Parameters) < 2 {
		return table
	}
	for i, p := range r.Parameters {
		table.Head = append(table.Head, fmt.Sprint(i+1))
		row := document.Cells(fmt.Sprintf("%d. %s", i+1, p.Key))
		for j, c := range r.Correlation[i][:i+1] {
			cell := document.Cell{Text: words.Fixed(c, 2)}
			if j < i && math.Abs(c) >= strongCorrelation {
				cell = document.Cell{Tag: cell.Text, Tone: document.Caution}
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
