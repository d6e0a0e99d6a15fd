// Package validateresults counts the results of talus validate, and writes them
// as tables of text, as JSON and as the validation page of the manual.
package validateresults

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/validation"
)

// Suite is a run of some or all of the cases.
type Suite struct {
	Version  string // of talus
	Compiler string
	Platform string
	Kernel   string // of the sparse solver
	Built    int    // how many cases there are, run or not
	Outcomes []Outcome
}

// Outcome is the result of a case.
type Outcome struct {
	validation.Result
	Problem string // why it could not be run; it then has no rows, and is a miss
}

// Count returns how many cases have a verdict.
func (s *Suite) Count(verdict validation.Verdict) (n int) {
	for _, o := range s.Outcomes {
		if o.Verdict() == verdict {
			n++
		}
	}
	return n
}

// counts holds how many cases or values have each verdict.
type counts struct {
	Pass      int `json:"pass"`
	KnownMiss int `json:"known_miss"`
	Miss      int `json:"miss"`
}

func (c *counts) add(v validation.Verdict) {
	switch v {
	case validation.Pass:
		c.Pass++
	case validation.KnownMiss:
		c.KnownMiss++
	case validation.Miss:
		c.Miss++
	}
}

func (c counts) total() int { return c.Pass + c.KnownMiss + c.Miss }

func (c counts) String() string {
	return fmt.Sprintf("%d pass, %d known miss, %d miss", c.Pass, c.KnownMiss, c.Miss)
}

// score counts a part of the values, and the cases as judged on those values alone.
type score struct {
	Cases  counts `json:"cases"`
	Values counts `json:"values"`
}

func (s *score) add(rows []validation.Row) {
	s.Cases.add(validation.Result{Rows: rows}.Verdict())
	for _, r := range rows {
		s.Values.add(r.Verdict())
	}
}

func (s score) String() string {
	return fmt.Sprintf("%s (%s) in %s (%s)", words.Counted(s.Values.total(), "value"), s.Values, words.Counted(s.Cases.total(), "case"), s.Cases)
}

// scores counts the values that a reader can check apart from those of unpublished programs.
func (s *Suite) scores() (checkable, unpublished score) {
	for _, o := range s.Outcomes {
		apart := ofKind(o.Result, validation.UnpublishedProgram).Rows
		others := slices.DeleteFunc(slices.Clone(o.Rows), func(r validation.Row) bool { return r.Kind == validation.UnpublishedProgram })
		if len(apart) > 0 {
			unpublished.add(apart)
		}
		if len(others) > 0 || len(apart) == 0 { // a case that could not be run has no rows, and is a miss
			checkable.add(others)
		}
	}
	return checkable, unpublished
}

// Tally sums the run up.
func (s *Suite) Tally() string {
	checkable, unpublished := s.scores()
	text := fmt.Sprintf("%d of the %d cases were run. Sources that a reader can check give %s.", len(s.Outcomes), s.Built, checkable)
	if unpublished.Values.total() > 0 {
		text += fmt.Sprintf(" Programs that a reader cannot run are counted apart: they give %s.", unpublished)
	}
	return text
}

// Evidence is the part of a run that rests on one kind of source.
type Evidence struct {
	Title, Meaning string
	Results        []validation.Result // with the rows and curves of that kind alone
}

// ByKind divides the results by what they rest on, from the firmest.
func (s *Suite) ByKind() (all []Evidence) {
	for _, kind := range validation.Kinds() {
		e := describe(kind)
		for _, o := range s.Outcomes {
			r := ofKind(o.Result, kind)
			if len(r.Rows) > 0 {
				e.Results = append(e.Results, r)
			}
		}
		if e.Results != nil {
			all = append(all, e)
		}
	}
	return all
}

