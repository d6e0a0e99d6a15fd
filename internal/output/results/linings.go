package results

import (
	"encoding/csv"
	"io"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
)

// liningPattern matches the names of the linings' files.
const liningPattern = "lining_*.csv"

func liningFiles(m *hm.Model) []string {
	if m == nil || !m.HasStress() {
		return nil
	}
	var names []string
	for _, lining := range m.Linings {
		names = append(names, lining.Name)
	}
	return filesNamed(liningPattern, names)
}

func (w *Writer) writeLinings() error {
	for i, file := range liningFiles(w.scenario.Model) {
		if err := w.write(file, func(out io.Writer) error { return csv.NewWriter(out).WriteAll(liningRows(w.scenario, i)) }); err != nil {
			return err
		}
	}
	return nil
}

// liningRows returns the forces at the last converged step of each stage that has the lining, under a heading.
func liningRows(s *Scenario, lining int) [][]string {
	rows := [][]string{{"stage", "time_d", "fraction", "piece", "distance_m", "x_m", "y_m", "normal_x", "normal_y", "thrust_kn_m", "shear_kn_m", "moment_knm_m"}}
	for i, stage := range s.Model.Stages {
		frame := s.EndFrame(i)
		if frame == nil {
			continue
		}
		for _, p := range frame.Linings[lining] {
			row := []string{TextCell(stage.Name)}
			for _, x := range []float64{
				frame.Time / words.Day, frame.Fraction, float64(p.Piece + 1), p.Distance, p.At.X, p.At.Y, p.Normal[0], p.Normal[1],
				p.Thrust / quantity.Kilo, p.Shear / quantity.Kilo, p.Moment / quantity.Kilo,
			} {
				row = append(row, NumberCell(x))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// tunnelSummary is what a stage of summary.json tells of a tunnel, beyond the quantities of each step.
type tunnelSummary struct {
	Trough *troughSummary `json:"settlement_trough,omitempty"`
	Face   *faceSummary   `json:"face,omitempty"`
}

type troughSummary struct {
	Greatest number `json:"max_settlement_m"`
	At       number `json:"x_m"`
	Heave    number `json:"max_heave_m"`
	Volume   number `json:"volume_m2"`
	Width    number `json:"width_m"`
}

type faceSummary struct {
	Deconfinement number `json:"deconfinement"`
	Share         number `json:"convergence_ratio"`
	PlasticRadius number `json:"plastic_radius_ratio"`
	Radius        number `json:"radius_m"`
	Unsupported   number `json:"unsupported_convergence_m"`
}

func summariseTunnel(s *Scenario, stage int) (out tunnelSummary) {
	if t := s.Recorded().Trough(stage); t != nil {
		out.Trough = &troughSummary{number(t.Greatest), number(t.GreatestAt), number(t.Heave), number(t.Volume), number(t.Width)}
	}
	if g := s.Outcomes[stage].GroundReaction; g != nil {
		out.Face = &faceSummary{number(g.Deconfinement), number(g.Share), number(g.PlasticRadius), number(g.Radius), number(g.Convergences[len(g.Convergences)-1])}
	}
	return out
}

// equilibriumSummary is the point at which the support's line meets the ground reaction curve.
type equilibriumSummary struct {
	Lining      string `json:"lining"`
	Installed   number `json:"installed_at_deconfinement"`
	Convergence number `json:"convergence_m"`
	Pressure    number `json:"pressure_kpa"`
}

func summariseEquilibrium(s *Scenario) *equilibriumSummary {
	c := s.Recorded().Confinement()
	if c == nil || !c.Met {
		return nil
	}
	end := c.Support[len(c.Support)-1]
	return &equilibriumSummary{c.Lining, number(c.Installed), number(end.Convergence), number(end.Pressure / quantity.Kilo)}
}
