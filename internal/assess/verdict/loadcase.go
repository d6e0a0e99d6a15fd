package verdict

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// LoadCase is what one load case found, with the judgement on it.
type LoadCase struct {
	*safety.LoadCase

	// Row is the last step of its stage. It is nil if the run did not reach that, and
	// each factor's Problem then says why.
	Row     *history.Row
	Margins []Margin // in the order of its methods

	status hm.Status // of its stage
}

// LoadCases returns the load cases of a run, in the order of the case file.
func LoadCases(r *history.Run) (all []LoadCase) {
	for i := range r.LoadCases {
		c := LoadCase{LoadCase: &r.LoadCases[i], status: hm.NotRun}
		if c.Stage < len(r.Outcomes) {
			c.status = r.Outcomes[c.Stage].Status
		}
		var factors []safety.Factor
		if end := r.End(c.Stage); end != nil {
			if k := slices.IndexFunc(end.LoadCases, func(found safety.CaseFactors) bool { return found.Name == c.Name }); k >= 0 {
				c.Row, c.status, factors = end, hm.Completed, end.LoadCases[k].Factors
			}
		}
		for _, method := range c.Methods {
			f := history.FactorBy(factors, method)
			if f == nil {
				f = &safety.Factor{Method: method, Problem: c.whyNotReached(r)}
			}
			c.Margins = append(c.Margins, c.margin(f))
		}
		all = append(all, c)
	}
	return all
}

func (c LoadCase) whyNotReached(r *history.Run) string {
	stage := words.Quoted(r.Model.Stages[c.Stage].Name)
	if c.status == hm.Collapsed {
		return "the ground collapses before the end of stage " + stage
	}
	return "the run did not reach the end of stage " + stage
}

func (c LoadCase) margin(f *safety.Factor) Margin {
	m, sample := Margin{Stage: c.Stage, End: *f, Warnings: f.Warnings}, &Sample{Factor: f, Row: c.Row, Stage: c.Stage}
	if c.Row != nil {
		sample.Time = c.Row.Time
	}
	if f.Problem == "" {
		m.Lowest = sample
	} else if !f.Undriven || mayLookAway(&c.Settings) {
		m.Gap = sample
	}
	m.Verdict = compliance(factorsOf(c.Required, m), c.status)
	return m
}

// Lowest returns the least factor of the load case's methods, or nil if none has a value.
func (c LoadCase) Lowest() (lowest *safety.Factor) {
	for _, m := range c.Margins {
		if m.Lowest != nil && (lowest == nil || m.Lowest.Value < lowest.Value) {
			lowest = m.Lowest.Factor
		}
	}
	return lowest
}

// Verdict tells how all the methods together stand against the required factor.
func (c LoadCase) Verdict() Compliance {
	return compliance(factorsOf(c.Required, c.Margins...), c.status)
}

// FactorText writes the factor of one of the Margins.
func (c LoadCase) FactorText(m Margin) string {
	if c.Row == nil {
		return "not reached"
	}
	return FactorText(&m.End, &c.Settings)
}

// ComplianceText writes the compliance of one of the Margins, with the reason where its factor does not show it.
func (c LoadCase) ComplianceText(m Margin) string { return complianceText(m, c.Required, c.status) }

// loadCaseFactors sums up the load cases, each of which has its own required factor. It is nil if there are none.
func loadCaseFactors(cases []LoadCase) *Factors {
	if len(cases) == 0 {
		return nil
	}
	var margins []Margin
	for _, c := range cases {
		margins = append(margins, c.Margins...)
	}
	f := factorsOf(0, margins...)
	for _, m := range margins {
		if m.End.AnyDepth > 0 && m.End.AnyDepth < cmp.Or(f.Hidden, 1) {
			f.Hidden = m.End.AnyDepth
		}
	}
	return &f
}

func (c LoadCase) belowRequired() bool { return c.Lowest() != nil && c.Lowest().Value < c.Required }

// lowestCase returns the load case with the least factor, or nil if none has one.
func (a *assessment) lowestCase() (lowest *LoadCase) {
	for i, c := range a.cases {
		if f := c.Lowest(); f != nil && (lowest == nil || f.Value < lowest.Lowest().Value) {
			lowest = &a.cases[i]
		}
	}
	return lowest
}

