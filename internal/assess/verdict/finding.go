package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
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
	// BelowRequired tells that a factor of safety is less than the required one, in a stage or a load case.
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
	a := gather(r, assumedStrength)
	a.units = units
	verdict, why := judge(a.Evidence)
	f := Finding{Verdict: verdict, Headline: a.headline(why)}
	if a.notRun() {
		return f
	}
	f.Shallow, f.Warnings = a.shallowFailures(), a.explanations(verdict)
	f.Failure, f.Uplifted = a.slide(), a.Uplifted
	mesh := a.meshWarning()
	f.Warnings, f.CoarseMesh = append(f.Warnings, mesh), mesh != ""
	if a.Factors != nil {
		f.BelowRequired = a.Factors.Found && a.Factors.Lowest < a.Factors.Required
		f.Details, f.Warnings = factorDetails(r), append(f.Warnings, FactorWarnings(r)...)
	}
	f.BelowRequired = f.BelowRequired || slices.ContainsFunc(a.cases, LoadCase.belowRequired)
	f.Warnings = append(f.Warnings, a.loadCaseWarnings(f.Warnings)...)
	f.Warnings = append(f.Warnings, a.unjudgedStages())
	if r.Safety == nil && len(a.cases) == 0 {
		f.Warnings = append(f.Warnings, safety.UnusedKeys(r.Model)...)
	}
	f.Details = slices.Concat(f.Details, a.loadCaseDetails(), a.shearDetails(), details(r))
	f.Warnings = distinct(append(f.Warnings, a.warnings()...))
	for _, text := range f.Warnings {
		f.Ranked = append(f.Ranked, Warning{Kind: "General", Rank: Caution, Text: text})
	}
	return f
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
	return []string{fmt.Sprintf("Plastic shear slips most near %s: by %s across a zone of %s, or %s of the size of the works (%s m).",
		words.Place(s.At), words.Displacement(s.Slip), words.Area(s.Sheared), words.Percent(s.Slip/a.Size), words.Number(a.Size))}
}

func details(r *history.Run) (lines []string) {
	if i := r.StoppedIn(); i >= 0 && r.Outcomes[i].Reason != "" {
		reason := r.Outcomes[i].Reason
		if _, movement, found := strings.Cut(reason, " m² of soil "); found && r.Outcomes[i].Status == hm.Collapsed {
			reason = "that soil " + movement // the headline has its area, measured more finely
		}
		lines = append(lines, words.Sentence(reason))
		if r.Status() == hm.NotConverged {
			lines = append(lines, "The trouble is centred near "+words.Place(r.Outcomes[i].At)+".")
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
		lines = append(lines, fmt.Sprintf("At %s, the local factor of safety (FS) is 1 or less over %s.", r.Moment(last), words.Area(area))+
			words.Only(area > 0, " It marks soil at its strength, which safe ground has too, and is not the factor of safety of the whole."))
	}
	if !r.HasDeformed() && r.HasFlow() && len(last.Inflows) > 0 {
		var in, out float64
		for _, flow := range last.Inflows {
			in, out = in+math.Max(flow, 0), out+math.Max(-flow, 0)
		}
		lines = append(lines, fmt.Sprintf("At %s, %s m²/s of water enters and %s m²/s leaves.", r.Moment(last), words.Number(in), words.Number(out)))
	}
	return lines
}

func excavationDetails(r *history.Run) (lines []string) {
	var walls []string
	for _, c := range r.WallCurves() {
		walls = append(walls, words.Displacement(c.End().Convergence)+" at "+words.Quoted(c.Probe))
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
	return append(lines, fmt.Sprintf("Soil is first seen to yield at %s. In all, %s yields.", r.MomentAndLevel(first), words.Area(r.Last().YieldedArea)))
}

func deformationDetails(r *history.Run) []string {
	moved, strained := r.Peak(maxDisplacement), r.Peak(maxStrain)
	lines := []string{fmt.Sprintf("Displacement is largest near %s: %s at %s. Deviatoric strain εd is largest near %s: %s.",
		words.Place(moved.MaxDisplacementAt), words.Displacement(moved.MaxDisplacement), r.Moment(moved),
		words.Place(strained.MaxDeviatoricStrainAt), words.Percent(strained.MaxDeviatoricStrain))}
	area := failingArea(r, criteria.ByDeviatoricStrain)
	if row := r.First(func(row *history.Row) bool { return area(row) > 0 }); row != nil {
		lines = append(lines, fmt.Sprintf("εd first exceeds %s at %s.", words.Percent(r.StrainLimit()), r.MomentAndLevel(row)))
	}
	return lines
}
