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

func (r *report) modelSection() document.Section {
	section, u := document.Section{ID: "section", Title: "Section and soils"}, r.run.Units()
	built := where(r.run.Scenarios, func(s *results.Scenario) bool { return s.Model != nil })
	layouts := grouped(built, sameLayout)
	var parts []document.Block
	for _, group := range layouts[:min(len(layouts), maxLayouts)] {
		name := groupName(group, len(layouts))
		section.Add(r.layoutFigure(group, name))
		parts = append(parts, r.zoneTable(group, name), conditionTable(group[0], name, u))
	}
	if len(layouts) > maxLayouts {
		section.Add(document.Note(fmt.Sprintf("The scenarios have %d different sections. The first %d are drawn.", len(layouts), maxLayouts)))
	}
	section.Add(r.soilTables(built)...)
	section.Add(r.liningTables(built)...)
	plans := grouped(built, func(a, b *results.Scenario) bool { return reflect.DeepEqual(stageTable(a, u), stageTable(b, u)) })
	for _, group := range plans[:min(len(plans), maxDrawn)] {
		table := stageTable(group[0], u)
		table.Caption = titled("Stages", groupName(group, len(plans)))
		section.Add(table)
	}
	section.Add(parts...)
	return section
}

// meshFigures draws the mesh of each different section.
func (r *report) meshFigures() (figures []document.Block) {
	layouts := grouped(where(r.run.Scenarios, func(s *results.Scenario) bool { return s.Model != nil }), sameLayout)
	for _, group := range layouts[:min(len(layouts), maxLayouts)] {
		figures = append(figures, r.meshFigure(group[0], groupName(group, len(layouts))))
	}
	return figures
}

// titled adds to a title the scenarios that it is about, if they are named.
func titled(title, scenarios string) string {
	return title + words.Only(scenarios != "", ": "+scenarios)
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
		slices.Equal(a.Probes, b.Probes) && reflect.DeepEqual(a.Regions, b.Regions) &&
		slices.EqualFunc(a.Linings, b.Linings, func(x, y hm.Lining) bool { return x.Name == y.Name && slices.Equal(x.Edges, y.Edges) })
}

// soilsOf names the soil of a zone, which may differ among scenarios of one layout.
func soilsOf(group []*results.Scenario, zone int) string {
	var soils []string
	for _, s := range group {
		name := s.Model.Soils[zone].Name
		for _, stage := range s.Model.Stages {
			for _, change := range stage.Soils {
				name += words.Only(change.Zone == s.Model.Mesh.Zones[zone], ", then "+change.Soil.Name+" from stage "+words.Quoted(stage.Name))
			}
		}
		if !slices.Contains(soils, name) {
			soils = append(soils, name)
		}
	}
	return words.Listed(soils) + words.Only(len(soils) > 1, ", by scenario")
}

func (r *report) zoneTable(group []*results.Scenario, scenarios string) document.Table {
	model, area := group[0].Model, r.run.Units().Unit(words.OfArea)
	mesh, colour := model.Mesh, r.soilColours(model)
	table := document.Table{Caption: titled("Zones", scenarios), Head: []string{"Zone", "Soil", r.headed("Area", words.OfArea)}}
	areas := make([]float64, len(mesh.Zones))
	for _, triangle := range mesh.Triangles {
		areas[triangle.Zone] += history.TriangleArea(mesh, triangle)
	}
	for i, name := range mesh.Zones {
		table.Rows = append(table.Rows, []document.Cell{{Text: name}, {Text: soilsOf(group, i), Swatch: colour(i)}, {Text: words.Number(area.From(areas[i]))}})
	}
	return table
}

