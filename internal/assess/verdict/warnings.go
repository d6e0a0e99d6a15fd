package verdict

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// The thresholds of the warnings. All are talus's own.
const (
	smallStrainLimit = 0.20  // εd that small-strain theory no longer measures
	balanceLimit     = 1e-6  // water lost or gained, over the water moved
	lostStressShare  = 0.05  // of the initial mean effective stress
	leastStress      = 1e3   // Pa: soil that began with less had none to lose
	upliftLimit      = 0.995 // an uplift factor below this is less than 1 as it is shown, and by more than round-off
	leastDilation    = 0.001 // plastic gain in volume of the soil that failed by εd
)

// OverstressedFS is the local FS below which a stress is clearly outside the strength envelope.
const OverstressedFS = 0.95

// groundWarnings tells what the stresses and strains show. It may return empty warnings.
func (a *assessment) groundWarnings() []Warning {
	r := a.run
	if len(r.Frames) == 0 || !r.HasStress() {
		return nil
	}
	found := func(kind Kind, text, detail string) Warning {
		return warn(kind, Caution, words.Only(detail != "", text), detail)
	}
	return []Warning{
		a.lostStress(),
		found(OfDilation, dilationText, a.dilation()),
		found(OfStrength, "The stress is beyond the strength given, because the soil law does not stop at it. Soil of that strength would move more, or fail.", a.overstress()),
		found(OfStrain, "Past an εd of about "+words.Percent(smallStrainLimit)+", small-strain theory shows that the soil has failed but cannot measure how far it moves.", beyondSmallStrain(r)),
		found(OfMesh, "Strain can gather in bands where d²W is negative, and the displacement then depends on the mesh. Run talus converge before relying on it.", unstableWall(r)),
		found(OfExtent, "The εd zone reaches a support. Unless that stands for rock or symmetry, the result depends on where the section was cut off.", a.atSupports()),
	}
}

// solverWarnings tells of the water balance, of what the solver assumed or changed, and of strengths that nothing uses.
func (a *assessment) solverWarnings() (all []Warning) {
	r := a.run
	var notes []string
	if r.Safety == nil && len(a.cases) == 0 {
		notes = safety.UnusedKeys(r.Model)
	}
	for i, outcome := range r.Outcomes {
		if outcome.Steps > 0 && !(outcome.Water.Error <= balanceLimit) {
			all = append(all, warn(OfSolver, Caution, "The water balance is worse than "+words.Number(balanceLimit)+". Treat the pore pressures with care.",
				fmt.Sprintf("The water of stage %s balances only to %s.", words.Quoted(r.Model.Stages[i].Name), words.Number(outcome.Water.Error))))
		}
		for _, note := range outcome.Notes {
			notes = append(notes, words.Sentence(note))
		}
	}
	for _, note := range joinSoils(distinct(notes)) {
		all = append(all, a.classify(note, OfSolver, Occurrence{}))
	}
	return all
}

// joinSoils tells once a note that is the same for several soils.
func joinSoils(notes []string) (joined []string) {
	const opening = "Soil "
	first, others := map[string]int{}, map[int][]string{}
	for _, note := range notes {
		name, err := strconv.QuotedPrefix(strings.TrimPrefix(note, opening))
		if err == nil && strings.HasPrefix(note, opening) {
			rest := note[len(opening)+len(name):]
			if i, told := first[rest]; told {
				others[i] = append(others[i], name)
				continue
			}
			first[rest] = len(joined)
		}
		joined = append(joined, note)
	}
	for i, names := range others {
		joined[i] += " The same holds for " + strings.Join(names, ", ") + "."
	}
	return joined
}

func beyondSmallStrain(r *history.Run) string {
	row := r.Peak(maxStrain)
	if row.MaxDeviatoricStrain <= smallStrainLimit {
		return ""
	}
	return "εd reaches " + words.Percent(row.MaxDeviatoricStrain) + "."
}

func unstableWall(r *history.Run) string {
	unstable := failingArea(r, criteria.BySecondOrderWork)
	row := r.Peak(unstable)
	if !r.Excavated() || !history.ShowsYield(r.Model) || unstable(row) == 0 || row.YieldedArea == 0 {
		return ""
	}
	return fmt.Sprintf("At %s, it is negative over %s.", r.Moment(row), r.Units.Area(unstable(row)))
}

// overstressedArea leaves out soils whose strength is assumed. Cam-Clay then takes its
// critical state, which overconsolidated clay rightly passes.
func overstressedArea(r *history.Run, frame *history.Frame, assumedStrength []string) float64 {
	given := make([]bool, len(r.Model.Soils))
	for zone, soil := range r.Model.AtStage(frame.Stage).Soils {
		given[zone] = !slices.Contains(assumedStrength, soil.Name)
	}
	// A held skin is stronger than its soil on purpose, and its own note says so.
	surface, held := history.NewSurface(r.Model, frame.Active), r.Model.Solver.HoldSkin
	inSkin := func(triangle meshes.Triangle) bool {
		return held > 0 && slices.ContainsFunc(triangle.Nodes[:], func(node int) bool { return surface.Depth(r.Model.Mesh.Nodes[node]) <= held })
	}
	return r.AreaWhere(frame, func(i int, p *history.Point) bool {
		triangle := r.Model.Mesh.Triangles[i/3]
		return given[triangle.Zone] && p.LocalFS >= 0 && p.LocalFS < OverstressedFS && !inSkin(triangle)
	})
}

