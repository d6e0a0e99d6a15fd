package results

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/words"
)

// A stage writes a step while it has fewer files than earlyFiles + laterFiles
// × the fraction done, and always its last. That keeps the short first steps
// of consolidation, spreads the rest, and stops at MaxFilesPerStage.
const (
	MaxFilesPerStage = 100
	earlyFiles       = 40
	laterFiles       = MaxFilesPerStage - earlyFiles - 1
)

// Writer writes the files of one scenario as its steps come.
type Writer struct {
	folder   *Folder
	scenario *Scenario
	fields   *fields
	grid     *grid
	buffer   []byte
	history  *historyStream

	// The latest step waits in fields until it is known not to end its stage.
	stage    int
	time     float64
	waiting  bool
	rendered bool // it is in buffer, as a file

	inStage int       // files written of that stage
	times   []float64 // of every file, in days

	files  []stamp // all that were written, but history.csv
	synced int     // how many of them are on the disk, once behind is

	behind backgroundFile
}

// NewWriter returns a writer into the scenario's own folder.
func NewWriter(folder *Folder, s *Scenario) *Writer {
	return &Writer{folder: folder, scenario: s, fields: newFields(s.Quantities().Fields), history: newHistoryStream(folder, s)}
}

// AddRows takes the rows of history.csv, once the scenario has recorded a step.
func (w *Writer) AddRows() error {
	// The step's own row waits, since a collapse would add factors to it.
	rows := w.scenario.History
	return w.history.add(rows[:max(len(rows)-1, 0)])
}

// AddFields takes the fields of the next converged step. It may run while the scenario records that step.
func (w *Writer) AddFields(step *hm.Step) error {
	if w.scenario.Fields == casereader.NoFields {
		return nil
	}
	if step.Stage != w.stage {
		if err := w.flush(); err != nil {
			return err
		}
		w.inStage = 0
	}
	if w.grid == nil || !slices.Equal(w.grid.active, step.Active) {
		w.grid = newGrid(w.scenario.Model.Mesh, step.Active)
	}
	w.fields.fill(w.grid, step)
	w.stage, w.time, w.waiting, w.rendered = step.Stage, step.Time, true, false
	if w.scenario.Fields == casereader.AllFields && float64(w.inStage) < earlyFiles+laterFiles*step.Fraction {
		return w.flush()
	}
	return nil
}

// Close writes the files that need the scenario's history and outcomes.
func (w *Writer) Close() error {
	w.scenario.roundInnerFrames()
	return errors.Join(
		cmp.Or(w.flush(), w.awaitFile(), w.behind.awaitDisk()),
		w.writeSliceTables(),
		cmp.Or(w.history.add(w.scenario.History), w.history.flush()),
		w.writeProfiles(),
		w.writeLinings(),
		w.writeReadings(),
		w.closeFields())
}

func (w *Writer) closeFields() error {
	if w.scenario.Fields == casereader.NoFields {
		return nil
	}
	return errors.Join(w.write(seriesFile, w.writePVD), w.writeMechanism())
}

func (w *Writer) write(name string, content func(io.Writer) error) error {
	file := stamp{Name: path.Join(w.scenario.Folder, name)}
	if err := w.folder.Write(file.Name, func(out io.Writer) error { return content(io.MultiWriter(out, &file)) }); err != nil {
		return err
	}
	w.files = append(w.files, file)
	return nil
}

// render returns the file of the latest step. It reuses the memory of the one before, so awaitFile comes first.
func (w *Writer) render() []byte {
	if !w.rendered {
		w.buffer, w.rendered = w.grid.vtu(w.buffer, w.stage, w.time, w.fields.pointData, w.fields.cellData), true
	}
	return w.buffer
}

func (w *Writer) writeVTU(name string, text []byte) error {
	return w.write(name, func(out io.Writer) error {
		_, err := out.Write(text)
		return err
	})
}

// awaitFile waits for the step's file that is being written, if any.
func (w *Writer) awaitFile() error {
	b := &w.behind
	if b.done == nil {
		return b.err
	}
	<-b.done
	b.done = nil
	if b.err != nil {
		w.times = w.times[:len(w.times)-1]
		return b.err
	}
	if w.synced == len(w.files) {
		w.synced++
	}
	w.files = append(w.files, b.file)
	return nil
}

func stepFile(i int) string { return fmt.Sprintf("fields_%04d.vtu", i) }

func (w *Writer) flush() error {
	if !w.waiting {
		return nil
	}
	w.waiting = false
	if err := w.awaitFile(); err != nil {
		return err
	}
	w.behind.start(w.folder, path.Join(w.scenario.Folder, stepFile(len(w.times))), w.render())
	w.inStage++
	w.times = append(w.times, w.time/words.Day)
	return nil
}

func (w *Writer) writePVD(out io.Writer) error {
	b := fmt.Appendf(nil, `<?xml version="1.0"?>
<VTKFile type="Collection" version="1.0" byte_order="LittleEndian" talus_format="%d">
<Collection>
`, Format)
	for i, time := range risingTimes(w.times) {
		b = fmt.Appendf(b, `<DataSet timestep="%v" part="0" file="%s"/>`+"\n", time, stepFile(i))
	}
	_, err := out.Write(append(b, "</Collection>\n</VTKFile>\n"...))
	return err
}

// risingTimes parts steps that share a time, of which ParaView would show only
// one, by a nudge too small to move any other. With no time at all they count 0, 1, 2.
func risingTimes(times []float64) []float64 {
	nudge := math.Inf(1)
	for i := 1; i < len(times); i++ {
		if gap := times[i] - times[i-1]; gap > 0 {
			nudge = min(nudge, math.Pow10(int(math.Floor(math.Log10(gap/float64(10*len(times)))))))
		}
	}
	if math.IsInf(nudge, 1) {
		nudge = 1
	}
	rising := slices.Clone(times)
	for i := 1; i < len(rising); i++ {
		if before := rising[i-1]; rising[i] <= before {
			rising[i] = max(before+nudge, math.Nextafter(before, math.Inf(1)))
		}
	}
	return rising
}

// writeMechanism keeps the shape of a collapse out of the series, since it is
// not a converged state.
func (w *Writer) writeMechanism() error {
	s := w.scenario
	stage := slices.IndexFunc(s.Outcomes, func(o hm.Outcome) bool { return o.Status == hm.Collapsed && o.Mechanism != nil })
	if stage < 0 {
		return nil
	}
	if w.grid == nil || stage != w.stage {
		w.grid = newGrid(s.Model.Mesh, s.Model.Active(stage))
	}
	outcome := s.Outcomes[stage]
	mechanism := newArray("mechanism", "Float32", 3)
	for _, node := range w.grid.nodes {
		mechanism.addFloat32(outcome.Mechanism[node][0], outcome.Mechanism[node][1], 0)
	}
	return w.writeVTU(mechanismFile, w.grid.vtu(nil, stage, outcome.Time, []*array{mechanism}, nil))
}
