package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/casereader"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

const (
	faultColour  = "#c62828"
	repairColour = "#1565c0"
)

// FacesSection shows the faces found in the drawings of a case.
func FacesSection(all []*casereader.Faces) document.Section {
	section := document.Section{ID: "faces", Title: "Faces of the drawing"}
	for _, f := range all {
		section.Add(document.Paragraph(DescribeFaces(f)), facesFigure(f))
		section.Add(tableOfRows("Faces", FaceRows(f)), tableOfRows("Loose ends and repairs", RepairRows(f)))
	}
	return section
}

// RefusedDocument describes the page for a case that was refused: the reasons, and the faces from which to put it right.
func RefusedDocument(file string, faults []string, faces []*casereader.Faces) document.Document {
	reasons := document.Section{ID: "faults", Title: "Why the case was refused"}
	reasons.Add(document.List(faults))
	return document.Document{Kind: "Case check: the case was refused", Title: file, Sections: []document.Section{reasons, FacesSection(faces)}}
}

// DescribeFaces says which lines the faces come from.
func DescribeFaces(f *casereader.Faces) string {
	return fmt.Sprintf("In %s, the lines of %s enclose %s. Gaps of up to %s are closed (mesh.gap_tolerance).",
		f.File, strings.Join(f.Layers, ", "), words.Counted(len(f.Faces), "face"), f.Length(f.Tolerance))
}

// FaceRows lists the faces, under a row of headings.
func FaceRows(f *casereader.Faces) [][]string {
	rows := [][]string{{"Face", "Area", "Point inside", "Zone"}}
	for i, zone := range f.Zones {
		if zone == "" {
			zone = "-"
		}
		rows = append(rows, []string{fmt.Sprint(i + 1), f.Area(i), "at = " + f.PointInside(i), zone})
	}
	return rows
}

// RepairRows lists the loose ends and the changes made to the lines, under a row of headings.
func RepairRows(f *casereader.Faces) [][]string {
	rows := [][]string{{"Line", "By", "At", "Layer"}}
	for _, end := range f.LooseEnds {
		kind, length := "runs on to a loose end", end.Length
		if end.StopsShort() {
			kind, length = "stops short, left open", end.Gap
		}
		rows = append(rows, []string{kind, f.Length(length), f.Place(end.At), f.Layer(end.Line)})
	}
	for _, r := range f.Repairs {
		rows = append(rows, []string{string(r.Kind), f.Length(r.Distance), f.Place(r.At), f.Layer(r.Line)})
	}
	return rows
}

func tableOfRows(caption string, rows [][]string) document.Table {
	table := document.Table{Caption: caption, Head: rows[0]}
	for _, row := range rows[1:] {
		table.Add(row...)
	}
	return table
}

func facesFigure(f *casereader.Faces) document.Figure {
	whole := emptyBox()
	for _, face := range f.Faces {
		whole.add(face.Rings[0]...)
	}
	for _, segment := range f.Unused {
		whole.add(segment[:]...)
	}
	if !(whole.size() > 0) {
		return document.Figure{}
	}
	whole = whole.grown(whole.size() / 100)
	v := view{box: whole, whole: whole, columns: 1}
	if f.Unit == "ft" {
		v.units = words.USCustomary
	}
	d := newDrawing(v)
	keys := d.faces(f)
	for _, r := range f.Repairs {
		style := figure.Style{Stroke: repairColour, Width: 1}
		d.marker(r.At, style)
		keys = withKey(keys, markerKey("repair", style))
	}
	var unused trace
	for _, segment := range f.Unused {
		unused = append(unused, d.line(segment[:]...)...)
		keys = withKey(keys, figure.LineKey("bounds no face", stroke(faultColour, 1.4)))
	}
	d.draw(unused, stroke(faultColour, 1.4))
	for _, end := range f.LooseEnds {
		style := figure.Style{Fill: faultColour}
		d.marker(end.At, style)
		keys = withKey(keys, markerKey("loose end", style))
		if end.StopsShort() {
			d.label(end.At, "gap of "+f.Length(end.Gap), faultColour, false)
		}
	}
	return document.Figure{Figure: figure.Figure{
		Title: "Faces of " + f.File, Caption: "Each number belongs to the point inside its face that the table gives.",
		Panels: []figure.Panel{d.panel("", "")}, Columns: 1, Keys: keys,
	}}
}

// faces fills each face in the colour of its zone, and numbers it.
func (d *drawing) faces(f *casereader.Faces) (keys []figure.Key) {
	var zones []string
	var edges trace
	for i, face := range f.Faces {
		var outline trace
		for _, ring := range face.Rings {
			outline = append(outline, d.line(slices.Concat(ring, []meshes.Point{ring[0]})...)...)
		}
		name, style := "no zone", figure.Style{Hatch: "#b8bec6"}
		if f.Zones[i] != "" {
			name = f.Zones[i]
			if !slices.Contains(zones, name) {
				zones = append(zones, name)
			}
			style = figure.Style{Fill: zoneColour(slices.Index(zones, name))}
		}
		d.draw(outline, style)
		d.labelArea(face.Inside, fmt.Sprint(i+1), outline)
		edges, keys = append(edges, outline...), withKey(keys, figure.AreaKey(name, style))
	}
	d.draw(edges, stroke(figure.Ink, outlineWidth))
	return keys
}
