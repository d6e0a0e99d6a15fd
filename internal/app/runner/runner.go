// Package runner connects the commands to the analyses: it reads what a request
// names, shows progress and findings on the terminal, and gives the exit status.
package runner

import (
	"context"
	"errors"
	"io"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// Request is what the user asked for.
type Request struct {
	File    string // the case file, unless there is an Example
	Example string
	Options casereader.Options
	Output  string // the result folder; "" for NAME-results in the working folder
	Threads int    // for all scenarios together; 0 for every core
	Quiet   bool   // show no progress
	Resume  bool   // go on from the checkpoints in the result folder
	Tangent bool   // write the tangent matrix at the end of each stage
	Version string // of talus, for the results

	Shard  study.Shard // the share of a study to solve; the zero Shard for all
	Gather bool        // solve nothing, and write a study's table and report
	Only   string      // the number or name of a study's run to solve in full

	Stdout io.Writer // findings
	Stderr io.Writer // progress and notices
}

// The exit statuses.
const (
	ExitAnswer      = 0
	ExitFailure     = 1
	ExitBadInput    = 2
	ExitInterrupted = 130
)

// ErrInterrupted is returned when the context ended before the work did.
var ErrInterrupted = batch.ErrInterrupted

// BadInput marks an error as one that the user's input caused.
func BadInput(err error) error { return batch.BadInput(err) }

// ExitStatus returns the status that tells a script of err.
func ExitStatus(err error) int {
	switch {
	case err == nil:
		return ExitAnswer
	case errors.Is(err, ErrInterrupted):
		return ExitInterrupted
	case batch.IsBadInput(err):
		return ExitBadInput
	}
	return ExitFailure
}

// Run solves every scenario of a case and writes the results. A collapse is an
// answer, not an error. Whatever was reached is written even if ctx ends.
func Run(ctx context.Context, request Request) error {
	if err := batch.CheckKernel(); err != nil && !request.Gather {
		return err
	}
	c, err := request.readRuns()
	if err != nil {
		return err
	}
	if c.Study != nil {
		return runStudy(ctx, request, c)
	}
	run, err := build(ctx, request, c)
	if err != nil {
		return err
	}
	printNotices(request.Stderr, run)
	return solveAndReport(ctx, request, run)
}

// solveAndReport runs a case that is built, with its progress and findings on the terminal.
func solveAndReport(ctx context.Context, request Request, run *results.Run) error {
	defer spareMemory(run.Scenarios)()
	progress := newProgress(request, run.Scenarios)
	ending, err := batch.Run(ctx, run, batch.Options{
		Output: request.outputFolder(), Threads: request.Threads, Resume: request.Resume, Tangent: request.Tangent,
		Done: progress.finish, Notice: progress.notice,
		Observe: func(scenario int, step *hm.Step) error {
			progress.advance(scenario, step)
			return nil
		},
	})
	progress.close()
	if !ending.Solved {
		return err
	}
	printing := loop.Guard(func() error { return printFindings(request.Stdout, run) })
	if ending.Report != "" && printing == nil {
		printing = printPath(request.Stdout, "Report", ending.Report)
	}
	return errors.Join(err, printing)
}
