package quantity

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/output/words"
)

// Series is one number of every step: one component of a quantity at one item.
type Series struct {
	Column string   // its heading in history.csv; empty if it has none
	Path   []string // its keys within a stage of summary.json; nil if it has none

	quantity        *Quantity
	item, component int
	applies         bool
	slot            int // in Row.Named, unless the quantity has a place of its own
}

// Value returns the number in the unit of the files, or NaN if the step has none.
func (s *Series) Value(row *history.Row) float64 {
	q := s.quantity
	switch {
	case !s.applies || s.absent(row):
		return math.NaN()
	case q.fromRow != nil:
		return q.Unit.Convert(q.fromRow(row, s.item).Component(s.component))
	}
	return q.Unit.Convert(row.Named[s.slot])
}

// Text returns what the files show in place of the number, such as a date, if they do.
func (s *Series) Text(row *history.Row) (text string, ok bool) {
	if s.quantity.text == nil {
		return "", false
	}
	return s.quantity.text(row), true
}

// InSummary tells whether a stage that ends on this row has the key. The row
// is nil for a stage with no converged step.
func (s *Series) InSummary(row *history.Row) bool {
	q := s.quantity
	switch {
	case s.Path == nil:
		return false
	case row == nil:
		return q.summary == always && q.Location == Section
	case q.summary == always:
		return !s.absent(row)
	}
	return !math.IsNaN(s.Value(row))
}

// absent tells that the item is a probe with no soil at it.
func (s *Series) absent(row *history.Row) bool {
	return s.quantity.Location == Probe && !row.Probes[s.item].Present
}

// The objects of a stage in summary.json that gather several quantities.
const (
	probesKey  = "probes"
	liningsKey = "linings"
	areasKey   = "zone_area_m2"
)

// items returns the names of the items at a location, and the word that begins their columns.
func items(r *history.Run, at Location) (prefix string, names []string) {
	m := r.Model
	switch at {
	case Probe:
		return "probe", namesOf(m.Probes, func(p hm.Probe) string { return p.Name })
	case Support:
		return "support", namesOf(m.Supports, func(s hm.Support) string { return s.Name })
	case Boundary:
		return "boundary", namesOf(m.Boundaries, func(b hm.Boundary) string { return b.Name })
	case Load:
		return "load", namesOf(m.Loads, func(l hm.Load) string { return l.Name })
	case Profile:
		return "profile", namesOf(m.Profiles, func(p hm.Profile) string { return p.Name })
	case Lining:
		return "lining", namesOf(m.Linings, func(l hm.Lining) string { return l.Name })
	case Area:
		return "area", r.AreaNames()
	case Method:
		if r.Safety == nil {
			return "", nil
		}
		return "safety", namesOf(r.Safety.Methods, func(method safety.Method) string { return string(method) })
	case Section, Node, GaussPoint:
	}
	return "", []string{""}
}

func namesOf[T any](all []T, name func(T) string) (names []string) {
	for _, item := range all {
		names = append(names, name(item))
	}
	return names
}

// summaryObject returns the keys of the object that has a member for each of a quantity's items.
func (q *Quantity) summaryObject() []string {
	switch q.Location {
	case Probe:
		return []string{probesKey}
	case Lining:
		return []string{liningsKey}
	case Area:
		return []string{areasKey, q.Key}
	case Section, Node, GaussPoint, Support, Boundary, Load, Method, Profile:
	}
	return []string{q.FileKey()}
}

func (q *Quantity) summaryPath(item, component string) []string {
	if q.summary == never {
		return nil
	}
	path := q.summaryObject()
	if q.Location != Section {
		path = append(path, item)
	}
	if q.Location == Probe || q.Location == Lining {
		path = append(path, q.FileKey())
	}
	if component != "" {
		path = append(path, component)
	}
	return path
}

// seriesOf expands quantities of one location, item by item.
func seriesOf(r *history.Run, group []Quantity) (all []Series) {
	prefix, names := items(r, group[0].Location)
	for i, name := range names {
		for k := range group {
			q := &group[k]
			applies := q.appliesTo(r.Model)
			if q.hasItem != nil && !q.hasItem(i) || !applies && q.summary != always {
				continue
			}
			for c, component := range q.Shape.Components() {
				s := Series{Path: q.summaryPath(name, component), quantity: q, item: i, component: c, applies: applies}
				if applies && !q.noColumn {
					s.Column = words.Only(q.Location != Section, prefix+"."+name+".") + joinKey(joinKey(q.Key, component), q.Unit.Suffix)
				}
				all = append(all, s)
			}
		}
	}
	return all
}
