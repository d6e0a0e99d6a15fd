// Package batch runs the scenarios of a case side by side, and writes the result
// folder with its checkpoints, summary and report. It is the body of hm/analysis,
// kept here because the commands also need the full record of a run.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
)

// Options tells how a case is run. Any of the hooks may be nil, and those of
// different scenarios may be called at the same time.
type Options struct {
	Output  string // the result folder; "" to write no files
	Threads int    // for all scenarios together; 0 for every core
	Resume  bool   // go on from the checkpoints in the result folder
	Tangent bool   // write the tangent matrix at the end of each stage
	Export  bool   // write the Word file and the figures too

	Observe func(scenario int, step *hm.Step) error // sees each converged step, once it is recorded
	Done    func(scenario int)                      // is called when a scenario has ended
	Notice  func(text string)                       // is told what was resumed, discarded or not stored
}

func (o Options) check() error {
	switch {
	case o.Threads < 0:
		return fmt.Errorf("cannot run on %d threads; give a positive number, or 0 for every core", o.Threads)
	case o.Output == "" && (o.Resume || o.Tangent):
		return errors.New("resuming a run and writing its tangent need a result folder; name one as the output")
	case o.Output == "" && o.Export:
		return errors.New("an export needs a result folder; name one as the output")
	case o.Resume && o.Tangent:
		return errors.New("a resumed run cannot write the tangents of the stages that it skips; drop --resume or --tangent")
	}
	return CheckKernel()
}

// CheckKernel refuses a TALUS_KERNEL that this processor lacks, before the solver's failure can be stored as a result.
func CheckKernel() error {
	if _, err := hm.Kernel(); err != nil {
		return BadInput(fmt.Errorf("%w, or unset the variable", err))
	}
	return nil
}

// Threads returns how many threads to use when at most so many are wanted, 0 meaning every core.
func Threads(wanted int) int {
	cores := runtime.GOMAXPROCS(0)
	return min(cmp.Or(wanted, cores), cores)
}

// Ending tells how far Run came.
type Ending struct {
	Solved bool   // every scenario has an outcome for each stage
	Report string // the path of the report; "" if none was written
}

// Run solves every scenario into its record, and writes the results. A collapse
// is an answer, not an error. Whatever was reached is written even if ctx ends.
func Run(ctx context.Context, run *results.Run, o Options) (Ending, error) {
	b, err := open(run, o)
	if err != nil {
		return Ending{}, err
	}
	defer b.close()
	solving := b.solveAll(ctx)
	page, writing := b.publish()
	return Ending{Solved: true, Report: page}, errors.Join(solving, writing, b.export(ctx))
}

type batch struct {
	Options
	run      *results.Run
	jobs     []*job
	folder   *results.Folder // nil if no files are written
	interval time.Duration   // the least between checkpoints; 0 for one at every step
	engine   loop.Engine
}

// open readies the folder and a job for each scenario.
func open(run *results.Run, o Options) (*batch, error) {
	err := o.check()
	if err != nil {
		return nil, BadInput(err)
	}
	b := &batch{Options: o, run: run, interval: checkpointInterval}
	for i, s := range run.Scenarios {
		b.jobs = append(b.jobs, &job{batch: b, index: i, scenario: s})
	}
	if o.Output == "" {
		return b, nil
	}
	b.folder, err = results.OpenFolder(o.Output)
	if err != nil {
		return nil, BlameOccupied(err)
	}
	if err := b.prepare(); err != nil {
		b.close()
		return nil, BlameOccupied(err)
	}
	return b, nil
}

func (b *batch) close() {
	if b.folder != nil {
		b.folder.Close()
	}
}

func (b *batch) notice(format string, args ...any) {
	if b.Notice != nil {
		b.Notice(fmt.Sprintf(format, args...))
	}
}

// publish writes the summary and the report, and returns the report's path.
func (b *batch) publish() (string, error) {
	if b.folder == nil {
		return "", nil
	}
	write := func(name string, content func(io.Writer, *results.Run) error) error {
		return b.folder.Write(name, func(w io.Writer) error {
			return loop.Guard(func() error { return content(w, b.run) })
		})
	}
	defer b.writeManifest(true)
	b.run.Threads = Threads(b.Threads)
	summary := write(results.SummaryFile, results.WriteSummary)
	if err := write(results.ReportFile, report.Write); err != nil {
		return "", errors.Join(summary, err)
	}
	return b.folder.Path(results.ReportFile), summary
}

// solveAll leaves every scenario with an outcome for each stage. Its error
// tells of those that reached no answer.
func (b *batch) solveAll(ctx context.Context) error {
	queue, unfinished := make(chan *job, len(b.jobs)), 0
	for _, j := range b.jobs {
		queue <- j
		if !j.finished() {
			unfinished++
		}
	}
	close(queue)

	errs := make([]error, len(b.jobs))
	var workers sync.WaitGroup
	for _, threads := range shareThreads(Threads(b.Threads), runtime.GOMAXPROCS(0), max(1, unfinished)) {
		workers.Go(func() {
			for j := range queue {
				if err := j.solve(ctx, threads); err != nil {
					errs[j.index] = fmt.Errorf("scenario %q: %w", j.scenario.Name, err)
				}
				j.release()
				if b.Done != nil {
					b.Done(j.index)
				}
			}
		})
	}
	workers.Wait()

	if ctx.Err() != nil && slices.ContainsFunc(b.jobs, (*job).interrupted) {
		errs = append(errs, b.interruption())
	}
	return errors.Join(errs...)
}

func (b *batch) interruption() error {
	if b.folder == nil {
		return ErrInterrupted
	}
	return fmt.Errorf("%w; the results hold what was reached, and --resume goes on from there", ErrInterrupted)
}

// fewWorkers is the most workers that may each use every core.
const fewWorkers = 4

// shareThreads returns the threads of each worker. Scenarios side by side
// scale better than threads within one, so there are as many workers as can be.
func shareThreads(threads, cores, scenarios int) []int {
	shares := make([]int, min(threads, scenarios))
	// With no cap to keep, a few workers may each use every core: Go shares them
	// out, and one that ends leaves its core to the rest. Many would cost memory.
	if threads == cores && len(shares) <= fewWorkers {
		return slices.Repeat([]int{threads}, len(shares))
	}
	for i := range shares {
		shares[i] = (threads + len(shares) - 1 - i) / len(shares)
	}
	return shares
}

// solverFailure returns the error of a stage that did not converge, if there is one.
func solverFailure(s *results.Scenario) error {
	for i, outcome := range s.Outcomes {
		if outcome.Status == hm.NotConverged {
			return fmt.Errorf("the solver reached no answer in stage %q: %s", s.Model.Stages[i].Name, outcome.Reason)
		}
	}
	return nil
}
