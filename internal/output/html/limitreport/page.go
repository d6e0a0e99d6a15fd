// Package limitreport writes report.html for the search for a safe rate of drawdown.
package limitreport

import (
	"io"
	"math"
	"strings"

	"github.com/talus-fem/talus/internal/assess/limit"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Write writes report.html.
func Write(w io.Writer, run *results.Run, studies []*limit.Study) error {
	return page.Write(w, document.Document{
		Kind: "Safe rate of drawdown", Title: run.Title, Facts: []string{run.File, "talus " + run.Version},
		Sections: []document.Section{findings(studies), byDepth(studies), trials(studies), report.Inputs(run)},
		Footer:   "A limit holds for this section, these soils and this margin. A collapse always counts as unsafe.",
	})
}

func findings(studies []*limit.Study) document.Section {
	section := document.Section{ID: "findings", Title: "Findings"}
	tones := map[limit.Status]document.Tone{
		limit.Found: document.Good, limit.EveryRate: document.Good, limit.NoRate: document.Bad, limit.FailsAtStart: document.Bad, limit.FailsIfSlow: document.Bad,
		limit.Undecided: document.Caution, limit.Interrupted: document.Caution,
	}
	for _, s := range studies {
		a := s.Full()
		card := document.Card{
			Title: s.Scenario.Name, Tag: strings.ReplaceAll(string(a.Status), "-", " "), Tone: tones[a.Status],
			Lead: s.Headline(), Details: []string{s.Question()}, Warnings: s.Warnings(),
		}
		if a.Status == limit.Found {
			card.Tag = limit.RateText(a.Depth.Rate(a.Safe)) + " m/day"
		}
		section.Add(card)
	}
	return section
}

func byDepth(studies []*limit.Study) document.Section {
	section := document.Section{ID: "depths", Title: "Against the depth of drawdown"}
	rates := depthChart(studies, "Rate (m/day)", limit.Depth.Rate)
	rates.Title, rates.Caption = "Fastest safe rate", "Slower rates, below a line, keep the margin. The table tells of the depths that have no point."
	times := depthChart(studies, "Duration (d)", limit.Depth.Time)
	times.Title, times.Caption = "Shortest safe duration", "The time that the pool has to take to each depth."
	if block := rates.Block(); !block.IsEmpty() {
		section.Add(document.Abreast(2, block, times.Block()))
	}
	rows := limit.Table(studies)
	table := document.Table{Caption: "The limit at each depth, with both sides of its bracket", Head: rows[0]}
	for _, row := range rows[1:] {
		table.Rows = append(table.Rows, cells(row...))
	}
	section.Add(table)
	for _, note := range limit.Notes(studies) {
		section.Add(document.Note(note))
	}
	return section
}

func cells(texts ...string) []document.Cell {
	row := document.Cells(texts...)
	for i := range row {
		if row[i].Text == "-" {
			row[i].Text = words.Missing
		}
	}
	return row
}

func depthChart(studies []*limit.Study, label string, value func(limit.Depth, *limit.Trial) float64) chart.Chart {
	c := chart.Chart{X: chart.Axis{Label: "Depth of drawdown (m)", Include: []float64{0}}, Y: chart.Axis{Label: label, Log: true}}
	for i, s := range studies {
		series := chart.Series{Name: s.Scenario.Name, Colour: i, Scatter: true}
		for _, a := range s.Answers {
			y := math.NaN()
			if a.Status == limit.Found {
				y = value(a.Depth, a.Safe)
			}
			series.X, series.Y = append(series.X, a.Depth.Metres), append(series.Y, y)
		}
		line := chart.Series{X: series.X, Y: series.Y, Colour: i, Bare: true}
		c.Series, c.X.Include = append(c.Series, line, series), append(c.X.Include, s.Full().Depth.Metres)
	}
	return c
}

func trials(studies []*limit.Study) document.Section {
	section := document.Section{ID: "trials", Title: "Trials"}
	section.Add(reachChart(studies))
	for _, s := range studies {
		table := document.Table{
			Caption: s.Scenario.Name + ": every trial, with the worst values up to where it stopped",
			Head:    []string{"Stage (d)", "Rate (m/day)", "Factor", "Displacement (mm)", "εd zone (m²)", "What it showed"},
		}
		for _, t := range s.Trials {
			factor, displacement, area := "", "", ""
			if !math.IsInf(t.Worst.Factor, 1) {
				factor = words.Fixed(t.Worst.Factor, 3)
			}
			if s.Options.Displacement != nil {
				displacement = words.Fixed(1000*t.Worst.Displacement, 1)
			}
			if s.Options.Area != nil {
				area = words.Fixed(t.Worst.Area, 1)
			}
			table.Add(words.Significant(t.Duration/limit.Day, 4), limit.RateText(s.Full().Depth.Rate(t)), factor, displacement, area, s.Describe(t))
		}
		section.Add(table)
	}
	return section
}

func reachChart(studies []*limit.Study) document.Block {
	c := chart.Chart{
		Title: "How far the pool can fall at each rate", Caption: "Each point is a trial that ran until it lost the margin, or kept it to the end.",
		X: chart.Axis{Label: "Rate (m/day)", Log: true}, Y: chart.Axis{Label: "Safe depth (m)", Include: []float64{0}},
		Width: 900, Height: 300,
	}
	for i, s := range studies {
		series := chart.Series{Name: s.Scenario.Name, Colour: i, Scatter: true}
		for _, t := range s.Trials {
			if depth, known := s.SafeDepth(t); known {
				series.X, series.Y = append(series.X, s.Full().Depth.Rate(t)), append(series.Y, depth)
			}
		}
		c.Series = append(c.Series, series)
	}
	return c.Block()
}
