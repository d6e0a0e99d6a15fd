package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxNets bounds the flow nets of a report, at some 20 kB each.
const maxNets = 12

func equipotentialStyle() figure.Style { return stroke("#b4530a", 0.8, 3.5, 2) }
func flowLineStyle() figure.Style      { return stroke("#0b6fc2", 0.9) }
func profileStyle() figure.Style       { return stroke("#7a1fa2", 1.4) }

func (r *report) seepageSection() document.Section {
	section := document.Section{ID: "seepage", Title: "Seepage"}
	checks, gradients := r.heaveTables()
	section.Add(checks)
	if len(checks.Rows) > 0 {
		section.Add(document.Note("The exit gradient is the mean over the stated depth, normal to the ground, where water leaves it. The factor against heave is the critical " +
			"gradient, (γsat − γw)/γw times the cosine of the slope, over the exit gradient. The factor against uplift is the weight of the ground above a point over " +
			"the pore pressure under it, both less any free water on top. Neither counts cohesion. A stage that takes time shows its worst step."))
	}
	section.Add(r.flowNets()...)
	section.Add(r.dischargeTable(), gradients)
	return section
}

func litres(flow float64) string { return words.Significant(flow*seepage.LitresPerCubicMetre, 3) }

func (r *report) heaveTables() (checks, gradients document.Table) {
	checks = document.Table{Caption: "Seepage checks", Head: []string{"Scenario", "Stage", "Check", "Place", "Time", "Gradient", "Factor", "Required", "Verdict"}}
	gradients = document.Table{
		Caption: "Greatest hydraulic gradients in saturated soil, averaged over the same depth. They are for comparison with the filter criteria, and have no verdict.",
		Head:    []string{"Scenario", "Stage", "Zone", "Where", "Place", "Time", "Gradient"},
	}
	tones := map[seepage.Verdict]document.Tone{seepage.Met: document.Good, seepage.NotMet: document.Bad, seepage.NotAssessed: document.Caution}
	for _, s := range r.run.Scenarios {
		for i := range s.Outcomes {
			h := seepage.HeaveIn(s.Recorded(), i)
			if h == nil {
				continue
			}
			stage, zones := s.Model.Stages[i], s.Model.Mesh.Zones
			when := func(time float64) string { return words.Only(history.TakesTime(stage), words.Duration(time)) }
			add := func(name, gradient string, c seepage.Check) {
				place, time, factor := "none", "", words.Missing
				if c.Found() {
					place, time, factor = words.Place(c.At), when(c.Time), words.Fixed(c.Factor, 2)
				}
				checks.Rows = append(checks.Rows, append(document.Cells(s.Name, stage.Name, name, place, time, gradient, factor, words.Number(c.Required)),
					document.Cell{Tag: strings.ReplaceAll(string(c.Verdict), "-", " "), Tone: tones[c.Verdict]}))
			}
			add("Heave, over "+words.Number(s.Model.Heave.Depth)+" m", words.Significant(h.ExitGradient, 3), h.Exit)
			add("Uplift", words.Missing, h.Uplift)
			for _, z := range h.Zones {
				where := "within it"
				if z.Into >= 0 {
					where = "into " + zones[z.Into]
				}
				if slices.Contains(r.drawn, s) {
					gradients.Add(s.Name, stage.Name, zones[z.Zone], where, words.Place(z.At), when(z.Time), words.Significant(z.Value, 3))
				}
			}
		}
	}
	return checks, gradients
}

