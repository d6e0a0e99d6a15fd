package instrument

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
)

// timeRoundOff is the relative amount by which a step may end short of a reading and still reach it.
const timeRoundOff = 1e-12

// State is what instruments can read of a converged step. Its fields are those of hm.Step.
type State struct {
	Stage          int
	Time, Fraction float64
	Inflows, Flows []float64
	Probes         []hm.Reading
}

// Run is a run as far as it has come.
type Run struct {
	Model *hm.Model
	End   func(stage int) *State // a stage's last converged step, or nil
}

// Follow extends samples by those that a step passes, linearly between its ends. The samples are, for
// each instrument, what it shows at each reading reached so far, and first at the zero of a survey point.
// Before the first step of a run, before is nil.
func Follow(instruments []Instrument, samples [][]float64, run Run, before, state *State) [][]float64 {
	if samples == nil && len(instruments) > 0 {
		samples = make([][]float64, len(instruments))
	}
	if before == nil || state.Time <= before.Time {
		return samples
	}
	for i := range instruments {
		m := &instruments[i]
		due := func() bool { return m.sampleTime(len(samples[i])) <= state.Time*(1+timeRoundOff) }
		if !due() {
			continue
		}
		from, to := m.read(run, before), m.read(run, state)
		for due() {
			share := (m.sampleTime(len(samples[i])) - before.Time) / (state.Time - before.Time)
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
func (m *Instrument) Computed(run Run, samples []float64) []float64 {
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

// Shows returns what the instrument shows at a step, or NaN.
func (m *Instrument) Shows(run Run, samples []float64, state *State) float64 {
	switch {
	case m.Kind != Survey:
		return m.read(run, state)
	case len(samples) == 0:
		return math.NaN()
	}
	return m.read(run, state) - samples[0]
}

func (m *Instrument) read(run Run, state *State) float64 {
	switch {
	case m.Kind == Weir:
		return m.flow(run.Model, state)
	case !state.Probes[m.Probe].Present:
		return math.NaN()
	case m.Kind == Piezometer:
		return state.Probes[m.Probe].PorePressure
	}
	// A survey point goes on moving where a stage counts displacements anew.
	moved := m.movement(state)
	for stage := 1; stage <= state.Stage; stage++ {
		if !run.Model.Stages[stage].ResetDisplacement {
			continue
		}
		if end := run.End(stage - 1); end != nil && end.Probes[m.Probe].Present {
			moved += m.movement(end)
		}
	}
	return moved
}

func (m *Instrument) movement(state *State) float64 {
	u := state.Probes[m.Probe].Displacement
	switch m.Component {
	case UX:
		return u[0]
	case UY:
		return u[1]
	case Settlement:
	}
	return -u[1]
}

func (m *Instrument) flow(model *hm.Model, state *State) (flow float64) {
	if !SolvesFlow(model, state.Stage) {
		return math.NaN()
	}
	for i, boundary := range model.Boundaries {
		if slices.Contains(m.Boundaries, boundary.Name) {
			flow -= state.Inflows[i]
		}
	}
	for i, profile := range model.Profiles {
		if slices.Contains(m.Profiles, profile.Name) {
			flow += state.Flows[i]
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
		case s.Kind == hm.Coupled || s.Kind == hm.Seepage:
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
	run         Run
	ends        []*State // by stage
	latest      *State
}

// NewRecorder returns a recorder for one run of a model.
func NewRecorder(model *hm.Model, instruments []Instrument) *Recorder {
	r := &Recorder{instruments: instruments, samples: make([][]float64, len(instruments)), ends: make([]*State, len(model.Stages))}
	r.run = Run{model, func(stage int) *State { return r.ends[stage] }}
	return r
}

// Observe takes the next converged step.
func (r *Recorder) Observe(step *hm.Step) {
	state := &State{step.Stage, step.Time, step.Fraction, slices.Clone(step.Inflows), slices.Clone(step.Flows), slices.Clone(step.Probes)}
	r.samples = Follow(r.instruments, r.samples, r.run, r.latest, state)
	r.latest, r.ends[step.Stage] = state, state
}

// Computed returns an instrument's value at each of its readings; see Instrument.Computed.
func (r *Recorder) Computed(instrument int) []float64 {
	return r.instruments[instrument].Computed(r.run, r.samples[instrument])
}
