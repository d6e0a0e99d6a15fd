package leastsq

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

var errTrialLimit = errors.New("no more trials are allowed")

// point is a trial that has been run.
type point struct {
	number    int
	u         []float64 // in the coordinates of the search
	computed  [][]float64
	residuals []float64 // computed less observed, one series after another
	err       error
}

// trials numbers, runs and counts the trials of a problem.
type trials struct {
	Problem
	count, failed int
}

func (t *trials) values(u []float64) []float64 {
	values := make([]float64, len(u))
	for j, p := range t.Parameters {
		values[j] = p.value(u[j])
	}
	return values
}

// run hands the model one batch.
func (t *trials) run(ctx context.Context, base int, places ...[]float64) ([]point, error) {
	if err := ctx.Err(); err != nil || len(places) == 0 {
		return nil, err
	}
	if t.count+len(places) > t.MaxTrials {
		return nil, errTrialLimit
	}
	batch := make([]Trial, len(places))
	for k, u := range places {
		batch[k] = Trial{Number: t.count + k + 1, Values: t.values(u), Base: base}
	}
	outcomes, err := t.Model(ctx, batch)
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil { // a trial that was interrupted has not failed
		return nil, err
	}
	if len(outcomes) != len(batch) {
		return nil, fmt.Errorf("the model gave %d outcomes for %d trials", len(outcomes), len(batch))
	}
	points := make([]point, len(places))
	for k, outcome := range outcomes {
		t.count++
		p := point{number: t.count, u: places[k], computed: outcome.Computed}
		p.residuals, p.err = t.residuals(outcome)
		if p.err != nil {
			t.failed++
		}
		points[k] = p
	}
	return points, nil
}

func (t *trials) residuals(outcome Outcome) ([]float64, error) {
	if outcome.Err != nil {
		return nil, outcome.Err
	}
	var residuals []float64
	for k, s := range t.Series {
		if k >= len(outcome.Computed) || len(outcome.Computed[k]) != len(s.Observed) || !finite(outcome.Computed[k]...) {
			return nil, fmt.Errorf("it did not compute every reading of %s", s.Name)
		}
		for i, observed := range s.Observed {
			residuals = append(residuals, outcome.Computed[k][i]-observed)
		}
	}
	return residuals, nil
}

// start runs the starting values. If they fail it tries the middle of the bounds, and
// then each parameter halfway to each of its bounds.
func (t *trials) start(ctx context.Context) (point, error) {
	u, middle := make([]float64, len(t.Parameters)), make([]float64, len(t.Parameters))
	for j, p := range t.Parameters {
		u[j], middle[j] = p.coordinate(p.Start), p.span()/2
	}
	batches := [][][]float64{{u}, {middle}}
	for j, p := range t.Parameters {
		batches = append(batches, [][]float64{moved(u, j, u[j]/2), moved(u, j, (u[j]+p.span())/2)})
	}
	var first error
	for _, batch := range batches {
		points, err := t.run(ctx, 0, batch...)
		if errors.Is(err, errTrialLimit) {
			break
		}
		if err != nil {
			return point{}, err
		}
		for _, p := range points {
			if p.err == nil {
				return p, nil
			}
			if first == nil {
				first = p.err
			}
		}
	}
	return point{}, fmt.Errorf("all %d trials at and around the starting values failed; the first: %w", t.count, first)
}

// moved returns a copy of u with one coordinate replaced.
func moved(u []float64, j int, to float64) []float64 {
	u = slices.Clone(u)
	u[j] = to
	return u
}
