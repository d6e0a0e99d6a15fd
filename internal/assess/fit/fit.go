// Package fit finds the parameters of a soil from laboratory tests.
//
// Direct constructions come first, as Khemissa applies them to the hyperbolic
// and Cam-Clay laws. Least squares on curves replayed by package lab can then
// refine any law. Every parameter says how far the data determine it.
package fit

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// Options are the user's choices.
type Options struct {
	Model  string // one of Models; "" to choose by the data
	Refine bool
	Fix    []string // KEY=VALUE
}

// Result is a soil, with the evidence for it.
type Result struct {
	Model      string
	Parameters Parameters
	Search     *Search // nil unless the curves were fitted by least squares

	Tests         []*Test
	Hyperbolas    []labfile.SummaryTest
	Envelopes     []Envelope
	Retention     *Retention
	Constructions []Construction

	Notes    []string // what was done
	Warnings []string // what to beware of when using the soil
	Failure  error    // a search or a replay that did not finish

	summary   []labfile.SummaryTest
	retention []labfile.RetentionCurve
}

// talus's own limits on the work, and on the misfit that passes without a warning.
const (
	maxTests   = 100
	poorMisfit = 0.1
)

// Fit fits a model to some files, and replays the held-out ones with the soil
// that it finds. Its error is an input error, or that of ctx.
func Fit(ctx context.Context, files, heldOut []*labfile.File, o Options) (*Result, error) {
	r := &Result{Model: o.Model}
	r.noteReading(slices.Concat(files, heldOut))
	if err := errors.Join(r.gather(files), r.holdOut(heldOut)); err != nil {
		return nil, err
	}
	r.chooseSpecimens()
	if err := r.chooseModel(); err != nil {
		return nil, err
	}
	m := newModel(r.Model)
	r.Parameters = slices.Concat(m.parameters, retentionParameters(r.retention))
	for _, setting := range o.Fix {
		if err := r.Parameters.fix(setting); err != nil {
			return nil, err
		}
	}
	if r.retention != nil {
		if err := r.fitRetention(r.retention); err != nil {
			return nil, err
		}
	}
	m.steps(r)
	if o.Refine && (m.spec == nil || r.fitted() == nil) {
		r.note("--refine has no effect here: it needs a soil law and stress-strain curves.")
	}
	if m.spec == nil {
		if len(heldOut) > 0 {
			return nil, fmt.Errorf("--predict needs a soil law to replay, and %s is none; choose one with --model", r.Model)
		}
		if r.Tests != nil {
			r.note("The stress-strain curves are not replayed, since %s is no soil law; --model chooses one.", r.Model)
		}
		r.Tests = nil
		return r, nil
	}
	return r, r.fitLaw(ctx, &m, o.Refine)
}

