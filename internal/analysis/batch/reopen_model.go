package batch

import (
	"crypto/sha256"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/input/textfile"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/seepage"
)

// largestNamedFile bounds a file that is looked for beside the folder, in bytes.
const largestNamedFile = 200_000_000

// describe returns the scenario of a checkpoint, with its model and without its results. It takes
// the case's text if that gives the inputs of the checkpoint, and otherwise those inputs themselves.
func (r *reopening) describe(entry results.ManifestScenario, c *results.Checkpoint) (*results.Scenario, error) {
	inputs, files := splitIdentity(c.Inputs)
	if slices.Contains(inputs, Modified()) {
		return nil, errModified()
	}
	lost := r.findFiles(files)
	read, errs := r.fromText(entry.Name), r.caseErrs
	s, err := r.onMesh(read, c, inputs)
	if err != nil {
		source, options := casereader.FromInputs(inputs)
		var scenarios []*casereader.Scenario
		scenarios, errs = casereader.Reread(r.manifest.File, source, options, r.files)
		if len(scenarios) == 1 {
			read = scenarios[0]
			s, err = r.onMesh(read, c, inputs)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("the inputs of scenario %q cannot be recovered from %s: %w", entry.Name, r.folder.Path("."), err)
	}
	if absent := r.replaceAbsentLaws(s.Model, entry.Laws); len(errs) > 0 && !lost && !absent {
		r.note("This version of talus objects to the case, and its description may be incomplete: %s", errs[0].String())
	}
	s.Name, s.Folder, s.Files, s.Start = entry.Name, entry.Folder, files, entry.Start
	if s.Start.IsZero() {
		s.Start = read.Start
	}
	s.Settings, s.Inputs = entry.Settings, entry.Inputs
	if entry.Inputs == nil {
		s.Inputs = inputs
	}
	if !r.folder.HasManifest() {
		r.run.Report = read.Report
	}
	return s, nil
}

func splitIdentity(identity []results.Setting) (inputs, files []results.Setting) {
	for _, input := range identity {
		if name, isFile := strings.CutPrefix(input.Key, fileKey); isFile {
			files = append(files, results.Setting{Key: name, Value: input.Value})
		} else if !strings.HasPrefix(input.Key, listKey) {
			inputs = append(inputs, input)
		}
	}
	return inputs, files
}

// findFiles looks beside the folder for the named files that it has no copy of, and takes
// one only if it has the digest of the run's. It reports whether any is lost.
func (r *reopening) findFiles(files []results.Setting) (lost bool) {
	for _, file := range files {
		if _, known := r.files[file.Key]; !known {
			r.files[file.Key], r.scenarios = nil, nil
			if name := filepath.FromSlash(file.Key); filepath.IsLocal(name) {
				data, err := textfile.Load(r.folder.Path(filepath.Join("..", name)), largestNamedFile)
				if err == nil && fmt.Sprintf("%x", sha256.Sum256(data)) == file.Value {
					r.files[file.Key] = data
				}
			}
		}
		if r.files[file.Key] == nil {
			lost = true
			r.note("The folder has no copy of %s, which the case names. The mesh and the results do not need it.", words.Quoted(file.Key))
		}
	}
	return lost
}

// onMesh puts a scenario that was read again on the mesh of its checkpoint, and checks that it is the same scenario.
// A key that only the checkpoint has is no difference, since a lost file or an absent law leaves keys unread.
func (r *reopening) onMesh(read *casereader.Scenario, c *results.Checkpoint, inputs []results.Setting) (*results.Scenario, error) {
	if read == nil {
		return nil, fmt.Errorf("the case has no scenario %q", c.Scenario)
	}
	model, err := read.ModelOn(c.Mesh(), inputs)
	if err != nil {
		return nil, err
	}
	s := newScenario(read, model)
	if len(model.Supports) == 0 {
		model.Supports = hm.DefaultSupports(model.Mesh)
	}
	was, now := valuesByKey(c.Inputs), valuesByKey(identity(s))
	var defaults []string
	for _, input := range identity(s) {
		old, known := was[input.Key]
		assumedThen := slices.ContainsFunc(inputs, func(x results.Setting) bool { return x.Key == input.Key && x.Assumed })
		switch {
		case old == now[input.Key], !known && input.Assumed:
		case input.Assumed && assumedThen:
			defaults = append(defaults, input.Key)
		default:
			return nil, fmt.Errorf("%s was %.100q and is read as %.100q", input.Key, old, now[input.Key])
		}
	}
	if len(defaults) > 0 {
		r.note("The default of %s has changed since the run. The table of inputs has the run's value, and other parts may give the present one.", words.Listed(defaults))
	}
	return s, nil
}

// replaceAbsentLaws stands in for the laws that came from another module, and reports whether there are any.
func (r *reopening) replaceAbsentLaws(m *hm.Model, laws []results.LawTraits) (absent bool) {
	m.Soils, m.Stages = slices.Clone(m.Soils), slices.Clone(m.Stages)
	var soils []*hm.Soil // in the order of AllSoils
	for zone := range m.Soils {
		soils = append(soils, &m.Soils[zone])
	}
	for i := range m.Stages {
		stage := &m.Stages[i]
		stage.Soils = slices.Clone(stage.Soils)
		for k := range stage.Soils {
			soils = append(soils, &stage.Soils[k].Soil)
		}
	}
	for i, traits := range laws[:min(len(laws), len(soils))] {
		if soil := soils[i]; soil.Law == nil && traits.Present {
			soil.Law, absent = absentLaw{traits}, true
			r.note("The law of soil %s is not part of this program. Its results are shown, but any warning or strength that only the law could give is missing.",
				words.Quoted(soil.Name))
		}
	}
	return absent
}

// replaceLostRecords takes from the computed steps what the lost records of a case gave its stages.
func (r *reopening) replaceLostRecords(s *results.Scenario) {
	m, start := s.Model, 0.0
	m.Stages = slices.Clone(m.Stages)
	for i := range m.Stages {
		stage, end := &m.Stages[i], s.End(i)
		if math.IsNaN(stage.Duration) {
			stage.Duration = 0
			if end != nil && end.Fraction > 0 {
				stage.Duration = (end.Time - start) / end.Fraction
			}
			stage.Changes = changesAtSteps(s, i, start)
			r.note("The record that drove stage %s is lost. Its values are shown at the computed steps only.", words.Quoted(stage.Name))
		}
		if end != nil {
			start = end.Time
		}
	}
	if misfits := r.summary.misfits(s.Name); len(misfits) > len(s.Instruments) || len(s.Replayed) > len(s.Instruments) {
		s.Instruments, s.Replayed = nil, nil
		r.origin.Misfits = append(r.origin.Misfits, misfits...)
		r.note("The readings of the instruments are lost, so no chart compares the run with them.")
	}
}

func changesAtSteps(s *results.Scenario, stage int, start float64) (changes []hm.Change) {
	m := s.Model
	for _, change := range m.Stages[stage].Changes {
		boundary := slices.IndexFunc(m.Boundaries, func(b hm.Boundary) bool { return b.Name == change.Name })
		load := slices.IndexFunc(m.Loads, func(l hm.Load) bool { return l.Name == change.Name })
		var history seepage.History
		for _, row := range s.History {
			switch {
			case row.Stage != stage:
			case boundary >= 0:
				history = append(history, seepage.Sample{Time: row.Time - start, Value: row.Values[boundary]})
			case load >= 0:
				history = append(history, seepage.Sample{Time: row.Time - start, Value: row.Pressures[load]})
			}
		}
		if len(history) > 0 {
			changes = append(changes, hm.Change{Name: change.Name, History: history})
		}
	}
	return changes
}
