package verdict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/words"
)

// Finding is what one scenario showed, in plain words.
type Finding struct {
	Scenario string // its name, which the caller fills in
	Verdict  Verdict
	Headline string
	Details  []string
	Ranked   []Warning // each once, the most severe first
	Warnings []string  // the same, as paragraphs

	// CoarseMesh tells that one of the Warnings says that the mesh may decide the result.
	CoarseMesh bool
	// BelowRequired tells that a factor of safety is less than the required one, in a stage, a load case or a check of [heave].
	BelowRequired bool
	// Uplifted tells that one of the Warnings is of pore pressure that exceeds the weight above it.
	Uplifted bool
	// Failure is the worst slide or collapse, or nil.
	Failure *Slide
	// Shallow has an entry for each stage with a shallow failure.
	Shallow []Slide
}

// Assess judges a run and says why. The soils named in assumedStrength have a
// strength that the user did not give.
func Assess(r *history.Run, assumedStrength []string) Finding {
	return AssessIn(words.SI, r, assumedStrength)
}

// AssessIn is Assess with its sentences in other units.
func AssessIn(units words.Units, r *history.Run, assumedStrength []string) Finding {
	r = new(*r)
	r.Units = units
	a := gather(r, assumedStrength)
	verdict, why := judge(a.Evidence)
	f := Finding{Verdict: verdict, Headline: a.headline(why)}
	if a.notRun() {
		return f
	}
	mesh := a.meshWarning()
	f.Shallow, f.Failure, f.Uplifted, f.CoarseMesh = a.shallowFailures(), a.slide(), a.Uplifted, mesh.Text != ""
	if a.Factors != nil {
		f.BelowRequired = a.Factors.Found && a.Factors.Lowest < a.Factors.Required
		f.Details = factorDetails(r)
	}
	f.BelowRequired = f.BelowRequired || slices.ContainsFunc(a.cases, LoadCase.belowRequired) || a.missedHeave() != nil
	f.Details = slices.Concat(f.Details, a.loadCaseDetails(), a.shearDetails(), details(r))
	f.Ranked = ranked(slices.Concat(a.upliftWarnings(), a.explanations(verdict), a.groundWarnings(), []Warning{mesh},
		a.factorWarnings(), []Warning{a.unjudgedStages()}, a.liningWarnings(), a.solverWarnings()))
	f.Warnings = paragraphs(f.Ranked)
	return f
}

// Label names the verdict. Stable ground that misses a required factor must not read as a pass.
func (f Finding) Label() string {
	return string(f.Verdict) + words.Only(f.Verdict == Stable && f.BelowRequired, ", below required")
}

// distinct drops the lines that are empty or repeated.
func distinct(lines []string) (kept []string) {
	for _, line := range lines {
		if line != "" && !slices.Contains(kept, line) {
			kept = append(kept, line)
		}
	}
	return kept
}

func (a *assessment) shearDetails() []string {
	s := a.largestShear()
	if s == nil {
		return nil
	}
	return []string{fmt.Sprintf("Plastic shear slips most near %s: by %s across a zone of %s, or %s of the size of the works (%s).",
		a.run.Units.Place(s.At), a.run.Units.Displacement(s.Slip), a.run.Units.Area(s.Sheared), words.Percent(s.Slip/a.Size), a.run.Units.Length(a.Size))}
}

func details(r *history.Run) (lines []string) {
	if i := r.StoppedIn(); i >= 0 && r.Outcomes[i].Reason != "" {
		reason := r.Outcomes[i].Reason
		if _, movement, found := strings.Cut(reason, " m² of soil "); found && r.Outcomes[i].Status == hm.Collapsed {
			reason = "that soil " + movement // the headline has its area, measured more finely
		}
		lines = append(lines, words.Sentence(r.Units.Restate(reason)))
		if r.Status() == hm.NotConverged {
			lines = append(lines, "The trouble is centred near "+r.Units.Place(r.Outcomes[i].At)+".")
		}
	}
	if len(r.Rows) == 0 {
		return lines
	}
	if r.HasDeformed() {
		lines = slices.Concat(lines, excavationDetails(r), deformationDetails(r))
	}
	last := r.Last()
	if history.HasCriterion(r.Model, criteria.ByLocalFS) {
		area := r.SectionAreas(last).Failing[criteria.ByLocalFS]
		lines = append(lines, fmt.Sprintf("At %s, the local factor of safety (FS) is 1 or less over %s.", r.Moment(last), r.Units.Area(area))+
			words.Only(area > 0, " It marks soil at its strength, which safe ground has too, and is not the factor of safety of the whole."))
	}
	if !r.HasDeformed() && r.HasFlow() && len(last.Inflows) > 0 {
		in, out := last.Discharge()
		lines = append(lines, "At "+r.Moment(last)+", "+flowText(r.Units, in, out)+".")
	}
	return lines
}

// flowText words an inflow and an outflow given in m²/s, and leaves out round-off.
func flowText(units words.Units, in, out float64) string {
	const leastFlow, leastShare = 1e-16, 1e-9 // the first is a few microlitres a year through each metre
	least := max(leastFlow, leastShare*max(in, out))
	if max(in, out) < least {
		return "no water enters or leaves"
	}
	amount := func(flow float64) string {
		if flow < least {
			return "0"
		}
		return units.Text(words.OfFlow, flow)
	}
	return "the inflow of water is " + amount(in) + " and the outflow is " + amount(out)
}

func excavationDetails(r *history.Run) (lines []string) {
	var walls []string
	for _, c := range r.WallCurves() {
		walls = append(walls, r.Units.Displacement(c.End().Convergence)+" at "+words.Quoted(c.Probe))
	}
	if len(walls) > 1 {
		lines = append(lines, "Convergence: "+words.Listed(walls)+".")
	}
	if !r.Excavated() || !history.ShowsYield(r.Model) {
		return lines
	}
	first := r.First(func(row *history.Row) bool { return row.YieldedArea > 0 })
	if first == nil {
		return append(lines, "No soil yields.")
	}
	return append(lines, fmt.Sprintf("Soil is first seen to yield at %s. In all, %s yields.", r.MomentAndLevel(first), r.Units.Area(r.Last().YieldedArea)))
}

func deformationDetails(r *history.Run) []string {
	moved, strained := r.Peak(maxDisplacement), r.Peak(maxStrain)
	lines := []string{fmt.Sprintf("Displacement is largest near %s: %s at %s. Deviatoric strain εd is largest near %s: %s.",
		r.Units.Place(moved.MaxDisplacementAt), r.Units.Displacement(moved.MaxDisplacement), r.Moment(moved),
		r.Units.Place(strained.MaxDeviatoricStrainAt), words.Percent(strained.MaxDeviatoricStrain))}
	area := failingArea(r, criteria.ByDeviatoricStrain)
	if row := r.First(func(row *history.Row) bool { return area(row) > 0 }); row != nil {
		lines = append(lines, fmt.Sprintf("εd first exceeds %s at %s.", words.Percent(r.StrainLimit()), r.MomentAndLevel(row)))
	}
	return lines
}
