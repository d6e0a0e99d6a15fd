package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/analysis/batch"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/html/page"
	"github.com/talus-fem/talus/internal/output/html/report"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/meshes"
)

// Check reads and meshes every scenario of a case, describes it and draws its
// section. The results of an earlier run in the same folder stay as they are.
func Check(ctx context.Context, request Request) error {
	drawing, err := describeCase(ctx, request)
	if drawing == nil {
		return err
	}
	return errors.Join(err, writeDrawing(request, *drawing))
}

func writeDrawing(request Request, drawing document.Document) error {
	folder, err := results.OpenFolder(request.outputFolder())
	if err != nil {
		return batch.BlameOccupied(err)
	}
	defer folder.Close()
	if err := folder.Write(results.SectionFile, func(w io.Writer) error { return page.Write(w, drawing) }); err != nil {
		return batch.BlameOccupied(err)
	}
	return printPath(request.Stdout, "Drawing", folder.Path(results.SectionFile))
}

// describeCase prints what a case holds, and returns its drawing, or nil if it has only element tests.
// A refused case has a drawing too if faces were found, since the user needs them to write the zones.
func describeCase(ctx context.Context, request Request) (*document.Document, error) {
	var faces foundFaces
	request.Options.Faces = faces.add
	drawing, err := describeSoundCase(ctx, request, &faces)
	if !batch.IsBadInput(err) || len(faces) == 0 {
		return drawing, err
	}
	out := &sheet{}
	faces.list(out)
	refused := report.RefusedDocument(request.fileName(), strings.Split(err.Error(), "\n"), faces)
	return &refused, errors.Join(err, out.send(request.Stdout))
}

func describeSoundCase(ctx context.Context, request Request, faces *foundFaces) (*document.Document, error) {
	c, err := readToCheck(ctx, request)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(c.Scenarios, (*casereader.Scenario).HasSection) {
		return nil, checkTests(request, c)
	}
	c.Notices = append(c.Notices, calibrationNotices(c)...)
	run, err := build(ctx, request, c)
	if err != nil {
		return nil, err
	}
	out := describeRun(run)
	listGroups(out, c)
	faces.list(out)
	listTests(out, c.Tests())
	drawing := report.CheckDocument(run)
	drawing.Sections = slices.Insert(drawing.Sections, 1, report.FacesSection(*faces))
	return &drawing, out.send(request.Stdout)
}

// foundFaces holds the faces of a case's drawings, once for all scenarios that have the same.
type foundFaces []*casereader.Faces

func (found *foundFaces) add(f *casereader.Faces) {
	const most = 12
	same := func(known *casereader.Faces) bool {
		return known.Arrangement == f.Arrangement && slices.Equal(known.Zones, f.Zones)
	}
	if len(*found) < most && !slices.ContainsFunc(*found, same) {
		*found = append(*found, f)
	}
}

func (found *foundFaces) list(out *sheet) {
	for _, f := range *found {
		out.WriteString("\n")
		out.paragraph("", report.DescribeFaces(f))
		for _, rows := range [][][]string{report.FaceRows(f), report.RepairRows(f)} {
			if len(rows) > 1 {
				out.WriteString("\n")
				out.table("  ", rows)
			}
		}
	}
}

// describeRun lists together the scenarios whose descriptions are the same.
func describeRun(run *results.Run) *sheet {
	var descriptions []string
	names := map[string][]string{}
	for _, s := range run.Scenarios {
		text := describeModel(s.Model)
		if !slices.Contains(descriptions, text) {
			descriptions = append(descriptions, text)
		}
		names[text] = append(names[text], s.Name)
	}
	out := &sheet{}
	out.paragraph("", run.File+" has no faults. "+run.Title)
	for _, text := range descriptions {
		out.WriteString("\n")
		out.paragraph("Scenarios: ", strings.Join(names[text], "; "))
		out.WriteString(text)
	}
	for _, notice := range run.Notices {
		out.paragraph("Notice: ", notice)
	}
	return out
}