func (a *assessment) overstress() string {
	if a.Overstressed == 0 {
		return ""
	}
	return fmt.Sprintf("Over %s the local FS is below %s.", a.run.Units.Area(a.Overstressed), words.Number(OverstressedFS))
}

func (a *assessment) atSupports() string {
	r := a.run
	failed := make([]bool, len(r.Model.Mesh.Nodes))
	for _, zone := range a.shearZones {
		for _, t := range zone.Triangles {
			for corner, node := range r.Model.Mesh.Triangles[t].Nodes[:3] {
				failed[node] = failed[node] || r.LastFrame().Points[3*t+corner].Failing[criteria.ByDeviatoricStrain]
			}
		}
	}
	var reached []string
	for _, support := range r.Model.Supports {
		if slices.ContainsFunc(support.Edges, func(edge meshes.Edge) bool { return failed[edge[0]] || failed[edge[1]] }) {
			reached = append(reached, words.Quoted(support.Name))
		}
	}
	if len(reached) == 0 {
		return ""
	}
	return "It reaches " + words.Listed(reached) + "."
}

// lostStress is ranked by its area, since a little soil at the surface often loses its stress in a drawdown.
func (a *assessment) lostStress() Warning {
	r := a.run
	first := r.Frames[0]
	var largest float64
	var when *history.Frame
	for _, frame := range r.Frames[1:] {
		lost := r.AreaWhere(frame, func(i int, p *history.Point) bool {
			initial := first.Points[i].MeanStress()
			return first.Active[i/3] && initial >= leastStress && p.MeanStress() < lostStressShare*initial
		})
		if lost > 0 && lost >= largest {
			largest, when = lost, frame
		}
	}
	if when == nil {
		return Warning{}
	}
	rank := Caution
	if largest >= wideArea*a.Size*a.Size {
		rank = Danger
	}
	return warn(OfStrength, rank, "Soil has lost "+words.Percent(1-lostStressShare)+" or more of its mean effective stress, and with it nearly all its frictional strength.",
		fmt.Sprintf("At %s, %s of soil has lost that much.", r.Moment(&r.Rows[when.Row]), r.Units.Area(largest)))
}

// dilation looks at the volume that the soil which failed by εd has gained beyond
// its elastic swelling, so it holds for any soil law that does not deny dilating.
func (a *assessment) dilation() string {
	r := a.run
	frame, mesh := r.LastFrame(), r.Model.Mesh
	coupled := slices.ContainsFunc(r.Model.Stages[:frame.Stage+1], func(stage hm.Stage) bool { return stage.Kind == hm.Coupled })
	if !coupled || !history.CanYield(r.Model) {
		return ""
	}
	origin, soils := strainOrigin(r), r.Model.AtStage(frame.Stage).Soils
	var volume, gained float64
	for t, triangle := range mesh.Triangles {
		failed := slices.ContainsFunc(frame.Points[3*t:3*t+3], func(p history.Point) bool { return p.Failing[criteria.ByDeviatoricStrain] })
		if failed && frame.Active[t] && mayDilate(soils[triangle.Zone].Law) {
			volume += history.TriangleArea(mesh, triangle)
			gained += volumeGained(mesh, triangle, frame.Displacement)
			for i := 3 * t; i < 3*t+3; i++ {
				gained -= swelling(soils[triangle.Zone].Law, &origin.Points[i], &frame.Points[i]) * history.TriangleArea(mesh, triangle) / 3
			}
		}
	}
	if gained <= leastDilation*volume {
		return ""
	}
	return "The εd zone has dilated by " + words.Percent(gained/volume) + "."
}

// mayDilate is false for a law that gains volume only when it loses its effective stress.
func mayDilate(law materials.Law) bool {
	dilatant, known := law.(materials.Dilatant)
	return !known || dilatant.Dilates()
}

// strainOrigin returns the frame that the last one's displacements count from.
func strainOrigin(r *history.Run) *history.Frame {
	for stage := r.LastFrame().Stage; stage > 0; stage-- {
		if end := r.EndFrame(stage - 1); end != nil && r.Model.Stages[stage].ResetDisplacement {
			return end
		}
	}
	return r.Frames[0]
}

// swelling is the elastic gain in volume between two states, at the stiffness midway.
func swelling(law materials.Law, from, to *history.Point) float64 {
	var midway materials.Stress
	for k := range midway {
		midway[k] = float64(from.Stress[k]+to.Stress[k]) / 2
	}
	state, err := materials.NewState(law, midway)
	if err != nil {
		return 0
	}
	var bulk float64
	stiffness := law.Elastic(state)
	for _, row := range stiffness[:3] {
		bulk += (row[0] + row[1] + row[2]) / 9
	}
	return (from.MeanStress() - to.MeanStress()) / bulk
}

// volumeGained integrates the outward displacement round a triangle by Simpson's rule.
func volumeGained(mesh *meshes.Mesh, triangle meshes.Triangle, u [][2]float32) (gained float64) {
	for i := range 3 {
		side := triangle.Side(i)
		a, b := mesh.Nodes[side[0]], mesh.Nodes[side[1]]
		mean := func(axis int) float64 { return float64(u[side[0]][axis]+u[side[1]][axis]+4*u[side[2]][axis]) / 6 }
		gained += mean(0)*(b.Y-a.Y) - mean(1)*(b.X-a.X)
	}
	return gained
}
