package history

import (
	"math"

	"github.com/talus-fem/talus/hm"
)

// LiningReading holds the extreme forces of a lining at one step, over its points. Checkpoints store its fields by name.
type LiningReading struct {
	Installed                        bool
	MaxThrust, MinThrust, MeanThrust float64 // N/m; compression is positive
	MaxShear, MaxMoment              float64 // N/m and N·m/m, in size
	Inflow                           float64 // m²/s into the soil
}

// ReadLinings returns the reading of each lining of a step.
func ReadLinings(step *hm.Step) (readings []LiningReading) {
	for _, lining := range step.Linings {
		var r LiningReading
		if lining.Installed {
			r = LiningReading{Installed: true, MaxThrust: math.Inf(-1), MinThrust: math.Inf(1), Inflow: lining.Inflow}
			length := 0.0
			for _, p := range lining.Points {
				r.MaxThrust, r.MinThrust = max(r.MaxThrust, p.Thrust), min(r.MinThrust, p.Thrust)
				r.MaxShear, r.MaxMoment = max(r.MaxShear, math.Abs(p.Shear)), max(r.MaxMoment, math.Abs(p.Moment))
				r.MeanThrust, length = r.MeanThrust+p.Thrust*p.Length, length+p.Length
			}
			r.MeanThrust /= length
		}
		readings = append(readings, r)
	}
	return readings
}

// KeepLinings copies the forces of a step's installed linings into the frame, in its own storage.
func (f *Frame) KeepLinings(step *hm.Step) {
	if len(f.Linings) != len(step.Linings) {
		f.Linings = make([][]hm.LiningPoint, len(step.Linings))
	}
	for i, lining := range step.Linings {
		f.Linings[i] = f.Linings[i][:0]
		if lining.Installed {
			f.Linings[i] = append(f.Linings[i], lining.Points...)
		}
	}
}

// LiningEnvelope returns the extreme forces of a lining over the run, without a mean thrust or an inflow.
// The least thrust is that of the ends of stages, or any tension, since every lining begins with none.
func (r *Run) LiningEnvelope(lining int) LiningReading {
	e := LiningReading{MaxThrust: math.Inf(-1), MinThrust: math.Inf(1)}
	for i := range r.Rows {
		at := r.Rows[i].Linings[lining]
		if !at.Installed {
			continue
		}
		e.Installed, e.MaxThrust, e.MaxShear, e.MaxMoment = true, max(e.MaxThrust, at.MaxThrust), max(e.MaxShear, at.MaxShear), max(e.MaxMoment, at.MaxMoment)
		if r.Rows[i].Fraction == 1 || at.MinThrust < 0 {
			e.MinThrust = min(e.MinThrust, at.MinThrust)
		}
	}
	return e
}
