package limit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/mathext"

	"github.com/talus-fem/talus/internal/output/words"
)

// Over makes the margin one that Options.Share of some draws must keep. The
// draws are studies of the same scenario. Its error is bad input.
func (s *Study) Over(draws []*Study) error {
	for _, draw := range draws {
		if draw.Question() != draws[0].Question() || !slices.Equal(draw.Depths, s.Depths) {
			return errors.New("--share needs the same drawdown and the same margin in every draw; fix the pool's levels and the required factor with --set")
		}
	}
	s.draws = draws
	return nil
}

// needed returns how many draws must keep the margin.
func (s *Study) needed() int {
	const roundoff = 1e-9
	return max(1, int(math.Ceil(s.Options.Share*float64(len(s.draws))-roundoff)))
}

// tryDraws runs one trial in every draw. It returns nil if ctx ended first.
func (s *Study) tryDraws(ctx context.Context, order Order, threads int) *Trial {
	trials := make([]*Trial, len(s.draws))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(threads, len(trials)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(trials) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				trials[i] = s.draws[i].Try(ctx, order, 1)
			}
		})
	}
	workers.Wait()
	if slices.Contains(trials, nil) {
		return nil
	}
	return combine(trials, s.needed())
}

// combine makes one trial of those of the draws, by order statistics. The margin
// holds as far as it does in the needed number of draws, and is lost once so many
// have failed that the rest are too few. A draw without a verdict counts as neither.
func combine(trials []*Trial, needed int) *Trial {
	deciding := func(merit func(*Trial) float64) *Trial {
		return slices.SortedStableFunc(slices.Values(trials), func(a, b *Trial) int {
			return cmp.Or(cmp.Compare(merit(b), merit(a)), cmp.Compare(b.Worst.Factor, a.Worst.Factor), cmp.Compare(a.Worst.Displacement, b.Worst.Displacement))
		})[needed-1]
	}
	kept, lost := deciding(func(t *Trial) float64 { return t.Kept }), deciding(func(t *Trial) float64 { return t.Lost })
	all := &Trial{
		Order: kept.Order, Kept: kept.Kept, Lost: lost.Lost, Failure: lost.Failure + words.Only(lost.Failure != "", " in too many draws"), AtStart: lost.AtStart,
		Worst: kept.Worst, Worsening: kept.Worsening, Warnings: slices.Clone(kept.Warnings),
	}
	unjudged, problem := 0, ""
	for i, t := range trials {
		if t.Kept >= t.Until {
			all.SafeDraws++
		}
		if t.Problem != "" {
			unjudged++
			problem = cmp.Or(problem, fmt.Sprintf("in draw %d, %s", i+1, t.Problem))
		}
	}
	switch {
	case unjudged == 0:
	case all.Kept < min(all.Until, all.Lost):
		all.Problem = problem
	default:
		all.Warnings = append(all.Warnings, fmt.Sprintf("At this rate %d of %d draws could not be judged throughout, and do not count as safe: %s.", unjudged, len(trials), problem))
	}
	return all
}

// shareNote says what so many draws can show. The bound is the lower end of
// Clopper and Pearson's 95 % interval, as in a study.
func (s *Study) shareNote() string {
	const tail = 0.025
	needed, count := s.needed(), len(s.draws)
	least := mathext.InvRegIncBeta(float64(needed), float64(count-needed+1), tail)
	return fmt.Sprintf("Each trial ran all %d draws of [sample], and counts as safe where at least %d of them keep the margin. "+
		"With 95 %% confidence, that shows a probability of keeping it of at least %s; more draws bring this nearer to the share asked for. "+
		"The factor and the failure of a trial are those of the draw that decides it. Only the sampled keys are uncertain here, and the inputs list their medians.",
		count, needed, words.Percent(least))
}
