// Package analysis runs a case to its factors of safety, its verdict, its result
// folder and its report, by the same code as the command talus run.
//
//	c, err := casefile.Load("dam.toml", casefile.Options{})
//	...
//	result, err := analysis.Run(ctx, c, analysis.Options{Output: "dam-results"})
//
// Values are in metres, seconds and pascals, as in package hm. The package prints
// nothing and changes no setting of the process, so several cases may run at once.
package analysis

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/hm/casefile"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// Options tells how a case is run. The zero value uses every core and writes no files.
type Options struct {
	// Output is the result folder, or "" to write no files. An earlier result in
	// it is replaced, and files that talus did not write are never touched.
	Output string

	// Threads is the most threads for all scenarios together, or 0 for every
	// core. The results do not depend on it.
	Threads int

	// Resume goes on from the checkpoints in Output. A change to the case is
	// refused, but one to the code of Modify or of an outside law cannot be seen.
	Resume bool

	// Tangent writes the assembled tangent matrix at the end of each stage into
	// the scenario's folder, in Matrix Market format. It cannot go with Resume.
	Tangent bool

	// Export also writes report.docx and the figures, as talus export does. Unlike that
	// command, it has the program's own soil laws and the changes that Modify made.
	Export bool

	// Modify may change each scenario's model after it is built and before any is
	// solved. The changed model is checked again, and the results say that the
	// program may have changed it. An error ends the run.
	Modify func(scenario string, m *hm.Model) error

	// Observe sees each converged step. Calls never overlap, though those of
	// different scenarios may alternate. The step is reused, so copy what you
	// keep. An error ends that scenario as interrupted, and Run returns it.
	Observe func(scenario string, step *hm.Step) error
}

// Run solves every scenario of a case. A collapse is an answer, not an error.
//
// The result is nil if nothing was solved, as for an invalid model or a folder in
// use. Otherwise it holds what was reached, which is also written, even if there
// is an error: a stage that did not converge, a file that could not be written,
// an error from Observe, or the end of ctx, which the error then wraps.
func Run(ctx context.Context, c *casefile.Case, o Options) (*Result, error) {
	result, err := run(ctx, c, o)
	if errors.Is(err, batch.ErrInterrupted) {
		err = fmt.Errorf("%w: %w", ctx.Err(), err)
	}
	return result, err
}

func run(ctx context.Context, c *casefile.Case, o Options) (*Result, error) {
	if c == nil || (*casereader.Handle)(c).Case() == nil {
		return nil, errors.New("there is no case to run; read one with casefile.Load or casefile.Parse")
	}
	source := (*casereader.Handle)(c).Case()
	record, err := batch.Build(ctx, source, filepath.Base(source.File), batch.Version())
	if err != nil {
		return nil, err
	}
	if err := o.modify(record); err != nil {
		return nil, err
	}

	var hooks sync.Mutex
	notices := slices.Clone(record.Notices)
	options := batch.Options{Output: o.Output, Threads: o.Threads, Resume: o.Resume, Tangent: o.Tangent, Export: o.Export}
	options.Notice = func(text string) {
		hooks.Lock()
		defer hooks.Unlock()
		notices = append(notices, text)
	}
	if o.Observe != nil {
		options.Observe = func(scenario int, step *hm.Step) error {
			hooks.Lock()
			defer hooks.Unlock()
			return o.Observe(record.Scenarios[scenario].Name, step)
		}
	}
	ending, err := batch.Run(ctx, record, options)
	if !ending.Solved {
		return nil, err
	}
	return newResult(record, ending.Report, notices), err
}

// modify applies the Modify hook, and notes in the record that the case file no longer tells all.
func (o Options) modify(record *results.Run) error {
	if o.Modify == nil {
		return nil
	}
	for _, s := range record.Scenarios {
		err := o.Modify(s.Name, s.Model)
		if err == nil {
			err = check(s)
		}
		if err != nil {
			return fmt.Errorf("modifying scenario %q: %w", s.Name, err)
		}
		// As an input, it keeps a run without the hook from resuming this one.
		s.Inputs = append(s.Inputs, batch.Modified())
	}
	record.Notices = append(slices.Clone(record.Notices),
		"the calling program could modify each model after it was built, so the case file may not describe what was solved")
	return nil
}

func check(s *results.Scenario) error {
	faults := s.Model.Check()
	if len(faults) == 0 {
		faults = safety.CheckAll(s.Model, s.Safety, s.LoadCases)
	}
	var errs []error
	for _, fault := range faults {
		errs = append(errs, fault)
	}
	for _, meter := range s.Instruments {
		if !meter.Fits(s.Model) {
			errs = append(errs, fmt.Errorf("the probe, boundary, profile or stage of %s %q is gone; keep those of the case, and add any others after them", meter.Kind.Noun(), meter.Name))
		}
	}
	return errors.Join(errs...)
}
