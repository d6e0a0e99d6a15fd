// Package studyreport writes report.html for a study: maps and response curves
// for a grid; probabilities, distributions and rank correlations for a sample.
package studyreport

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/words"
)

// About is what the page says of the command that made it.
type About struct {
	File, Version string
	Rerun         string // the command that solves a run in full, less the run's number
}

// mostRows bounds a table on the page. study.csv has every run.
const mostRows = 100

// Write writes the page.
func Write(w io.Writer, t *study.Table, about About) error {
	sections := []document.Section{findings(t), unanswered(t), fit(t), grid(t), distributions(t), influence(t), runs(t, about), inputs(t)}
	return page.Write(w, document.Document{
		Kind: "Study", Title: t.Case.Title, Facts: []string{about.File, fmt.Sprint(len(t.Rows), " runs"), "talus " + about.Version},
		Sections: sections, Footer: "Every run is a row of study.csv, beside this page.",
	})
}

func findings(t *study.Table) document.Section {
	s := document.Section{ID: "findings", Title: "Findings"}
	lines := t.Findings()
	card := document.Card{Title: "The runs", Tag: "all answered", Lead: lines[0], Details: lines[1:]}
	if len(t.With(hm.NotConverged))+len(t.With(study.Missing)) > 0 {
		card.Tag, card.Tone = "some have no answer", document.Caution
	}
	if limits := t.Limits(); len(limits) > 0 {
		// The last limit covers all the others.
		last := limits[len(limits)-1]
		reason := limitTitle(t, last.Name)
		if last.Column < 0 && len(limits) > 1 {
			reason = "one or more of the limits"
		}
		if lead := failures(t.Rows, last, reason); lead != "" {
			card.Tag, card.Tone, card.Lead, card.Details = "some fail", document.Bad, lead, lines
		}
	}
	for i, line := range card.Details {
		if count, limit, found := strings.Cut(line, " fail by "); found {
			card.Details[i] = count + " fail: " + lowered(limitTitle(t, limit))
		}
	}
	warnings := slices.Sorted(maps.Keys(t.Warnings))
	slices.SortStableFunc(warnings, func(a, b string) int {
		return cmp.Or(cmp.Compare(verdict.RankOf(a), verdict.RankOf(b)), t.Warnings[b]-t.Warnings[a])
	})
	const mostWarnings = 10
	for _, warning := range warnings[:min(len(warnings), mostWarnings)] {
		card.Warnings = append(card.Warnings, fmt.Sprintf("In %d of the runs: %s", t.Warnings[warning], warning))
	}
	if len(warnings) > mostWarnings {
		card.Warnings = append(card.Warnings, fmt.Sprintf("summary.json has %d more warnings.", len(warnings)-mostWarnings))
	}
	s.Add(card)
	table := document.Table{Head: []string{"Scenario", "Failure", "Failed", "No answer", "Probability", fmt.Sprintf("%g %% interval", 100*study.Confidence)}}
	for _, p := range t.Probabilities() {
		table.Add(p.Group, limitTitle(t, p.Limit), fmt.Sprintf("%d of %d", p.Failed, p.Runs), strconv.Itoa(p.Unknown), p.Estimate(), p.Range())
	}
	if table.Rows != nil {
		s.Add(shortened(table, "summary.json"), document.Note("A run that collapsed fails every limit. Runs with no answer count as safe at the low end of a range "+
			"and as failed at the high end. The interval is Clopper and Pearson's for independent draws, which is usually wider than a Latin hypercube needs. "+
			"It covers the error of sampling alone: not that of the distributions, the mesh or the model. A drawn value holds throughout its soil."))
	}
	return s
}

// failures counts the runs that pass a limit. It is empty if none does.
func failures(rows []study.Row, limit study.Limit, reason string) string {
	p := study.Group{Rows: rows}.Probability(limit)
	if p.Failed == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d runs (%s) fail: %s.", p.Failed, p.Runs, words.Percent(float64(p.Failed)/float64(p.Runs)), lowered(reason)) +
		words.Only(p.Unknown > 0, fmt.Sprintf(" There is no answer for %d more.", p.Unknown))
}

// lowered undoes the capital of a title, for use within a sentence.
func lowered(title string) string {
	first, size := utf8.DecodeRuneInString(title)
	return string(unicode.ToLower(first)) + title[size:]
}

