package viewer

import (
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/meshes"
)

// noisy has pore pressures that pack badly, at the given times. Its first stage ends at time 7.
func noisy(t *testing.T, name string, times []float64) *results.Scenario {
	mesh, err := meshes.Grid(meshes.Point{}, meshes.Point{X: 1, Y: 1}, 12, 12, "fill")
	if err != nil {
		t.Fatal(err)
	}
	s := &results.Scenario{Name: name, Outcomes: []hm.Outcome{{Status: hm.Completed}, {Status: hm.Completed}}, Model: &hm.Model{
		Mesh: mesh, Soils: []hm.Soil{{Name: "sand"}}, Stages: []hm.Stage{{Name: "a", Kind: hm.Coupled, Duration: 7}, {Name: "b", Kind: hm.Coupled, Duration: 17}},
	}}
	for i, time := range times {
		frame := &results.Frame{Row: i, Time: time, Active: slices.Repeat([]bool{true}, len(mesh.Triangles)), Points: make([]results.Point, 3*len(mesh.Triangles))}
		if time > 7 {
			frame.Stage = 1
		}
		for node := range mesh.Nodes {
			frame.PorePressure = append(frame.PorePressure, float32(9e4*math.Sin(float64(node*node)*(time+1))))
		}
		frame.Displacement = make([][2]float32, len(mesh.Nodes))
		s.Frames, s.History = append(s.Frames, frame), append(s.History, results.Row{Step: i, Stage: frame.Stage, Time: time})
	}
	return s
}

func TestScenariosStayInStepWithinTheBudget(t *testing.T) {
	var even []float64
	for time := range 25 {
		even = append(even, float64(time))
	}
	halved := slices.Sorted(slices.Values(append([]float64{2.5, 3.5, 11.25, 11.5, 20.5}, even...)))
	scenarios := []*results.Scenario{noisy(t, "even", even), noisy(t, "halved", halved)}
	o := Options{Clock: Clock{Position: func(row *results.Row) float64 { return row.Time }}, SoilColour: func(string) string { return "#ffffff" }}
	packed := func(room int) (payload, markup string, times [2][]number) {
		block, err := blockWithin(room, scenarios, o)
		if err != nil {
			t.Fatal(err)
		}
		markup, payload, _ = strings.Cut(strings.TrimSuffix(block.Markup, "</script>"), `id="results-data">`)
		head, _, _ := strings.Cut(payload, " ")
		text, err := zlib.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(head)))
		if err != nil {
			t.Fatal(err)
		}
		var m manifest
		if err := json.NewDecoder(text).Decode(&m); err != nil {
			t.Fatal(err)
		}
		for i, s := range m.Scenarios {
			for _, frame := range s.Frames {
				times[i] = append(times[i], s.Steps.Position[frame.Step])
			}
		}
		return payload, markup, times
	}
	whole, markup, times := packed(budget)
	if len(times[0]) != len(even) || len(times[1]) != len(halved) || strings.Contains(markup, "To keep this page small") {
		t.Errorf("with room for all steps, the viewer holds %v", times)
	}
	for _, room := range []int{len(whole) / 2, len(whole) * 3 / 4} {
		payload, markup, times := packed(room)
		if len(payload) > room || !strings.Contains(markup, "of the 30 steps of “halved”") {
			t.Errorf("%d bytes in a room of %d, or no note of the missing steps", len(payload), room)
		}
		if !slices.Equal(times[0], times[1]) || !slices.Contains(times[0], 7) || times[0][0] != 0 || slices.Max(times[0]) != 24 {
			t.Errorf("times %v, want the same in both, with 0, 7 and 24", times)
		}
	}
}

func TestASampleTellsHowManyFramesFit(t *testing.T) {
	s := noisy(t, "long", nil)
	for time := 0; len(s.Frames)*len(s.Model.Mesh.Triangles) < sampledFrom; time++ {
		next := noisy(t, "", []float64{float64(time)})
		next.Frames[0].Row = time
		s.Frames, s.History = append(s.Frames, next.Frames...), append(s.History, next.History...)
	}
	scenarios := []*results.Scenario{s}
	o := Options{Clock: Clock{Position: func(row *results.Row) float64 { return row.Time }}}
	for room, want := range map[int]int{1 << 30: len(s.Frames), 1: leastFrames} {
		if got, err := o.fittingLimit(room, scenarios, len(s.Frames)); err != nil || got != want {
			t.Errorf("%d frames in %d bytes, want %d: %v", got, room, want, err)
		}
	}
}

func TestAMeshThatIsTooLargePointsOnlyToFilesThatExist(t *testing.T) {
	s := noisy(t, "large", []float64{0, 8})
	o := Options{Clock: Clock{Position: func(row *results.Row) float64 { return row.Time }}, SoilColour: func(string) string { return "#ffffff" }}
	for fields, want := range map[casereader.FieldOutput]string{casereader.AllFields: "Open fields.pvd", casereader.NoFields: "run again with output.fields"} {
		s.Fields = fields
		if block, err := blockWithin(10, []*results.Scenario{s}, o); err != nil || !strings.Contains(block.Markup, want) {
			t.Errorf("got %q, %v; want %q", block.Markup, err, want)
		}
	}
}
