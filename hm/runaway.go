package hm

import (
	"context"
	"errors"
	"fmt"

	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/collapse"
)

// A collapse is reported from the last state before the soil ran away. Steps cannot be taken
// back from the observer, so the stepper looks ahead before it shows one that may be part of a runaway.

// restSteps is how many steps in a row without plastic flow show that a slide has stopped.
const restSteps = 10

var errAtRest = errors.New("the slide has stopped")

// flowsFreely reports whether the trial step could show a mechanism of the soil's own, rather than one that a support drives.
func (s *stepper) flowsFreely(l loading) bool {
	for i, moved := range l.values.Supports {
		if moved != s.solution.values.Supports[i] {
			return false
		}
	}
	return s.fields.Solid && !s.hidden
}

// lookPastSurge decides on a surge that no shorter step avoids. If the soil collapses just
// after it, the surge was the start of that collapse. If not, the step is solved again and stands.
func (s *stepper) lookPastSurge(ctx context.Context, to float64, l loading) (*assembly.Problem, error) {
	const reach = 4 // of the finest steps
	if ahead := min(to+reach*s.controller.Finest(), 1); ahead > to {
		if _, err := s.solveStep(ctx, ahead, s.loadingAt(ahead)); errors.As(err, new(*collapse.Collapse)) {
			return nil, err
		}
	}
	return s.solveStep(ctx, to, l)
}

// followSlide runs a copy of the stage on from a step in which the soil slides, unseen. It returns
// a *collapse.Collapse if that slide ends in one, and otherwise the fraction up to which it does not.
// It stops at the fraction until, and keeps the steps for the stage itself, unless a soil softens.
func (d *driver) followSlide(ctx context.Context, until float64) (safeUntil float64, err error) {
	m := d.model
	ahead := newDriver(m, make([]Outcome, len(m.Stages)), nil)
	if err := ahead.restore(new(d.save(new(saved)))); err != nil {
		return 0, err
	}
	s, quiet := ahead.stepper, 0
	s.safeUntil, s.ahead = 1, stepsAhead{}
	kept, from := &d.stepper.ahead, s.done
	*kept = stepsAhead{solved: map[[2]float64]*solvedStep{}}
	err = s.run(ctx, func(to float64, p *assembly.Problem) error {
		if s.softening == nil {
			kept.keep(from, to, ahead.solution.Trial, p.Assembler)
		}
		from = to
		if s.carry.inUse {
			s.carry.keep(s.section, p)
		}
		ahead.solution.Commit(true)
		quiet++
		if s.sliding {
			quiet = 0
		}
		if quiet == restSteps || to >= until {
			return errAtRest
		}
		return nil
	})
	var collapsed *collapse.Collapse
	if errors.As(err, &collapsed) {
		collapsed.Reason += fmt.Sprintf("; that was %.3g %% through the stage, and the states since the soil began to run away, at %.3g %%, are not shown", 100*s.done, 100*d.stepper.done)
		return 0, collapsed
	}
	return s.done, ctx.Err() // a step that does not converge is met again, and reported then
}
