package batch

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// prepare readies the folder and the jobs.
func (b *batch) prepare() error {
	for _, j := range b.jobs {
		j.writer = results.NewWriter(b.folder, j.scenario)
	}
	start := b.startAfresh
	if b.Resume {
		start = b.resume
	}
	if err := start(); err != nil {
		return err
	}
	b.writeManifest(false)
	return DiscardStudy(b.Output, func(text string) { b.notice("%s", text) })
}

// DiscardStudy clears an earlier study from a result folder, and says so.
func DiscardStudy(dir string, notice func(string)) error {
	runs, err := study.Discard(dir)
	if runs > 0 {
		notice(fmt.Sprintf("discarding the %d runs of an earlier study in %s; --resume keeps them", runs, dir))
	}
	return err
}

// startAfresh clears the folder, and says so if that costs an unfinished run.
func (b *batch) startAfresh() error {
	var reached []string
	_, err := os.Stat(b.folder.Path(results.ReportFile))
	unfinished := err != nil
	for _, dir := range b.folder.Checkpoints() {
		if p, err := b.folder.ReadProgress(dir); err == nil {
			reached, unfinished = append(reached, fmt.Sprintf("%q %s", p.Scenario, howFar(p))), unfinished || !p.Finished
		}
	}
	if err := b.folder.Reset(b.run.Scenarios); err != nil {
		return err
	}
	if unfinished && reached != nil {
		b.notice("discarding the unfinished run in %s (%s); --resume would have gone on with it", b.folder.Path("."), strings.Join(reached, "; "))
	}
	return nil
}

func howFar(p *results.Progress) string {
	switch {
	case p.Finished:
		return "finished"
	case p.Time > 0:
		return fmt.Sprintf("in stage %q, day %.5g", p.Stage, p.Time/words.Day)
	}
	return fmt.Sprintf("in stage %q", p.Stage)
}

// resume sets each job to go on from its checkpoint. If it refuses, it has changed no file.
func (b *batch) resume() error {
	dirs := b.folder.Checkpoints()
	if len(dirs) == 0 {
		b.notice("nothing to resume in %s; starting afresh", b.folder.Path("."))
		return b.folder.Reset(b.run.Scenarios)
	}
	damage, err := b.readCheckpoints(dirs)
	if err != nil {
		return BadInput(fmt.Errorf("%w\ngo on with the case, flags and talus as they were; or drop --resume to start again, or choose another folder with -o", err))
	}
	var restored []*results.Writer
	for _, j := range b.jobs {
		if writer := j.restore(damage[j.scenario.Folder]); writer != nil {
			j.writer, restored = writer, append(restored, writer)
		}
	}
	return b.folder.Rewind(b.run.Scenarios, restored)
}

// readCheckpoints returns, by folder, why a checkpoint cannot be read. Its error is a refusal.
func (b *batch) readCheckpoints(dirs []string) (map[string]error, error) {
	damage := map[string]error{}
	var refusals Faults
	for _, dir := range dirs {
		c, err := b.folder.ReadCheckpoint(dir)
		i := slices.IndexFunc(b.jobs, func(j *job) bool { return j.scenario.Folder == dir })
		switch {
		case errors.Is(err, results.ErrNewerCheckpoint):
			return nil, fmt.Errorf("cannot resume: %w", err)
		case err != nil:
			damage[dir] = err
		case i < 0:
			refusals.Add(c.Scenario, fmt.Errorf("cannot resume: scenario %q was part of the run and is now left out", c.Scenario))
		default:
			b.jobs[i].from = c
			for _, change := range changes(c.Inputs, identity(b.jobs[i].scenario), c.Version != b.run.Version) {
				refusals.Add(c.Scenario, errors.New("cannot resume: "+change))
			}
		}
	}
	if len(refusals) > 0 {
		return nil, refusals.Join(len(dirs))
	}
	return damage, nil
}

// restore says where the job starts. It returns nil if that is the beginning.
func (j *job) restore(damage error) (writer *results.Writer) {
	name := j.scenario.Name
	if j.from != nil {
		writer, damage = j.folder.Restore(j.scenario, j.from)
	}
	switch {
	case damage != nil:
		j.from = nil
		j.notice("scenario %q starts again: %v", name, damage)
	case j.from == nil:
		j.notice("scenario %q has no checkpoint, and starts from its beginning", name)
	case j.from.Finished:
		j.notice("scenario %q is finished, and is not solved again", name)
	default:
		j.notice("scenario %q resumes %s", name, howFar(&j.from.Progress))
	}
	if j.from != nil && j.from.Version != j.run.Version {
		j.notice("scenario %q holds steps that talus %s solved", name, j.from.Version)
	}
	return writer
}
