// Package casereader reads a TOML case into scenarios that build an hm.Model.
//
// The text becomes a tree that remembers where each value was written.
// Scenarios, the grid and flags change copies of that tree. A reader then asks
// each copy for the keys it knows, and refuses whatever is left. Each part of
// a case has one function, called from readPlan, and gives one part of the plan:
// soils and their laws (law.go), geometry, stages, replayed time series, and element tests.
package casereader

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/textfile"
	"github.com/talus-fem/talus/materials"
)

// Options are what the command line, or a program, adds to a case.
type Options struct {
	Laws []materials.Spec // soil laws beside the built-in ones

	Set      []string // KEY=VALUE
	Unset    []string // KEY
	Vary     []string // KEY=A,B,C
	Scenario string   // the only scenario wanted; "" for all
	Dir      string   // where the files that the case names are
	Copies   string   // a folder of Study.Copies, to read in place of those files

	// Opened, if set, is told the path of each file that the case names, before it is read.
	Opened func(path string)

	// Faces, if set, is told the faces found in the drawings of each scenario, even of one that is refused.
	Faces func(*Faces)

	// StudyFrom is the number of runs that makes a case a study even without
	// [sample] or [study]. With 0 none is, and sampled keys take their medians.
	StudyFrom int
}

// Case is a case file that has been read and checked.
type Case struct {
	File      string      // the path or name that it was read under
	Options   Options     // what it was read with; Read(File, Source, Options) reads it again
	Name      string      // the file's, without its folder and extension
	Title     string      // Name, if the file gives none
	Source    string      // the file's text, in UTF-8
	Overrides []string    // the flags that changed it, as typed
	Notices   []string    // warnings of what was ignored or looks unusual
	Scenarios []*Scenario // of a study, only the first run of each, with sampled keys at their medians
	Study     *Study      // nil unless it is one

	runs      *Study          // its variants and their loader, even if it is no study
	calibrate *calibrateTable // nil without [calibrate]
}

// Scenario is one run of a case.
type Scenario struct {
	Name, Folder string
	Settings     []Setting // what the scenario, the grid and the flags override, as typed
	Inputs       []Setting // every effective input in reading order, defaults included
	Files        []File    // those that it names: meshes, drawings, records
	LengthUnit   string    // of the file's bare lengths, such as "ft"; the model is in metres
	LengthScale  float64   // metres in one LengthUnit

	Report Report
	Fields FieldOutput

	Safety    *safety.Settings // nil without [safety]; Build checks it against the model
	LoadCases []safety.LoadCase

	Start       time.Time // the date of time 0; zero where the case has no dates
	Instruments []instrument.Instrument

	plan     *plan
	contents map[string][]byte // of Files, by path
}

// Setting is a key with its value.
type Setting struct {
	Key, Value string
	Assumed    bool // a default, not the user's
	Number     bool // Value is a bare number
}

// ReadFile is Read for a file on disk. Dir defaults to the file's folder.
func ReadFile(path string, o Options) (*Case, error) {
	data, err := textfile.Load(path, maxBytes)
	if err != nil {
		return nil, notACase(path, err)
	}
	if o.Dir == "" {
		o.Dir = filepath.Dir(path)
	}
	return Read(path, data, o)
}

func notACase(name string, err error) InputErrors {
	return InputErrors{{File: name, Problem: err.Error(), Remedy: "give the path of a case file, such as one saved from `talus example dam`"}}
}

// Read checks every scenario of a case, short of meshing. The name stands for
// the file in messages. The error is InputErrors.
func Read(name string, data []byte, o Options) (*Case, error) {
	laws, errs := newLawSet(o.Laws)
	if len(errs) > 0 {
		return nil, errs
	}
	if err := textfile.CheckSize(data, maxBytes); err != nil {
		return nil, notACase(name, err)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, notACase(name, err)
	}
	tree, inputErr := parse(name, text.Content)
	if inputErr != nil {
		if text.Guessed {
			inputErr.Remedy = "save the file as UTF-8, since its encoding is in doubt; then " + inputErr.Remedy
		}
		return nil, InputErrors{*inputErr}
	}
	if len(tree.keys) == 0 {
		return nil, InputErrors{{File: name, Problem: "is empty", Remedy: "start from `talus example dam`"}}
	}
	f, errs := parseFlags(o)
	l := loader{tree: tree, laws: laws, fileCache: fileCache{}, options: o, errs: errs}
	if text.Guessed {
		l.warnings = InputErrors{{File: name, Problem: "read as Windows-1252, since it is not Unicode", Remedy: "save it as UTF-8 if names look wrong"}}
	}
	c := &Case{File: name, Options: o, Name: strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), Source: text.Content, Overrides: f.typed}
	l.load(c, f)
	if len(l.errs) > 0 {
		return nil, l.errs.sorted()
	}
	for _, warning := range l.warnings.sorted() {
		c.Notices = append(c.Notices, warning.String())
	}
	return c, nil
}

