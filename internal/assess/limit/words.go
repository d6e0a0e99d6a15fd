package limit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/words"
)

func number(x float64) string { return words.Significant(x, 4) }

// RateText rounds down to three digits: a rate that is printed is never faster than the one tried.
func RateText(metresADay float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(metresADay))-2)
	return words.Significant(math.Floor(metresADay/unit+1e-9)*unit, 3)
}

func (d Depth) timeAndRate(t *Trial) string {
	return fmt.Sprintf("%s d (%s m/day)", number(d.Time(t)), RateText(d.Rate(t)))
}

// Margin says what has to hold.
func (s *Study) Margin() string {
	var parts []string
	if s.Safety.Required > 0 {
		var methods []string
		for _, method := range s.Safety.Methods {
			methods = append(methods, string(method))
		}
		parts = append(parts, fmt.Sprintf("a factor of safety of at least %g (%s)", s.Safety.Required, strings.Join(methods, ", ")))
	}
	if o := s.Options; o.Displacement != nil {
		parts = append(parts, fmt.Sprintf("a displacement of at most %s mm", number(1000**o.Displacement)))
	}
	if o := s.Options; o.Area != nil {
		text := fmt.Sprintf("an εd zone of at most %s m²", number(*o.Area))
		if o.In != "" {
			text += " in " + strconv.Quote(o.In)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " and ") + words.Only(s.draws != nil, fmt.Sprintf(", in at least %d of %d draws", s.needed(), len(s.draws)))
}

// Question says what was searched for.
func (s *Study) Question() string {
	return fmt.Sprintf("Pool %q falls from %s to %s m in stage %q. The margin is %s.",
		s.Fall.Pool, number(s.Fall.From), number(s.Fall.To), s.Stage().Name, s.Margin())
}

// Headline gives the answer for the whole drawdown.
func (s *Study) Headline() string {
	a := s.Full()
	d := a.Depth
	switch a.Status {
	case Found:
		return fmt.Sprintf("The shortest safe drawdown of %s m takes %s. In %s d %s.", number(d.Metres), d.timeAndRate(a.Safe), number(d.Time(a.Unsafe)), a.Unsafe.Failure)
	case EveryRate:
		return fmt.Sprintf("Every rate tried is safe, even %s m in %s.", number(d.Metres), d.timeAndRate(a.Safe))
	case NoRate:
		return fmt.Sprintf("No rate tried is safe: even with %s m in %s, %s.", number(d.Metres), d.timeAndRate(a.Unsafe), a.Unsafe.Failure)
	case FailsAtStart:
		return fmt.Sprintf("No rate is safe: before the pool begins to fall, %s.", a.Unsafe.Failure)
	case FailsIfSlow:
		return fmt.Sprintf("Going slowly does not keep the margin, so no limit is given: with %s m in %s, %s.", number(d.Metres), d.timeAndRate(a.Unsafe), a.Unsafe.Failure)
	case Interrupted:
		return "The search was interrupted before it had an answer."
	case Undecided:
	}
	text := "No limit was found, since trials that it depends on gave no verdict."
	if a.Safe != nil {
		text += fmt.Sprintf(" The fastest drawdown shown to be safe takes %s.", d.timeAndRate(a.Safe))
	}
	return text
}

// Warnings returns what limits the trust in the answers.
func (s *Study) Warnings() (lines []string) {
	unjudged := slices.DeleteFunc(slices.Clone(s.Trials), func(t *Trial) bool { return t.Problem == "" })
	if len(unjudged) > 0 {
		t := unjudged[len(unjudged)-1]
		lines = append(lines, fmt.Sprintf("%d of %d trials could not be judged throughout, and those parts count as neither safe nor unsafe. With a stage of %s d, %s.",
			len(unjudged), len(s.Trials), number(t.Duration/Day), t.Problem))
	}
	for _, a := range s.Answers {
		if a.Island != nil {
			lines = append(lines, fmt.Sprintf("Safety is not monotonic in the duration: %s m in %s d keeps the margin, but in %s d %s.",
				number(a.Depth.Metres), number(a.Depth.Time(a.Island)), number(a.Depth.Time(a.Unsafe)), a.Unsafe.Failure))
		}
	}
	if t := s.Full().Safe; t != nil {
		if t.Worsening {
			lines = append(lines, "At this rate the margin is still shrinking when the last stage ends. Add a stage that holds the pool, to see whether worse follows.")
		}
		lines = append(lines, t.Warnings...)
	}
	return lines
}

// Notes returns how the answers of some studies are to be read.
func Notes(studies []*Study) []string {
	o := studies[0].Options
	lines := []string{fmt.Sprintf("Stage durations from %s to %s d were searched, to within %s %%. Each limit is the side of its bracket that was shown to be safe.",
		number(o.Shortest/Day), number(o.Longest/Day), number(100*o.Precision))}
	if studies[0].draws != nil {
		lines = append(lines, studies[0].shareNote())
	}
	if slices.ContainsFunc(studies, func(s *Study) bool { return len(s.Depths) > 1 }) {
		lines = append(lines, "The full depth is judged to the end of the last stage. A shallower one is judged only until the pool passes it: "+
			"if the pool is to stop there, the worst may come later, so confirm it on a case that stops there.")
	}
	if o.Depths > 1 && slices.ContainsFunc(studies, (*Study).endsOnly) {
		lines = append(lines, "Strength reduction and the three-stage method give a factor only at the end of a stage, so they answer for the full depth alone.")
	}
	if slices.ContainsFunc(studies, (*Study).followsHistory) {
		lines = append(lines, "The pool's history is stretched with the stage. Days and rates are those until it first reaches a depth; parts of the fall may be faster than that mean.")
	}
	return lines
}

func (s *Study) followsHistory() bool { return len(s.Fall.path) > 2 }

// Table returns a heading, and a row for each scenario and depth.
func Table(studies []*Study) [][]string {
	rows := [][]string{{"Scenario", "Depth (m)", "Level (m)", "Answer", "Safe in (d)", "Rate (m/day)", "Fails in (d)"}}
	for _, s := range studies {
		for _, a := range s.Answers {
			safe, rate, unsafe := "-", "-", "-"
			if a.Safe != nil {
				safe, rate = number(a.Depth.Time(a.Safe)), RateText(a.Depth.Rate(a.Safe))
			}
			if a.Unsafe != nil && !a.Unsafe.AtStart {
				unsafe = number(a.Depth.Time(a.Unsafe))
			}
			rows = append(rows, []string{s.Scenario.Name, number(a.Depth.Metres), number(s.Fall.From - a.Depth.Metres),
				strings.ReplaceAll(string(a.Status), "-", " "), safe, rate, unsafe})
		}
	}
	return rows
}

// Describe tells in a few words what a trial showed.
func (s *Study) Describe(t *Trial) string {
	return s.outcome(t) + words.Only(s.draws != nil, fmt.Sprintf(" (%d of %d draws are safe)", t.SafeDraws, len(s.draws)))
}

func (s *Study) outcome(t *Trial) string {
	switch {
	case t.Problem != "" && t.Failure == "":
		return "no verdict: " + t.Problem
	case t.Kept == wholeRun:
		return "safe"
	case t.Failure == "":
		return fmt.Sprintf("safe down to %s m, and stopped there", words.Significant(s.Fall.depthBy(t.Kept), 3))
	case t.AtStart:
		return t.Failure
	}
	return fmt.Sprintf("after %s m, %s", words.Significant(s.Fall.depthBy(t.Lost), 3), t.Failure)
}
