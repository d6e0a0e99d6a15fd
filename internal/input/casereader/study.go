package casereader

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// maxRuns bounds a study: scenarios × grid × draws. docs/guides/studies.md states it.
const maxRuns = 20_000

// Study is a case whose runs are read one at a time. They are numbered from 0:
// the scenarios run slowest, then the grid, then the draws.
type Study struct {
	Declared bool      // the case has [sample] or [study]
	Draws    int       // at each point of the grid; 0 without [sample]
	Seed     uint64    // of the draws
	Sampled  []Setting // each key that is drawn, with its distribution as typed
	Pairs    []Setting // the rank correlations
	Axes     []Axis    // of the grid; the last runs fastest
	Limits   []Limit
	Fields   bool   // every run is written in full
	Identity string // a digest of all that the runs' numbers depend on

	variants []variant
	folders  []string // by variant
	drawn    []*drawn
	mu       sync.Mutex // the loader remembers files and sections
	loader   *loader
}

// Axis is a key of the grid, with its values as typed.
type Axis struct {
	Key    string
	Values []string
}

// Limit bounds a column of a study's table. Min and Max are infinite where open.
type Limit struct {
	Outcome  string
	Min, Max float64
	At       InputError // its place in the file, for an error
}

// Label tells which run an index stands for.
type Label struct {
	Name, Folder, Scenario string
	Values                 []string // of the Axes, then of the Sampled keys
}

// Runs returns the number of runs.
func (s *Study) Runs() int { return len(s.variants) * max(1, s.Draws) }

// Label describes a run without reading it.
func (s *Study) Label(run int) Label {
	point := run / max(1, s.Draws)
	v := s.variants[point]
	l := Label{Name: v.name, Folder: s.folders[point], Scenario: v.scenario, Values: make([]string, len(s.Axes))}
	for k, a := range slices.Backward(s.Axes) {
		l.Values[k], point = a.Values[point%len(a.Values)], point/len(a.Values)
	}
	if s.Draws == 0 {
		return l
	}
	for _, d := range s.drawn {
		l.Values = append(l.Values, d.node(d.values[run%s.Draws]).text)
	}
	draw := "draw-" + strconv.Itoa(run%s.Draws+1)
	if len(s.variants) == 1 && v.name == baseName {
		l.Name, l.Folder = draw, draw
	} else {
		l.Name, l.Folder = l.Name+", "+draw, l.Folder+"_"+draw
	}
	return l
}

func (s *Study) draws(run int) (overrides []override) {
	for _, d := range s.drawn {
		overrides = append(overrides, d.at(d.values[run%s.Draws])...)
	}
	return overrides
}

// Run reads one run. Several goroutines may call it. The error is InputErrors.
func (s *Study) Run(run int) (*Scenario, error) {
	scenario, _, errs := s.read(run, s.draws(run))
	if len(errs) > 0 {
		return nil, s.Blame(run, errs)
	}
	return scenario, nil
}

func (s *Study) read(run int, draws []override) (scenario *Scenario, warnings, errs InputErrors) {
	label, v := s.Label(run), s.variants[run/max(1, s.Draws)]
	v.overrides = slices.Concat(v.overrides, draws)
	s.mu.Lock()
	defer s.mu.Unlock()
	r, p := s.loader.read(v)
	for _, f := range r.findings {
		errs = append(errs, f.InputError)
	}
	return s.loader.scenario(v, label.Name, label.Folder, r, p), r.warnings, errs.sorted()
}

// Blame adds to the errors of a run its name and, if it was drawn, the remedy for a bad draw.
func (s *Study) Blame(run int, errs InputErrors) InputErrors {
	label := s.Label(run)
	var values []string
	for k, d := range s.drawn {
		values = append(values, d.Name+" = "+label.Values[len(s.Axes)+k])
	}
	if values == nil {
		return inRun(errs, label.Name)
	}
	return append(errs, s.drawn[0].inputError(path{"sample"}, fmt.Sprintf("run %q draws %s, which cannot be solved", label.Name, strings.Join(values, ", ")),
		"truncate the distribution with min and max"))
}

func inRun(errs InputErrors, name string) InputErrors {
	for i := range errs {
		errs[i].Problem += fmt.Sprintf(" (in run %q)", name)
	}
	return errs
}

func (s *Study) medians() (overrides []override) {
	for _, d := range s.drawn {
		overrides = append(overrides, d.at(d.median())...)
	}
	return overrides
}

