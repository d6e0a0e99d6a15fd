package batch

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/results"
)

// Checkpoints are at least checkpointInterval apart, and at least
// checkpointPatience times as long as the last one took. The first is expected
// to take checkpointCost for each triangle.
const (
	checkpointCost     = 5 * time.Microsecond
	checkpointInterval = 2 * time.Second
	checkpointPatience = 50
)

// A job takes one scenario from its start, or from a checkpoint, to its end.
type job struct {
	*batch
	index    int
	scenario *results.Scenario
	writer   *results.Writer     // nil if no files are written
	from     *results.Checkpoint // nil to start afresh
	loop     *loop.Loop

	// unsaved is the engine at the last step recorded. It is nil if that step is
	// stored already, or cannot be.
	unsaved *hm.Checkpoint
	latest  *hm.Checkpoint // the storage that every step's checkpoint reuses
	due     time.Time

	awaitCopy func() error // ends the copying of the step in hand to its VTU file and to latest; nil between steps

	spoiled bool // an interruption cost a factor of safety, so the record must not be stored
	warned  bool
}

func (j *job) finished() bool { return j.from != nil && j.from.Finished }

func (j *job) interrupted() bool { return j.spoiled || j.scenario.Status() == hm.Interrupted }

// release frees the memory of a job that has ended, since a batch may be long.
func (j *job) release() { j.writer, j.loop, j.latest, j.unsaved = nil, nil, nil, nil }

// solve leaves the scenario with an outcome for each stage.
func (j *job) solve(ctx context.Context, threads int) error {
	s := j.scenario
	if j.finished() {
		return solverFailure(s)
	}
	j.latest = new(hm.Checkpoint)
	j.schedule(time.Duration(len(s.Model.Mesh.Triangles)) * checkpointCost)
	j.loop = &loop.Loop{
		Scenario: s, Threads: threads, Frames: results.FrameLimit(s.Model.Mesh, len(j.jobs)), From: j.from, Engine: j.engine,
		BeforeStep: j.beforeStep,
		AfterStep:  func(step *hm.Step, _ []safety.Factor) error { return j.afterStep(ctx, step) },
		Stopped:    j.save,
	}
	err := j.loop.Run(ctx)
	if j.awaitCopy != nil { // a panic cut the step short, and is the error to tell
		_ = j.awaitCopy()
	}
	if s.Status() != hm.Completed && ctx.Err() != nil {
		j.spoiled = true // the factors of a collapse may be incomplete
	}
	var closing error
	if j.writer != nil {
		closing = loop.Guard(j.writer.Close)
	}
	if fault, refused := errors.AsType[hm.Fault](err); refused {
		if s.Case != nil {
			err = locatedFault{s.Case.Locate(fault), fault}
		}
		return BadInput(err)
	}
	if err != nil {
		return err // most often the cause of the other
	}
	if j.writer != nil && closing == nil && !j.interrupted() {
		j.store(results.Checkpoint{Progress: results.Progress{Finished: true}})
	}
	return errors.Join(solverFailure(s), closing)
}

// reducesStrength tells that strength reduction is due at a step. It takes
// long, and an interruption during it leaves the step without its factor.
func (j *job) reducesStrength(step *hm.Step) bool {
	reduces := func(s *safety.Settings) bool { return s != nil && slices.Contains(s.Methods, safety.StrengthReduction) }
	inCase := func(c safety.LoadCase) bool { return c.Stage == step.Stage && reduces(&c.Settings) }
	return step.Fraction == 1 && (reduces(j.scenario.Safety) || slices.ContainsFunc(j.scenario.LoadCases, inCase))
}

func (j *job) beforeStep(step *hm.Step) {
	if j.reducesStrength(step) {
		j.save()
	}
	j.unsaved = nil
	if j.writer == nil {
		return
	}
	// With a second thread, the step is copied while it is recorded and its factors are searched for.
	j.awaitCopy = sync.OnceValue(func() error {
		return loop.Guard(func() error {
			j.latest.Take(step)
			return j.writer.AddFields(step)
		})
	})
	if j.loop.Threads > 1 {
		go func(copyStep func() error) { _ = copyStep() }(j.awaitCopy)
	}
}

func (j *job) afterStep(ctx context.Context, step *hm.Step) error {
	if j.reducesStrength(step) && ctx.Err() != nil {
		j.spoiled = true
	}
	if j.writer != nil {
		if err := j.write(); err != nil {
			return err
		}
	}
	if j.Tangent && step.Fraction == 1 {
		if err := j.writeTangent(step); err != nil {
			return err
		}
	}
	if j.Observe == nil {
		return nil
	}
	return j.Observe(j.index, step)
}

// write adds a step to the result files, and stores a checkpoint if one is due.
func (j *job) write() error {
	copying := j.awaitCopy()
	j.awaitCopy = nil
	if err := cmp.Or(j.writer.AddRows(), copying); err != nil {
		return err
	}
	if !j.spoiled {
		j.unsaved = j.latest
	}
	if !time.Now().Before(j.due) {
		j.save()
	}
	return nil
}

// save stores the last step, if that is still to do.
func (j *job) save() {
	if j.unsaved == nil {
		return
	}
	began := time.Now()
	j.store(results.Checkpoint{Engine: j.unsaved})
	j.unsaved = nil
	j.schedule(time.Since(began))
}

// schedule sets when the next checkpoint is due, from the time that one takes.
func (j *job) schedule(cost time.Duration) {
	j.due = time.Now()
	if j.interval > 0 {
		j.due = j.due.Add(max(j.interval, checkpointPatience*cost))
	}
}

// store tells of a failure and goes on, since the results may still fit on the disk.
func (j *job) store(c results.Checkpoint) {
	c.Version, c.Inputs = j.run.Version, identity(j.scenario)
	err := loop.Guard(func() (err error) {
		if tracker := j.loop.Tracker(); tracker != nil && !c.Finished {
			c.Tracker, err = tracker.MarshalBinary()
			if err != nil {
				return err
			}
		}
		return j.writer.Save(c)
	})
	if err != nil && !j.warned {
		j.warned = true
		j.notice("scenario %q: no checkpoint was stored: %s", j.scenario.Name, loop.FirstLine(err))
	}
}
