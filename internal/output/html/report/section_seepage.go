package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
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
	addPart(&section, "Heave and uplift", checks)
	if len(checks.Rows) > 0 {
		section.Add(document.Note("The exit gradient is the mean over the stated depth, normal to the ground, where water leaves it. The factor against heave is the critical " +
			"gradient, (γsat − γw)/γw times the cosine of the slope, over the exit gradient. The factor against uplift is the weight of the ground above a point over " +
			"the pore pressure under it, both less any free water on top. Neither counts cohesion. A stage that takes time shows its worst step."))
	}
	wet := where(r.drawn, hasWater)
	ends := stageEnds(wet)
	addPart(&section, "Pore pressure at the end of each stage", slices.Concat(r.pressureFigures(ends),
		r.probeTables("Pore pressure at the probes", ends, words.OfStress, probeColumn{"", func(at hm.Reading) float64 { return at.PorePressure }}))...)
	addPart(&section, "Flow", append(r.flowNets(), r.dischargeTable(), gradients)...)
	addPart(&section, "Pore pressure and head along the profiles", r.profileBlocks(wet, waterProfiles())...)
	if len(wet) > 0 {
		addPart(&section, "Histories of pore pressure and flow", r.historyBlocks(r.waterActions(), r.waterHistories())...)
	}
	addPart(&section, "Replay", r.replayBlocks()...)
	return section
}

func (r *report) pressureFigures(ends []stageEnd) []document.Block {
	if len(ends) == 0 {
		return nil
	}
	ends, note := atMost(ends, maxStagePanels)
	own, q := r.forPanels(len(ends)), r.porePressure()
	var panels []figure.Panel
	var probes probeMarker
	for _, e := range ends {
		d, sheet := own.drawField(e.s, e.frame, q)
		d.draw(sheet.contour(nodeValues(q, e.frame), 0), phreaticStyle())
		probes.mark(d, e, 0)
		panels = append(panels, d.panel(r.nameOf(e), e.when()))
	}
	return own.figures(q.name, "At the last converged state of each stage."+note, panels, q.scale.bar(append(probes.keys, phreaticKey())...))
}

func (r *report) heaveTables() (checks, gradients document.Table) {
	checks = document.Table{Caption: "Seepage checks", Head: []string{"Scenario", "Stage", "Check", "Place", "Time", "Gradient", "Factor", "Required", "Verdict"}}
	gradients = document.Table{
		Caption: "Greatest hydraulic gradients in saturated soil, in any stage, averaged over the same depth. They are for comparison with the filter criteria, and have no verdict",
		Head:    []string{"Scenario", "Zone", "Where", "Stage", "Place", "Time", "Gradient"},
	}
	tones := map[seepage.Verdict]document.Tone{seepage.Met: document.Good, seepage.NotMet: document.Bad, seepage.NotAssessed: document.Caution}
	for _, s := range r.run.Scenarios {
		var steepest []stageGradient
		for i := range s.Outcomes {
			h := seepage.HeaveIn(s.Recorded(), i)
			if h == nil {
				continue
			}
			stage := s.Model.Stages[i]
			when := func(time float64) string { return words.Only(history.TakesTime(stage), words.Duration(time)) }
			add := func(name, gradient string, c seepage.Check) {
				place, time, factor := "none", "", words.Missing
				if c.Found() {
					place, time, factor = r.run.Units().Place(c.At), when(c.Time), words.Fixed(c.Factor, 2)
				}
				checks.Rows = append(checks.Rows, append(document.Cells(s.Name, stage.Name, name, place, time, gradient, factor, words.Number(c.Required)),
					document.Cell{Tag: strings.ReplaceAll(string(c.Verdict), "-", " "), Tone: tones[c.Verdict]}))
			}
			add("Heave, over "+r.run.Units().Length(s.Model.Heave.Depth), words.Significant(h.ExitGradient, 3), h.Exit)
			add("Uplift", words.Missing, h.Uplift)
			for _, z := range h.Zones {
				steepest = keepSteepest(steepest, stageGradient{z, stage.Name, when(z.Time)})
			}
		}
		if !slices.Contains(r.drawn, s) {
			continue
		}
		for _, z := range steepest {
			where, zones := "within it", s.Model.Mesh.Zones
			if z.Into >= 0 {
				where = "into " + zones[z.Into]
			}
			gradients.Add(s.Name, zones[z.Zone], where, z.stage, r.run.Units().Place(z.At), z.when, words.Significant(z.Value, 3))
		}
	}
	return checks, gradients
}