// loader reads the scenarios of one tree and gathers what they have to say.
type loader struct {
	tree           *node
	options        Options
	laws           lawSet
	flags          []override // those that apply to every scenario
	checked        sectionCheck
	fileCache      fileCache
	sampleFiles    []File // those that [sample] names, on which every run depends
	errs, warnings InputErrors
}

func (l *loader) load(c *Case, f flags) {
	for _, o := range f.overrides {
		if isMeta(o.key) {
			l.errs = append(l.errs, o.apply(l.tree)...)
		} else {
			l.flags = append(l.flags, o)
		}
	}
	f.overrides = l.flags

	head := newReader(l.tree, l.options.Dir)
	head.fileCache, head.copies, head.opened = l.fileCache, l.options.Copies, l.options.Opened
	study := &Study{}
	if head.cleanly(func() { readFormat(head.root) }) {
		study = l.readStudy(head.root, f, readVariants(head.root, f, l.options.Scenario))
		title, _ := head.root.get("title").word()
		c.Title = cmp.Or(title, c.Name)
		c.runs, c.calibrate = study, l.readCalibrate()
		l.checkBase()
	}
	for _, finding := range head.findings {
		l.errs = append(l.errs, finding.InputError)
	}
	l.warnings = append(l.warnings, head.warnings...)
	l.readRuns(c, study)
}

// checkBase refuses the file's own bad values, which would go unseen where
// every scenario replaces them.
func (l *loader) checkBase() {
	r, _ := l.read(variant{})
	for _, f := range r.findings {
		if f.inValue {
			l.errs = append(l.errs, f.InputError)
		}
	}
}

func (l *loader) read(v variant) (*reader, *plan) {
	tree := l.tree.clone()
	r := newReader(tree, l.options.Dir)
	r.laws, r.fileCache, r.copies = l.laws, l.fileCache, l.options.Copies
	r.opened, r.files = l.options.Opened, slices.Clone(l.sampleFiles)
	r.picked = l.options.Scenario != ""
	for _, o := range slices.Concat(v.overrides, l.flags) {
		r.report(o.apply(tree)...)
	}
	p := readPlan(r.root, &l.checked)
	r.finish()
	return r, p
}

// readAll reports each error once, and names a scenario if others are free of it.
func (l *loader) readAll(variants []variant) (scenarios []*Scenario) {
	const enough = 200 // errors, past which further scenarios only cost time
	var errs InputErrors
	affected := map[InputError][]string{}
	taken := folders{}
	for _, v := range variants {
		r, p := l.read(v)
		if l.options.Faces != nil {
			p.geometry.tellFaces(l.options.Faces)
		}
		for _, f := range r.findings {
			switch names := affected[f.InputError]; {
			case f.inValue:
				l.errs = append(l.errs, f.InputError)
			case len(names) == 0:
				errs, affected[f.InputError] = append(errs, f.InputError), []string{v.name}
			case names[len(names)-1] != v.name:
				affected[f.InputError] = append(names, v.name)
			}
		}
		l.errs, l.warnings = l.errs.sorted(), append(l.warnings, r.warnings...).sorted()
		scenarios = append(scenarios, l.scenario(v, v.name, taken.claim(v.name), r, p))
		if len(errs)+len(l.errs) > enough {
			break
		}
	}
	for _, f := range errs {
		if names := affected[f]; len(names) < len(scenarios) {
			f.Problem += fmt.Sprintf(" (in scenario %q)", names[0])
		}
		l.errs = append(l.errs, f)
	}
	return scenarios
}

func (l *loader) scenario(v variant, name, folder string, r *reader, p *plan) *Scenario {
	return &Scenario{
		Name: name, Folder: folder, Settings: settingsOf(slices.Concat(v.overrides, l.flags)), contents: l.fileCache.contentsOf(r.files),
		Inputs: r.inputs, Files: r.files, LengthUnit: r.unit, LengthScale: r.scale, Fields: p.fields, Safety: p.safety, LoadCases: p.cases, plan: p,
		Report: p.report, Start: p.replay.calendar.startDate(), Instruments: p.instruments,
	}
}

// settingsOf lists overrides, less those that a later one undoes.
func settingsOf(overrides []override) (settings []Setting) {
	for i, o := range overrides {
		undoes := func(later override) bool { return len(later.key) <= len(o.key) && later.key.overlaps(o.key) }
		if !slices.ContainsFunc(overrides[i+1:], undoes) {
			settings = append(settings, o.setting())
		}
	}
	return settings
}
