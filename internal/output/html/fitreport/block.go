// Package fitreport writes the results of a fit: the block for a case file,
// summary.json and a page of plots.
package fitreport

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/talus-fem/talus/internal/assess/fit"
	"github.com/talus-fem/talus/internal/input/labfile"
)

// SoilFile is the name of the block's file in a result folder.
const SoilFile = "soil.toml"

const kPa = 1e3

// Report is a fit with what the user called it and gave it.
type Report struct {
	*fit.Result
	Name    string
	Files   []string
	Version string
}

// Block returns the soil as a table of a case file.
func (r Report) Block() string {
	var b strings.Builder
	comment := func(text string) { fmt.Fprintln(&b, "#", oneLine(text)) }
	comment("Fitted by talus to " + strings.Join(r.Files, ", ") + ".")
	comment("± is one standard error. Add the soil's weight and permeability.")
	if r.Model == fit.Strength {
		comment("These tests give no stiffness: add a model to compute stresses.")
	}
	for _, failure := range r.failures() {
		comment("FAILED: " + failure)
	}
	for _, warning := range r.Warnings {
		comment("WARNING: " + warning)
	}
	for _, e := range r.Envelopes {
		comment(describe(e))
	}
	name := r.Name
	if !regexp.MustCompile(`^[A-Za-z0-9_-]+$`).MatchString(name) {
		name = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(oneLine(name)) + `"`
	}
	fmt.Fprintf(&b, "[soil.%s]\n", name)
	if r.Model != fit.Strength && r.Model != fit.VanGenuchten {
		fmt.Fprintf(&b, "model = %q\n", r.Model)
	}
	width := 0
	for _, p := range r.Parameters {
		width = max(width, len(assignment(p)))
	}
	for _, p := range r.Parameters {
		if p.Key == "retention.alpha" {
			fmt.Fprintf(&b, "retention.model = %q\n", fit.VanGenuchten)
		}
		fmt.Fprintf(&b, "%-*s # %s\n", width, assignment(p), remark(p))
	}
	return b.String()
}

func (r Report) failures() []string {
	if r.Failure == nil {
		return nil
	}
	return strings.Split(r.Failure.Error(), "\n")
}

// oneLine keeps a user's text from ending a comment or a string.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text)
}

func assignment(p fit.Parameter) string {
	digits := 4
	if p.Status == fit.Fixed {
		digits = 12
	}
	value := quantity(p, p.Value, digits)
	switch {
	case p.Key == fit.SaturatedContent || p.Key == fit.PastStress: // neither is a key of a case file
		return "# " + p.Key + " = " + value
	case p.Unit == fit.Pascal || p.Unit == fit.PerMetre:
		return fmt.Sprintf("%s = %q", p.Key, value)
	}
	return p.Key + " = " + value
}

// quantity writes a value or an error in the unit that suits the parameter.
func quantity(p fit.Parameter, value float64, digits int) string {
	switch {
	case p.Unit == fit.Pascal && p.Value >= 1e6:
		return rounded(value/1e6, digits) + " MPa"
	case p.Unit == fit.Pascal:
		return rounded(value/kPa, digits) + " kPa"
	case p.Unit == fit.PerMetre:
		return rounded(value, digits) + " 1/m"
	}
	return rounded(value, digits)
}

func rounded(value float64, digits int) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // it parses what it wrote
	return strconv.FormatFloat(value+0, 'g', -1, 64)
}

func statusLabel(status fit.Status) string {
	switch status {
	case fit.Undetermined:
		return "not determined"
	case fit.AtBound:
		return "at a bound"
	case fit.Fitted, fit.Assumed, fit.Fixed: // their values read well as they are
	}
	return string(status)
}

func remark(p fit.Parameter) string {
	switch {
	case p.Status == fit.Fixed:
		return "fixed " + p.Basis
	case p.Status != fit.Fitted:
		return strings.ToUpper(statusLabel(p.Status)) + ": " + p.Basis
	case p.Error == 0:
		return p.Basis + "; no scatter to give an error"
	}
	return "± " + quantity(p, p.Error, 2) + ", " + p.Basis
}

// estimate is a value with its error, or with its status where that matters more.
func estimate(p fit.Parameter) string {
	text := quantity(p, p.Value, 3)
	if p.Unit == fit.Degree {
		text += "°"
	}
	if p.Error > 0 {
		text += " ± " + quantity(p, p.Error, 2)
	}
	if p.Status != fit.Fitted {
		text += " (" + statusLabel(p.Status) + ")"
	}
	return text
}

func describe(e fit.Envelope) string {
	text := fmt.Sprintf("%s, %s: ", e.Name, e.Class())
	if e.Apparatus == labfile.TotalTriaxial {
		return text + "cu = " + estimate(e.Parameters[0])
	}
	text += "c' = " + estimate(e.Parameters[0]) + ", φ' = " + estimate(e.Parameters[1])
	if e.Reported {
		text += fmt.Sprintf("; the laboratory gives %s kPa and %s°", rounded(e.Cohesion/kPa, 4), rounded(e.Friction, 4))
	}
	return text
}

// Misfits returns a sentence for each test that was replayed to its end.
func (r Report) Misfits() (lines []string) {
	for _, t := range slices.DeleteFunc(slices.Clone(r.Tests), func(t *fit.Test) bool { return t.Failure != "" }) {
		what := "the range of strain"
		if t.Triaxial() {
			what = fmt.Sprintf("the peak q, up to %.1f %% strain", 100*t.Misfit.UpTo)
		}
		lines = append(lines, fmt.Sprintf("%s (%s): misfit %.1f %% of %s.", t.Name, role(t), 100*t.Misfit.Relative, what))
	}
	return lines
}

func role(t *fit.Test) string {
	if t.HeldOut {
		return "predicted"
	}
	return "replayed"
}
