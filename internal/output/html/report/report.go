// Package report writes report.html from the record of a run. It shows the
// findings of package verdict, and judges nothing itself.
//
// Each section of the page is one function in a file of its own, listed in
// Document. A section that has nothing to say about a case is left out.
package report

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxDrawn bounds the scenarios that get figures. All have their findings and tables.
const maxDrawn = 12

// report is a run with what its sections share.
type report struct {
	run   *results.Run
	drawn []*results.Scenario // those with figures; each has at least one frame
	clock clock
	view  view
}

// Write writes the report of a run as one self-contained HTML page.
func Write(w io.Writer, run *results.Run) error {
	d, err := Document(run)
	if err != nil {
		return err
	}
	return page.Write(w, d)
}

// Document returns the report of a run, for any format to show.
func Document(run *results.Run) (document.Document, error) {
	r := newReport(run)
	awaitViewer := beside(run.Threads > 1, r.viewerSection)
	sections := []document.Section{
		r.findingsSection(),
		r.modelSection(),
		r.seepageSection(),
		r.stabilitySection(),
		r.displacementSection(),
		r.liningSection(),
		r.criteriaSection(),
		r.numericsSection(),
		Inputs(run),
	}
	viewer, err := awaitViewer()
	if err != nil {
		return document.Document{}, err
	}
	return documentOf(run, "Finite-element analysis report", slices.Insert(sections, 1, viewer)...), nil
}

// beside starts to make a section on another thread, if there is one, and returns the function that waits for it.
// A panic is raised again in that function.
func beside(another bool, section func() (document.Section, error)) func() (document.Section, error) {
	await := sync.OnceValues(section)
	if another {
		go func() {
			defer func() { _ = recover() }()
			_, _ = await()
		}()
	}
	return await
}

// CheckDocument describes the page that shows a case as it was understood, before it is solved.
func CheckDocument(run *results.Run) document.Document {
	r := newReport(run)
	mesh := document.Section{ID: "mesh", Title: "Mesh"}
	mesh.Add(r.meshFigures()...)
	return documentOf(run, "Case check: nothing has been solved", r.modelSection(), mesh, Inputs(run))
}

func newReport(run *results.Run) *report {
	r := &report{run: run, clock: newClock(run.Scenarios)}
	r.drawn = where(run.Scenarios, func(s *results.Scenario) bool { return len(s.Frames) > 0 })
	r.drawn = r.drawn[:min(len(r.drawn), maxDrawn)]
	if len(r.drawn) > 0 {
		r.view = viewOf(r.drawn)
	}
	r.view.units = run.Units()
	return r
}

func documentOf(run *results.Run, kind string, sections ...document.Section) document.Document {
	p := document.Document{Kind: kind, Title: run.Title, Sections: sections}
	if p.Title == "" {
		p.Title = run.File
	}
	if run.File != "" {
		p.Facts = append(p.Facts, run.File)
	}
	p.Facts = append(p.Facts, words.Counted(len(run.Scenarios), "scenario"), "plane strain", "talus "+run.Version)
	p.Footer = "x is horizontal and y is the elevation, and displacements follow these axes. Stress and pore pressure are positive in compression. " +
		"Forces and flows are for a unit length of the works."
	p.TitleBlock = titleBlock(run)
	return p
}

// titleBlock is empty unless the case gives some of it. The rest is then left blank, to be filled in by hand.
func titleBlock(run *results.Run) []document.Entry {
	given := run.Report
	entries := []document.Entry{
		{Name: "Project", Value: given.Project}, {Name: "Author", Value: given.Author}, {Name: "Checker", Value: given.Checker},
		{Name: "Date", Value: given.Date}, {Name: "Revision", Value: given.Revision},
	}
	if !slices.ContainsFunc(entries, func(e document.Entry) bool { return e.Value != "" }) {
		return nil
	}
	return entries
}

func where(scenarios []*results.Scenario, keep func(*results.Scenario) bool) []*results.Scenario {
	return slices.DeleteFunc(slices.Clone(scenarios), func(s *results.Scenario) bool { return !keep(s) })
}

// undrawn tells the reader when some scenarios have no figures.
func (r *report) undrawn() string {
	if len(r.drawn) == 0 || len(r.drawn) == len(r.run.Scenarios) {
		return ""
	}
	if len(r.drawn) < maxDrawn {
		return "A scenario that reached no converged state has no fields to show."
	}
	return fmt.Sprintf("Figures show %d of the %d scenarios: the first that reached a converged state. Use --scenario to draw another.",
		maxDrawn, len(r.run.Scenarios))
}
