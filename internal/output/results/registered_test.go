package results

import (
	"encoding/json"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/dev/testenv"
	"github.com/talus-fem/talus/internal/input/casereader"
)

// oedometer is a weightless block of Cam-Clay, 2 m wide, with an overconsolidation
// ratio of 1.5 under an isotropic 100 kPa. Its pc is then 150 kPa.
const oedometer = `gravity = false
mesh.size = 1
probe.middle = [1, 0.4]
soil.clay = { model = "modified-cam-clay", lambda = 0.2, kappa = 0.04, critical_slope = 1, ocr = 1.5, poisson = 0.3, void_ratio = 1 }
zone.block = { soil = "clay", outline = [[0, 0], [2, 0], [2, 1], [0, 1]] }
support.base = { along = [[0, 0], [2, 0]], fix = "y" }
support.left = { along = [[0, 0], [0, 1]], fix = "x" }
support.right = { along = [[2, 0], [2, 1]], fix = "x" }
load.top = { along = [[0, 1], [2, 1]], pressure = "100 kPa" }
stage = [{ name = "start", kind = "initial", water = "dry", stress = "uniform", vertical_stress = "100 kPa" }]
`

func scenarioOf(t *testing.T, text string) *Scenario {
	t.Helper()
	c, err := casereader.Read("case", []byte(text), casereader.Options{})
	must(t, err)
	model, err := c.Scenarios[0].Build()
	must(t, err)
	return &Scenario{Name: "base", Folder: "base", Model: model}
}

func TestReactionsAndInternalVariablesReachEveryFile(t *testing.T) {
	s, dir := scenarioOf(t, oedometer), t.TempDir()
	folder := open(t, dir)
	must(t, folder.Reset([]*Scenario{s}))
	writer := NewWriter(folder, s)
	outcomes, err := hm.Run(t.Context(), s.Model, func(step *hm.Step) error {
		s.Record(step, MaxFrames)
		return writer.add(step)
	})
	must(t, err)
	s.Outcomes = outcomes
	must(t, writer.Close())
	near := func(what string, got, want float64) {
		t.Helper()
		if !(math.Abs(got-want) < 1e-3) {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}

	var summary struct {
		Stages []struct {
			Reactions map[string]struct{ X, Y float64 } `json:"reaction_kn_m"`
			Probes    map[string]struct {
				Preconsolidation float64 `json:"preconsolidation_kpa"`
			}
		}
	}
	text, err := ScenarioJSON(s)
	must(t, err)
	must(t, json.Unmarshal(text, &summary))
	stage := summary.Stages[0]
	near("the base's reaction", stage.Reactions["base"].Y, 200)
	near("the left reaction", stage.Reactions["left"].X, 100)
	near("the right reaction", stage.Reactions["right"].X, -100)
	near("pc in the summary", stage.Probes["middle"].Preconsolidation, 150)

	table, err := os.ReadFile(filepath.Join(dir, "base", historyFile))
	must(t, err)
	lines := strings.Split(string(table), "\n")
	heading, cells := strings.Split(lines[0], ","), strings.Split(lines[1], ",")
	for column, want := range map[string]float64{"support.base.reaction_y_kn_m": 200, "probe.middle.preconsolidation_kpa": 150} {
		i := slices.Index(heading, column)
		if i < slices.Index(heading, "water_balance_error") {
			t.Fatalf("%s does not follow the earlier columns: %q", column, heading)
		}
		got, err := strconv.ParseFloat(cells[i], 64)
		must(t, err)
		near(column, got, want)
	}

	file := filepath.Join(dir, "base", stepFile(0))
	var upward float64
	for force := range slices.Chunk(testenv.VTUArray(t, file, "reaction_kn_m"), 3) {
		upward += float64(force[1])
	}
	near("the sum of the nodal reactions", upward, 200)
	near("the least pc of a cell", float64(slices.Min(testenv.VTUArray(t, file, "preconsolidation_kpa"))), 150)
}

func TestACheckpointKeepsTheNamedQuantitiesAndGainsNone(t *testing.T) {
	for _, earlierRelease := range []bool{false, true} {
		s := scenarioOf(t, oedometer)
		if earlierRelease {
			coreOnly(s)
		}
		folder := open(t, t.TempDir())
		must(t, folder.Reset([]*Scenario{s}))
		writer := NewWriter(folder, s)
		_, err := hm.Run(t.Context(), s.Model, func(step *hm.Step) error {
			s.Record(step, MaxFrames)
			return writer.add(step)
		})
		must(t, err)
		s.Frames[0].Named = map[string][]float32{"a": {1, 2}, "b": {3}}
		must(t, writer.Save(Checkpoint{}))

		c, err := folder.ReadCheckpoint("base")
		must(t, err)
		resumed := scenarioOf(t, oedometer)
		writer, err = folder.Restore(resumed, c)
		must(t, err)
		if !slices.Equal(resumed.History[0].Named, s.History[0].Named) || !reflect.DeepEqual(resumed.Frames[0].Named, s.Frames[0].Named) {
			t.Errorf("the row holds %v and the frame %v", resumed.History[0].Named, resumed.Frames[0].Named)
		}
		inFields := slices.ContainsFunc(writer.fields.cellData, func(a *array) bool { return a.name == "preconsolidation_kpa" })
		inColumns := slices.Contains(historyHeading(resumed.Quantities().Columns()), "support.base.reaction_y_kn_m")
		if inFields == earlierRelease || inColumns == earlierRelease {
			t.Errorf("begun by an earlier release: %v; in the fields: %v; in the columns: %v", earlierRelease, inFields, inColumns)
		}
	}
}

func TestAnArraysNameStaysText(t *testing.T) {
	const name = `a"<&>`
	var got struct {
		Array struct {
			Name string `xml:",attr"`
		} `xml:"UnstructuredGrid>Piece>PointData>DataArray"`
	}
	heading := new(grid).heading(0, 0, []arrayGroup{{"PointData", []*array{newArray(name, "Float32", 1)}}}, nil)
	if err := xml.Unmarshal(append(heading, "</AppendedData></VTKFile>"...), &got); err != nil || got.Array.Name != name {
		t.Errorf("got %q, %v", got.Array.Name, err)
	}
}