func (r *Result) fitLaw(ctx context.Context, m *model, refine bool) error {
	m.admit(r.Parameters)
	if _, err := m.law(r.Parameters, 0); err != nil {
		return fmt.Errorf("these tests, with any --fix, give no possible %s soil: %w", r.Model, err)
	}
	for _, t := range r.Tests {
		t.chooseTargets(m)
	}
	if r.fitted(labfile.Oedometer) != nil && r.Parameters.Find("k0_nc") == nil {
		r.note("An oedometer does not give the lateral stress; we take K0 = 1 − sin φ', here %.2f, at its first reading and at its knee.", atRest(r.Parameters))
	}
	free := r.freeKeys(m)
	open := slices.IndexFunc(m.essential, func(key string) bool {
		return r.Parameters.Find(key).Status == Assumed && slices.Contains(free, key)
	})
	if r.fitted() != nil && (refine || open >= 0) {
		if !refine {
			r.note("No direct construction gives %s from these tests, so the curves are fitted by least squares.", m.essential[open])
		}
		r.Failure = r.refine(ctx, m)
	}
	if m.explain != nil {
		m.explain(r)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if p := r.Parameters.Find("unloading_modulus_number"); p != nil && p.Status == Assumed {
		p.assume(unloadingNumber(r.Parameters), "no triaxial test unloads; equal to modulus_number")
	}
	if _, err := m.law(r.Parameters, 0); err != nil {
		return err
	}
	r.Failure = errors.Join(r.Failure, r.replayAll(m))
	r.warnOfMisfit()
	return nil
}

func (r *Result) warnOfMisfit() {
	for _, t := range r.Tests {
		if worst := max(t.Misfit.Relative, t.Misfit.Mean); worst > poorMisfit {
			r.warn("the law follows %s poorly: the misfit is %.0f %%.", t.Name, 100*worst)
		} else if t.Triaxial() && t.Misfit.Volumetric > 2*poorMisfit*t.volumeSize() {
			r.warn("the law follows the volume of %s poorly: the misfit is a strain of %.2g %%.", t.Name, 100*t.Misfit.Volumetric)
		}
	}
	var voids []float64
	for _, t := range r.fitted() {
		if t.VoidRatio > 0 {
			voids = append(voids, t.VoidRatio)
		}
	}
	if len(voids) > 1 && slices.Max(voids) > 1.2*slices.Min(voids) {
		r.warn("the void ratios run from %.2f to %.2f, and one set of parameters stands for one density.", slices.Min(voids), slices.Max(voids))
	}
}

// noteReading gives each of the readers' notes once, with the files that it concerns.
func (r *Result) noteReading(files []*labfile.File) {
	var notes []string
	names := map[string][]string{}
	for _, f := range files {
		for _, note := range f.Notes {
			if names[note] == nil {
				notes = append(notes, note)
			}
			names[note] = append(names[note], filepath.Base(f.Path))
		}
	}
	for _, note := range notes {
		r.note("%s: %s", strings.Join(names[note], ", "), note)
	}
}

func (r *Result) gather(files []*labfile.File) error {
	for _, f := range files {
		if err := r.addCurves(f, false); err != nil {
			return err
		}
		r.summary, r.retention = append(r.summary, f.Summary...), append(r.retention, f.Retention...)
		for _, s := range f.Strength {
			if len(s.Stages) > 0 {
				r.Envelopes = append(r.Envelopes, newEnvelope(s))
			}
		}
	}
	return nil
}

func (r *Result) holdOut(files []*labfile.File) error {
	for _, f := range files {
		if len(f.Triaxial)+len(f.Compression) == 0 {
			return fmt.Errorf("--predict %s: it holds no triaxial or compression curve to replay", f.Path)
		}
		if err := r.addCurves(f, true); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) addCurves(f *labfile.File, heldOut bool) error {
	compression := r.chooseCurves(f.Compression)
	if len(r.Tests)+len(f.Triaxial)+len(compression) > maxTests {
		if f.Kind == labfile.AGS && f.Strength != nil && (r.Model == "" || r.Model == Strength) && !heldOut {
			r.note("The compression tests of %s were left out, since a fit takes at most %d curves; --specimens chooses among them.", filepath.Base(f.Path), maxTests)
			return nil
		}
		return fmt.Errorf("%s: a fit takes at most %d curves; give those of one soil", f.Path, maxTests)
	}
	var failures error
	add := func(t *Test, err error) {
		switch {
		case err != nil && f.Kind == labfile.AGS: // one short test must not cost a whole site its results
			r.note("left out: %v.", err)
		case err != nil:
			failures = errors.Join(failures, err)
		default:
			t.HeldOut, r.Tests = heldOut, append(r.Tests, t)
			if t.remark != "" {
				r.note("%s: %s", t.Name, t.remark)
			}
			if t.caution != "" {
				r.warn("%s %s", t.Name, t.caution)
			}
			if t.Seating > 0 {
				r.note("%s: a seating error of %.3g %% axial strain is taken off.", t.Name, 100*t.Seating)
			}
			if t.Triaxial() && t.smooth[len(t.smooth)*4/5] < 0.95*t.strength() && t.peak > len(t.smooth)*4/5 {
				r.warn("%s ends while q is still rising, so its strength is higher than its last reading.", t.Name)
			}
		}
	}
	for _, c := range f.Triaxial {
		add(newTriaxial(c))
	}
	for _, c := range compression {
		add(newCompression(c))
	}
	return failures
}

// chooseModel picks the default, and refuses a model that the data say nothing of.
func (r *Result) chooseModel() error {
	strength := r.failures() != nil || r.stages(labfile.ShearBox) != nil
	curves, total := r.fitted() != nil, r.stages(labfile.TotalTriaxial) != nil
	if r.Model == "" {
		var data string
		switch {
		case r.fitted(labfile.Drained) != nil || r.summary != nil:
			r.Model, data = Duncan, "drained triaxial tests"
		case r.Envelopes != nil && (strength || !curves):
			r.Model, data = Strength, "the strength tests of an AGS4 file"
		case curves:
			r.Model, data = ModifiedCamClay, "compression and undrained tests"
		default:
			r.Model, data = VanGenuchten, "retention points"
		}
		r.note("The model is %s, the default for %s; --model chooses another.", r.Model, data)
	}
	enough, needs := curves || strength, "triaxial or compression tests"
	switch r.Model {
	case VanGenuchten:
		enough, needs = r.retention != nil, "retention points"
	case Strength:
		enough, needs = strength || total, "triaxial or shear box tests"
	case Elastic, Hujeux:
		enough, needs = curves, "stress-strain curves"
	case Duncan, MohrCoulomb:
	case CamClay, ModifiedCamClay, HardeningSoil:
		enough = curves || r.failures() != nil
	default:
		return fmt.Errorf("--model: there is no model %q; choose from %s", r.Model, strings.Join(Models(), ", "))
	}
	if !enough {
		return fmt.Errorf("%s is fitted to %s, and the files hold none; leave out --model, or check --kind", r.Model, needs)
	}
	if r.Model == Strength && !strength {
		r.warn("the tests are in total stress: they give cu, and neither c' nor φ'.")
	}
	return nil
}

// fitted returns the tests of some kinds, or of all, that are not held out.
func (r *Result) fitted(kinds ...labfile.Kind) (tests []*Test) {
	for _, t := range r.Tests {
		if !t.HeldOut && (kinds == nil || slices.Contains(kinds, t.Kind)) {
			tests = append(tests, t)
		}
	}
	return tests
}

func (r *Result) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
