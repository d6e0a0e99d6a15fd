package report

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// maxStagePanels bounds the ends of stages that the figures of one field show.
const maxStagePanels = 16

// stageEnd is the last converged state of a stage.
type stageEnd struct {
	s      *results.Scenario
	frame  *results.Frame
	shared bool // it is the same in every scenario, and stands for them all
}

func (e stageEnd) stage() *hm.Stage  { return &e.s.Model.Stages[e.frame.Stage] }
func (e stageEnd) row() *results.Row { return &e.s.History[e.frame.Row] }

// scenarioOf names the scenario of an end, if the run has several.
func (r *report) scenarioOf(e stageEnd) string {
	if e.shared {
		return "all scenarios"
	}
	return words.Only(len(r.run.Scenarios) > 1, e.s.Name)
}

// nameOf names an end by its stage, and by its scenario if the run has several.
func (r *report) nameOf(e stageEnd) string {
	scenario := r.scenarioOf(e)
	return e.stageName() + words.Only(scenario != "", ", "+scenario)
}

func (e stageEnd) stageName() string {
	return e.stage().Name + words.Only(e.row().Fraction < 1, " (unfinished)")
}

// when says what the stage's name does not: the time or the deconfinement, and whether the run stopped there.
func (e stageEnd) when() string {
	text := state(e.s, e.row())
	if text == "the end of "+words.Quoted(e.stage().Name) {
		return "at its end"
	}
	return text
}

// since names the stage from whose start displacements are counted, if a later one than the first reset them.
func (e stageEnd) since() string {
	for i := e.frame.Stage; i > 1; i-- {
		if stage := e.s.Model.Stages[i]; stage.ResetDisplacement {
			return stage.Name
		}
	}
	return ""
}

// stageEnds lists the ends of every scenario's stages. Those that all the scenarios share come first, once.
func stageEnds(scenarios []*results.Scenario) (ends []stageEnd) {
	shared := 0
	for len(scenarios) > 1 && endsAlike(scenarios, shared) {
		ends = append(ends, stageEnd{scenarios[0], scenarios[0].EndFrame(shared), true})
		shared++
	}
	for _, s := range scenarios {
		for stage := shared; stage < len(s.Model.Stages); stage++ {
			if frame := s.EndFrame(stage); frame != nil {
				ends = append(ends, stageEnd{s: s, frame: frame})
			}
		}
	}
	return ends
}

// endsAlike tells whether a stage ends in one state in all scenarios, each of which goes on from it.
func endsAlike(scenarios []*results.Scenario, stage int) bool {
	first, a := scenarios[0].Model, scenarios[0].EndFrame(stage)
	return a != nil && !slices.ContainsFunc(scenarios, func(s *results.Scenario) bool {
		b := s.EndFrame(stage)
		return b == nil || b == lastFrame(s) || a.Time != b.Time || s.Model.Stages[stage].Name != first.Stages[stage].Name ||
			!slices.Equal(s.Model.Mesh.Nodes, first.Mesh.Nodes) || !slices.Equal(s.Model.Probes, first.Probes) || !slices.Equal(a.Active, b.Active) ||
			!slices.Equal(a.PorePressure, b.PorePressure) || !slices.Equal(a.Displacement, b.Displacement) || !slices.Equal(a.Velocities(), b.Velocities()) ||
			!slices.EqualFunc(a.Points, b.Points, func(p, q results.Point) bool { return p.Stress == q.Stress })
	})
}

// importance is 2 for a scenario's last state, 0 for a lift that another lift follows, and otherwise 1.
func (e stageEnd) importance() int {
	stages, i := e.s.Model.Stages, e.frame.Stage
	switch {
	case e.frame == lastFrame(e.s):
		return 2
	case len(stages[i].Add) > 0 && len(stages[i+1].Add) > 0:
		return 0
	}
	return 1
}

// atMost keeps so many ends, the most important first and spread evenly among equals. The note tells what was left out.
func atMost(ends []stageEnd, limit int) (kept []stageEnd, note string) {
	if len(ends) <= limit {
		return ends, ""
	}
	var chosen []int
	for importance := 2; importance >= 0; importance-- {
		var equals []int
		for i, e := range ends {
			if e.importance() == importance {
				equals = append(equals, i)
			}
		}
		room := min(limit-len(chosen), len(equals))
		for k := range room {
			chosen = append(chosen, equals[(2*k+1)*len(equals)/(2*room)])
		}
	}
	slices.Sort(chosen)
	for _, i := range chosen {
		kept = append(kept, ends[i])
	}
	return kept, fmt.Sprintf(" Of the %d ends of stages, %d are shown; the result files have them all.", len(ends), limit)
}

// timeOf gives the time of an end for a table, if the run takes any.
func timeOf(e stageEnd) string {
	run := e.s.Recorded()
	switch {
	case !run.AnyStage(history.TakesTime):
		return ""
	case e.frame.Time == 0 && !run.Dated():
		return "0"
	}
	return run.When(e.frame.Time)
}

// forPanels returns the report with a view that suits so many panels. Many stand at least two abreast, unless the section is very flat.
func (r *report) forPanels(panels int) *report {
	const manyPanels, flattest = 4, 6 // the second is a ratio of width to height
	own := *r
	own.view = r.view.abreast(panels)
	if panels > manyPanels && r.view.width() < flattest*r.view.height() {
		own.view.columns = max(own.view.columns, 2)
	}
	return &own
}

// probeMarker marks the probes and profiles in the panels of a figure. Each is named only
// in the first panel that has it, since the names would hide much of a small panel.
type probeMarker struct {
	keys     []figure.Key
	probes   []hm.Probe
	profiles []string
}

// mark draws the profiles, and the probes that have soil, moved by their magnified displacement.
func (m *probeMarker) mark(d *drawing, e stageEnd, magnification float64) {
	for i, probe := range e.s.Model.Probes[:min(len(e.s.Model.Probes), maxTabledProbes)] {
		reading := e.row().Probes[i]
		if !reading.Present {
			continue
		}
		at := meshes.Point{X: probe.At.X + magnification*reading.Displacement[0], Y: probe.At.Y + magnification*reading.Displacement[1]}
		d.marker(at, probeStyle())
		if !slices.Contains(m.probes, probe) {
			d.label(at, probe.Name, "", false)
			m.probes, m.keys = append(m.probes, probe), withKey(m.keys, probeKey())
		}
	}
	for _, profile := range e.s.Model.Profiles {
		d.draw(d.line(profile.Along...), profileStyle())
		if !slices.Contains(m.profiles, profile.Name) {
			d.label(profile.Along[len(profile.Along)-1], profile.Name, profileStyle().Stroke, false)
			m.profiles, m.keys = append(m.profiles, profile.Name), withKey(m.keys, figure.LineKey("profile", profileStyle()))
		}
	}
}
