// Package validatereport writes the page of talus validate, to attach to a design report.
package validatereport

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/validateresults"
	"github.com/talus-fem/talus/validation"
)

// WritePage writes report.html.
func WritePage(w io.Writer, s *validateresults.Suite) error {
	p := document.Document{
		Kind: "Verification and validation", Title: "talus against closed forms, measurements and other programs",
		Facts:    []string{"talus " + s.Version, s.Compiler, s.Platform, "solver kernel " + s.Kernel},
		Sections: []document.Section{outcome(s)},
		Footer:   "Stress, strain and pore pressure are positive in compression. talus validate repeats this run, and talus validate --print NAME prints the inputs of a case.",
	}
	for i, e := range s.ByKind() {
		section := document.Section{ID: fmt.Sprint("evidence-", i+1), Title: e.Title}
		section.Add(document.Paragraph(e.Meaning))
		for _, result := range e.Results {
			rows, notes := validateresults.Table(result)
			section.Add(document.Heading(result.Title + " (" + result.Name + ")"))
			if result.Note != "" {
				section.Add(document.Paragraph(result.Note))
			}
			if figures := plots(result.Curves); figures != nil {
				section.Add(document.Abreast(2, figures...))
			}
			section.Add(verdicts("", rows))
			for _, note := range notes {
				section.Add(document.Note(note))
			}
		}
		p.Sections = append(p.Sections, section)
	}
	return page.Write(w, p)
}

func outcome(s *validateresults.Suite) document.Section {
	verdict := validation.Pass
	for _, worse := range []validation.Verdict{validation.KnownMiss, validation.Miss} {
		if s.Count(worse) > 0 {
			verdict = worse
		}
	}
	section := document.Section{ID: "outcome", Title: "Outcome"}
	section.Add(
		document.Card{Title: "This run", Tag: string(verdict), Tone: tone(verdict), Lead: s.Tally(), Details: s.Misses()},
		document.Heading("What is still unchecked"), document.List(validateresults.Unchecked()))
	for _, e := range s.ByKind() {
		section.Add(verdicts(e.Title, e.Overview()))
	}
	section.Add(document.Note("An error is the computed value less the expected one, or less the nearer end of a range. Without % it is in the unit of the quantity."))
	return section
}

func tone(v validation.Verdict) document.Tone {
	return map[validation.Verdict]document.Tone{validation.Pass: document.Good, validation.KnownMiss: document.Caution, validation.Miss: document.Bad}[v]
}

// verdicts is a table whose last column is a verdict.
func verdicts(caption string, rows [][]string) document.Block {
	table := document.Table{Caption: caption, Head: rows[0]}
	for _, row := range rows[1:] {
		last := len(row) - 1
		table.Rows = append(table.Rows, append(document.Cells(row[:last]...), document.Cell{Tag: row[last], Tone: tone(validation.Verdict(row[last]))}))
	}
	return table
}

// plots draws the curves of one quantity together.
func plots(curves []validation.Curve) (figures []document.Block) {
	var charts []chart.Chart
	for _, c := range curves {
		i := slices.IndexFunc(charts, func(drawn chart.Chart) bool { return drawn.Title == c.Quantity })
		if i < 0 {
			i, charts = len(charts), append(charts, newChart(c))
		}
		colour := len(charts[i].Series) / 2
		computed, expected := series(c.At, "talus", c.Computed), series(c.At, "expected", c.Expected)
		computed.Colour, computed.Dash, computed.Bare = colour, colour, true
		expected.Colour, expected.Scatter = colour, true
		charts[i].Series = append(charts[i].Series, computed, expected)
	}
	for _, c := range charts {
		figures = append(figures, c.Block())
	}
	return figures
}

func newChart(c validation.Curve) chart.Chart {
	drawn := chart.Chart{Title: c.Quantity, X: chart.Axis{Label: c.Axis, Log: c.Logarithmic}, Y: chart.Axis{Label: c.Quantity, Log: c.PowerLaw}}
	if c.PowerLaw {
		drawn.Caption = "The markers show the slope of the theory, through the last computed point."
	}
	return drawn
}

func series(at, who string, points [][2]float64) chart.Series {
	s := chart.Series{Name: strings.TrimPrefix(at+": "+who, ": ")}
	for _, p := range points {
		s.X, s.Y = append(s.X, p[0]), append(s.Y, p[1])
	}
	return s
}