func describeModel(m *hm.Model) string {
	var out sheet
	fmt.Fprintf(&out, "Mesh: %d six-node triangles, %d nodes, at most %d unknowns\n", len(m.Mesh.Triangles), len(m.Mesh.Nodes), unknowns(m))
	quality := m.Mesh.Quality()
	fmt.Fprintf(&out, "      sides from %.3g to %.3g m, smallest angle %.0f°\n", quality.ShortestSide, quality.LongestSide, quality.SmallestAngle)
	for _, rows := range [][][]string{zoneRows(m), boundaryRows(m), stageRows(m)} {
		if len(rows) > 1 {
			out.WriteString("\n")
			out.table("  ", rows)
		}
	}
	return out.String()
}

// unknowns counts a pressure at each corner and two displacements at each node,
// those that are held included.
func unknowns(m *hm.Model) int {
	if m.Stages[0].Stress.Kind == hm.NoStress {
		return m.Mesh.Corners
	}
	return 2*len(m.Mesh.Nodes) + m.Mesh.Corners
}

func zoneRows(m *hm.Model) [][]string {
	mesh := m.Mesh
	counts, areas := make([]int, len(mesh.Zones)), make([]float64, len(mesh.Zones))
	for _, triangle := range mesh.Triangles {
		counts[triangle.Zone]++
		corners := meshes.Polygon{mesh.Nodes[triangle.Nodes[0]], mesh.Nodes[triangle.Nodes[1]], mesh.Nodes[triangle.Nodes[2]]}
		areas[triangle.Zone] += corners.Area()
	}
	rows := [][]string{{"Zone", "Soil", "Area", "Triangles"}}
	for z, name := range mesh.Zones {
		var soils []string
		for _, soil := range history.ZoneSoils(m, z) {
			soils = append(soils, soil.Name)
		}
		rows = append(rows, []string{name, strings.Join(soils, ", then "), fmt.Sprintf("%.6g m2", areas[z]), fmt.Sprint(counts[z])})
	}
	return rows
}

func boundaryRows(m *hm.Model) [][]string {
	rows := [][]string{{"Boundary", "Kind", "Length"}}
	add := func(name, kind string, edges []meshes.Edge) {
		length := 0.0
		for _, edge := range edges {
			a, b, middle := m.Mesh.Nodes[edge[0]], m.Mesh.Nodes[edge[1]], m.Mesh.Nodes[edge[2]]
			length += math.Hypot(a.X-middle.X, a.Y-middle.Y) + math.Hypot(b.X-middle.X, b.Y-middle.Y)
		}
		rows = append(rows, []string{name, kind, fmt.Sprintf("%.4g m", length)})
	}
	kinds := map[hm.BoundaryKind]string{hm.Pool: "pool", hm.Drain: "drain", hm.Head: "head", hm.Pressure: "pressure", hm.Flux: "flux", hm.Rain: "rain"}
	for _, boundary := range m.Boundaries {
		add(boundary.Name, kinds[boundary.Kind], boundary.Edges)
	}
	for _, load := range m.Loads {
		add(load.Name, "load", load.Edges)
	}
	for _, lining := range m.Linings {
		add(lining.Name, "lining", lining.Edges)
	}
	held := map[[2]bool]string{{true, true}: "fixed", {true, false}: "held in x", {false, true}: "held in y", {}: "free"}
	for _, support := range m.Supports {
		add(support.Name, held[[2]bool{support.FixX, support.FixY}], support.Edges)
	}
	return rows
}

func stageRows(m *hm.Model) [][]string {
	kinds := map[hm.StageKind]string{hm.Initial: "initial", hm.Coupled: "coupled", hm.Seepage: "seepage", hm.Drained: "drained"}
	rows := [][]string{{"Stage", "Kind", "Duration"}}
	for _, stage := range m.Stages {
		duration := "-"
		if stage.Duration > 0 {
			duration = days(stage.Duration) + " d"
		}
		rows = append(rows, []string{stage.Name, kinds[stage.Kind], duration})
	}
	return rows
}
