package results

import (
	"encoding/json"
	"io"
	"math"
	"strconv"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// number is a value that JSON can always hold: one that is not finite is null.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	switch {
	case !finite(float64(n)):
		return []byte("null"), nil
	case n == 0:
		return []byte("0"), nil // never −0
	}
	return json.Marshal(float64(n))
}

// settingValue is a JSON number where the case file has a bare one, and otherwise text.
type settingValue Setting

func (v settingValue) MarshalJSON() ([]byte, error) {
	if x, err := strconv.ParseFloat(v.Value, 64); v.Number && err == nil {
		return number(x).MarshalJSON()
	}
	return json.Marshal(v.Value)
}

// Head is how the summary.json of a case begins, whichever command writes it.
type Head struct {
	Format    int      `json:"format"`
	Version   string   `json:"talus_version"`
	Title     string   `json:"title"`
	Overrides []string `json:"overrides,omitempty"`
	Notices   []string `json:"notices,omitempty"`
}

// Head returns the beginning of the run's summary.
func (r *Run) Head() Head {
	return Head{Format: Format, Version: r.Version, Title: r.Title, Overrides: r.Overrides, Notices: r.Notices}
}

type summary struct {
	Head
	Scenarios []scenarioSummary `json:"scenarios"`
}

type scenarioSummary struct {
	Name       string                  `json:"name"`
	Folder     string                  `json:"folder"`
	Status     hm.Status               `json:"status"`
	Verdict    verdict.Verdict         `json:"verdict"`
	Headline   string                  `json:"headline"`
	Warnings   []string                `json:"warnings"`
	CoarseMesh bool                    `json:"coarse_mesh"`
	HoldSkin   number                  `json:"hold_skin_m,omitempty"`
	Settings   map[string]settingValue `json:"settings"`
	Unknowns   int                     `json:"unknowns"`
	Nodes      int                     `json:"nodes"`
	Triangles  int                     `json:"triangles"`
	Stages     []stageSummary          `json:"stages"`

	LoadCases []loadCaseSummary `json:"load_cases,omitempty"`

	Equilibrium *equilibriumSummary `json:"convergence_confinement,omitempty"`

	Start       string            `json:"start_date,omitempty"`
	Piezometers map[string]object `json:"piezometers,omitempty"`
	Weirs       map[string]object `json:"weirs,omitempty"`
	Surveys     map[string]object `json:"surveys,omitempty"`
}

type outcomeSummary struct {
	Name           string     `json:"name"`
	Status         hm.Status  `json:"status"`
	Reason         string     `json:"reason,omitempty"`
	Location       *[2]number `json:"location_m,omitempty"`
	Notes          []string   `json:"notes,omitempty"`
	Steps          int        `json:"steps"`
	Rejected       int        `json:"rejected_steps"`
	Iterations     int        `json:"iterations"`
	Factorisations int        `json:"factorisations"`
	OfPatches      int        `json:"patch_factorisations,omitempty"`
	Operations     int64      `json:"factorisation_operations,omitempty"`
}

// stageSummary is one JSON object with the members of all its parts.
type stageSummary struct {
	outcome outcomeSummary
	state   object // the quantities at the last converged step
	totals  totalsSummary
	seepage seepageSummary
	tunnel  tunnelSummary
}

func (s stageSummary) MarshalJSON() ([]byte, error) {
	return merged(s.outcome, s.state, s.totals, s.seepage, s.tunnel)
}

// totalsSummary is what all the steps of a stage come to.
type totalsSummary struct {
	Volumes waterSummary                    `json:"water_volume_m2,omitzero"`
	Flows   waterSummary                    `json:"water_flow_m2_s,omitzero"`
	Safety  map[safety.Method]marginSummary `json:"safety"`
	Shallow *shallowSummary                 `json:"shallow_failure,omitempty"`
}

type shallowSummary struct {
	Time  number    `json:"time_d"`
	At    [2]number `json:"at_m"`
	Depth number    `json:"depth_m"`
	Area  number    `json:"area_m2"`
}

type waterSummary struct {
	In     number `json:"in"`
	Out    number `json:"out"`
	Stored number `json:"stored"`
}