func conditionTable(s *results.Scenario, scenarios string, u words.Units) document.Table {
	model, mesh := s.Model, s.Model.Mesh
	table := document.Table{Caption: titled("Boundary conditions and places of measurement", scenarios), Head: []string{"Kind", "Name", "What it is", "Extent or place"}}
	for _, region := range model.Regions {
		table.Add("Region", region.Name, "failing areas are summed over it", u.Area(region.Outline.Area()))
	}
	for _, b := range model.Boundaries {
		what := boundaryKind(b.Kind) + words.Only(b.Kind != hm.Drain, " at "+boundaryValue(b.Kind, b.Value, u)) +
			words.Only(b.Leakage > 0, ", leakage "+words.Number(b.Leakage)+" 1/s")
		table.Add("Boundary", b.Name, what, u.Length(extent(mesh, b.Edges)))
	}
	for _, load := range model.Loads {
		table.Add("Load", load.Name, "pressure of "+u.Text(words.OfStress, load.Pressure)+" at first", u.Length(extent(mesh, load.Edges)))
	}
	for _, support := range supports(s) {
		table.Add("Support", support.Name, fixity(support), u.Length(extent(mesh, support.Edges)))
	}
	for _, probe := range model.Probes {
		table.Add("Probe", probe.Name, "", u.Place(probe.At)+" "+u.Unit(words.OfLength).Symbol)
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

func boundaryValue(kind hm.BoundaryKind, value float64, u words.Units) string {
	switch kind {
	case hm.Pool, hm.Head:
		return "level " + u.Coordinate(value) + " " + u.Unit(words.OfLength).Symbol
	case hm.Pressure:
		return u.Text(words.OfStress, value)
	case hm.Drain, hm.Flux, hm.Rain:
	}
	return u.Text(words.OfPermeability, value)
}

func elevationText(y float64, u words.Units) string {
	return "elevation " + u.Coordinate(y) + " " + u.Unit(words.OfLength).Symbol
}

func stageTable(s *results.Scenario, u words.Units) document.Table {
	table := document.Table{Head: []string{"Stage", "What is solved", "Lasts", "What changes"}}
	for _, stage := range s.Model.Stages {
		var changes []string
		for _, change := range stage.Changes {
			changes = append(changes, describeChange(s.Model, change, u))
		}
		changes = append(changes,
			words.Only(len(stage.Add) > 0, "adds "+words.Listed(stage.Add)+liftOf(stage, u)),
			words.Only(len(stage.Remove) > 0, "removes "+words.Listed(stage.Remove)),
			soilChanges(stage.Soils),
			words.Only(stage.Deconfinement > 0, "deconfinement to "+words.Number(stage.Deconfinement)),
			words.Only(len(stage.Install) > 0, "installs "+words.Listed(stage.Install)), describeFace(stage.Face, u),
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

func describeChange(model *hm.Model, change hm.Change, u words.Units) string {
	if len(change.History) > 0 {
		return fmt.Sprintf("%s follows a table of %s", change.Name, words.Counted(len(change.History), "value"))
	}
	if i := slices.IndexFunc(model.Boundaries, func(b hm.Boundary) bool { return b.Name == change.Name }); i >= 0 {
		return change.Name + " goes to " + boundaryValue(model.Boundaries[i].Kind, change.Target, u)
	}
	return change.Name + " goes to " + u.Text(words.OfStress, change.Target)
}

func describeFace(face *hm.Face, u words.Units) string {
	if face == nil {
		return ""
	}
	return "deconfinement to " + u.Length(face.Distance) + " behind the face, by " + face.Profile.String()
}

func liftOf(stage hm.Stage, u words.Units) string {
	if stage.UpTo == nil {
		return ""
	}
	return " up to " + elevationText(*stage.UpTo, u)
}

// soilChanges describes those of a stage, or returns "" if it has none.
func soilChanges(changes []hm.SoilChange) string {
	var parts []string
	for _, change := range changes {
		parts = append(parts, change.Zone+" to "+change.Soil.Name)
	}
	return words.Only(len(parts) > 0, "changes the soil of "+words.Listed(parts))
}