// loadCaseLeads tells whether a load case has a lower factor than any stage.
func (a *assessment) loadCaseLeads() bool {
	return a.LoadCases != nil && a.LoadCases.Found && (a.Factors == nil || !a.Factors.Found || a.LoadCases.Lowest < a.Factors.Lowest)
}

func (a *assessment) caseNames(test func(LoadCase) bool) (names []string) {
	for _, c := range a.cases {
		if test(c) {
			names = append(names, words.Quoted(c.Name))
		}
	}
	return names
}

func namedCases(names []string) string {
	return "load case" + words.Only(len(names) > 1, "s") + " " + words.Listed(names)
}

// loadCaseHeadline gives the lowest factor of the load cases, and names those that miss their required factor or have none.
func (a *assessment) loadCaseHeadline() (lowest, compliance string) {
	if c := a.lowestCase(); c != nil {
		f := c.Lowest()
		lowest = fmt.Sprintf("Load case %s has a %sfactor of safety of %s (%s, %s face)%s.", words.Quoted(c.Name), words.Only(c.HasEarthquake(), "pseudo-static "),
			FactorText(f, &c.Settings), f.Method.ShortName(), a.sides.Name(f.Face), words.Only(len(a.cases) > 1, ", the lowest of the load cases"))
	}
	var sentences []string
	tell := func(names []string, before, after string) {
		if len(names) > 0 {
			sentences = append(sentences, words.Sentence(before+namedCases(names)+after))
		}
	}
	tell(a.caseNames(func(c LoadCase) bool {
		return c.Lowest() != nil && c.Lowest().Value < 1 && c.Name != a.lowestCase().Name
	}), "the factor is below 1 in ", " too")
	tell(a.caseNames(LoadCase.belowRequired), "the required factor is not met in ", "")
	tell(a.caseNames(func(c LoadCase) bool { return c.Row == nil }), "the run did not reach the state of ", "")
	tell(a.caseNames(func(c LoadCase) bool { return c.Row != nil && factorsOf(0, c.Margins...).Missing }), "a factor was not found in ", "")
	tell(a.caseNames(func(c LoadCase) bool { return c.Lowest() == nil && !factorsOf(0, c.Margins...).Missing }), "nothing drives a slide in ", "")
	if met := a.caseNames(func(c LoadCase) bool { return c.Verdict() == Met }); len(met) > 1 && len(met) == len(a.cases) {
		sentences = append(sentences, "Every load case meets its required factor.")
	} else if len(sentences) == 0 {
		tell(met, "the required factor is met in ", "")
	}
	return lowest, joined(sentences...)
}

// unjudgedStages names the stages in which a failure could pass unseen, where load cases alone judge stability.
func (a *assessment) unjudgedStages() Warning {
	if len(a.cases) == 0 || a.run.Safety != nil || a.CanYield {
		return Warning{}
	}
	var names []string
	for i, stage := range a.run.Model.Stages {
		if history.TakesTime(stage) || !slices.ContainsFunc(a.cases, func(c LoadCase) bool { return c.Stage == i }) {
			names = append(names, words.Quoted(stage.Name))
		}
	}
	if names == nil {
		return Warning{}
	}
	return warn(OfFactors, Caution, "A load case judges only the end of its stage, so a failure during "+words.Listed(names)+
		" could pass unseen. Give methods in [safety] to follow every step.", "")
}

func (a *assessment) loadCaseDetails() (lines []string) {
	for _, c := range a.cases {
		for _, m := range c.Margins {
			if y := m.End.Yield; y != nil && y.Problem == "" {
				lines = append(lines, "In load case "+words.Quoted(c.Name)+", "+yieldText(&m.End, a.sides)+".")
			}
		}
	}
	return lines
}

func yieldText(f *safety.Factor, sides safety.Sides) string {
	return fmt.Sprintf("the yield acceleration is %s g (%s, %s face)", words.Fixed(f.Yield.Acceleration, 3), f.Method.ShortName(), sides.Name(f.Yield.Face))
}
