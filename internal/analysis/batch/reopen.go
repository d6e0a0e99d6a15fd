package batch

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/analysis/loop"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// Reopen returns the run that a folder holds, without solving, and tells how it may differ from the
// run's own report. The numbers come from the checkpoints. The case is read again only to describe them.
func Reopen(folder *results.Folder) (*results.Run, results.Origin, error) {
	r := &reopening{folder: folder, files: map[string][]byte{}}
	switch err := loop.Guard(r.read); {
	case err == nil:
		return r.run, r.origin, nil
	case errors.Is(err, results.ErrNewerCheckpoint), errors.As(err, new(notExportable)):
		return nil, r.origin, BadInput(err)
	case errors.Is(err, loop.ErrPanic):
		return nil, r.origin, err
	default:
		return nil, r.origin, BadInput(fmt.Errorf("%w; restore the folder from a copy, with its hidden files, or run the case again", err))
	}
}

// notExportable is an error that is not damage, and has its own remedy.
type notExportable struct{ error }

type reopening struct {
	folder   *results.Folder
	manifest *results.Manifest
	summary  *storedSummary    // nil if the run wrote none
	files    map[string][]byte // those that the case names; nil where lost
	run      *results.Run
	origin   results.Origin

	scenarios []*casereader.Scenario // of the case's text, once it has been read
	caseErrs  casereader.InputErrors
}

func (r *reopening) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(r.origin.Notes, text) {
		r.origin.Notes = append(r.origin.Notes, text)
	}
}

func (r *reopening) read() error {
	if err := r.readManifest(); err != nil {
		return err
	}
	m := r.manifest
	r.run = &results.Run{Title: m.Title, File: m.File, Source: m.Source, Overrides: m.Overrides, Notices: m.Notices, Version: m.Version, Report: m.Report}
	for _, file := range m.Files {
		r.files[file.Path] = file.Data
	}
	for _, entry := range m.Scenarios {
		if err := r.addScenario(entry); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(r.run.Scenarios, func(s *results.Scenario) bool { return len(s.Outcomes) > 0 }) {
		return notExportable{fmt.Errorf("the run in %s stopped before it stored any step; run the case again", r.folder.Path("."))}
	}
	r.compareFindings()
	return nil
}

func (r *reopening) readManifest() (err error) {
	if r.folder.HasManifest() {
		r.manifest, err = r.folder.ReadManifest()
		if err != nil {
			return err
		}
	}
	r.summary, err = readSummary(r.folder)
	if err != nil || r.manifest != nil {
		return err
	}
	return r.recoverManifest()
}

func (r *reopening) addScenario(entry results.ManifestScenario) error {
	if slices.Contains(entry.Inputs, Modified()) {
		return errModified()
	}
	if !entry.Stored && !r.folder.HasCheckpoint(entry.Folder) {
		r.addUnsolved(entry)
		return nil
	}
	c, err := r.folder.ReadCheckpoint(entry.Folder)
	if err != nil {
		return err
	}
	if c.Scenario != entry.Name {
		return fmt.Errorf("the checkpoint in %s is of scenario %q, not %q", r.folder.Path(entry.Folder), c.Scenario, entry.Name)
	}
	s, err := r.describe(entry, c)
	if err != nil {
		return err
	}
	if err := r.folder.Recall(s, c); err != nil {
		return err
	}
	switch {
	case c.Finished:
	case len(entry.Outcomes) > 0 && entry.Steps == stepsOf(s):
		s.Outcomes = entry.Outcomes
	default:
		s.Outcomes = loop.InterruptedOutcomes(s, "")
		r.note("Scenario %s is shown as far as its last checkpoint, %s. The solver's counts and the water balance of its stages are incomplete.",
			words.Quoted(s.Name), howFar(&c.Progress))
	}
	r.replaceLostRecords(s)
	r.run.Scenarios = append(r.run.Scenarios, s)
	return nil
}

func errModified() error {
	return notExportable{errors.New("a program modified the models of this run, so the folder does not describe them; set Export in that program's analysis.Options")}
}

// addUnsolved adds a scenario that has no checkpoint, if it had no step either and can be meshed again.
func (r *reopening) addUnsolved(entry results.ManifestScenario) {
	if read := r.fromText(entry.Name); read != nil && len(r.caseErrs) == 0 && len(entry.Outcomes) > 0 && entry.Steps == 0 {
		if model, err := read.Build(); err == nil && slices.Equal(read.Inputs, entry.Inputs) {
			s := newScenario(read, model)
			s.Outcomes = entry.Outcomes
			r.run.Scenarios = append(r.run.Scenarios, s)
			return
		}
	}
	r.note("Scenario %s is left out, since the run stored no step of it.", words.Quoted(entry.Name))
}

// fromText returns the scenario of that name in the case's text, or nil.
func (r *reopening) fromText(name string) *casereader.Scenario {
	if r.scenarios == nil && r.manifest.Source != "" {
		r.scenarios, r.caseErrs = casereader.Reread(r.manifest.File, r.manifest.Source, optionsOf(r.manifest.Overrides), r.files)
	}
	if i := slices.IndexFunc(r.scenarios, func(s *casereader.Scenario) bool { return s.Name == name }); i >= 0 {
		return r.scenarios[i]
	}
	return nil
}

// optionsOf undoes casereader.Case.Overrides.
func optionsOf(overrides []string) (o casereader.Options) {
	for _, typed := range overrides {
		switch flag, value, _ := strings.Cut(typed, " "); flag {
		case "--set":
			o.Set = append(o.Set, value)
		case "--unset":
			o.Unset = append(o.Unset, value)
		case "--vary":
			o.Vary = append(o.Vary, value)
		}
	}
	return o
}

// compareFindings keeps the findings that the run gave, unless this version writes the very same summary.
func (r *reopening) compareFindings() {
	if r.summary == nil {
		return
	}
	var now bytes.Buffer
	if r.folder.HasManifest() {
		if results.WriteSummary(&now, r.run) == nil && bytes.Equal(now.Bytes(), r.summary.text) {
			return
		}
		r.origin.Findings = r.summary.findings()
	}
	r.note("The computed fields, histories and factors of safety are those that the run stored. The verdicts, warnings and figures " +
		"were made from them at the time of the export, and may differ from those of the run's own report.")
}
