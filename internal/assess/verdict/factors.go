package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// FactorText writes a factor to three decimals. It never rounds up to 1 or to
// the required factor one that falls short of it.
func FactorText(f *safety.Factor, settings *safety.Settings) string {
	switch b := f.Bracket; {
	case f.Undriven:
		return "no slide"
	case f.Problem != "":
		return "not found"
	case b != nil && b.Stands == 0:
		return "under " + words.Number(b.Collapses)
	case b != nil && math.IsInf(b.Collapses, 1):
		return "over " + words.Number(b.Stands)
	}
	shown := math.Round(1000*f.Value) / 1000
	for _, limit := range []float64{1, settings.Required} {
		if f.Value < limit && shown >= limit {
			shown = math.Floor(1000*f.Value) / 1000
		}
	}
	return words.Fixed(shown, 3)
}

// ComplianceText writes a margin's compliance, with the reason where its factor does not show it.
func ComplianceText(r *history.Run, m Margin) string {
	return complianceText(m, r.Safety.Required, r.Status())
}

func complianceText(m Margin, required float64, status hm.Status) string {
	text := strings.ReplaceAll(string(m.Verdict), "-", " ")
	switch {
	case m.Verdict == NotMet && (m.Lowest == nil || m.Lowest.Value >= required):
		return text + ": the ground collapses"
	case m.Verdict == Undecided && status != hm.Completed:
		return text + ": the run stopped"
	case m.Verdict == Undecided:
		return text + ": a factor is missing"
	}
	return text
}

// SampleMoment names the state in which a factor was found.
func SampleMoment(r *history.Run, sample *Sample) string {
	switch {
	case sample.Row != nil:
		return r.MomentAndLevel(sample.Row)
	case sample.Stage == 0:
		return "the initial state, which is not in equilibrium"
	}
	return "the start of " + words.Quoted(r.Model.Stages[sample.Stage].Name)
}

func factorHeadline(r *history.Run, e Evidence) string {
	switch {
	case !e.Factors.Found && !e.Factors.Missing && len(AllMargins(r)) > 0:
		return "There is no factor of safety, since nothing drives a slide" +
			words.Only(r.Safety.Face != safety.Both, " "+safety.SidesOf(r.Model).Towards(r.Safety.Face)) +
			words.Only(r.Safety.Circle != nil, " on the circle given") + words.Only(r.Safety.Surface != nil, " on the surface given") + "."
	case !e.Factors.Found && mayLookAway(r.Safety):
		return "The surface that is given has no factor of safety for a slide " + safety.SidesOf(r.Model).Towards(r.Safety.Face) + ", so it is not checked."
	case !e.Factors.Found:
		return "No factor of safety was found."
	}
	least, required := Minima(r)[0], words.Significant(r.Safety.Required, 6)
	text := fmt.Sprintf("The lowest %sfactor of safety is %s (%s)", words.Only(r.Safety.HasEarthquake(), "pseudo-static "),
		FactorText(least.Factor, r.Safety), least.Method.ShortName())
	if len(r.Rows) > 1 && least.Row != nil {
		text += ", at " + r.Moment(least.Row)
	}
	switch f := e.Factors; {
	case f.Lowest < f.Required:
		return text + ": below the required " + required + "."
	case f.Lowest < 1:
	case e.Status != hm.Completed:
		return text + ", but that covers only the states that were reached."
	case f.Missing:
		return text + ", but not every factor was found."
	case f.Required > 0 && e.slide() != nil:
		return text + ", above the required " + required + ", but it does not show this movement."
	case f.Required > 0:
		return text + ": the required " + required + " is met."
	}
	return text + "."
}

func factorDetails(r *history.Run) (lines []string) {
	sides := safety.SidesOf(r.Model)
	for _, low := range Minima(r) {
		line := words.Capital(low.Method.ShortName()) + ": " + FactorText(low.Factor, r.Safety)
		if low.Face != safety.Both {
			line += " on the " + string(sides.Name(low.Face)) + " face"
		}
		if len(r.Rows) > 1 {
			line += ", at " + SampleMoment(r, low)
		}
		lines = append(lines, line+".")
	}
	for _, m := range AllMargins(r) {
		if y := m.End.Yield; y != nil && y.Problem == "" {
			lines = append(lines, "At the end of "+words.Quoted(r.Model.Stages[m.Stage].Name)+", "+yieldText(&m.End, sides)+".")
		}
	}
	tooLow := func(f safety.Factor) bool { return f.Problem == "" && f.Value < r.Safety.Required }
	if i := slices.IndexFunc(r.Rows, func(row history.Row) bool { return slices.ContainsFunc(row.Factors, tooLow) }); i > 0 {
		lines = append(lines, "A factor is first found below the required one at "+r.MomentAndLevel(&r.Rows[i])+".")
	}
	return lines
}
