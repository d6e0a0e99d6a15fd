package verdict

import (
	"cmp"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
)

// Sample is a factor with the step at which it was found.
type Sample struct {
	*safety.Factor
	Row   *history.Row // nil in a stage that collapsed before its first step
	Stage int
	Time  float64
}

// StateStage returns the stage whose ground the factor was found in: the one before, if its own has no step.
func (s *Sample) StateStage() int {
	if s.Row == nil {
		return max(0, s.Stage-1)
	}
	return s.Stage
}

// Margin is what one method found in one stage.
type Margin struct {
	Stage    int
	End      safety.Factor // at the last converged step
	Lowest   *Sample       // nil if no step has a value
	Gap      *Sample       // the first step that was due a value, has none and is not Undriven, or nil; a given surface that never slides towards the named face counts too
	Verdict  Compliance
	Warnings []string
}

// Compliance tells how one method's factor stands against the required one.
// Its values are those of summary.json.
type Compliance string

// The kinds of compliance. There is none where no factor is required, nor
// where nothing ever drives a slide.
const (
	Met       Compliance = "met"
	NotMet    Compliance = "not-met"   // the factor fell below it, or the stage collapsed
	Undecided Compliance = "undecided" // it did not, but some of the stage has no factor
)

// compliance judges the factors of a stage, or of a whole run, that ended in the given way.
func compliance(f Factors, status hm.Status) Compliance {
	switch {
	case f.Required == 0:
		return ""
	case status == hm.Collapsed, f.Found && f.Lowest < f.Required:
		return NotMet
	case status != hm.Completed, f.Missing:
		return Undecided
	case f.Found:
		return Met
	}
	return ""
}

// Margins returns a Margin for each method that was due in a stage.
func Margins(r *history.Run, stage int) (margins []Margin) {
	if r.Safety == nil {
		return nil
	}
	for _, method := range r.Safety.Methods {
		if found := samples(r, stage, method); len(found) > 0 {
			margins = append(margins, margin(r, found))
		}
	}
	return margins
}

// AllMargins returns the Margins of every stage.
func AllMargins(r *history.Run) (all []Margin) {
	for stage := range r.Outcomes {
		all = append(all, Margins(r, stage)...)
	}
	return all
}

func samples(r *history.Run, stage int, method safety.Method) (found []Sample) {
	for i := range r.Rows {
		if row := &r.Rows[i]; row.Stage == stage && row.Factor(method) != nil {
			found = append(found, Sample{row.Factor(method), row, stage, row.Time})
		}
	}
	if f := history.FactorBy(r.AtCollapse, method); f != nil && r.Outcomes[stage].Status == hm.Collapsed {
		found = append(found, Sample{f, nil, stage, r.Outcomes[stage].Time})
	}
	return found
}

func margin(r *history.Run, samples []Sample) Margin {
	last := samples[len(samples)-1]
	m := Margin{Stage: last.Stage, End: *last.Factor}
	if last.Row != r.End(m.Stage) {
		m.End = safety.Factor{Method: last.Method, Problem: "the run stopped before it was due again"}
	}
	for i, sample := range samples {
		switch {
		case sample.Undriven:
		case sample.Problem != "" && m.Gap == nil:
			m.Gap = &samples[i]
		case sample.Problem == "" && (m.Lowest == nil || sample.Value < m.Lowest.Value):
			m.Lowest = &samples[i]
		}
		for _, warning := range sample.Warnings {
			if !slices.Contains(m.Warnings, warning) {
				m.Warnings = append(m.Warnings, warning)
			}
		}
	}
	if m.Gap == nil && mayLookAway(r.Safety) && last.Method.HasSurface() && !hasValue(r, last.Method) {
		m.Gap = &samples[0]
	}
	m.Verdict = compliance(factorsOf(r.Safety.Required, m), r.Outcomes[m.Stage].Status)
	return m
}

// LeastMargins returns for each method the Margin of the stage that has its
// lowest factor, with the compliance of the whole run.
func LeastMargins(r *history.Run) (least []Margin) {
	byMethod := map[safety.Method][]Margin{}
	for _, m := range AllMargins(r) {
		byMethod[m.End.Method] = append(byMethod[m.End.Method], m)
		switch i := slices.IndexFunc(least, func(other Margin) bool { return other.End.Method == m.End.Method }); {
		case i < 0:
			least = append(least, m)
		case least[i].Lowest == nil && (m.Lowest != nil || m.Gap != nil),
			m.Lowest != nil && m.Lowest.Value < least[i].Lowest.Value:
			least[i] = m
		}
	}
	for i, m := range least {
		least[i].Verdict = compliance(factorsOf(r.Safety.Required, byMethod[m.End.Method]...), r.Status())
	}
	return least
}

// Minima returns each method's lowest factor over the whole run, the least first.
func Minima(r *history.Run) (minima []*Sample) {
	var lowest []*Sample
	for _, m := range AllMargins(r) {
		if m.Lowest != nil {
			lowest = append(lowest, m.Lowest)
		}
	}
	slices.SortStableFunc(lowest, func(a, b *Sample) int { return cmp.Compare(a.Value, b.Value) })
	for _, sample := range lowest {
		if !slices.ContainsFunc(minima, func(other *Sample) bool { return other.Method == sample.Method }) {
			minima = append(minima, sample)
		}
	}
	return minima
}
