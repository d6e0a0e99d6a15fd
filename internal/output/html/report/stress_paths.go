package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

const (
	maxPathGroups  = 18  // pairs of charts
	maxPathStages  = 10  // that get a colour each
	envelopeColour = 3   // the black of chart.Colour
	envelopeReach  = 1.1 // of the largest stress of the paths
)

// pathGroup is the scenarios whose stress paths at a probe share a pair of charts, since the soil there is the same.
type pathGroup struct {
	probe     string
	soils     []*hm.Soil
	scenarios []*results.Scenario
}

// soilsAt returns the soils around a probe when it last had any. There are several on a boundary between zones,
// and in a zone that has changed its soil.
func soilsAt(s *results.Scenario, around []meshes.Location) (soils []*hm.Soil) {
	for _, frame := range slices.Backward(s.Frames) {
		for _, at := range around {
			for stage := 0; stage <= frame.Stage && frame.Active[at.Triangle]; stage++ {
				soil := &s.Model.AtStage(stage).Soils[s.Model.Mesh.Triangles[at.Triangle].Zone]
				if !slices.ContainsFunc(soils, func(other *hm.Soil) bool { return sameStrength(soil, other) }) {
					soils = append(soils, soil)
				}
			}
		}
		if len(soils) > 0 {
			break
		}
	}
	return soils
}

func sameStrength(a, b *hm.Soil) bool {
	return a.Name == b.Name && slices.Equal(quantity.Envelopes(a), quantity.Envelopes(b))
}

func pathGroups(scenarios []*results.Scenario) (groups []pathGroup) {
	for _, s := range scenarios {
		if len(s.Model.Probes) == 0 {
			continue
		}
		locator := meshes.NewLocator(s.Model.Mesh)
		for _, probe := range s.Model.Probes {
			soils := soilsAt(s, locator.Locate(probe.At))
			i := slices.IndexFunc(groups, func(g pathGroup) bool { return g.probe == probe.Name && slices.EqualFunc(g.soils, soils, sameStrength) })
			if i >= 0 {
				groups[i].scenarios = append(groups[i].scenarios, s)
			} else if len(soils) > 0 {
				groups = append(groups, pathGroup{probe.Name, soils, []*results.Scenario{s}})
			}
		}
	}
	return groups
}

func (r *report) stressPathBlocks() (blocks []document.Block) {
	scenarios := where(r.drawn, hasDeformed)
	groups := pathGroups(scenarios)
	if len(groups) == 0 {
		return nil
	}
	blocks = append(blocks, document.Paragraph("Each path joins the effective stresses of every converged step. p′ is their mean and q = √(3 J₂). "+
		"s′ and t are the centre and radius of the largest Mohr circle, with the stress out of the plane counted. "+
		"Mohr-Coulomb's envelope is the line t = c′ cos φ′ + s′ sin φ′. In p′ and q it depends on the intermediate stress, so soil fails between the two lines drawn. "+
		"A probe's stress is extrapolated from the Gauss points, so it can lie beyond the envelope where the stress changes quickly, as at a toe."))
	for _, g := range groups[:min(len(groups), maxPathGroups)] {
		blocks = append(blocks, document.Abreast(2, r.pathChart(g, quantity.PQ).Block(), r.pathChart(g, quantity.ST).Block()))
	}
	if len(groups) > maxPathGroups {
		blocks = append(blocks, document.Note(fmt.Sprintf("Only %d of the %d pairs of stress paths are charted; history.csv has them all.", maxPathGroups, len(groups))))
	}
	return append(blocks, r.probeTables("Stresses at the probes", stageEnds(scenarios), words.OfStress,
		probeColumn{"p′", func(at hm.Reading) float64 { return at.Stress.Mean() }},
		probeColumn{"q", func(at hm.Reading) float64 { return at.Stress.Deviator() }})...)
}

func (r *report) pathChart(g pathGroup, plane quantity.Plane) chart.Chart {
	unit := r.unit(words.OfStress)
	x, y := "p′", "q"
	if plane == quantity.ST {
		x, y = "s′", "t"
	}
	c := chart.Chart{
		Title: fmt.Sprintf("Stress path at %s, %s against %s", words.Quoted(g.probe), y, x), Caption: r.pathCaption(g, plane),
		X: chart.Axis{Label: labelled(x, unit), Include: []float64{0}}, Y: chart.Axis{Label: labelled(y, unit), Include: []float64{0}},
	}
	start := chart.Series{Name: "start", Colour: envelopeColour, Dash: 1, Scatter: true}
	var low, high float64
	for _, s := range g.scenarios {
		paths := r.paths(s, probeIndex(s, g.probe), plane, len(g.scenarios) == 1)
		for i, path := range paths {
			if i == 0 {
				start.X, start.Y = append(start.X, path.X[0]), append(start.Y, path.Y[0])
			}
			path.Colour, path.Dash = len(c.Series)%pathColours, len(c.Series)/pathColours
			if path.Colour >= envelopeColour {
				path.Colour++
			}
			low, high = min(low, slices.Min(path.X)), max(high, slices.Max(path.X))
			c.Series = append(c.Series, path)
		}
	}
	c.Series = append(append(c.Series, start), envelopeSeries(g.soils, plane, unit, low, envelopeReach*high)...)
	return c
}