// readStudy reads [sample] and [study], if the variants are sound.
func (l *loader) readStudy(root *table, f flags, variants []variant) *Study {
	s := &Study{variants: variants, loader: l}
	if len(root.r.findings) > 0 {
		return s
	}
	first := len(root.r.tables)
	sampled, options := root.get("sample"), root.get("study")
	s.Declared = sampled.given() || options.given()
	s.readSample(sampled, f)
	l.sampleFiles = root.r.files
	t := options.table()
	s.Fields = t.orDefault("fields").flag()
	leavesUnder(t.get("limits").table(), nil, s.readLimit)
	root.r.tables = root.r.tables[first:] // the rest of the case is read with each run
	root.r.finish()
	if len(root.r.findings) > 0 {
		return &Study{}
	}
	if len(variants) > 1 {
		for _, a := range readAxes(newReader(l.tree, l.options.Dir).root, f) {
			listed := Axis{Key: a.key.String()}
			for _, n := range a.values {
				listed.Values = append(listed.Values, n.String())
			}
			s.Axes = append(s.Axes, listed)
		}
	}
	return s
}

func (s *Study) readLimit(key path, v value) {
	limit := Limit{Outcome: strings.Join(key, "."), Min: math.Inf(-1), Max: math.Inf(1), At: v.inputError("", "")}
	if v.node.child("min") == nil && v.node.child("max") == nil {
		v.reject("has neither min nor max", "write it as in max_displacement_m = { max = 0.1 }")
		return
	}
	t := v.table()
	const remedy = "write a bare number, in the unit that the column's name ends in"
	if low := t.get("min"); low.given() {
		limit.Min = low.bare(anyNumber, "", remedy)
	}
	if high := t.get("max"); high.given() {
		limit.Max = high.bare(anyNumber, "", remedy)
	}
	if limit.Min >= limit.Max {
		v.reject("has a min that is not below its max", "swap them")
	}
	s.Limits = append(s.Limits, limit)
}

// readRuns fills in the case's scenarios, and its Study if it is one.
func (l *loader) readRuns(c *Case, s *Study) {
	from := l.options.StudyFrom
	switch {
	case from > 0 && len(l.errs) == 0 && (s.Declared || s.Runs() >= from):
		c.Study, c.Scenarios = s, s.survey()
	case len(s.variants) > maxScenarios && len(l.errs) > 0:
	case len(s.variants) > maxScenarios:
		l.errs = append(l.errs, l.tree.inputError(path{"vary"}, fmt.Sprintf("takes the case past the limit of %d scenarios", maxScenarios), "vary fewer keys or values"))
	default:
		for i, v := range s.variants {
			s.variants[i].overrides = slices.Concat(v.overrides, s.medians())
		}
		if len(s.drawn) > 0 {
			l.warnings = append(l.warnings, s.drawn[0].inputError(path{"sample"}, "each key is held at its median", "only talus run, and talus limit with --share, draw them"))
		}
		c.Scenarios = l.readAll(s.variants)
	}
}

// survey reads each point of the grid, with the sampled keys at their medians.
// It returns the first of each scenario, and finds the Identity.
func (s *Study) survey() (firsts []*Scenario) {
	l, taken, digest := s.loader, folders{}, sha256.New()
	for i, v := range s.variants {
		s.folders = append(s.folders, taken.claim(v.name))
		scenario, warnings, errs := s.read(i*max(1, s.Draws), s.medians())
		if len(errs) > 0 {
			if len(s.variants) > 1 {
				errs = inRun(errs, v.name)
			}
			l.errs = append(l.errs, errs...)
			return nil
		}
		l.warnings = append(l.warnings, warnings...).sorted()
		if i == 0 || v.scenario != s.variants[i-1].scenario {
			scenario.Name, scenario.Folder = v.name, s.folders[i]
			firsts = append(firsts, scenario)
		}
		fmt.Fprintf(digest, "%q\n", v.name)
		for _, setting := range scenario.Settings {
			fmt.Fprintf(digest, "%q %q\n", setting.Key, setting.Value)
		}
	}
	// The title, the report and the limits may change without solving again.
	tree := l.tree.clone()
	for _, key := range []string{"title", "report", "study", "sample"} {
		tree.remove(key)
	}
	fmt.Fprintln(digest, tree, s.Fields)
	for _, d := range s.drawn {
		fmt.Fprintln(digest, d.Name, d.unit, d.values)
	}
	for _, name := range slices.Sorted(maps.Keys(l.fileCache)) {
		fmt.Fprintln(digest, name, l.fileCache[name].SHA256)
	}
	s.Identity = fmt.Sprintf("%x", digest.Sum(nil))
	return firsts
}

// Point names the scenario and the point of the grid that a run belongs to.
func (s *Study) Point(run int) string { return s.variants[run/max(1, s.Draws)].name }
