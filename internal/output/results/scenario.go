// Package results keeps a bounded history of a run in memory, and writes the
// result files: summary.json, history.csv, VTU with PVD, and checkpoints.
// Package quantity says what they hold, and package verdict what it means.
//
// The history is in the library's units (m, s, Pa); the files are in the
// units their keys name.
package results

import (
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/quantity"
)

// Format is the version stored in the result files. It rises only when a key
// or a column changes its meaning or goes.
const Format = 1

// Run is everything that is known about one case after it was run.
type Run struct {
	Title     string
	File      string   // the case file's name, without its folder
	Source    string   // the case file's text
	Overrides []string // from the command line, as in "--set mesh.size=2"
	Notices   []string // from reading the case
	Version   string   // of talus
	Report    casereader.Report
	Scenarios []*Scenario

	Threads int // that the report may use; 0 for one

	NamedFiles []NamedFile // the meshes, drawings and records that the case names
}

// Setting is a key of the case file with its value as a user would write it.
// Checkpoints store its fields by name: add, but never rename.
type Setting = casereader.Setting

// Scenario is the record of one model. Before it is solved it has no
// Outcomes, History or Frames.
type Scenario struct {
	Name     string
	Folder   string
	Settings []Setting // what sets it apart from the file
	Inputs   []Setting // every key in force
	Files    []Setting // the digest of each file that it names, by that name
	Model    *hm.Model
	Safety   *safety.Settings // nil where no factor of safety is asked for

	Case *casereader.Scenario // that it was built from, if any

	LoadCases []safety.LoadCase
	Fields    casereader.FieldOutput // which steps the Writer writes

	LengthUnit  string  // of the file's bare lengths; the model and the results are in metres
	LengthScale float64 // metres in one LengthUnit

	Start       time.Time // the date of time 0; zero where the case has no dates
	Instruments []instrument.Instrument
	// Replayed holds, by Instruments, the samples of instrument.Follow.
	Replayed [][]float64

	Outcomes []hm.Outcome // by Model.Stages
	History  []Row        // the converged steps in order; past FullRows, those that matter and a spread of the rest

	// Frames holds the fields of some of the steps, in order: at most
	// MaxFrames spread over the run, and besides them the last converged
	// step of every stage.
	Frames []*Frame

	// AtCollapse holds the factors of a stage that collapsed before its first step.
	AtCollapse []safety.Factor

	// These two are set once a step is recorded or restored.
	walls      []history.Wall
	quantities *quantity.Set

	opening history.OpeningGauge
	uplift  history.UpliftGauge
	seepage history.SeepageGauge
}

// The parts of a scenario's history.
type (
	// Row holds the few numbers that are kept of every step.
	Row = history.Row
	// Frame is a compact copy of the fields of one step.
	Frame = history.Frame
	// Point is a compact copy of one Gauss point.
	Point = history.Point
)

// Recorded returns what has been recorded so far, as the assessment reads it.
// It shares the scenario's storage.
func (s *Scenario) Recorded() *history.Run {
	return &history.Run{
		Model: s.Model, Safety: s.Safety, LoadCases: s.LoadCases, Start: s.Start,
		Outcomes: s.Outcomes, Rows: s.History, Frames: s.Frames, AtCollapse: s.AtCollapse,
	}
}

// Quantities returns what the scenario's files hold.
func (s *Scenario) Quantities() *quantity.Set {
	if s.quantities == nil {
		return quantity.For(s.Recorded())
	}
	return s.quantities
}

// End returns the last converged step of a stage, or nil if it has none.
func (s *Scenario) End(stage int) *Row { return s.Recorded().End(stage) }

// EndFrame returns the fields of a stage's last converged step, or nil.
func (s *Scenario) EndFrame(stage int) *Frame { return s.Recorded().EndFrame(stage) }

// AreaNames returns the names that go with Row.Areas.
func (s *Scenario) AreaNames() []string { return s.Recorded().AreaNames() }

// Status tells how the scenario ended.
func (s *Scenario) Status() hm.Status { return s.Recorded().Status() }
