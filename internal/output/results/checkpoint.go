package results

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/meshes"
)

// checkpointFile lies in each scenario's folder.
const checkpointFile = ".talus-checkpoint"

// Progress is the head of a checkpoint: whose it is, and how far it has come.
// The names here and in stored are part of the format: add, but never rename.
type Progress struct {
	Scenario string
	Version  string    // of talus
	Inputs   []Setting // all that has to be the same to go on
	Finished bool
	Stage    string // of the last converged step
	Time     float64
}

// Checkpoint is a scenario at a converged step, or at its end.
type Checkpoint struct {
	Progress
	Engine  *hm.Checkpoint // nil once finished
	Tracker []byte

	stored stored
	frames []*Frame
}

type stored struct {
	Engine  *hm.Checkpoint // before format 4, in which it follows the frames
	Tracker []byte

	Mesh              *meshes.Mesh
	Supports          []hm.Support
	Boundaries, Loads [][]meshes.Edge
	Linings           [][]meshes.Edge

	Outcomes   []hm.Outcome // once finished
	History    []Row
	Unbalanced []safety.Factor // Scenario.AtCollapse
	Replayed   [][]float64
	Frames     int // how many follow

	Named quantity.Names // empty in format 1

	Columns []string // of history.csv
	Rows    int
	Table   stamp
	Files   []stamp

	Unwritten []byte // rows that follow Table, if another program held the file

	Stage, InStage int
	Time           float64
	Times          []float64
	Active         []bool
	Waiting        []byte // the VTU file of a step that may yet end its stage
}

// Save replaces the scenario's checkpoint by c and all that was recorded and
// written so far. The files that it rests on reach the disk before it does.
func (w *Writer) Save(c Checkpoint) error {
	if err := w.syncFiles(c.Finished); err != nil {
		return err
	}
	s := w.scenario
	c.Scenario, c.frames = s.Name, s.Frames
	if n := len(s.History); n > 0 {
		c.Stage, c.Time = s.Model.Stages[s.History[n-1].Stage].Name, s.History[n-1].Time
	}
	c.stored = stored{
		Tracker: c.Tracker, Mesh: s.Model.Mesh, Supports: s.Model.Supports,
		History: s.History, Unbalanced: s.AtCollapse, Replayed: s.Replayed, Frames: len(s.Frames),
		Named: s.Quantities().Names, Columns: historyHeading(w.history.columns), Rows: w.history.rows, Table: w.history.file, Files: w.files,
		Unwritten: w.history.buffer.Bytes(),
		Stage:     w.stage, InStage: w.inStage, Time: w.time, Times: w.times,
	}
	for _, b := range s.Model.Boundaries {
		c.stored.Boundaries = append(c.stored.Boundaries, b.Edges)
	}
	for _, load := range s.Model.Loads {
		c.stored.Loads = append(c.stored.Loads, load.Edges)
	}
	for _, lining := range s.Model.Linings {
		c.stored.Linings = append(c.stored.Linings, lining.Edges)
	}
	if c.Finished {
		c.stored.Outcomes = s.Outcomes
	}
	if w.grid != nil {
		c.stored.Active = w.grid.active
	}
	if w.waiting {
		c.stored.Waiting = w.render()
	}
	name := path.Join(s.Folder, checkpointFile)
	if err := w.folder.claim(name, name); err != nil {
		return err
	}
	if err := w.folder.sync(ledgerFile); err != nil {
		return err
	}
	return w.folder.replace(name, true, c.encode)
}

func (w *Writer) syncFiles(finished bool) error {
	if err := cmp.Or(w.awaitFile(), w.behind.awaitDisk()); err != nil {
		return err
	}
	flush := w.history.flushUnlessHeld
	if finished {
		flush = w.history.flush
	}
	if err := flush(); err != nil {
		return err
	}
	for ; w.synced < len(w.files); w.synced++ {
		if err := w.folder.sync(w.files[w.synced].Name); err != nil {
			return err
		}
	}
	return w.folder.sync(w.history.file.Name)
}

// Checkpoints returns the scenario folders that have a checkpoint.
func (f *Folder) Checkpoints() (dirs []string) {
	for _, name := range slices.Sorted(maps.Keys(f.ours)) {
		if path.Base(name) != checkpointFile {
			continue
		}
		if _, err := f.root.Lstat(name); err == nil {
			dirs = append(dirs, path.Dir(name))
		}
	}
	return dirs
}

