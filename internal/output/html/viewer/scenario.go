package viewer

import (
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// probeRefinement is how much more finely the history of a probe is rounded than the fields.
const probeRefinement = 1e-3

// packer gathers the manifest and the arrays of the scenarios that are added to it.
type packer struct {
	Options
	manifest manifest
	arrays   []byte
	meshes   []*meshes.Mesh
	values   []float32 // scratch
}

func newPacker(o Options) *packer {
	length, displacement := o.Units.Unit(words.OfLength), o.Units.Unit(words.OfDisplacement)
	return &packer{Options: o, manifest: manifest{
		Title: o.Title, Clock: o.Clock.Label, Home: coordinates(o.Units, nodeRounding, o.Lower, o.Upper), Fields: []field{},
		Units: unitNames{length.Symbol, o.Units.Unit(words.OfStress).Symbol, displacement.Symbol, displacement.Size / length.Size},
	}}
}

// add packs some frames of a scenario.
func (p *packer) add(s *results.Scenario, frames []*results.Frame) {
	m := s.Model
	record := scenarioRecord{
		Name: s.Name, Mesh: p.meshIndex(m.Mesh), Zones: p.zones(m), Stages: stages(s), Steps: p.steps(s),
		Frames: p.frames(s, frames), Arrays: map[string]packedArray{"active": p.packActive(frames)},
	}
	if !m.Weightless && m.Water.UnitWeight > 0 {
		record.HeadPerPressure = p.Units.Unit(words.OfLength).From(p.Units.Unit(words.OfStress).Size / m.Water.UnitWeight)
	}
	for _, probe := range m.Probes {
		at := coordinates(p.Units, nodeRounding, probe.At)
		record.Probes = append(record.Probes, probeRecord{probe.Name, at[0], at[1], map[string][]number{}})
	}
	for _, profile := range m.Profiles {
		record.Profiles = append(record.Profiles, profileRecord{profile.Name, coordinates(p.Units, nodeRounding, profile.Along...)})
	}
	for _, f := range fieldsOf(s, p.Units, p.Clock) {
		packed := p.packField(&f, frames)
		record.Arrays[f.Key] = packed
		for i := 0; i < len(record.Probes) && f.atProbe != nil; i++ {
			series := make([]number, len(s.History))
			for row := range series {
				series[row] = rounded(f.atProbe(&s.History[row], i)/f.size, packed.Step*probeRefinement)
			}
			record.Probes[i].Series[f.Key] = series
		}
	}
	p.manifest.Scenarios = append(p.manifest.Scenarios, record)
}

func (p *packer) packField(f *field, frames []*results.Frame) (packed packedArray) {
	p.values = slices.Grow(p.values[:0], len(frames)*max(len(frames[0].Points), len(frames[0].PorePressure)))
	for _, frame := range frames {
		p.values = f.appendValues(p.values, frame)
	}
	p.arrays, packed = encodeArray(p.arrays, p.values, len(p.values)/len(frames), f.step(p.values))
	if f.Name != "" && !slices.ContainsFunc(p.manifest.Fields, func(other field) bool { return other.Key == f.Key }) {
		p.manifest.Fields = append(p.manifest.Fields, *f)
	}
	return packed
}

func (p *packer) packActive(frames []*results.Frame) (packed packedArray) {
	count := len(frames[0].Active)
	values := make([]float32, count*len(frames))
	for i, frame := range frames {
		for t, active := range frame.Active {
			if active {
				values[i*count+t] = 1
			}
		}
	}
	p.arrays, packed = encodeArray(p.arrays, values, count, 1)
	return packed
}

// meshIndex stores a mesh once for all the scenarios that share it.
func (p *packer) meshIndex(mesh *meshes.Mesh) int {
	same := func(other *meshes.Mesh) bool {
		return slices.Equal(other.Nodes, mesh.Nodes) && slices.Equal(other.Triangles, mesh.Triangles)
	}
	if i := slices.IndexFunc(p.meshes, same); i >= 0 {
		return i
	}
	record := meshRecord{Nodes: coordinates(p.Units, nodeRounding, mesh.Nodes...)}
	for _, triangle := range mesh.Triangles {
		record.Triangles = append(append(record.Triangles, triangle.Nodes[:]...), triangle.Zone)
	}
	p.meshes, p.manifest.Meshes = append(p.meshes, mesh), append(p.manifest.Meshes, record)
	return len(p.meshes) - 1
}

func (p *packer) zones(m *hm.Model) (zones []zoneRecord) {
	planes := map[quantity.Plane]string{quantity.ST: "st", quantity.PQ: "pq"}
	describe := func(name string, soil *hm.Soil, stage int) zoneRecord {
		zone := zoneRecord{Name: name, Soil: soil.Name, Colour: p.SoilColour(soil.Name), From: stage}
		for _, e := range quantity.Envelopes(soil) {
			zone.Envelopes = append(zone.Envelopes, envelopeRecord{planes[e.Plane], e.Name, p.Units.Unit(words.OfStress).From(e.Intercept), e.Slope})
		}
		return zone
	}
	for i, name := range m.Mesh.Zones {
		zones = append(zones, describe(name, &m.Soils[i], 0))
	}
	for i, stage := range m.Stages {
		for _, change := range stage.Soils {
			zone := &zones[slices.Index(m.Mesh.Zones, change.Zone)]
			zone.Later = append(zone.Later, describe(change.Zone, &change.Soil, i))
		}
	}
	return zones
}

// pools returns the indices of the boundaries that are reservoirs.
func pools(s *results.Scenario) (indices []int) {
	for i, boundary := range s.Model.Boundaries {
		if boundary.Kind == hm.Pool && s.Recorded().HasWater() {
			indices = append(indices, i)
		}
	}
	return indices
}

func stages(s *results.Scenario) (records []stageRecord) {
	for i, stage := range s.Model.Stages[:s.Recorded().Last().Stage+1] {
		record := stageRecord{Name: stage.Name, Pools: [][]int{}}
		for _, pool := range pools(s) {
			ends := []int{}
			for _, edge := range s.Model.PoolEdges(pool, s.Model.Active(i)) {
				ends = append(ends, edge[0], edge[1])
			}
			record.Pools = append(record.Pools, ends)
		}
		for k, installed := range s.Model.Installed(i) {
			for _, edge := range s.Model.Linings[k].Edges {
				if installed {
					record.Linings = append(record.Linings, edge[0], edge[2], edge[1])
				}
			}
		}
		records = append(records, record)
	}
	return records
}

func (p *packer) steps(s *results.Scenario) stepsRecord {
	steps := stepsRecord{Total: max(s.Recorded().Last().Step+1, len(s.History))}
	for i := range s.History {
		row := &s.History[i]
		steps.Position = append(steps.Position, number(p.Clock.Position(row)))
		steps.Days, steps.Stage = append(steps.Days, number(row.Time/words.Day)), append(steps.Stage, row.Stage)
	}
	return steps
}
