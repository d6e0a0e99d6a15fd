package report

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// maxLayouts bounds how many different sections are drawn.
const maxLayouts = 4

func modelSection(run *results.Run) document.Section {
	section := document.Section{ID: "section", Title: "Section and stages"}
	built := where(run.Scenarios, func(s *results.Scenario) bool { return s.Model != nil })
	layouts := grouped(built, sameLayout)
	for _, group := range layouts[:min(len(layouts), maxLayouts)] {
		name := groupName(group, len(layouts))
		section.Add(document.Heading(name))
		section.Add(layoutFigures(group[0])...)
		section.Add(partsTable(group))
	}
	if len(layouts) > maxLayouts {
		section.Add(document.Note(fmt.Sprintf("The scenarios have %d different sections. The first %d are drawn.", len(layouts), maxLayouts)))
	}
	plans := grouped(built, func(a, b *results.Scenario) bool { return reflect.DeepEqual(stageTable(a), stageTable(b)) })
	for _, group := range plans[:min(len(plans), maxDrawn)] {
		table := stageTable(group[0])
		table.Caption = strings.TrimSuffix("Stages: "+groupName(group, len(plans)), ": ")
		section.Add(table)
	}
	return section
}

func grouped(scenarios []*results.Scenario, same func(a, b *results.Scenario) bool) [][]*results.Scenario {
	var groups [][]*results.Scenario
	for _, s := range scenarios {
		if i := slices.IndexFunc(groups, func(group []*results.Scenario) bool { return same(group[0], s) }); i >= 0 {
			groups[i] = append(groups[i], s)
		} else {
			groups = append(groups, []*results.Scenario{s})
		}
	}
	return groups
}

func groupName(group []*results.Scenario, groups int) string {
	return words.Only(groups > 1, words.Listed(names(group, func(s *results.Scenario) string { return s.Name })))
}

func sameLayout(s, t *results.Scenario) bool {
	a, b := s.Model, t.Model
	return slices.Equal(a.Mesh.Nodes, b.Mesh.Nodes) && slices.Equal(a.Mesh.Triangles, b.Mesh.Triangles) && slices.Equal(a.Mesh.Zones, b.Mesh.Zones) &&
		reflect.DeepEqual(a.Boundaries, b.Boundaries) && reflect.DeepEqual(a.Supports, b.Supports) && reflect.DeepEqual(a.Loads, b.Loads) &&
		slices.Equal(a.Probes, b.Probes) && reflect.DeepEqual(a.Regions, b.Regions)
}

// soilsOf names the soil of a zone, which may differ among scenarios of one layout.
func soilsOf(group []*results.Scenario, zone int) string {
	var soils []string
	for _, s := range group {
		if name := s.Model.Soils[zone].Name; !slices.Contains(soils, name) {
			soils = append(soils, name)
		}
	}
	return "soil " + words.Listed(soils) + words.Only(len(soils) > 1, ", by scenario")
}

func partsTable(group []*results.Scenario) document.Block {
	s := group[0]
	model, mesh := s.Model, s.Model.Mesh
	table := document.Table{Caption: "Parts of the section", Head: []string{"Part", "Name", "What it is", "Extent"}}
	areas := make([]float64, len(mesh.Zones))
	for _, triangle := range mesh.Triangles {
		areas[triangle.Zone] += history.TriangleArea(mesh, triangle)
	}
	for i, name := range mesh.Zones {
		table.Add("Zone", name, soilsOf(group, i), words.Area(areas[i]))
	}
	for _, region := range model.Regions {
		table.Add("Region", region.Name, "failing areas are summed over it", words.Area(region.Outline.Area()))
	}
	for _, b := range model.Boundaries {
		what := boundaryKind(b.Kind) + words.Only(b.Kind != hm.Drain, " at "+boundaryValue(b.Kind, b.Value)) +
			words.Only(b.Leakage > 0, ", leakage "+words.Number(b.Leakage)+" 1/s")
		table.Add("Boundary", b.Name, what, extent(mesh, b.Edges))
	}
	for _, load := range model.Loads {
		table.Add("Load", load.Name, "pressure of "+words.Number(load.Pressure/1e3)+" kPa at first", extent(mesh, load.Edges))
	}
	for _, support := range supports(s) {
		table.Add("Support", support.Name, fixity(support), extent(mesh, support.Edges))
	}
	for _, probe := range model.Probes {
		if len(s.History) == 0 {
			table.Add("Probe", probe.Name, "", words.Place(probe.At))
		}
	}
	return table
}

