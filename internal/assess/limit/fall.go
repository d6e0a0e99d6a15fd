package limit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/shell"
	"github.com/talus-fem/talus/seepage"
)

// Fall is a pool that goes down in a stage that takes time.
type Fall struct {
	Stage    int
	Pool     string
	From, To float64 // m: the level before the stage, and the lowest in it

	path seepage.History // the level against the fraction of the stage
}

// Depth is a drawdown from the level before the stage.
type Depth struct {
	Metres   float64
	fraction float64 // of the stage, when the pool first gets there
	place    float64 // up to which the margin has to hold
}

// Time returns how long the pool takes to this depth in a trial, in days.
func (d Depth) Time(t *Trial) float64 { return d.fraction * t.Duration / Day }

// Rate returns the mean rate down to this depth in a trial, in metres a day.
func (d Depth) Rate(t *Trial) float64 { return d.Metres / d.Time(t) }

// findFall returns the one fall that fits the names, either of which may be empty.
func findFall(m *hm.Model, stage, pool string) (Fall, error) {
	var fitting []Fall
	var choices []string
	for _, f := range falls(m) {
		name := m.Stages[f.Stage].Name
		choices = append(choices, shell.Quote("--stage", name, "--pool", f.Pool))
		if (stage == "" || stage == name) && (pool == "" || pool == f.Pool) {
			fitting = append(fitting, f)
		}
	}
	switch {
	case len(choices) == 0:
		return Fall{}, errors.New("no pool falls in a coupled or seepage stage; lower one there with level.NAME")
	case len(fitting) == 0:
		return Fall{}, fmt.Errorf("that stage and pool name no drawdown; choose %s", strings.Join(choices, ", or "))
	case len(fitting) > 1:
		return Fall{}, fmt.Errorf("there is more than one drawdown; choose %s", strings.Join(choices, ", or "))
	}
	f := fitting[0]
	if f.path.At(0) < f.From {
		return f, fmt.Errorf("pool %q drops at once as stage %q starts, which no duration slows; begin its history at %g m", f.Pool, m.Stages[f.Stage].Name, f.From)
	}
	return f, nil
}

func falls(m *hm.Model) (all []Fall) {
	for _, b := range m.Boundaries {
		level := b.Value
		for i, stage := range m.Stages {
			c := slices.IndexFunc(stage.Changes, func(c hm.Change) bool { return c.Name == b.Name })
			if b.Kind != hm.Pool || c < 0 {
				continue
			}
			f := Fall{Stage: i, Pool: b.Name, From: level, To: level, path: levelPath(level, stage.Changes[c], stage.Duration)}
			for _, sample := range f.path {
				f.To = min(f.To, sample.Value)
			}
			if f.To < f.From && (stage.Kind == hm.Coupled || stage.Kind == hm.Seepage) {
				all = append(all, f)
			}
			level = f.path.At(1)
		}
	}
	return all
}

// levelPath runs from fraction 0 to 1, whatever times the change's history covers.
func levelPath(before float64, change hm.Change, duration float64) seepage.History {
	history := change.History
	if len(history) == 0 {
		return seepage.History{{Time: 0, Value: before}, {Time: 1, Value: change.Target}}
	}
	if history[0].Time <= 0 {
		before = history.At(0)
	} else {
		history = slices.Concat(seepage.History{{Time: 0, Value: before}}, history)
	}
	path := seepage.History{{Time: 0, Value: before}}
	for _, sample := range history {
		if sample.Time > 0 && sample.Time < duration {
			path = append(path, seepage.Sample{Time: sample.Time / duration, Value: sample.Value})
		}
	}
	return append(path, seepage.Sample{Time: 1, Value: history.At(duration)})
}

// depths returns n evenly spaced depths. The last answers for the whole run.
func (f Fall) depths(n int) []Depth {
	depths := make([]Depth, n)
	for i := range n - 1 {
		metres := (f.From - f.To) * float64(i+1) / float64(n)
		fraction := f.reaches(f.From - metres)
		depths[i] = Depth{metres, fraction, fraction}
	}
	depths[n-1] = Depth{f.From - f.To, f.reaches(f.To), wholeRun}
	return depths
}

// reaches returns the fraction of the stage at which the pool first comes down to a level.
func (f Fall) reaches(level float64) float64 {
	i := slices.IndexFunc(f.path, func(s seepage.Sample) bool { return s.Value <= level })
	a, b := f.path[i-1], f.path[i]
	return a.Time + (b.Time-a.Time)*(a.Value-level)/(a.Value-b.Value)
}

// stretched returns the model with the stage, its histories and its fixed step scaled to a duration.
func (f Fall) stretched(m *hm.Model, duration float64) *hm.Model {
	model := *m
	model.Stages = slices.Clone(m.Stages)
	stage := &model.Stages[f.Stage]
	scale := func(time float64) float64 { return time / m.Stages[f.Stage].Duration * duration }
	stage.Duration, stage.TimeStep, stage.Changes = duration, scale(stage.TimeStep), slices.Clone(stage.Changes)
	for i := range stage.Changes {
		history := slices.Clone(stage.Changes[i].History)
		for j := range history {
			history[j].Time = scale(history[j].Time)
		}
		stage.Changes[i].History = history
	}
	return &model
}

// depthBy returns the greatest depth that the pool has reached by a place.
func (f Fall) depthBy(place float64) float64 {
	level := min(f.From, f.path.At(place))
	for _, sample := range f.path {
		if sample.Time <= place {
			level = min(level, sample.Value)
		}
	}
	return f.From - level
}