// stageGradient is the greatest gradient of a stage in a zone, or out of it into another.
type stageGradient struct {
	history.ZoneGradient
	stage, when string
}

// keepSteepest adds a gradient to the list, where it replaces a smaller one between the same zones.
func keepSteepest(all []stageGradient, g stageGradient) []stageGradient {
	i := slices.IndexFunc(all, func(other stageGradient) bool { return other.Zone == g.Zone && other.Into == g.Into })
	if i < 0 {
		return append(all, g)
	}
	if g.Value > all[i].Value {
		all[i] = g
	}
	return all
}

func (r *report) dischargeTable() document.Table {
	unit := r.unit(words.OfFlow)
	shown := func(flow float64) string { return words.Number(unit.From(flow)) }
	table := document.Table{
		Caption: "Discharge at the end of each stage. The flow through a profile is positive towards the right of its direction.",
		Head:    []string{"Scenario", "Stage", "Through", labelled("Flow", unit), "Flow (m²/s)"},
	}
	for _, s := range where(r.run.Scenarios, hasFlow) {
		least := s.Recorded().LeastFlow()
		for i := range s.Outcomes {
			row := s.End(i)
			if row == nil {
				continue
			}
			add := func(through string, flow float64) {
				flow = history.ZeroBelow(flow, least)
				table.Add(s.Name, s.Model.Stages[i].Name, through, shown(flow), words.Only(r.run.Units() == words.SI, words.Number(flow)))
			}
			in, out := row.Discharge()
			if shown(in) == shown(out) && in > least {
				add("the boundaries, in and out", in)
			} else if max(in, out) > least {
				add("the boundaries, in", in)
				add("the boundaries, out", out)
			}
			for k, at := range row.Linings {
				if at.Inflow < -least {
					add("lining "+s.Model.Linings[k].Name+", of that outflow", -at.Inflow)
				}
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
	var repeated, more, lifts bool
	for _, e := range stageEnds(r.drawn) {
		velocities := e.frame.Velocities()
		switch {
		case velocities == nil || isStill(e.s, e.frame):
		case e.importance() == 0:
			lifts = true
		case slices.ContainsFunc(shown, func(f *results.Frame) bool { return slices.Equal(f.Velocities(), velocities) }):
			repeated = true
		case len(panels) == maxNets:
			more = true
		default:
			if net := seepage.NetOf(e.s.Recorded(), e.frame.Stage); net != nil {
				panels, shown = append(panels, r.drawNet(e, net)), append(shown, e.frame)
			}
		}
	}
	if len(panels) == 0 {
		return nil
	}
	caption := fmt.Sprintf("Equipotentials are at equal falls of head. Each of the %d channels between flow lines carries the same flow, so the cells are square "+
		"only by chance. Flow lines are left out above the phreatic line and while the soil stores or releases water, and may jump on a line from a buried drain.", seepage.Channels) +
		words.Only(lifts, " Of lifts that follow each other, only the last has a net.") +
		words.Only(repeated, " A net that repeats an earlier one is not drawn again.") + words.Only(more, fmt.Sprintf(" Only the first %d nets are drawn.", maxNets))
	return r.figures("Flow net", caption, panels, legendOf(
		figure.LineKey("equipotential", equipotentialStyle()), figure.LineKey("flow line", flowLineStyle()), phreaticKey()))
}

// isStill tells that the head is the same at every node to within the precision of a frame, so that a net would show round-off.
func isStill(s *results.Scenario, frame *results.Frame) bool {
	const precision = 1e-6 // some ten times that of a float32
	m, low, high, largest := s.Model, math.Inf(1), math.Inf(-1), 0.0
	for t, triangle := range m.Mesh.Triangles {
		if !frame.Active[t] {
			continue
		}
		for _, node := range triangle.Nodes[:3] {
			head := float64(frame.PorePressure[node]) / m.Water.UnitWeight
			largest = max(largest, math.Abs(head))
			if !m.Weightless {
				head += m.Mesh.Nodes[node].Y
			}
			low, high = min(low, head), max(high, head)
		}
	}
	return high-low <= precision*largest
}

func (r *report) drawNet(e stageEnd, net *seepage.Net) figure.Panel {
	s, frame := e.s, e.frame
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
	length := r.unit(words.OfLength)
	remark := fmt.Sprintf("%s · head falls from %s %s in steps of %s", e.when(), words.Fixed(length.From(net.Highest), 2), length.Symbol, length.Text(net.Drop))
	return d.panel(r.nameOf(e), remark+words.Only(net.Discharge > 0, " · "+r.unit(words.OfFlow).Text(net.Discharge/seepage.Channels)+" in each channel"))
}
