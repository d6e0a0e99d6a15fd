package runner

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
)

// drawnScenarios is how many the ordinary report draws. A case with more is a study.
const drawnScenarios = 12

// A campaign is one command's work on a study.
type campaign struct {
	Request
	c     *casereader.Case
	store study.Store
}

// readRuns reads the case of talus run, as a study if it is one.
func (r Request) readRuns() (*casereader.Case, error) {
	r.Options.StudyFrom = drawnScenarios + 1
	if r.Shard.Of > 0 || r.Gather || r.Only != "" || r.Resume && study.Holds(r.outputFolder()) {
		r.Options.StudyFrom = 1
	}
	c, err := r.readCase()
	if err != nil {
		return nil, BadInput(err)
	}
	return c, nil
}

func newCampaign(request Request, c *casereader.Case) *campaign {
	return &campaign{request, c, study.Store{Dir: request.outputFolder(), Identity: c.Study.Identity, Runs: c.Study.Runs()}}
}

func openCampaign(request Request) (*campaign, error) {
	request.Gather = true // so that any case is a study
	c, err := request.readRuns()
	if err != nil {
		return nil, err
	}
	return newCampaign(request, c), nil
}

func blameFolder(err error) error {
	if errors.Is(err, study.ErrOtherCase) {
		return BadInput(err)
	}
	return batch.BlameOccupied(err)
}

func runStudy(ctx context.Context, request Request, c *casereader.Case) error {
	p := newCampaign(request, c)
	printNotices(p.Stderr, &results.Run{Notices: c.Notices})
	switch {
	case p.Only != "":
		return blameFolder(p.rerun(ctx))
	case p.Tangent:
		return BadInput(errors.New("--tangent is for one run, and this case is a study; add --run with a run's number"))
	case p.Shard.Of > 0:
		return blameFolder(p.runShard(ctx))
	case !c.Study.Declared && !p.Gather && !p.Resume:
		fmt.Fprintf(p.Stderr, "notice: %d runs are more than the %d that a report draws, so this is a study: it writes a table and keeps no fields\n",
			p.store.Runs, drawnScenarios)
	}
	return blameFolder(p.runWhole(ctx))
}

// join adds to the study in the folder, or begins it.
func (p *campaign) join(ctx context.Context) error {
	begun, err := p.store.Begun()
	if err != nil {
		return err
	}
	if err := p.checkRuns(ctx, !begun); err != nil {
		return err
	}
	return p.store.Begin()
}

func (p *campaign) runShard(ctx context.Context) error {
	if err := p.join(ctx); err != nil {
		return err
	}
	missing := p.store.Missing(p.Shard)
	unanswered, err := p.solveRuns(ctx, missing)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(p.Stdout, "Shard %d/%d solved %d of the study's %d runs, and has none left.\n", p.Shard.Number, p.Shard.Of, len(missing), p.store.Runs)
	return errors.Join(err, notConverged(unanswered))
}

func notConverged(runs int) error {
	if runs == 0 {
		return nil
	}
	return fmt.Errorf("there is no answer in %d of the runs; they are kept as not-converged, and the report says why", runs)
}

// runWhole solves what is wanted, if anything, and gathers.
func (p *campaign) runWhole(ctx context.Context) error {
	var err error
	switch {
	case p.Gather && !study.Holds(p.store.Dir):
		return BadInput(fmt.Errorf("%s holds no study to gather; name with -o the folder that the shards wrote to", p.store.Dir))
	case p.Gather || p.Resume:
		err = p.join(ctx)
	default:
		err = p.checkRuns(ctx, true)
	}
	if err != nil {
		return err
	}
	folder, err := results.OpenFolder(p.store.Dir)
	if err != nil {
		return err
	}
	defer folder.Close()
	if p.Gather {
		return p.gather(folder)
	}
	if !p.Resume {
		if err := p.startAfresh(folder); err != nil {
			return err
		}
	}
	_, solving := p.solveRuns(ctx, p.store.Missing(study.Shard{}))
	return errors.Join(solving, p.gather(folder))
}

func (p *campaign) startAfresh(folder *results.Folder) error {
	if err := folder.Reset(nil, study.TableFile); err != nil {
		return err
	}
	if err := batch.DiscardStudy(p.store.Dir, func(text string) { fmt.Fprintln(p.Stderr, "notice:", printable(text)) }); err != nil {
		return err
	}
	return p.store.Begin()
}

// rerun solves one run as an ordinary case, into a folder of its own within the study's.
func (p *campaign) rerun(ctx context.Context) error {
	for i := range p.store.Runs {
		label := p.c.Study.Label(i)
		if !slices.Contains([]string{strconv.Itoa(i + 1), label.Name, label.Folder}, p.Only) {
			continue
		}
		if _, err := p.store.Begun(); err != nil {
			return err
		}
		run, err := p.load(ctx, i)
		if err != nil {
			return err
		}
		if err := results.MarkFolder(p.store.Dir); err != nil {
			return err
		}
		request := p.Request
		request.Output = p.fullFolder(label.Folder)
		return solveAndReport(ctx, request, run)
	}
	return BadInput(fmt.Errorf("--run %s: the study has no such run; give a number from 1 to %d, or a name from %s", p.Only, p.store.Runs, study.TableFile))
}

func (p *campaign) fullFolder(name string) string {
	return filepath.Join(p.store.Dir, study.FullFolder, name)
}

// rerunCommand is the command that solves a run in full, less the run's number.
func (p *campaign) rerunCommand() []string {
	words := []string{"talus", "run", p.File}
	if p.Example != "" {
		words = []string{"talus", "run", "--example", p.Example}
	}
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				words = append(words, flag, value)
			}
		}
	}
	add("--unset", p.Options.Unset...)
	add("--set", p.Options.Set...)
	add("--vary", p.Options.Vary...)
	add("--scenario", p.Options.Scenario)
	add("--copies", p.Options.Copies)
	add("-o", p.Output)
	return append(words, "--run")
}

// readToCheck reads the case of talus check. Of a study it checks every run, and leaves a few to describe.
func readToCheck(ctx context.Context, request Request) (*casereader.Case, error) {
	const mostDescribed = 1000
	request.Options.StudyFrom = mostDescribed + 1
	c, err := request.readCase()
	if err != nil {
		return nil, BadInput(err)
	}
	if c.Study == nil || !slices.ContainsFunc(c.Scenarios, (*casereader.Scenario).HasSection) {
		return c, nil
	}
	c.Notices = append(c.Notices, fmt.Sprintf("all %d runs of the study were checked; shown is the first of each scenario, with any sampled keys at their medians", c.Study.Runs()))
	return c, newCampaign(request, c).checkRuns(ctx, true)
}
