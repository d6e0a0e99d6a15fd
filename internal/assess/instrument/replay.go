package instrument

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
)

// timeRoundOff is the relative amount by which a step may end short of a reading and still reach it.
const timeRoundOff = 1e-12

// Follow extends samples by those that a step passes, linearly between its ends. The samples are, for
// each instrument, what it shows at each reading reached so far, and first at the zero of a survey point.
// The run must hold the step before the row and the ends of earlier stages, and not yet the row itself.
func Follow(instruments []Instrument, samples [][]float64, run *history.Run, row *history.Row) [][]float64 {
	if samples == nil && len(instruments) > 0 {
		samples = make([][]float64, len(instruments))
	}
	if len(run.Rows) == 0 || row.Time <= run.Rows[len(run.Rows)-1].Time {
		return samples
	}
	before := &run.Rows[len(run.Rows)-1]
	for i := range instruments {
		m := &instruments[i]
		due := func() bool { return m.sampleTime(len(samples[i])) <= row.Time*(1+timeRoundOff) }
		if !due() {
			continue
		}
		from, to := m.read(run, before), m.read(run, row)
		for due() {
			share := (m.sampleTime(len(samples[i])) - before.Time) / (row.Time - before.Time)
			samples[i] = append(samples[i], from+share*(to-from))
		}
	}
	return samples
}

// Fits tells whether a model still has all that the instrument reads.
func (m *Instrument) Fits(model *hm.Model) bool {
	for _, name := range m.Boundaries {
		if !slices.ContainsFunc(model.Boundaries, func(b hm.Boundary) bool { return b.Name == name }) {
			return false
		}
	}
	for _, name := range m.Profiles {
		if !slices.ContainsFunc(model.Profiles, func(p hm.Profile) bool { return p.Name == name }) {
			return false
		}
	}
	return (m.Kind == Weir || m.Probe < len(model.Probes)) && (!m.Steady || m.Stage < len(model.Stages))
}

// sampleTime is infinite past the last sample.
func (m *Instrument) sampleTime(k int) float64 {
	if m.Kind == Survey {
		k--
	}
	switch {
	case k < 0:
		return m.Zero
	case k < len(m.Times):
		return m.Times[k]
	}
	return math.Inf(1)
}

// Computed returns a value for each reading, from the instrument's samples. It is NaN
// where the run did not get that far, had no soil at the place, or did not solve for the flow.
func (m *Instrument) Computed(run *history.Run, samples []float64) []float64 {
	computed := slices.Repeat([]float64{math.NaN()}, len(m.Times))
	switch {
	case m.Steady:
		if end := run.End(m.Stage); end != nil && (end.Fraction >= 1 || run.Model.Stages[m.Stage].Kind == hm.Initial) {
			return slices.Repeat([]float64{m.read(run, end)}, len(m.Times))
		}
	case m.Kind != Survey:
		copy(computed, samples)
	default:
		for k := 1; k < len(samples); k++ {
			computed[k-1] = samples[k] - samples[0]
		}
	}
	return computed
}

// Curve returns what the instrument shows at each of the run's rows.
func (m *Instrument) Curve(run *history.Run, samples []float64) []float64 {
	zero := 0.0
	if m.Kind == Survey {
		zero = math.NaN()
		if len(samples) > 0 {
			zero = samples[0]
		}
	}
	curve := make([]float64, len(run.Rows))
	for i := range run.Rows {
		curve[i] = m.read(run, &run.Rows[i]) - zero
	}
	return curve
}

func (m *Instrument) read(run *history.Run, row *history.Row) float64 {
	switch {
	case m.Kind == Weir:
		return m.flow(run.Model, row)
	case !row.Probes[m.Probe].Present:
		return math.NaN()
	case m.Kind == Piezometer:
		return row.Probes[m.Probe].PorePressure
	}
	// A survey point goes on moving where a stage counts displacements anew.
	moved := m.movement(row)
	for stage := 1; stage <= row.Stage; stage++ {
		if !run.Model.Stages[stage].ResetDisplacement {
			continue
		}
		if end := run.End(stage - 1); end != nil && end.Probes[m.Probe].Present {
			moved += m.movement(end)
		}
	}
	return moved
}

func (m *Instrument) movement(row *history.Row) float64 {
	u := row.Probes[m.Probe].Displacement
	switch m.Component {
	case UX:
		return u[0]
	case UY:
		return u[1]
	case Settlement:
	}
	return -u[1]
}

func (m *Instrument) flow(model *hm.Model, row *history.Row) (flow float64) {
	if !SolvesFlow(model, row.Stage) {
		return math.NaN()
	}
	for i, boundary := range model.Boundaries {
		if slices.Contains(m.Boundaries, boundary.Name) {
			flow -= row.Inflows[i]
		}
	}
	for i, profile := range model.Profiles {
		if slices.Contains(m.Profiles, profile.Name) {
			flow += row.Flows[i]
		}
	}
	if m.PerLength {
		return flow
	}
	return flow * m.Length
}

// SolvesFlow tells whether a stage finds its pore pressures from the flow of water.
func SolvesFlow(model *hm.Model, stage int) bool {
	for _, s := range slices.Backward(model.Stages[:stage+1]) {
		switch {
		case history.TakesTime(s):
			return true
		case s.Water.Kind != hm.KeptWater:
			return s.Water.Kind == hm.SteadyWater
		}
	}
	return false
}

// Recorder follows the instruments through a run of which nothing else is kept.
type Recorder struct {
	instruments []Instrument
	samples     [][]float64
	run         history.Run // holds the latest step of each stage
}

// NewRecorder returns a recorder for one run of a model.
func NewRecorder(model *hm.Model, instruments []Instrument) *Recorder {
	return &Recorder{instruments: instruments, samples: make([][]float64, len(instruments)), run: history.Run{Model: model}}
}

// Observe takes the next converged step.
func (r *Recorder) Observe(step *hm.Step) {
	row := history.Row{
		Stage: step.Stage, Time: step.Time, Fraction: step.Fraction,
		Inflows: slices.Clone(step.Inflows), Flows: slices.Clone(step.Flows), Probes: slices.Clone(step.Probes),
	}
	r.samples = Follow(r.instruments, r.samples, &r.run, &row)
	if n := len(r.run.Rows); n > 0 && r.run.Rows[n-1].Stage == row.Stage {
		r.run.Rows = r.run.Rows[:n-1]
	}
	r.run.Rows = append(r.run.Rows, row)
}

// Computed returns an instrument's value at each of its readings; see Instrument.Computed.
func (r *Recorder) Computed(instrument int) []float64 {
	return r.instruments[instrument].Computed(&r.run, r.samples[instrument])
}