func shortened(table document.Table, whole string) document.Table {
	if len(table.Rows) > mostRows {
		table.Caption = fmt.Sprintf("The first %d of %d rows; %s has all.", mostRows, len(table.Rows), whole)
		table.Rows = table.Rows[:mostRows]
	}
	return table
}

func headings(t *study.Table) (keys []string) {
	for _, in := range t.Inputs {
		keys = append(keys, keyTitle(in.Key))
	}
	return keys
}

func unanswered(t *study.Table) document.Section {
	s := document.Section{ID: "unanswered", Title: "Runs with no answer"}
	table := document.Table{Head: slices.Concat([]string{"Run", "Scenario"}, headings(t), []string{"Stage", "Why"})}
	for _, i := range t.With(hm.NotConverged) {
		row := &t.Rows[i]
		table.Add(slices.Concat([]string{strconv.Itoa(i + 1), row.Scenario}, row.Values, []string{row.Stage, row.Reason})...)
	}
	if table.Rows != nil {
		s.Add(document.Paragraph("These did not converge, or their input was refused, so they are neither safe nor failed. Such runs are often near collapse: rerun one in full to see."),
			shortened(table, study.TableFile))
	}
	if missing := t.With(study.Missing); missing != nil {
		s.Add(document.Paragraph("Not solved yet: runs " + study.Numbers(missing) + ". The same command with --resume solves them."))
	}
	return s
}

// leading returns the columns that get figures: those with limits, then the
// factors, the displacement and the rest, as far as they differ between completed runs.
func leading(t *study.Table, most int) (columns []int) {
	var order []int
	for _, l := range t.Limits() {
		order = append(order, l.Column)
	}
	for column, name := range t.Outcomes {
		if _, isMisfit := study.MisfitNamed(name); !isMisfit { // misfits have a section of their own
			order = append(order, column)
		}
	}
	for _, column := range order {
		values := completed(t.Rows, column)
		if len(columns) < most && len(values) > 0 && values[0] < values[len(values)-1] && t.Outcomes[column] != study.Time && !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// completed returns an outcome of the runs that completed, in rising order.
func completed(rows []study.Row, column int) (values []float64) {
	for i := range rows {
		if x := rows[i].Value(column); rows[i].Status == hm.Completed && !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	slices.Sort(values)
	return values
}

func runs(t *study.Table, about About) document.Section {
	s := document.Section{ID: "runs", Title: "Runs"}
	s.Add(document.Paragraph("This solves a run in full, with its fields and its own report. Put the run's number in place of 1."), document.Listing(about.Rerun+" 1"))
	if len(t.Rows) > mostRows || t.Case.Study.Draws > 0 {
		return s
	}
	table, columns := document.Table{Head: []string{"Run", "Name", "Status"}}, leading(t, 3)
	table.Caption = "A run that collapsed shows what it had reached by then."
	for _, column := range columns {
		table.Head = append(table.Head, outcomeTitle(t.Outcomes[column]))
	}
	tones := map[hm.Status]document.Tone{hm.Collapsed: document.Bad, hm.NotConverged: document.Caution, study.Missing: document.Caution}
	for i, row := range t.Rows {
		cells := append(document.Cells(strconv.Itoa(i+1), row.Name), document.Cell{Tag: string(row.Status), Tone: tones[row.Status]})
		for _, column := range columns {
			cells = append(cells, document.Cell{Text: words.Significant(row.Value(column), 3)})
		}
		table.Rows = append(table.Rows, cells)
	}
	s.Add(table)
	return s
}

func inputs(t *study.Table) document.Section {
	s, c := document.Section{ID: "inputs", Title: "Inputs"}, t.Case
	table := document.Table{Head: []string{"Key", "Values"}}
	for _, a := range c.Study.Axes {
		table.Add(a.Key, strings.Join(a.Values, ", "))
	}
	for _, key := range c.Study.Sampled {
		table.Add(key.Key, key.Value)
	}
	for _, pair := range c.Study.Pairs {
		table.Add(pair.Key, "rank correlation "+pair.Value)
	}
	if c.Study.Draws > 0 {
		table.Caption = fmt.Sprintf("A Latin hypercube of %d draws from seed %d.", c.Study.Draws, c.Study.Seed)
	}
	s.Add(table, document.List(slices.Concat(c.Overrides, c.Notices)), document.Listing(c.Source))
	return s
}
