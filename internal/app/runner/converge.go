package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/converge"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/html/convergereport"
	"github.com/talus-fem/talus/internal/output/results"
)

// Refinement is the sequence of meshes and steps of talus converge.
type Refinement struct {
	Levels int     // the case as written is the first
	Ratio  float64 // by which each level is finer than the one before; 0 for the usual one
}

// usualRatio keeps the third level at about ten times the work of the first. A grid or a mesh file is halved instead.
const usualRatio = 1.5

// Converge runs a case on finer and finer meshes and steps, and writes how the
// answers move. The files are written after each level, so those that finished are kept.
func Converge(ctx context.Context, request Request, refinement Refinement) error {
	if err := batch.CheckKernel(); err != nil {
		return err
	}
	c, err := request.readCase()
	if err != nil {
		return BadInput(err)
	}
	if refinement.Ratio == 0 {
		refinement.Ratio = usualRatio
		if slices.ContainsFunc(c.Scenarios, (*casereader.Scenario).HasFixedCells) {
			refinement.Ratio = 2
		}
	}
	levels, err := buildLevels(ctx, request, c, refinement)
	if err != nil {
		return err
	}
	printNotices(request.Stderr, levels[0])
	dir := request.outputFolder()
	if request.Output == "" {
		dir = strings.TrimSuffix(dir, "results") + "converge-results" // those of talus run stay
	}
	folder, err := results.OpenFolder(dir)
	if err != nil {
		return batch.BlameOccupied(err)
	}
	defer folder.Close()
	if err := folder.Reset(nil, converge.TableFile); err != nil {
		return batch.BlameOccupied(err)
	}

	var studies []*converge.Study
	for _, s := range c.Scenarios {
		studies = append(studies, &converge.Study{Scenario: s.Name, Ratio: refinement.Ratio, Planned: refinement.Levels})
	}
	var solving, writing error
	for l, run := range levels {
		if !request.Quiet {
			fmt.Fprintf(request.Stderr, "Level %d of %d: %d triangles\n", l+1, len(levels), len(run.Scenarios[0].Model.Mesh.Triangles))
		}
		if err := solveLevel(ctx, request, run, studies); err != nil {
			solving = errors.Join(solving, fmt.Errorf("level %d: %w", l+1, err))
		}
		writing = writeConvergence(folder, levels[0], studies)
		// A scenario that lacks this level could not use a later one.
		if writing != nil || slices.ContainsFunc(studies, func(s *converge.Study) bool { return len(s.Levels) <= l }) {
			break
		}
	}
	printing := printConvergence(request.Stdout, c.Title, studies)
	if writing == nil && printing == nil {
		printing = printPath(request.Stdout, "Report", folder.Path(results.ReportFile))
	}
	return errors.Join(solving, writing, printing)
}

// buildLevels meshes every level, so that one that cannot be run is refused before any is solved.
func buildLevels(ctx context.Context, request Request, c *casereader.Case, refinement Refinement) (levels []*results.Run, _ error) {
	for l := range refinement.Levels {
		refined := *c
		refined.Scenarios = nil
		for _, s := range c.Scenarios {
			refined.Scenarios = append(refined.Scenarios, s.Refined(converge.Scale(refinement.Ratio, l)))
		}
		run, err := build(ctx, request, &refined)
		if l > 0 && batch.IsBadInput(err) {
			err = fmt.Errorf("%w\nlevel %d of %d cannot be meshed, so nothing was solved; give fewer --levels or another --ratio, or start coarser with --set mesh.scale=2",
				err, l+1, refinement.Levels)
		}
		if err != nil {
			return nil, err
		}
		levels = append(levels, run)
	}
	return levels, nil
}

// solveLevel adds a level to the study of each scenario that was not interrupted.
func solveLevel(ctx context.Context, request Request, run *results.Run, studies []*converge.Study) error {
	defer spareMemory(run.Scenarios)()
	progress := newProgress(request, run.Scenarios)
	options := batch.Options{Threads: request.Threads, Done: progress.finish, Notice: progress.notice}
	options.Observe = func(scenario int, step *hm.Step) error {
		progress.advance(scenario, step)
		return nil
	}
	ending, err := batch.Run(ctx, run, options)
	progress.close()
	if !ending.Solved {
		return err
	}
	return errors.Join(err, loop.Guard(func() error {
		for i, s := range run.Scenarios {
			if status := s.Status(); status != hm.Interrupted && status != hm.NotRun {
				studies[i].Add(s.Recorded(), s.Finding())
			}
			s.History, s.Frames = nil, nil // the next level needs the memory
		}
		return nil
	}))
}

func writeConvergence(folder *results.Folder, run *results.Run, studies []*converge.Study) error {
	return loop.Guard(func() error {
		return errors.Join(
			folder.Write(converge.TableFile, func(w io.Writer) error { return converge.WriteTable(w, studies) }),
			folder.Write(results.SummaryFile, func(w io.Writer) error { return converge.WriteSummary(w, run, studies) }),
			folder.Write(results.ReportFile, func(w io.Writer) error { return convergereport.Write(w, run, studies) }))
	})
}

func printConvergence(w io.Writer, title string, studies []*converge.Study) error {
	var out sheet
	out.paragraph("", title)
	for _, s := range studies {
		out.WriteString("\n")
		out.paragraph("", s.Scenario+": "+s.Headline())
		for _, warning := range s.Warnings() {
			out.paragraph("  Warning: ", warning)
		}
		for _, table := range [][][]string{s.LevelTable(), s.Table(s.Rows())} {
			if len(table) > 1 {
				out.WriteString("\n")
				out.table("", table)
			}
		}
	}
	return out.send(w)
}
