package study

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/results"
)

const newtonsPerKN = 1000

// tunnelOutcomes returns the extreme forces of each lining over the run, and the volume loss and the
// trough at the end of the run. They have no values unless the run completed, since a collapse has no final load.
func tunnelOutcomes(s *results.Scenario) (all []Outcome) {
	m, completed := s.Model, s.Status() == hm.Completed
	if !m.HasStress() {
		return nil
	}
	for i, lining := range m.Linings {
		e := history.LiningReading{MaxThrust: math.NaN(), MinThrust: math.NaN(), MaxShear: math.NaN(), MaxMoment: math.NaN()}
		if completed {
			e = s.Recorded().LiningEnvelope(i)
		}
		prefix := "lining." + lining.Name + "."
		all = append(all, newOutcome(prefix+"thrust_max_kn_m", e.MaxThrust/newtonsPerKN), newOutcome(prefix+"thrust_min_kn_m", e.MinThrust/newtonsPerKN),
			newOutcome(prefix+"shear_max_kn_m", e.MaxShear/newtonsPerKN), newOutcome(prefix+"moment_max_knm_m", e.MaxMoment/newtonsPerKN))
	}
	last := len(m.Stages) - 1
	o := history.OpeningIn(m, last)
	if o == nil {
		return all
	}
	loss, settlement, width := math.NaN(), math.NaN(), math.NaN()
	if completed && s.End(last).Opening != nil {
		loss = s.End(last).Opening.VolumeLoss
		if trough := s.Recorded().Trough(last); trough != nil {
			settlement, width = trough.Greatest, trough.Width
		}
	}
	all = append(all, newOutcome("volume_loss", loss))
	if len(o.Surface) > 0 {
		all = append(all, newOutcome("settlement_trough.max_settlement_m", settlement), newOutcome("settlement_trough.width_m", width))
	}
	for i, stage := range m.Stages {
		if stage.Face == nil {
			continue
		}
		ratio := math.NaN()
		if i < len(s.Outcomes) && s.Outcomes[i].GroundReaction != nil {
			ratio = s.Outcomes[i].GroundReaction.Deconfinement
		}
		all = append(all, newOutcome("face.deconfinement", ratio))
	}
	return all
}
