package fitreport

import (
	"encoding/json"
	"io"

	"github.com/talus-fem/talus/internal/assess/fit"
	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/internal/output/results"
)

type parameterSummary struct {
	Value  float64    `json:"value"`
	Unit   fit.Unit   `json:"unit,omitempty"`
	Error  float64    `json:"standard_error,omitempty"`
	Status fit.Status `json:"status"`
	Basis  string     `json:"basis"`
}

type testSummary struct {
	Name         string             `json:"name"`
	Kind         labfile.Kind       `json:"kind"`
	HeldOut      bool               `json:"held_out"`
	CellPressure float64            `json:"cell_pressure_kpa,omitempty"`
	Seating      float64            `json:"seating_strain,omitempty"`
	Failure      string             `json:"failure,omitempty"`
	Misfit       map[string]float64 `json:"misfit,omitempty"`
}

type specimenSummary struct {
	Name       string                      `json:"name"`
	Group      labfile.Apparatus           `json:"group"`
	Type       string                      `json:"type,omitempty"`
	Condition  string                      `json:"condition,omitempty"`
	Geology    string                      `json:"geology,omitempty"`
	Extension  bool                        `json:"extension,omitempty"`
	Residual   bool                        `json:"residual,omitempty"`
	Used       bool                        `json:"used"`
	Stages     int                         `json:"stages"`
	Parameters map[string]parameterSummary `json:"parameters"`
	Laboratory map[string]float64          `json:"laboratory,omitempty"`
}

type summary struct {
	Format     int                         `json:"format"`
	Version    string                      `json:"talus_version"`
	Name       string                      `json:"name"`
	Model      string                      `json:"model"`
	Status     string                      `json:"status"`
	Files      []string                    `json:"files"`
	Parameters map[string]parameterSummary `json:"parameters"`
	Search     *fit.Search                 `json:"search,omitempty"`
	Tests      []testSummary               `json:"tests,omitempty"`
	Specimens  []specimenSummary           `json:"specimens,omitempty"`
	Retention  *float64                    `json:"retention_misfit,omitempty"`
	Failures   []string                    `json:"failures,omitempty"`
	Warnings   []string                    `json:"warnings,omitempty"`
	Notes      []string                    `json:"notes,omitempty"`
	Block      string                      `json:"soil_toml"`
}

// WriteSummary writes summary.json.
func (r Report) WriteSummary(w io.Writer) error {
	s := summary{
		Format: results.Format, Version: r.Version, Name: r.Name, Model: r.Model, Status: "completed", Files: r.Files,
		Parameters: byKey(r.Parameters), Search: r.Search, Failures: r.failures(), Warnings: r.Warnings, Notes: r.Notes, Block: r.Block(),
	}
	if r.Failure != nil {
		s.Status = "not-converged"
	}
	if r.Retention != nil {
		s.Retention = &r.Retention.Misfit
	}
	for _, t := range r.Tests {
		s.Tests = append(s.Tests, testSummary{t.Name, t.Kind, t.HeldOut, t.CellPressure / kPa, t.Seating, t.Failure, misfits(t)})
	}
	for _, e := range r.Envelopes {
		specimen := specimenSummary{Name: e.Name, Group: e.Apparatus, Type: e.Type, Condition: e.Condition, Geology: e.Geology,
			Extension: e.Extension, Residual: e.Residual, Used: e.Used, Stages: len(e.Stages), Parameters: byKey(e.Parameters)}
		if e.Reported {
			specimen.Laboratory = map[string]float64{"cohesion_kpa": e.Cohesion / kPa, "friction": e.Friction}
		}
		s.Specimens = append(s.Specimens, specimen)
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s)
}

func byKey(ps fit.Parameters) map[string]parameterSummary {
	all := map[string]parameterSummary{}
	for _, p := range ps {
		all[p.Key] = parameterSummary{p.Value, p.Unit, p.Error, p.Status, p.Basis}
	}
	return all
}

func misfits(t *fit.Test) map[string]float64 {
	if t.Failure != "" {
		return nil
	}
	all := map[string]float64{"relative": t.Misfit.Relative}
	if t.Triaxial() {
		all["up_to_axial_strain"] = t.Misfit.UpTo
	}
	if t.HasVolume {
		all["volumetric_strain"] = t.Misfit.Volumetric
	}
	if t.Kind == labfile.Undrained {
		all["relative_p"] = t.Misfit.Mean
	}
	return all
}
