package runner

import (
	"context"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Export writes the Word file and the figures of the run in a result folder. The units
// are "si", "us", or "" for those of the run's report.
func Export(ctx context.Context, request Request, dir, units string) error {
	folder, err := results.OpenResult(dir)
	if err != nil {
		return BadInput(err)
	}
	defer folder.Close()
	run, origin, err := batch.Reopen(folder)
	if err != nil {
		return err
	}
	if err := selectScenario(run, request.Options.Scenario); err != nil {
		return err
	}
	if units != "" {
		run.Report.USCustomary = units == "us"
	}
	printNotices(request.Stderr, &results.Run{Notices: origin.Notes})
	if !request.Quiet {
		_, _ = fmt.Fprintf(request.Stderr, "Drawing the figures of %s\n", words.Counted(len(run.Scenarios), "scenario")) // progress may be lost
	}
	files, err := batch.ExportFiles(ctx, run, origin, request.Threads)
	if err != nil {
		return err
	}
	if request.Output != "" && !sameFolder(dir, request.Output) {
		folder, err = openExportFolder(request.Output)
		if err != nil {
			return batch.BlameOccupied(err)
		}
		defer folder.Close()
	}
	if err := folder.ReplaceExport(files); err != nil {
		return batch.BlameOccupied(err)
	}
	figures := slices.DeleteFunc(files, func(f results.NamedFile) bool { return path.Ext(f.Path) != ".svg" })
	_, err = fmt.Fprintf(request.Stdout, "Report: %s\nFigures: %s (%d)\n",
		printable(folder.Path(results.WordFile)), printable(folder.Path(results.FiguresFolder)), len(figures))
	return err
}

func selectScenario(run *results.Run, name string) error {
	if name == "" {
		return nil
	}
	var names []string
	for _, s := range run.Scenarios {
		names = append(names, s.Name)
	}
	// A scenario of the file stands for its whole grid, as it does for talus run.
	run.Scenarios = slices.DeleteFunc(run.Scenarios, func(s *results.Scenario) bool {
		return s.Name != name && (slices.Contains(names, name) || !strings.HasPrefix(s.Name, name+", "))
	})
	if len(run.Scenarios) == 0 {
		return BadInput(fmt.Errorf("the run has no scenario %q; choose from %q", name, names))
	}
	if len(run.Scenarios) < len(names) {
		run.Overrides = append(run.Overrides, "--scenario "+name)
	}
	return nil
}

func sameFolder(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// openExportFolder refuses the folder of another run, whose report the export would seem to belong to.
func openExportFolder(dir string) (*results.Folder, error) {
	folder, err := results.OpenFolder(dir)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(folder.Path(results.SummaryFile)); err == nil || folder.HasManifest() {
		folder.Close()
		return nil, &results.OccupiedError{Path: dir, Problem: "holds other results"}
	}
	return folder, nil
}