// WriteSummary writes summary.json. The same run gives the same bytes.
func WriteSummary(w io.Writer, run *Run) error {
	out := summary{Head: run.Head()}
	for _, s := range run.Scenarios {
		out.Scenarios = append(out.Scenarios, summariseScenario(s))
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(out)
}

// ScenarioJSON returns a scenario's entry in summary.json.
func ScenarioJSON(s *Scenario) (json.RawMessage, error) { return marshal(summariseScenario(s)) }

func summariseScenario(s *Scenario) scenarioSummary {
	finding := s.Finding()
	out := scenarioSummary{
		Verdict: finding.Verdict, Headline: finding.Headline, Warnings: append([]string{}, finding.Warnings...), CoarseMesh: finding.CoarseMesh,
		HoldSkin: number(s.Model.Solver.HoldSkin),
		Name:     s.Name, Folder: s.Folder, Status: s.Status(), Settings: map[string]settingValue{},
		Nodes: len(s.Model.Mesh.Nodes), Triangles: len(s.Model.Mesh.Triangles),
		Start: s.dateText(0), LoadCases: summariseLoadCases(s), Equilibrium: summariseEquilibrium(s),
		Piezometers: summariseMisfits(s, instrument.Piezometer), Weirs: summariseMisfits(s, instrument.Weir), Surveys: summariseMisfits(s, instrument.Survey),
	}
	for _, setting := range s.Settings {
		out.Settings[setting.Key] = settingValue(setting)
	}
	quantities := s.Quantities()
	for i, outcome := range s.Outcomes {
		out.Unknowns = max(out.Unknowns, outcome.Unknowns)
		out.Stages = append(out.Stages, stageSummary{
			summariseOutcome(s.Model.Stages[i].Name, outcome), summariseState(quantities, s.End(i)), summariseTotals(s, i), summariseSeepage(s, i),
			summariseTunnel(s, i),
		})
	}
	for _, slide := range finding.Shallow {
		out.Stages[slide.Stage].totals.Shallow = &shallowSummary{
			number(slide.Time / words.Day), [2]number{number(slide.At.X), number(slide.At.Y)}, number(slide.Depth), number(slide.Area),
		}
	}
	return out
}

func summariseOutcome(name string, outcome hm.Outcome) outcomeSummary {
	out := outcomeSummary{
		Name: name, Status: outcome.Status, Reason: outcome.Reason, Notes: outcome.Notes, Steps: outcome.Steps, Rejected: outcome.Rejected,
		Iterations: outcome.Iterations, Factorisations: outcome.Factorisations, OfPatches: outcome.PatchFactorisations,
		Operations: outcome.FactorisationOperations,
	}
	if located(outcome) {
		out.Location = &[2]number{number(outcome.At.X), number(outcome.At.Y)}
	}
	return out
}

// located tells whether an outcome names a place. A collapse always does;
// some failures of the solver have none.
func located(outcome hm.Outcome) bool {
	return outcome.Status == hm.Collapsed || outcome.Status == hm.NotConverged && outcome.At != meshes.Point{}
}

// summariseState gives a stage with no converged step, whose row is nil, the
// keys that every stage has, with nothing in them.
func summariseState(quantities *quantity.Set, row *Row) object {
	var numbers, objects object // the single numbers go first, where a reader finds them
	for _, path := range quantities.Objects {
		objects.set(path, nil)
	}
	for _, series := range quantities.Series {
		switch {
		case !series.InSummary(row):
		case len(series.Path) == 1:
			numbers.set(series.Path, summaryValue(&series, row))
		default:
			objects.set(series.Path, summaryValue(&series, row))
		}
	}
	return append(numbers, objects...)
}

func summaryValue(series *quantity.Series, row *Row) json.Marshaler {
	if row == nil {
		return number(math.NaN())
	}
	if text, ok := series.Text(row); ok {
		return jsonText(text)
	}
	return number(series.Value(row))
}

func summariseTotals(s *Scenario, stage int) totalsSummary {
	out := totalsSummary{Safety: summariseMargins(s, stage)}
	water := s.Outcomes[stage].Water
	switch sums := (waterSummary{number(water.In), number(water.Out), number(water.Stored)}); {
	case s.End(stage) == nil:
	case history.TakesTime(s.Model.Stages[stage]):
		out.Volumes = sums
	default:
		out.Flows = sums
	}
	return out
}
