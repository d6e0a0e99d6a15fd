package verdict

import (
	"cmp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/output/words"
)

// Rank is the severity of a warning. The lowest is the most severe.
type Rank int

// The ranks.
const (
	Danger  Rank = iota // a sign of failure, or a missed check, that the factors against sliding do not show
	Caution             // a result may be wrong on the unsafe side
	Note                // an assumption or a limit of the method
)

// Label returns the word that introduces a warning of the rank.
func (r Rank) Label() string { return [...]string{"Serious warning", "Warning", "Note"}[r] }

// Kind is the subject of a warning, fit for a short heading.
type Kind string

// Warning is one matter, with every place where it applies.
type Warning struct {
	Kind Kind
	Rank Rank
	Text string // holds for all the Occurrences

	// Occurrences is empty if Text says all and holds throughout.
	Occurrences []Occurrence
}

// Occurrence is where a warning applies, with the figures found there.
type Occurrence struct {
	Scenarios []string // nil within a Finding, and in a run of one scenario
	Every     bool     // Scenarios are all those of the run
	Stages    []string // nil where Detail gives the moment, or the warning is not about a stage
	LoadCases []string
	Detail    string // whole sentences, or empty
}

// warn makes a warning of a text that is the same in every run, and of a detail, if any, that is not.
func warn(kind Kind, rank Rank, text, detail string) Warning {
	w := Warning{Kind: kind, Rank: rank, Text: text}
	if detail != "" {
		w.Occurrences = []Occurrence{{Detail: detail}}
	}
	return w
}

func paragraphs(warnings []Warning) (lines []string) {
	for _, w := range warnings {
		lines = append(lines, w.String())
	}
	return lines
}

// Where names the scenarios, stages and load cases. It may be empty.
func (o Occurrence) Where() string {
	within := named("stage", o.Stages)
	if cases := named("load case", o.LoadCases); cases != "" {
		within += words.Only(within != "", " and ") + cases
	}
	scenarios := named("scenario", o.Scenarios)
	if o.Every {
		scenarios = "every scenario"
	}
	return words.Capital(scenarios + words.Only(scenarios != "" && within != "", ", in ") + within)
}

// named lists all the names, since a warning must not hide where it applies.
func named(noun string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = words.Quoted(name)
	}
	return noun + words.Only(len(names) > 1, "s") + " " + strings.Join(quoted, ", ")
}

// String gives the place and its figures as sentences.
func (o Occurrence) String() string {
	switch where := o.Where(); {
	case where == "":
		return o.Detail
	case o.Detail == "":
		return where + "."
	default:
		return where + ": " + o.Detail
	}
}

// String gives the whole warning as one paragraph.
func (w Warning) String() string {
	parts := []string{w.Text}
	for _, o := range w.Occurrences {
		parts = append(parts, o.String())
	}
	return joined(parts...)
}

// Merge tells once each warning of a run's scenarios, the most severe first.
// Scenarios share an occurrence only if its stages, load cases and figures are the same.
func Merge(findings []Finding) []Warning {
	var all []Warning
	for _, f := range findings {
		for _, w := range f.Ranked {
			if len(findings) > 1 {
				w.Occurrences = inScenario(w.Occurrences, f.Scenario)
			}
			all = append(all, w)
		}
	}
	all = ranked(all)
	for _, w := range all {
		slices.SortStableFunc(w.Occurrences, func(a, b Occurrence) int { return len(a.Scenarios) - len(b.Scenarios) })
		for i := range w.Occurrences {
			w.Occurrences[i].Every = len(w.Occurrences[i].Scenarios) == len(findings)
		}
	}
	return all
}

func inScenario(occurrences []Occurrence, name string) []Occurrence {
	own := slices.Clone(occurrences)
	if len(own) == 0 {
		own = []Occurrence{{}}
	}
	for i := range own {
		own[i].Scenarios = []string{name}
	}
	return own
}

// ranked joins the warnings that have the same text, drops those with none, and sorts the rest by rank.
func ranked(warnings []Warning) (all []Warning) {
	for _, w := range warnings {
		if w.Text == "" {
			continue
		}
		i := slices.IndexFunc(all, func(told Warning) bool { return told.Text == w.Text })
		if i < 0 {
			i, all = len(all), append(all, Warning{Kind: w.Kind, Rank: w.Rank, Text: w.Text})
		}
		all[i].Rank = min(all[i].Rank, w.Rank)
		for _, o := range w.Occurrences {
			all[i].add(o)
		}
	}
	slices.SortStableFunc(all, func(a, b Warning) int { return cmp.Compare(a.Rank, b.Rank) })
	return all
}

// add joins an occurrence to one that differs only in its scenarios, or only in its stages and load cases. Otherwise it appends it.
func (w *Warning) add(o Occurrence) {
	for i, told := range w.Occurrences {
		switch {
		case told.Detail != o.Detail:
		case slices.Equal(told.Stages, o.Stages) && slices.Equal(told.LoadCases, o.LoadCases):
			w.Occurrences[i].Scenarios = distinct(slices.Concat(told.Scenarios, o.Scenarios))
			return
		case slices.Equal(told.Scenarios, o.Scenarios):
			w.Occurrences[i].Stages = distinct(slices.Concat(told.Stages, o.Stages))
			w.Occurrences[i].LoadCases = distinct(slices.Concat(told.LoadCases, o.LoadCases))
			return
		}
	}
	w.Occurrences = append(w.Occurrences, o)
}