func ofKind(r validation.Result, kind validation.Kind) validation.Result {
	r.Rows = slices.DeleteFunc(slices.Clone(r.Rows), func(row validation.Row) bool { return row.Kind != kind })
	r.Curves = slices.DeleteFunc(slices.Clone(r.Curves), func(c validation.Curve) bool { return c.Kind != kind })
	return r
}

func describe(kind validation.Kind) Evidence {
	switch kind {
	case validation.ClosedForm:
		return Evidence{Title: "Closed forms", Meaning: "Exact solutions. They show that the equations are solved correctly, not that they describe a soil."}
	case validation.Measurement:
		return Evidence{Title: "Measurements", Meaning: "Readings from an experiment. Only these test the equations against nature."}
	case validation.OtherProgram:
		return Evidence{Title: "Other programs", Meaning: "Results of other programs, read at first hand. They have errors of their own."}
	case validation.SecondHand:
		return Evidence{Title: "Second-hand values", Meaning: "Published results as other projects, chiefly XSLOPE, transcribed them from papers and from the manuals of other programs. The originals were not opened."}
	case validation.TwoMeshes:
		return Evidence{Title: "Two meshes", Meaning: "Results of talus itself on another mesh. They show whether the answer depends on the mesh, not whether it is right."}
	case validation.UnpublishedProgram:
		return Evidence{Title: "Unpublished programs", Meaning: "Results of programs that were written for the comparison and are not distributed. A reader cannot repeat them, so they are counted apart."}
	}
	return Evidence{Title: string(kind)}
}

// Unchecked returns what no case shows.
func Unchecked() []string {
	return []string{
		"No case compares a coupled drawdown of a dam with measured pore pressures. The drawdown is checked against closed forms and other programs only.",
		"All measurements are of water in laboratory sand or beads, and the two coupled experiments are met only in part. No computed displacement is compared with a measured one.",
		"The dam and the tunnel of the two papers are compared with unpublished programs, not with the papers' own plots.",
		"The Hujeux law is checked at one point, and in a section only under a small drawdown on a coarse mesh.",
		"Hardening Soil and softening are checked against their own equations and between meshes, not against another program or a measured progressive failure.",
		"The cases of linings are deep, dry and elastic. None has a measured force.",
	}
}

// Misses explains each value that did not pass, and each case that did not run.
// The values of a case that miss for the same known cause share a line.
func (s *Suite) Misses() (lines []string) {
	for _, o := range s.Outcomes {
		if o.Problem != "" {
			lines = append(lines, fmt.Sprintf("%s: miss. It could not be run: %s", o.Name, o.Problem))
		}
		var causes []string
		sizes := map[string][]string{}
		for _, r := range o.Rows {
			switch r.Verdict() {
			case validation.Pass:
			case validation.KnownMiss:
				if sizes[r.Cause] == nil {
					causes = append(causes, r.Cause)
				}
				sizes[r.Cause] = append(sizes[r.Cause], sizeOfMiss(r))
			case validation.Miss:
				lines = append(lines, fmt.Sprintf("%s: miss. %s.", o.Name, unexplained(r)))
			}
		}
		for _, cause := range causes {
			lines = append(lines, fmt.Sprintf("%s: known-miss. %s. %s.", o.Name, cause, strings.Join(sizes[cause], "; ")))
		}
	}
	return lines
}

func sizeOfMiss(r validation.Row) string {
	text := fmt.Sprintf("%s is %s against %s", label(r), computedOf(r), expectedOf(r))
	if r.ExpectedText != "" {
		return text
	}
	return fmt.Sprintf("%s (error %s, tolerance %s)", text, errorOf(r), toleranceOf(r))
}

func unexplained(r validation.Row) string {
	switch {
	case r.Problem != "":
		return label(r) + " was not found: " + r.Problem
	case r.Cause != "":
		return fmt.Sprintf("%s, beyond the error of %s that is known", sizeOfMiss(r), words.Significant(r.FailsBeyond, 3))
	}
	return sizeOfMiss(r)
}
