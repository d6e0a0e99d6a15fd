package verdict

import (
	"fmt"

	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/output/words"
)

// missedHeave returns the names of the stages that miss a check of [heave].
func (a *assessment) missedHeave() (stages []string) {
	for stage := range a.run.Outcomes {
		if h := seepage.HeaveIn(a.run, stage); h != nil && h.Verdict == seepage.NotMet {
			stages = append(stages, a.run.Model.Stages[stage].Name)
		}
	}
	return stages
}

func (a *assessment) heaveHeadline() string {
	stages := a.missedHeave()
	return words.Only(stages != nil, "The required factor against heave or uplift is not met in "+named("stage", stages)+".")
}

// upliftWarnings tells of the least factor against uplift, and of the checks of [heave] that it does not cover.
func (a *assessment) upliftWarnings() (all []Warning) {
	r := a.run
	var required string
	for stage := range r.Outcomes {
		h := seepage.HeaveIn(r, stage)
		if h == nil {
			continue
		}
		add := func(rank Rank, text, detail string) {
			at := Occurrence{Stages: []string{r.Model.Stages[stage].Name}, Detail: detail}
			all = append(all, Warning{Kind: OfUplift, Rank: rank, Text: text, Occurrences: []Occurrence{at}})
		}
		if c := h.Exit; c.Verdict == seepage.NotMet {
			add(Danger, "The factor against heave is below the required one.", fmt.Sprintf("It is %s, against %s, with an exit gradient of %s near %s.",
				words.Fixed(c.Factor, 2), words.Number(c.Required), words.Number(h.ExitGradient), r.Units.Place(c.At)))
		}
		switch c := h.Uplift; {
		case c.Verdict != seepage.NotMet:
		case a.Uplifted && stage == a.upliftRow.Stage && c.At == a.uplift.At && words.Fixed(c.Factor, 2) == words.Fixed(a.uplift.Factor, 2):
			required = ", and " + words.Number(c.Required) + " is required"
		default:
			add(Danger, "The factor against uplift is below the required one.",
				fmt.Sprintf("It is %s, against %s, near %s.", words.Fixed(c.Factor, 2), words.Number(c.Required), r.Units.Place(c.At)))
		}
		for _, reason := range seepage.NotChecked(r, stage) {
			add(Caution, reason, "")
		}
	}
	if a.upliftSkipped > 0 && r.HasWater() {
		all = append(all, warn(OfUplift, Caution,
			"Some steps come from the checkpoint of an earlier release, which kept too little to check them for uplift. Run the case afresh to check them all.", ""))
	}
	if !a.Uplifted {
		return all
	}
	least := warn(OfUplift, Danger, upliftText, fmt.Sprintf("At %s, the factor against uplift is %s near %s%s.",
		r.Moment(a.upliftRow), words.Fixed(a.uplift.Factor, 2), r.Units.Place(a.uplift.At), required))
	return append([]Warning{least}, all...)
}
