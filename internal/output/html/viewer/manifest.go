package viewer

import (
	"math"
	"strconv"

	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// manifest is all that the viewer shows but the arrays, in the units shown. assets/data.js has the same types.
type manifest struct {
	Title     string           `json:"title"`
	Units     unitNames        `json:"units"`
	Clock     string           `json:"clock"`
	Home      []number         `json:"home"`
	Fields    []field          `json:"fields"`
	Meshes    []meshRecord     `json:"meshes"`
	Scenarios []scenarioRecord `json:"scenarios"`
}

type unitNames struct {
	Length                string  `json:"length"`
	Stress                string  `json:"stress"`
	Displacement          string  `json:"displacement"`
	LengthPerDisplacement float64 `json:"lengthPerDisplacement"`
}

type meshRecord struct {
	Nodes     []number `json:"nodes"`
	Triangles []int    `json:"triangles"` // six nodes and then the zone
}

type scenarioRecord struct {
	Name            string                 `json:"name"`
	Mesh            int                    `json:"mesh"`
	HeadPerPressure float64                `json:"headPerPressure"` // 0 where the water has no weight
	Zones           []zoneRecord           `json:"zones"`
	Stages          []stageRecord          `json:"stages"`
	Steps           stepsRecord            `json:"steps"`
	Frames          []frameRecord          `json:"frames"`
	Probes          []probeRecord          `json:"probes,omitempty"`
	Profiles        []profileRecord        `json:"profiles,omitempty"`
	Arrays          map[string]packedArray `json:"arrays"`
}

type zoneRecord struct {
	Name      string           `json:"name"`
	Soil      string           `json:"soil"`
	Colour    string           `json:"colour"`
	Envelopes []envelopeRecord `json:"envelopes,omitempty"`
	From      int              `json:"from,omitempty"`  // the stage from which it has this soil
	Later     []zoneRecord     `json:"later,omitempty"` // the zone with its later soils
}

type envelopeRecord struct {
	Plane     string  `json:"plane"`
	Name      string  `json:"name"`
	Intercept float64 `json:"intercept"`
	Slope     float64 `json:"slope"`
}

type stageRecord struct {
	Name  string  `json:"name"`
	Pools [][]int `json:"pools"` // the end nodes of each reservoir's edges

	Linings []int `json:"linings,omitempty"` // the edges of those installed, each as its first, middle and last node
}

// stepsRecord holds the rows of the history by columns.
type stepsRecord struct {
	Position []number `json:"position"`
	Days     []number `json:"days"`
	Stage    []int    `json:"stage"`
	Total    int      `json:"total"` // of converged steps, of which a long history keeps only some
}

type frameRecord struct {
	Step      int             `json:"step"`
	Label     string          `json:"label"`
	Levels    []number        `json:"levels"` // by the pools of the stage
	Surfaces  []surfaceRecord `json:"surfaces,omitempty"`
	Net       *netRecord      `json:"net,omitempty"`
	Bookmarks []bookmark      `json:"bookmarks,omitempty"`
}

type surfaceRecord struct {
	Name   string   `json:"name"`
	Factor string   `json:"factor"`
	Style  int      `json:"style"`
	Points []number `json:"points"` // none for strength reduction
}

type netRecord struct {
	Equipotentials []number `json:"equipotentials"` // four to a segment
	FlowLines      []number `json:"flowLines"`
	Remark         string   `json:"remark"`
}

// bookmark is an entry of the menu "Go to".
type bookmark struct {
	Name    string `json:"name"`
	Surface string `json:"surface"` // the one to show alone, or empty
}

type probeRecord struct {
	Name   string              `json:"name"`
	X      number              `json:"x"`
	Y      number              `json:"y"`
	Series map[string][]number `json:"series"` // by field, then by row
}

type profileRecord struct {
	Name   string   `json:"name"`
	Points []number `json:"points"`
}

// number is written to twelve figures, as in the CSV files, and as null if it is not finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', 12, 64), nil
}

// The rounding of coordinates, in the unit shown. Points are located in the mesh, but lines are only drawn.
const (
	nodeRounding = 1e-8
	lineRounding = 1e-3
)

func rounded(value, step float64) number { return number(math.Round(value/step) * step) }

// coordinates returns x and y by turns.
func coordinates(u words.Units, step float64, points ...meshes.Point) []number {
	unit, flat := u.Unit(words.OfLength), make([]number, 0, 2*len(points))
	for _, p := range points {
		flat = append(flat, rounded(unit.From(p.X), step), rounded(unit.From(p.Y), step))
	}
	return flat
}
