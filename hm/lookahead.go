package hm

import (
	"context"

	"github.com/talus-fem/talus/elements"
	"github.com/talus-fem/talus/hm/internal/assembly"
	"github.com/talus-fem/talus/hm/internal/newton"
	"github.com/talus-fem/talus/hm/internal/state"
)

// mostValuesAhead bounds the memory of the steps that are kept from a look ahead, at 256 MB. Later ones are solved again.
const mostValuesAhead = 1 << 25

// stepsAhead holds the steps that a copy of the stage has solved, until the stage itself comes to them.
type stepsAhead struct {
	solved map[[2]float64]*solvedStep // by the fractions at its start and end
	until  float64                    // the end of the last one
	values int
}

// solvedStep is the state at the end of a step, with the counts of work up to there.
type solvedStep struct {
	state   *state.State
	work    assembly.Work
	tangent uint64
	factors []assembly.Factors
}

// keep takes the trial state of a copy of the stage as the solution of a step.
func (a *stepsAhead) keep(from, to float64, trial *state.State, assembler *assembly.Assembler) {
	if a.values > mostValuesAhead {
		return
	}
	a.values += len(trial.Nodal)
	for i := range trial.Points {
		a.values += len(trial.Points[i].Stress) + len(trial.Points[i].Internal)
	}
	a.solved[[2]float64{from, to}] = &solvedStep{trial.Clone(), assembler.Work, assembler.LastTangent, assembler.Factors()}
	a.until = to
}

// repeat makes a solved step the trial state. One residual gives its reactions and flows. If that
// does not confirm it, as after a relaxation, which takes the soil along another path, solve finds it again.
func (k *solvedStep) repeat(p *assembly.Problem, solver *newton.Solver, solve func() error) error {
	guess := p.Trial.Clone()
	p.Trial.Set(k.state)
	if p.Evaluate() == nil && solver.Converged(p) {
		p.Trial.Set(k.state) // to the last bit, which a law's first guess can change
	} else {
		p.Trial.Set(guess)
		if err := solve(); err != nil {
			return err
		}
	}
	a := p.Assembler
	a.Work, a.LastTangent = k.work, k.tangent
	a.Release(func(elements.Fields) bool { return true })
	a.ResumeFactors(k.factors)
	return nil
}

// lookAhead follows a slide that has begun, or solves again the steps ahead that a checkpoint does not hold.
func (s *stepper) lookAhead(ctx context.Context) error {
	switch {
	case s.done < s.ahead.until && s.ahead.solved == nil:
		_, err := s.followSlide(ctx, s.ahead.until)
		return err
	case s.sliding && s.done >= s.safeUntil:
		safeUntil, err := s.followSlide(ctx, 1)
		if err == nil {
			s.safeUntil = safeUntil
		}
		return err
	case s.done >= s.ahead.until:
		s.ahead = stepsAhead{}
	}
	return nil
}