func supports(s *results.Scenario) []hm.Support {
	if !hasStress(s) {
		return nil
	}
	return s.Model.Supports
}

func fixity(s hm.Support) string {
	switch {
	case s.FixX && s.FixY:
		return "fixed"
	case s.FixX:
		return "rollers: no displacement along x"
	}
	return "rollers: no displacement along y"
}

func boundaryKind(kind hm.BoundaryKind) string {
	return map[hm.BoundaryKind]string{
		hm.Pool: "pool", hm.Drain: "drain", hm.Head: "fixed head", hm.Pressure: "fixed pore pressure", hm.Flux: "given inflow", hm.Rain: "rain",
	}[kind]
}

func boundaryValue(kind hm.BoundaryKind, value float64) string {
	switch kind {
	case hm.Pool, hm.Head:
		return "level " + words.Coordinate(value) + " m"
	case hm.Pressure:
		return words.Number(value/1e3) + " kPa"
	case hm.Drain, hm.Flux, hm.Rain:
	}
	return words.Number(value) + " m/s"
}

func stageTable(s *results.Scenario) document.Table {
	table := document.Table{Head: []string{"Stage", "What is solved", "Lasts", "What changes"}}
	for _, stage := range s.Model.Stages {
		var changes []string
		for _, change := range stage.Changes {
			changes = append(changes, describeChange(s.Model, change))
		}
		changes = append(changes,
			words.Only(len(stage.Add) > 0, "adds "+words.Listed(stage.Add)+liftOf(stage)),
			words.Only(len(stage.Remove) > 0, "removes "+words.Listed(stage.Remove)),
			words.Only(stage.Deconfinement > 0, "deconfinement to "+words.Number(stage.Deconfinement)),
			words.Only(stage.ResetDisplacement, "displacement and strain restart from 0"))
		changes = slices.DeleteFunc(changes, func(text string) bool { return text == "" })
		table.Add(stage.Name, describeStage(stage), words.Only(history.TakesTime(stage), words.Duration(stage.Duration)), strings.Join(changes, "; "))
	}
	return table
}

func describeStage(stage hm.Stage) string {
	water := map[hm.WaterKind]string{
		hm.SteadyWater: "steady flow", hm.DryWater: "no water", hm.PiezometricLine: "a piezometric line", hm.PressureRatio: "ru = " + words.Number(stage.Water.Ru),
	}[stage.Water.Kind]
	switch stage.Kind {
	case hm.Initial:
		return "initial state: " + water + map[hm.StressKind]string{
			hm.NoStress: ", no stress", hm.GravityStress: ", stress from gravity", hm.AtRestStress: ", stress from K0", hm.UniformStress: ", uniform stress",
		}[stage.Stress.Kind]
	case hm.Coupled:
		return "flow and deformation together, in time"
	case hm.Seepage:
		return "flow in time, through rigid soil"
	case hm.Drained:
	}
	return "drained deformation" + words.Only(water != "", ", with "+water)
}

func describeChange(model *hm.Model, change hm.Change) string {
	if len(change.History) > 0 {
		return fmt.Sprintf("%s follows a table of %s", change.Name, words.Counted(len(change.History), "value"))
	}
	if i := slices.IndexFunc(model.Boundaries, func(b hm.Boundary) bool { return b.Name == change.Name }); i >= 0 {
		return change.Name + " goes to " + boundaryValue(model.Boundaries[i].Kind, change.Target)
	}
	return change.Name + " goes to " + words.Number(change.Target/1e3) + " kPa"
}

func liftOf(stage hm.Stage) string {
	if stage.UpTo == nil {
		return ""
	}
	return " up to level " + words.Number(*stage.UpTo) + " m"
}
