package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/calibration"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/html/calibrationreport"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Calibrate fits the keys of [calibrate] to the case's readings and writes the results.
// A poor fit is an answer. A search that does not converge is written too, and is then an error.
func Calibrate(ctx context.Context, request Request) error {
	if err := batch.CheckKernel(); err != nil {
		return err
	}
	setup, run, err := loadCalibration(ctx, request)
	if err != nil {
		return err
	}
	printNotices(request.Stderr, run)
	dir := request.outputFolder()
	if request.Output == "" {
		dir = strings.TrimSuffix(dir, "results") + "calibrate-results" // those of talus run stay
	}
	folder, err := results.OpenFolder(dir)
	if err != nil {
		return batch.BlameOccupied(err)
	}
	defer folder.Close()
	store, err := openTrials(request, folder, setup)
	if err != nil {
		return err
	}

	defer spareMemory(run.Scenarios)()
	progress := newCalibrationProgress(request, setup.Keys)
	var result *calibration.Result
	err = loop.Guard(func() (err error) {
		result, err = calibration.Run(ctx, setup, calibration.Options{Threads: request.Threads, Store: store, Advance: progress.advance, Improved: progress.improved})
		return err
	})
	progress.close()
	switch {
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("%w; the trials that ended are kept, so give the same command with --resume to go on", ErrInterrupted)
	case err != nil:
		return batch.BlameOccupied(err)
	}
	return concludeCalibration(request, folder, setup, run, result)
}

// loadCalibration also returns the case as written, meshed but not solved.
func loadCalibration(ctx context.Context, request Request) (*casereader.Calibration, *results.Run, error) {
	c, err := request.readCase()
	if err != nil {
		return nil, nil, BadInput(err)
	}
	setup, err := c.Calibration()
	if err != nil {
		return nil, nil, BadInput(err)
	}
	if err := calibration.Check(setup); err != nil {
		for _, notice := range c.Notices { // they say which dates each record lacks
			fmt.Fprintln(request.Stderr, "notice:", printable(notice))
		}
		return nil, nil, BadInput(err)
	}
	run, err := build(ctx, request, c)
	return setup, run, err
}

// calibrationNotices tells talus check what talus calibrate would refuse. The case still runs, so that is no error.
func calibrationNotices(c *casereader.Case) (notices []string) {
	if !c.Calibrates() || c.Study != nil || len(c.Scenarios) > 1 {
		return nil
	}
	setup, err := c.Calibration()
	if err == nil {
		err = calibration.Check(setup)
	}
	if err == nil {
		return nil
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		notices = append(notices, line+" (talus calibrate would refuse this)")
	}
	return notices
}

// openTrials clears the folder of earlier results, but for the trials of a calibration that resumes.
func openTrials(request Request, folder *results.Folder, setup *casereader.Calibration) (*calibration.Store, error) {
	if isSameFile(request.File, folder.Path(calibration.CaseFile)) {
		return nil, BadInput(fmt.Errorf("%s would be replaced by its own calibration; choose another folder with -o", request.File))
	}
	store := calibration.NewStore(folder, setup.Identity, request.Version)
	if err := store.Check(); err != nil {
		return nil, BadInput(err)
	}
	var kept []string
	if request.Resume {
		var err error
		kept, err = store.Load()
		if err != nil {
			return nil, BadInput(fmt.Errorf("cannot resume in %s: %w; leave out --resume to start again", folder.Path("."), err))
		}
		fmt.Fprintf(request.Stderr, "notice: resuming with %s\n", words.Counted(len(kept), "stored trial"))
	}
	err := folder.ResetKeeping(kept, calibration.CaseFile, calibration.ParametersFile, calibration.ReadingsFile, calibration.TrialsFile)
	return store, batch.BlameOccupied(err)
}

func isSameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func concludeCalibration(request Request, folder *results.Folder, setup *casereader.Calibration, run *results.Run, result *calibration.Result) error {
	text, layoutKept := setup.Text(result.Values(), folder.Path("."))
	if !layoutKept {
		fmt.Fprintf(request.Stderr, "notice: %s has the case's values, but its comments and layout could not be kept\n", calibration.CaseFile)
	}
	writing := errors.Join(folder.WriteEditable(calibration.CaseFile, []byte(result.Caution(text))), writeCalibration(folder, run, result))
	printing := printCalibration(request.Stdout, run.Title, result)
	if writing == nil && printing == nil {
		printing = errors.Join(printPath(request.Stdout, "Calibrated case", folder.Path(calibration.CaseFile)), printPath(request.Stdout, "Report", folder.Path(results.ReportFile)))
	}
	var failure error
	if result.Status == calibration.NotConverged {
		failure = errors.New("the calibration did not converge; raise calibrate.max_trials and give --resume if it ran out of trials, or else try another start, narrower bounds or fewer keys")
	}
	return errors.Join(failure, writing, printing)
}

func writeCalibration(folder *results.Folder, run *results.Run, result *calibration.Result) error {
	return loop.Guard(func() error {
		return errors.Join(
			folder.Write(results.SummaryFile, func(w io.Writer) error { return result.WriteSummary(w, run.Head()) }),
			folder.Write(calibration.ParametersFile, result.WriteParameters),
			folder.Write(calibration.ReadingsFile, result.WriteReadings),
			folder.Write(calibration.TrialsFile, result.WriteTrials),
			folder.Write(results.ReportFile, func(w io.Writer) error { return calibrationreport.Write(w, run, result) }))
	})
}

// mostDiscountedShown bounds the table on the terminal. The files list them all.
const mostDiscountedShown = 10

func printCalibration(w io.Writer, title string, r *calibration.Result) error {
	var out sheet
	out.paragraph("", title)
	discounted := r.DiscountedTable()
	if more := len(discounted) - 1 - mostDiscountedShown; more > 0 {
		discounted = append(discounted[:1+mostDiscountedShown], []string{fmt.Sprintf("and %d more", more)})
	}
	for _, table := range [][][]string{r.ParameterTable(), r.CorrelationTable(), r.InstrumentTable(), discounted} {
		if table != nil {
			out.WriteString("\n")
			out.table("", table)
		}
	}
	out.WriteString("\n")
	out.paragraph("", r.Headline)
	for _, warning := range r.Warnings {
		out.paragraph("  Warning: ", warning)
	}
	return out.send(w)
}