func (r *report) dischargeTable() document.Table {
	table := document.Table{
		Caption: "Discharge at the end of each stage. The flow through a profile is positive towards the right of its direction.",
		Head:    []string{"Scenario", "Stage", "Through", "l/s per metre", "m²/s"},
	}
	for _, s := range where(r.run.Scenarios, hasFlow) {
		for i := range s.Outcomes {
			row := s.End(i)
			if row == nil {
				continue
			}
			add := func(through string, flow float64) {
				table.Add(s.Name, s.Model.Stages[i].Name, through, litres(flow), words.Significant(flow, 3))
			}
			in, out := row.Discharge()
			if litres(in) == litres(out) && in > 0 {
				add("the boundaries, in and out", in)
			} else if in+out > 0 {
				add("the boundaries, in", in)
				add("the boundaries, out", out)
			}
			for k, flow := range row.Flows {
				add("profile "+s.Model.Profiles[k].Name, flow)
			}
		}
	}
	return table
}

func (r *report) flowNets() []document.Block {
	var panels []figure.Panel
	var shown []*results.Frame
	var repeated, more bool
	for _, s := range r.drawn {
		for stage := range s.Outcomes {
			frame := s.EndFrame(stage)
			switch {
			case frame == nil || frame.Velocities() == nil:
			case slices.ContainsFunc(shown, func(f *results.Frame) bool { return slices.Equal(f.Velocities(), frame.Velocities()) }):
				repeated = true
			case len(panels) == maxNets:
				more = true
			default:
				if net := seepage.NetOf(s.Recorded(), stage); net != nil {
					panels, shown = append(panels, r.drawNet(s, frame, net)), append(shown, frame)
				}
			}
		}
	}
	if len(panels) == 0 {
		return nil
	}
	caption := fmt.Sprintf("Equipotentials are at equal falls of head. Each of the %d channels between flow lines carries the same flow, so the cells are square "+
		"only by chance. Flow lines are left out above the phreatic line and while the soil stores or releases water, and may jump on a line from a buried drain.", seepage.Channels) +
		words.Only(repeated, " A net that repeats an earlier one is not drawn again.") + words.Only(more, fmt.Sprintf(" Only the first %d nets are drawn.", maxNets))
	return r.figures("Flow net", caption, panels, legendOf(
		figure.LineKey("equipotential", equipotentialStyle()), figure.LineKey("flow line", flowLineStyle()), phreaticKey()))
}

func (r *report) drawNet(s *results.Scenario, frame *results.Frame, net *seepage.Net) figure.Panel {
	d, mesh := newDrawing(r.view), s.Model.Mesh
	d.water(r.pools(s, reservoirFaces(s.Model), frame))
	sheet := d.sheet(mesh, frame.Active, mesh.Nodes)
	d.fill(sheet.outline(), "#f7f4ec")
	d.edges(sheet)
	segments := func(all []seepage.Segment) (t trace) {
		for _, segment := range all {
			t.add(d.dot(segment[0]), d.dot(segment[1]))
		}
		return t
	}
	d.draw(segments(net.Equipotentials), equipotentialStyle())
	d.draw(segments(net.FlowLines), flowLineStyle())
	pressures := make([]float64, len(frame.PorePressure))
	for i, p := range frame.PorePressure {
		pressures[i] = float64(p)
	}
	d.draw(sheet.contour(pressures, 0), phreaticStyle())
	for _, profile := range s.Model.Profiles {
		d.draw(d.line(profile.Along...), profileStyle())
		d.label(profile.Along[len(profile.Along)-1], profile.Name, profileStyle().Stroke, false)
	}
	if h := seepage.HeaveIn(s.Recorded(), frame.Stage); h != nil {
		for i, c := range []seepage.Check{h.Exit, h.Uplift} {
			if c.Found() && c.Time == frame.Time {
				d.marker(c.At, figure.Style{Fill: "#b3261e"})
				d.label(c.At, []string{"heave ", "uplift "}[i]+words.Fixed(c.Factor, 2), "#b3261e", false)
			}
		}
	}
	remark := fmt.Sprintf("%s · head falls from %s m in steps of %s m", state(s, &s.History[frame.Row]), words.Fixed(net.Highest, 2), words.Significant(net.Drop, 3))
	return d.panel(s.Name, remark+words.Only(net.Discharge > 0, " · "+litres(net.Discharge/seepage.Channels)+" l/s per metre in each channel"))
}
