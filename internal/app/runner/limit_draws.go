package runner

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/talus-fem/talus/internal/assess/limit"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// maxLimitDraws bounds the models that a search holds in memory.
const maxLimitDraws = 1000

// addDraws gives each study the draws of its scenario, and the run the notices of the sample.
func addDraws(ctx context.Context, request Request, run *results.Run, studies []*limit.Study) error {
	request.Options.StudyFrom = math.MaxInt
	c, err := request.readCase()
	switch {
	case err != nil:
		return BadInput(err)
	case c.Study == nil || c.Study.Draws == 0:
		return BadInput(errors.New("--share is a share of the draws of [sample], which the case does not have; add that table, or leave the flag out"))
	case c.Study.Runs() > maxLimitDraws:
		return BadInput(fmt.Errorf("--share: the case has %d runs, and the limit is %d; lower sample.count, or choose one --scenario", c.Study.Runs(), maxLimitDraws))
	}
	run.Notices = c.Notices
	for _, key := range c.Study.Sampled {
		run.Notices = append(run.Notices, fmt.Sprintf("%s is drawn: %s", key.Key, key.Value))
	}
	for point, study := range studies {
		c.Scenarios = make([]*casereader.Scenario, c.Study.Draws)
		for i := range c.Scenarios {
			if c.Scenarios[i], err = c.Study.Run(point*c.Study.Draws + i); err != nil {
				return BadInput(err)
			}
		}
		built, err := build(ctx, request, c)
		if err != nil {
			return err
		}
		draws, err := newStudies(built, study.Options)
		if err != nil {
			return err
		}
		if err := study.Over(draws); err != nil {
			return BadInput(err)
		}
	}
	return nil
}
