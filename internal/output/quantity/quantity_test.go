package quantity

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// square has two triangles, a support, and two probes of which the second has no soil.
func square(t *testing.T) (*history.Run, *hm.Step) {
	t.Helper()
	mesh, err := meshes.Grid(meshes.Point{}, meshes.Point{X: 1, Y: 1}, 1, 1, "fill")
	if err != nil {
		t.Fatal(err)
	}
	law, err := materials.NewElastic(1e7, 0.3)
	if err != nil {
		t.Fatal(err)
	}
	m := &hm.Model{
		Mesh: mesh, Soils: []hm.Soil{{Law: law}}, Supports: []hm.Support{{Name: "base"}}, Probes: []hm.Probe{{Name: "toe"}, {Name: "air"}},
		Stages: []hm.Stage{{Kind: hm.Initial, Stress: hm.StressState{Kind: hm.GravityStress}}},
	}
	stress := materials.Stress{1e3, 2e3, 6e3, 4e3}
	return &history.Run{Model: m}, &hm.Step{
		Points: slices.Repeat([]hm.PointState{{Area: 1, Stress: stress}}, 6), Probes: []hm.Reading{{Present: true, Stress: stress}, {}},
	}
}

// twoEntries are a field that probes report, and a vector at the supports.
func twoEntries() []Quantity {
	return []Quantity{{
		Key: "mean", Unit: kilopascals(), Location: GaussPoint, Drawn: true,
		Read:    func(step *hm.Step, i int) Value { return scalar(step.Points[i].Stress.Mean()) },
		AtProbe: func(step *hm.Step, i int) Value { return scalar(step.Probes[i].Stress.Mean()) },
	}, {
		Key: "slip", Unit: metres(), Shape: Vector, Location: Support,
		Read: func(*hm.Step, int) Value { return vector([2]float64{7, 8}) },
	}}
}

// added lists the series that follow the core ones, each with its value at a step.
func added(r *history.Run, s *Set, step *hm.Step) (lines []string) {
	row := &history.Row{Probes: step.Probes}
	s.FillRow(row, step)
	for _, series := range s.Series[len(newSet(r, nil, nil).Series):] {
		lines = append(lines, series.Column+" "+strings.Join(series.Path, "/")+" "+words.Number(series.Value(row)))
	}
	return lines
}

func TestOneEntryGivesAFieldColumnsSummaryKeysAndFrames(t *testing.T) {
	r, step := square(t)
	s := newSet(r, twoEntries(), nil)
	want := []string{
		"probe.toe.mean_kpa probes/toe/mean_kpa 3", "probe.air.mean_kpa probes/air/mean_kpa " + words.Missing,
		"support.base.slip_x_m slip_m/base/x 7", "support.base.slip_y_m slip_m/base/y 8",
	}
	if got := added(r, s, step); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if last := s.Fields[len(s.Fields)-1]; last.FileKey() != "mean_kpa" || last.Location != GaussPoint {
		t.Errorf("the last field is %+v", last)
	}
	var frame history.Frame
	for range 2 { // the second time in the same storage
		s.FillFrame(&frame, step)
	}
	if got := frame.Named["mean_kpa"]; len(frame.Named) != 1 || !slices.Equal(got, slices.Repeat([]float32{3e3}, 6)) {
		t.Errorf("the frame holds %v", frame.Named)
	}
}

func TestAResumedRunKeepsToWhatItWasBegunWith(t *testing.T) {
	r, step := square(t)
	begunWith := Names{Columns: []string{"support.base.slip_y_m", "unknown", "support.base.slip_x_m"}}
	s := newSet(r, twoEntries(), &begunWith)
	var row history.Row
	s.FillRow(&row, step)
	if len(row.Named) != 3 || row.Named[0] != 8 || !math.IsNaN(row.Named[1]) || row.Named[2] != 7 {
		t.Errorf("the values have left their stored places: %v", row.Named)
	}
	if got := added(r, s, step); len(got) != 2 || len(s.Drawn()) > 0 || len(s.Fields) != len(newSet(r, nil, nil).Fields) {
		t.Errorf("it gained a quantity: %q", got)
	}
}

func TestReductions(t *testing.T) {
	step := &hm.Step{Points: []hm.PointState{{Area: 1}, {Area: 1}, {Area: 2}}}
	for _, c := range []struct {
		reduction Reduction
		values    [3]float64
		want      float64
	}{
		{Mean, [3]float64{1, 3, 6}, 4},
		{Lowest, [3]float64{100, 0.5, 2}, 0.5},
		{Count, [3]float64{1, 0, 1}, 2},
		{Earliest, [3]float64{criteria.Never, 5, 0}, 0},
		{Earliest, [3]float64{criteria.Never, criteria.Never, criteria.Never}, -words.Day},
	} {
		q := Quantity{Reduction: c.reduction, Read: func(_ *hm.Step, i int) Value { return scalar(c.values[i]) }}
		if got := q.In(step, new(CellOf(step, 0))).Component(0); got != c.want {
			t.Errorf("reduction %d of %v is %v, want %v", c.reduction, c.values, got, c.want)
		}
	}
}

func TestEveryEntryIsWholeAndHasItsOwnKey(t *testing.T) {
	r, _ := square(t)
	for _, q := range registered(r.Model) {
		if q.Key == "" || q.Title == "" || (q.Read == nil) == (q.fromRow == nil) || !q.isField() && (q.Drawn || q.AtProbe != nil) || q.Reduction != Mean && q.Shape != Scalar {
			t.Errorf("an entry is incomplete or contradicts itself: %+v", q)
		}
	}
	wantDistinctKeys(t, For(r))
}

func wantDistinctKeys(t *testing.T, s *Set) {
	t.Helper()
	keys := []string{"field zone"}
	for _, q := range s.Fields {
		keys = append(keys, "field "+q.FileKey())
	}
	for _, series := range s.Series {
		keys = append(keys, words.Only(series.Column != "", "column "+series.Column), strings.Join(series.Path, "/"))
	}
	for i, key := range keys {
		if key != "" && slices.Contains(keys[:i], key) {
			t.Errorf("%s is there twice", key)
		}
	}
}

// namingLaw is an outside law whose variables have the names of other quantities.
type namingLaw struct{ materials.Law }

func (namingLaw) Variables() []string { return []string{"saturation", "zone", "ux_m", "_private"} }

func TestALawsVariableHidesNoOtherQuantity(t *testing.T) {
	r, _ := square(t)
	r.Model.Soils[0].Law = namingLaw{r.Model.Soils[0].Law}
	s := For(r)
	wantDistinctKeys(t, s)
	if !slices.Contains(s.Names.Fields, "law_saturation") || slices.Contains(s.Names.Fields, "_private") {
		t.Errorf("the fields are %q", s.Names.Fields)
	}
}
