package verdict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// factorWarnings tells each warning on the factors of safety with its stages and load cases,
// unless it applies to all that have a factor.
func (a *assessment) factorWarnings() (all []Warning) {
	r := a.run
	var stages []string
	for _, m := range AllMargins(r) {
		at := Occurrence{Stages: []string{r.Model.Stages[m.Stage].Name}}
		stages = distinct(append(stages, at.Stages...))
		for _, sentence := range m.Warnings {
			// A given surface may have no slide until a later stage builds or loads the slope.
			if !strings.Contains(sentence, otherFacePhrase) || !hasValue(r, m.End.Method) {
				all = append(all, a.classify(sentence, OfFactors, at))
			}
		}
	}
	for _, c := range a.cases {
		at := Occurrence{LoadCases: []string{c.Name}}
		for _, m := range c.Margins {
			if m.Gap != nil && !m.Gap.Undriven && c.Row != nil {
				gap := missingFactor(m.End.Method.ShortName() + " found no factor: " + r.Units.Restate(m.End.Problem))
				gap.Occurrences[0].LoadCases = at.LoadCases
				all = append(all, gap)
			}
			for _, sentence := range m.Warnings {
				all = append(all, a.classify(sentence, OfFactors, at))
			}
		}
	}
	all = ranked(append(all, a.missingFactors()...))
	for i, w := range all {
		for k, o := range w.Occurrences {
			if len(o.Stages) == len(stages) && len(o.LoadCases) == len(a.cases) {
				w.Occurrences[k] = Occurrence{Detail: o.Detail}
			}
		}
		all[i].Occurrences = slices.DeleteFunc(w.Occurrences, func(o Occurrence) bool { return o.String() == "" })
	}
	return all
}

func missingFactor(detail string) Warning {
	return warn(OfFactors, Caution, "A factor of safety is missing, and may be lower than those that were found.", words.Sentence(detail))
}

// missingFactors tells of the first step at which a method fails in each way, and of methods that no stage uses.
func (a *assessment) missingFactors() (all []Warning) {
	if a.Factors == nil {
		return nil
	}
	r, margins, told := a.run, AllMargins(a.run), map[string]bool{}
	for _, m := range margins {
		if gap := m.Gap; gap != nil && !gap.Undriven && !told[string(gap.Method)+gap.Problem] {
			told[string(gap.Method)+gap.Problem] = true
			all = append(all, missingFactor(fmt.Sprintf("%s found no factor at %s: %s", gap.Method.ShortName(), SampleMoment(r, gap), r.Units.Restate(gap.Problem))))
		}
	}
	for _, method := range r.Safety.Methods {
		if r.Status() == hm.Completed && !slices.ContainsFunc(margins, func(m Margin) bool { return m.End.Method == method }) {
			all = append(all, missingFactor("No stage of this run has a "+method.ShortName()+" factor."))
		}
	}
	return all
}

// hasValue tells whether a method found a factor at some step.
func hasValue(r *history.Run, method safety.Method) bool {
	found := func(f *safety.Factor) bool { return f != nil && f.Problem == "" }
	return found(history.FactorBy(r.AtCollapse, method)) || r.First(func(row *history.Row) bool { return found(row.Factor(method)) }) != nil
}

// mayLookAway tells whether a surface is given together with a face. If nothing
// drives it towards that face, it may lie on the other, and is then unchecked.
func mayLookAway(s *safety.Settings) bool { return s.GivenSurface() && s.Face != safety.Both }