// pathColours is the number of the charts' colours besides that of the envelopes.
const pathColours = 6

// paths returns a probe's stress path, whole or with a series for each stage that begins where the last ended.
func (r *report) paths(s *results.Scenario, probe int, plane quantity.Plane, byStage bool) (paths []chart.Series) {
	unit, stages := r.unit(words.OfStress), s.Model.Stages
	byStage = byStage && len(stages) <= maxPathStages
	stage := 0
	for i := range s.History {
		row := &s.History[i]
		if !row.Probes[probe].Present {
			continue
		}
		if len(paths) == 0 {
			paths = append(paths, chart.Series{Name: words.Only(len(r.run.Scenarios) > 1, s.Name)})
		} else if last := paths[len(paths)-1]; byStage && row.Stage != stage && stage > 0 {
			paths = append(paths, chart.Series{X: []float64{last.X[len(last.X)-1]}, Y: []float64{last.Y[len(last.Y)-1]}})
		}
		path := &paths[len(paths)-1]
		stage = row.Stage
		if byStage {
			path.Name = stages[stage].Name
		}
		x, y := plane.Coordinates(quantity.StressPathOf(row.Probes[probe].Stress))
		path.X, path.Y = append(path.X, unit.From(x)), append(path.Y, unit.From(y))
	}
	return paths
}

// envelopeSeries draws the failure lines between two stresses in the unit shown, but not beyond their apex.
func envelopeSeries(soils []*hm.Soil, plane quantity.Plane, unit words.Unit, low, high float64) (lines []chart.Series) {
	for _, soil := range soils {
		for _, e := range quantity.Envelopes(soil) {
			if e.Plane != plane {
				continue
			}
			intercept, from := unit.From(e.Intercept), low
			if e.Slope > 0 {
				from = math.Max(low, -intercept/e.Slope)
			}
			lines = append(lines, chart.Series{
				Name: e.Name + words.Only(len(soils) > 1, ", "+soil.Name), Colour: envelopeColour, Dash: len(lines), Bare: true,
				X: []float64{from, high}, Y: []float64{intercept + e.Slope*from, intercept + e.Slope*high},
			})
		}
	}
	return lines
}

// severalSoils explains why a probe has more than one soil.
func severalSoils(s *results.Scenario) string {
	if len(s.Model.AllSoils()) > len(s.Model.Soils) {
		return "The probe's soil changes between stages, or the probe is on a boundary between soils and reads their mean. Each envelope holds only while its soil is there. "
	}
	return "The probe is on a boundary between soils, and reads their mean. "
}

func (r *report) pathCaption(g pathGroup, plane quantity.Plane) string {
	caption := words.Only(len(g.scenarios) == 1 && len(r.run.Scenarios) > 1, "Scenario "+words.Quoted(g.scenarios[0].Name)+". ") +
		words.Only(len(g.soils) > 1, severalSoils(g.scenarios[0]))
	for _, soil := range g.soils {
		caption += "Soil " + words.Quoted(soil.Name)
		switch {
		case soil.Strength == nil:
			caption += " has no effective strength, and so no envelope. "
			continue
		case isCamClay(soil) && plane == quantity.PQ:
			caption += " is Cam-Clay, which may pass its critical state line while it is overconsolidated. "
			continue
		}
		caption += fmt.Sprintf(" has c′ = %s and φ′ = %s°", r.unit(words.OfStress).Text(soil.Strength.Cohesion), words.Number(soil.Strength.Friction)) +
			words.Only(slices.Contains(soil.Law.Variables(), materials.SofteningVariable), " at its peak") +
			words.Only(isCamClay(soil) || materials.NeverYields(soil.Law), ", but its law can exceed them") + ". "
	}
	if excess := excessOf(g); plane == quantity.ST && excess > 0 {
		caption += "The path passes the envelope by up to " + r.unit(words.OfStress).Text(excess) + "; local FS shows whether the Gauss points do. "
	}
	return strings.TrimSpace(caption)
}

// excessOf returns the most by which t clearly exceeds the envelope of a soil that should stay within it, in Pa, or 0.
func excessOf(g pathGroup) (excess float64) {
	soil := g.soils[0]
	if len(g.soils) > 1 || soil.Strength == nil || isCamClay(soil) || materials.NeverYields(soil.Law) {
		return 0
	}
	lines := quantity.Envelopes(soil)
	envelope := lines[slices.IndexFunc(lines, func(e quantity.Envelope) bool { return e.Plane == quantity.ST })]
	for _, s := range g.scenarios {
		probe := probeIndex(s, g.probe)
		for i := range s.History {
			at := quantity.StressPathOf(s.History[i].Probes[probe].Stress)
			if allowed := envelope.Intercept + envelope.Slope*at.S; allowed < verdict.OverstressedFS*at.T {
				excess = max(excess, at.T-allowed)
			}
		}
	}
	return history.ZeroBelow(excess, leastStress)
}