// Restore puts a scenario back as it was at a checkpoint of the same inputs,
// on the mesh it had then, and returns the writer that goes on from there.
// If a file that the checkpoint rests on has changed, it leaves the scenario alone.
func (f *Folder) Restore(s *Scenario, c *Checkpoint) (*Writer, error) {
	from := &c.stored
	for _, file := range append([]stamp{from.Table}, from.Files...) {
		if err := f.verify(file); err != nil {
			return nil, err
		}
	}
	model, err := f.modelAt(s, c)
	if err != nil {
		return nil, err
	}
	quantities := quantity.Resumed(&history.Run{Model: model, Safety: s.Safety, Start: s.Start}, from.Named)
	columns, ok := columnsHeaded(quantities, from.Columns)
	if !ok {
		return nil, fmt.Errorf("%s has a column that this run does not compute", f.Path(from.Table.Name))
	}
	c.fill(s, model, quantities)

	w := NewWriter(f, s)
	w.history.columns, w.history.rows, w.history.file = columns, from.Rows, from.Table
	w.history.buffer.Write(from.Unwritten)
	w.files, w.synced = from.Files, len(from.Files)
	w.stage, w.inStage, w.time, w.times = from.Stage, from.InStage, from.Time, from.Times
	w.waiting, w.rendered, w.buffer = from.Waiting != nil, true, from.Waiting
	if from.Active != nil {
		w.grid = newGrid(model.Mesh, from.Active)
	}
	return w, nil
}

// Mesh returns the mesh that the scenario was solved on.
func (c *Checkpoint) Mesh() *meshes.Mesh { return c.stored.Mesh }

// Recall is Restore for a scenario that is only to be shown. It needs no file but the
// checkpoint, though it refuses one that has changed.
func (f *Folder) Recall(s *Scenario, c *Checkpoint) error {
	if err := f.verifyPresent(append([]stamp{c.stored.Table}, c.stored.Files...)); err != nil {
		return err
	}
	model, err := f.modelAt(s, c)
	if err != nil {
		return err
	}
	c.fill(s, model, quantity.Resumed(&history.Run{Model: model, Safety: s.Safety, Start: s.Start}, c.stored.Named))
	return nil
}

// modelAt returns a copy of the scenario's model on the mesh of a checkpoint.
func (f *Folder) modelAt(s *Scenario, c *Checkpoint) (*hm.Model, error) {
	from, model := &c.stored, *s.Model
	if len(from.Boundaries) != len(model.Boundaries) || len(from.Loads) != len(model.Loads) || len(from.Linings) != len(model.Linings) {
		return nil, fmt.Errorf("the checkpoint in %s is of another model", f.Path(s.Folder))
	}
	model.Mesh, model.Supports = from.Mesh, from.Supports
	model.Boundaries, model.Loads = slices.Clone(model.Boundaries), slices.Clone(model.Loads)
	for i, edges := range from.Boundaries {
		model.Boundaries[i].Edges = edges
	}
	for i, edges := range from.Loads {
		model.Loads[i].Edges = edges
	}
	model.Linings = slices.Clone(model.Linings)
	for i, edges := range from.Linings {
		model.Linings[i].Edges = edges
	}
	return &model, nil
}

func (c *Checkpoint) fill(s *Scenario, model *hm.Model, quantities *quantity.Set) {
	from := &c.stored
	s.Model, s.walls, s.quantities = model, history.Walls(model), quantities
	s.Outcomes, s.History, s.Frames = from.Outcomes, from.History, c.frames
	s.AtCollapse, s.Replayed = from.Unbalanced, from.Replayed
}

// Rewind is Reset for a run that goes on: it keeps what the restored writers
// had written by their checkpoints.
func (f *Folder) Rewind(scenarios []*Scenario, restored []*Writer) error {
	kept := map[string]bool{}
	for _, w := range restored {
		kept[path.Join(w.scenario.Folder, checkpointFile)], kept[w.history.file.Name] = true, true
		for _, file := range w.files {
			kept[file.Name] = true
		}
	}
	return f.reset(scenarios, nil, kept)
}
