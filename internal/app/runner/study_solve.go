package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// inParallel calls work for 0 to count−1 in order, a call on each thread. After
// an error it starts no more, and returns the earliest.
func (p *campaign) inParallel(ctx context.Context, count int, work func(int) error) error {
	errs := make([]error, count)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range batch.Threads(p.Threads) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				errs[i] = ErrInterrupted
				if ctx.Err() == nil {
					errs[i] = loop.Guard(func() error { return work(i) })
				}
				if errs[i] != nil {
					next.Store(int64(count))
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(errs...)
}

// load reads and meshes one run.
func (p *campaign) load(ctx context.Context, index int) (*results.Run, error) {
	scenario, err := p.c.Study.Run(index)
	if err != nil {
		return nil, BadInput(err)
	}
	one := *p.c
	one.Scenarios = []*casereader.Scenario{scenario}
	run, err := build(ctx, p.Request, &one)
	if ExitStatus(err) == ExitBadInput {
		err = BadInput(p.c.Study.Blame(index, casereader.Faults{{Problem: err.Error()}}))
	}
	return run, err
}

// checkRuns refuses a bad limit and, with each, a bad run, before any is solved.
// A shard reads all the runs, but meshes only its own.
func (p *campaign) checkRuns(ctx context.Context, each bool) error {
	if err := p.checkLimits(ctx); err != nil || !each {
		return err
	}
	return p.inParallel(ctx, p.store.Runs, func(i int) error {
		if p.Shard.Has(i) {
			_, err := p.load(ctx, i)
			return err
		}
		if _, err := p.c.Study.Run(i); err != nil {
			return BadInput(err)
		}
		return nil
	})
}

func (p *campaign) checkLimits(ctx context.Context) error {
	run, err := build(ctx, p.Request, p.c) // a fault found here is the case's, not a draw's
	if err != nil {
		return err
	}
	var names []string
	for _, s := range run.Scenarios {
		for _, o := range study.Outcomes(s) {
			if !slices.Contains(names, o.Name) {
				names = append(names, o.Name)
			}
		}
	}
	for _, limit := range p.c.Study.Limits {
		if !slices.Contains(names, limit.Outcome) {
			f := limit.At
			f.Problem, f.Remedy = "is not a column of this study", fmt.Sprintf("choose from %q", names)
			if near := Nearest(limit.Outcome, names); near != "" {
				f.Remedy = fmt.Sprintf("did you mean %q?", near)
			}
			return BadInput(casereader.Faults{f})
		}
	}
	return nil
}

// solveRuns stores each run as it ends, and returns how many did not converge.
func (p *campaign) solveRuns(ctx context.Context, missing []int) (unanswered int, err error) {
	var mu sync.Mutex
	var done int
	var told time.Time
	began := time.Now()
	defects := make([]error, len(missing))
	err = p.inParallel(ctx, len(missing), func(i int) error {
		record, err := p.solveRun(ctx, missing[i])
		if errors.Is(err, loop.ErrPanic) {
			// The run stays missing, since this is no failure to converge. The others go on.
			defects[i] = fmt.Errorf("run %d: %w", missing[i]+1, err)
			return nil
		}
		if err == nil {
			err = p.store.Put(record)
		}
		if err != nil {
			return err
		}
		mu.Lock()
		defer mu.Unlock()
		done++
		if record.Status == hm.NotConverged {
			unanswered++
		}
		if !p.Quiet && (done == len(missing) || time.Since(told) > lineInterval/2) {
			told = time.Now()
			fmt.Fprintf(p.Stderr, "%d of %d runs solved in %v\n", done, len(missing), told.Sub(began).Round(time.Second))
		}
		return nil
	})
	if errors.Is(err, ErrInterrupted) {
		err = fmt.Errorf("%w; the runs that ended are kept", err)
	}
	return unanswered, errors.Join(cmp.Or(defects...), err)
}

func (p *campaign) solveRun(ctx context.Context, index int) (*study.Record, error) {
	run, err := p.load(ctx, index)
	if err != nil {
		return nil, err
	}
	s := run.Scenarios[0]
	var refusal hm.Fault
	if p.c.Study.Fields {
		_, err = batch.Run(ctx, run, batch.Options{Output: p.fullFolder(s.Folder), Threads: 1})
	} else {
		err = (&loop.Loop{Scenario: s, Threads: 1}).Run(ctx)
	}
	switch {
	case ctx.Err() != nil: // even a run that ended may have lost a factor of safety
		return nil, ErrInterrupted
	case errors.As(err, &refusal): // such as a distance behind the face, in ground that collapses: this run has no answer, but others may
		s.Outcomes[0].Status, s.Outcomes[0].Reason = hm.NotConverged, "its input was refused: "+refusal.Error()
	case err != nil && s.Status() != hm.NotConverged:
		return nil, err
	}
	return study.NewRecord(s, index, p.Version)
}
