package quantity

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
)

// Set is the quantities that one scenario writes.
type Set struct {
	Fields []Quantity // at nodes and Gauss points
	Series []Series   // in the order of history.csv

	// Objects holds the keys of the objects that every stage of summary.json has, even if empty.
	Objects [][]string

	Names Names
}

// Names lists what a Set has beyond the core quantities. Checkpoints store it:
// add to it, but never rename.
type Names struct {
	Fields  []string // their file keys
	Columns []string // what Row.Named holds, in its order
}

// For returns the quantities that apply to a run's model and settings.
func For(r *history.Run) *Set { return newSet(r, registered(r.Model), nil) }

// Resumed is For less the quantities that the run was not begun with, perhaps by
// an earlier release. Its files then have the same contents at every step, and
// nothing that accumulates is counted from partway.
func Resumed(r *history.Run, begunWith Names) *Set { return newSet(r, registered(r.Model), &begunWith) }

func newSet(r *history.Run, further []Quantity, begunWith *Names) *Set {
	s := &Set{Fields: slices.DeleteFunc(coreFields(r.Model), func(q Quantity) bool { return !q.appliesTo(r.Model) })}
	for _, group := range coreGroups(r) {
		s.Series = append(s.Series, seriesOf(r, group)...)
		for _, q := range group {
			if q.summary == always && q.Location != Section {
				s.Objects = append(s.Objects, q.summaryObject())
			}
		}
	}
	if begunWith != nil {
		s.Names.Columns = begunWith.Columns
	}
	for _, q := range further {
		if q.appliesTo(r.Model) {
			s.add(r, q, begunWith)
		}
	}
	return s
}

func (s *Set) add(r *history.Run, q Quantity, begunWith *Names) {
	if q.isField() {
		if begunWith == nil || slices.Contains(begunWith.Fields, q.FileKey()) {
			s.Fields, s.Names.Fields = append(s.Fields, q), append(s.Names.Fields, q.FileKey())
		}
		if q.AtProbe == nil {
			return
		}
		q.Location, q.Read = Probe, q.AtProbe
	}
	for _, series := range seriesOf(r, []Quantity{q}) {
		if begunWith == nil {
			s.Names.Columns = append(s.Names.Columns, series.Column)
		}
		series.slot = slices.Index(s.Names.Columns, series.Column)
		if series.slot >= 0 {
			s.Series = append(s.Series, series)
		}
	}
}

// Columns returns the series that history.csv has.
func (s *Set) Columns() []Series {
	return slices.DeleteFunc(slices.Clone(s.Series), func(series Series) bool { return series.Column == "" })
}

// Kept returns the fields that are in Frame.Named. A frame of an earlier release may lack some.
func (s *Set) Kept() []Quantity {
	return slices.DeleteFunc(slices.Clone(s.Fields), func(q Quantity) bool { return !q.isKept() })
}

// Drawn returns those of the kept fields that have figures in the report.
func (s *Set) Drawn() []Quantity {
	return slices.DeleteFunc(slices.Clone(s.Fields), func(q Quantity) bool { return !q.Drawn })
}

// FillRow sets Row.Named from a step.
func (s *Set) FillRow(row *history.Row, step *hm.Step) {
	row.Named = slices.Repeat([]float64{math.NaN()}, len(s.Names.Columns))
	for i := range s.Series {
		if series := &s.Series[i]; series.quantity.fromRow == nil {
			row.Named[series.slot] = series.quantity.Read(step, series.item).Component(series.component)
		}
	}
}

// FillFrame sets Frame.Named from a step, in the frame's own storage if it has some.
func (s *Set) FillFrame(frame *history.Frame, step *hm.Step) {
	for _, q := range s.Fields {
		if !q.isKept() {
			continue
		}
		count := len(step.Points)
		if q.Location == Node {
			count = len(step.PorePressure)
		}
		values := slices.Grow(frame.Named[q.FileKey()][:0], count)
		for i := range count {
			values = append(values, float32(q.Shape.Size(q.Read(step, i))))
		}
		if frame.Named == nil {
			frame.Named = map[string][]float32{}
		}
		frame.Named[q.FileKey()] = values
	}
}
