package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/assess/limit"
	"github.com/talus-fem/talus/internal/output/html/limitreport"
	"github.com/talus-fem/talus/internal/output/results"
)

// Limit finds the shortest safe drawdown of every scenario and writes the
// results. That no rate is safe is an answer, not an error.
func Limit(ctx context.Context, request Request, options limit.Options) error {
	if err := batch.CheckKernel(); err != nil {
		return err
	}
	run, err := load(ctx, request)
	if err != nil {
		return err
	}
	studies, err := newStudies(run, options)
	if err != nil {
		return err
	}
	if options.Share > 0 {
		if err := addDraws(ctx, request, run, studies); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(run.Scenarios, func(s *results.Scenario) bool { return len(s.LoadCases) > 0 }) {
		run.Notices = append(run.Notices, "talus limit does not judge the load cases; it takes its margin from its flags, and from [safety] if that lists methods")
	}
	printNotices(request.Stderr, run)
	dir := request.outputFolder()
	if request.Output == "" {
		dir = dir[:len(dir)-len("results")] + "limit-results" // those of talus run stay
	}
	folder, err := results.OpenFolder(dir)
	if err != nil {
		return batch.BlameOccupied(err)
	}
	defer folder.Close()
	if err := folder.Reset(nil, limit.TrialsFile); err != nil {
		return batch.BlameOccupied(err)
	}

	searching := newTrialPool(request, len(studies)).searchAll(ctx, studies)
	trials := folder.Write(limit.TrialsFile, func(w io.Writer) error { return limit.WriteTrials(w, studies) })
	summary := folder.Write(results.SummaryFile, func(w io.Writer) error { return limit.WriteSummary(w, run, studies) })
	page := folder.Write(results.ReportFile, func(w io.Writer) error {
		return loop.Guard(func() error { return limitreport.Write(w, run, studies) })
	})
	printing := printLimits(request.Stdout, run, studies)
	if page == nil && printing == nil {
		printing = printPath(request.Stdout, "Report", folder.Path(results.ReportFile))
	}
	return errors.Join(searching, trials, summary, page, printing)
}

func newStudies(run *results.Run, options limit.Options) (studies []*limit.Study, _ error) {
	var faults batch.Faults
	for _, scenario := range run.Scenarios {
		study, err := limit.NewStudy(scenario, options)
		if err != nil {
			faults.Add(scenario.Name, err)
		}
		studies = append(studies, study)
	}
	if len(faults) > 0 {
		return nil, BadInput(faults.Join(len(studies)))
	}
	return studies, nil
}

// A trialPool shares the threads among the trials of all scenarios. Which
// trials are run never depends on it.
type trialPool struct {
	threads chan struct{} // holds a token for each thread in use
	share   int           // of the threads, for one scenario
	taking  sync.Mutex    // so that two trials do not each hold half of what they need

	printing sync.Mutex
	progress io.Writer
}

func newTrialPool(request Request, scenarios int) *trialPool {
	threads := batch.Threads(request.Threads)
	p := &trialPool{threads: make(chan struct{}, threads), share: threads / scenarios, progress: request.Stderr}
	if request.Quiet {
		p.progress = io.Discard
	}
	return p
}

func (p *trialPool) searchAll(ctx context.Context, studies []*limit.Study) error {
	var searches sync.WaitGroup
	for _, s := range studies {
		searches.Go(func() {
			s.Answers, s.Trials = limit.Search(s.Options.Range, s.Depths, func(orders []limit.Order) []*limit.Trial {
				return p.round(ctx, s, orders)
			})
		})
	}
	searches.Wait()
	var errs []error
	interrupted := false
	for _, s := range studies {
		errs = append(errs, s.Err())
		interrupted = interrupted || slices.ContainsFunc(s.Answers, func(a limit.Answer) bool { return a.Status == limit.Interrupted })
	}
	if interrupted {
		errs = append(errs, fmt.Errorf("%w; the results hold what was reached", ErrInterrupted))
	}
	return errors.Join(errs...)
}

// round returns the trials that were finished, in the order asked.
func (p *trialPool) round(ctx context.Context, s *limit.Study, orders []limit.Order) []*limit.Trial {
	trials, threads := make([]*limit.Trial, len(orders)), max(1, p.share/len(orders))
	var running sync.WaitGroup
	for i, order := range orders {
		p.take(threads)
		running.Go(func() {
			defer p.release(threads)
			trials[i] = p.try(ctx, s, order, threads)
		})
	}
	running.Wait()
	return slices.DeleteFunc(trials, func(t *limit.Trial) bool { return t == nil })
}

func (p *trialPool) take(threads int) {
	p.taking.Lock()
	defer p.taking.Unlock()
	for range threads {
		p.threads <- struct{}{}
	}
}

func (p *trialPool) release(threads int) {
	for range threads {
		<-p.threads
	}
}

func (p *trialPool) try(ctx context.Context, s *limit.Study, order limit.Order, threads int) *limit.Trial {
	if ctx.Err() != nil {
		return nil
	}
	trial := s.Try(ctx, order, threads)
	if trial != nil {
		p.printing.Lock()
		defer p.printing.Unlock()
		fmt.Fprintln(p.progress, printable(fmt.Sprintf("%s: %s d: %s", s.Scenario.Name, days(order.Duration), s.Describe(trial))))
	}
	return trial
}

func printLimits(w io.Writer, run *results.Run, studies []*limit.Study) error {
	var out sheet
	out.paragraph("", run.Title)
	out.WriteString("\n")
	out.table("", limit.Table(studies))
	for i, s := range studies {
		if i == 0 || s.Question() != studies[i-1].Question() {
			out.WriteString("\n")
			out.paragraph("", s.Question())
		}
		out.WriteString("\n")
		out.paragraph("", s.Scenario.Name+": "+s.Headline())
		for _, warning := range s.Warnings() {
			out.paragraph("  Warning: ", warning)
		}
	}
	out.WriteString("\n")
	for _, note := range limit.Notes(studies) {
		out.paragraph("Note: ", note)
	}
	return out.send(w)
}
