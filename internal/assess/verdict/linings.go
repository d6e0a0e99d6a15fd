package verdict

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// liningWarnings tells what the forces in linings rest on, and what they leave out. It may return empty warnings.
func (a *assessment) liningWarnings() []Warning {
	r := a.run
	if len(r.Rows) == 0 {
		return nil
	}
	all := faceWarnings(r)
	m := r.Model
	if len(m.Linings) == 0 {
		return all
	}
	if usesLimitEquilibrium(r) {
		all = append(all, warn(OfLining, Caution, "Limit equilibrium leaves the linings out: their strength and their weight are not in its factors of safety. "+
			"Strength reduction includes them.", ""))
	}
	if m.Heave.Depth > 0 {
		all = append(all, warn(OfLining, Caution, "The checks against heave and uplift leave out the weight and the strength of the linings. "+
			"The ground behind a draining lining is judged as a bare face, with no filter.", ""))
	}
	if !m.HasStress() {
		return all
	}
	all = append(all, warn(OfLining, Note, "Linings are elastic, and their strength is not checked. "+
		"The verdict assumes that they hold, so check the thrust, shear and moment against each lining's capacity.", ""))
	if last := r.Last(); r.Status() == hm.Completed && history.Excavates(m) && last.Deconfinement < 1 {
		all = append(all, warn(OfLining, Caution, "The run ends before the deconfinement is complete, so the linings do not yet carry their whole load. Give the last stage deconfinement = 1.",
			"It ends at λ = "+words.Number(last.Deconfinement)+"."))
	}
	for _, lining := range m.Linings {
		if lining.UnitWeight == 0 && !m.Weightless {
			all = append(all, warn(OfLining, Note, "A lining with no unit_weight weighs nothing.", "This holds for "+words.Quoted(lining.Name)+"."))
		}
	}
	return all
}

func usesLimitEquilibrium(r *history.Run) bool {
	uses := func(s *safety.Settings) bool {
		return s != nil && slices.ContainsFunc(s.Methods, safety.Method.HasSurface)
	}
	return uses(r.Safety) || slices.ContainsFunc(r.LoadCases, func(c safety.LoadCase) bool { return uses(&c.Settings) })
}

// faceWarnings gives the deconfinement ratio that a distance behind the face came to, with its assumptions.
func faceWarnings(r *history.Run) (all []Warning) {
	for i, outcome := range r.Outcomes {
		g, stage := outcome.GroundReaction, r.Model.Stages[i]
		if g == nil || stage.Face == nil {
			continue
		}
		all = append(all, warn(OfLining, Note, "The deconfinement ratio λd is read off the mean convergence of a run without support, by the profile of "+stage.Face.Profile.String()+
			". That profile is for a deep, unlined, circular tunnel that is dug full face under equal stress in all directions. It is only an estimate otherwise. "+
			"A stiff lining near the face holds back the ground ahead of it, and then carries more than is computed here.",
			fmt.Sprintf("At %s behind the face u/umax = %.3f, with umax = %s and a plastic radius of %.2f radii, so stage %s ends at λd = %.3f.",
				r.Units.Length(stage.Face.Distance), g.Share, r.Units.Displacement(g.Convergences[len(g.Convergences)-1]), g.PlasticRadius, words.Quoted(stage.Name), g.Deconfinement)))
	}
	return all
}
