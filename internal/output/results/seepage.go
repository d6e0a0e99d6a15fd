package results

import (
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// seepageSummary is a stage's part of summary.json.
type seepageSummary struct {
	Discharge *dischargeSummary `json:"discharge_l_s_m,omitempty"`
	Heave     *heaveSummary     `json:"heave,omitempty"`
}

type dischargeSummary struct {
	In  number `json:"in"`
	Out number `json:"out"`
}

type heaveSummary struct {
	Depth          number          `json:"depth_m"`
	ExitGradient   number          `json:"exit_gradient"`
	ExitFactor     number          `json:"exit_factor"`
	ExitAt         *[2]number      `json:"exit_at_m"`
	ExitTime       *number         `json:"exit_time_d"`
	Required       number          `json:"required"`
	UpliftFactor   number          `json:"uplift_factor"`
	UpliftAt       *[2]number      `json:"uplift_at_m"`
	UpliftTime     *number         `json:"uplift_time_d"`
	RequiredUplift number          `json:"required_uplift"`
	Verdict        seepage.Verdict `json:"verdict"`
	Gradients      []zoneGradient  `json:"gradients"`
}

type zoneGradient struct {
	Zone     string     `json:"zone"`
	Into     string     `json:"into,omitempty"`
	Gradient number     `json:"gradient"`
	At       *[2]number `json:"at_m"`
	Time     number     `json:"time_d"`
}

func summariseSeepage(s *Scenario, stage int) (out seepageSummary) {
	if row := s.End(stage); row != nil && s.Recorded().HasFlow() {
		in, left := row.Discharge()
		out.Discharge = &dischargeSummary{number(in * seepage.LitresPerCubicMetre), number(left * seepage.LitresPerCubicMetre)}
	}
	h := seepage.HeaveIn(s.Recorded(), stage)
	if h == nil {
		return out
	}
	place := func(p meshes.Point) *[2]number { return &[2]number{number(p.X), number(p.Y)} }
	whereAndWhen := func(c seepage.Check) (*[2]number, *number) {
		if !c.Found() {
			return nil, nil
		}
		return place(c.At), new(number(c.Time / words.Day))
	}
	sum := &heaveSummary{
		Depth: number(s.Model.Heave.Depth), ExitGradient: number(h.ExitGradient), ExitFactor: number(h.Exit.Factor), Required: number(h.Exit.Required),
		UpliftFactor: number(h.Uplift.Factor), RequiredUplift: number(h.Uplift.Required), Verdict: h.Verdict, Gradients: []zoneGradient{},
	}
	sum.ExitAt, sum.ExitTime = whereAndWhen(h.Exit)
	sum.UpliftAt, sum.UpliftTime = whereAndWhen(h.Uplift)
	for _, z := range h.Zones {
		entry := zoneGradient{Zone: s.Model.Mesh.Zones[z.Zone], Gradient: number(z.Value), At: place(z.At), Time: number(z.Time / words.Day)}
		if z.Into >= 0 {
			entry.Into = s.Model.Mesh.Zones[z.Into]
		}
		sum.Gradients = append(sum.Gradients, entry)
	}
	out.Heave = sum
	return out
}

// recordSeepage completes the last row and its frame.
func (s *Scenario) recordSeepage(step *hm.Step, frame *Frame) {
	var before *Row
	if frame.Row > 0 {
		before = &s.History[frame.Row-1]
	}
	row := &s.History[frame.Row]
	row.Seepage = s.seepage.Measure(s.Model, step, row, before)
	frame.KeepVelocities(step)
}
