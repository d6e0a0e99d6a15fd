package results

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"html"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/meshes"
)

// quadraticTriangle is VTK's cell type whose nodes run as meshes.Triangle's do.
const quadraticTriangle = 22

// blockHeader is the size of the four counts that VTK puts before an array of one compressed block.
const blockHeader = 16

// An array is one VTK data array, as little-endian bytes.
type array struct {
	name, kind string
	components int
	data       []byte
	block      []byte // in place of data, in an array that many files share and that is compressed once
	encoder    *repeatEncoder
}

func newArray(name, kind string, components int) *array {
	return &array{name: name, kind: kind, components: components, encoder: newRepeatEncoder(wordBytes * components)}
}

// reset empties the array, and makes room for so many tuples.
func (a *array) reset(tuples int) { a.data = slices.Grow(a.data[:0], wordBytes*a.components*tuples) }

func (a *array) addFloat32(values ...float64) {
	for _, x := range values {
		a.data = binary.LittleEndian.AppendUint32(a.data, math.Float32bits(float32(x)))
	}
}

func (a *array) addFloat64(values ...float64) {
	for _, x := range values {
		a.data = binary.LittleEndian.AppendUint64(a.data, math.Float64bits(x))
	}
}

func (a *array) addInt32(i int) { a.data = binary.LittleEndian.AppendUint32(a.data, uint32(i)) }

func (a *array) addUInt8(i uint8) { a.data = append(a.data, i) }

// freeze compresses an array that will not change. Nothing here can fail, since the level is valid and the output is memory.
func (a *array) freeze() {
	var stream bytes.Buffer
	w, _ := zlib.NewWriterLevel(&stream, zlib.BestSpeed)
	_, _ = w.Write(a.data)
	_ = w.Close()
	a.block, a.data = append(appendCounts(nil, len(a.data), stream.Len()), stream.Bytes()...), nil
}

// largestBlock bounds what appendBlock adds.
func (a *array) largestBlock() int { return len(a.block) + blockHeader + largestStream(len(a.data)) }

// appendCounts appends the number of blocks, the sizes of a block and of the last one, and the compressed size.
func appendCounts(b []byte, size, compressed int) []byte {
	for _, count := range [...]int{1, size, size, compressed} {
		b = binary.LittleEndian.AppendUint32(b, uint32(count))
	}
	return b
}

func (a *array) appendBlock(b []byte) []byte {
	if a.block != nil {
		return append(b, a.block...)
	}
	start := len(b) + blockHeader
	b = a.encoder.append(appendCounts(b, len(a.data), 0), a.data)
	binary.LittleEndian.PutUint32(b[start-wordBytes:], uint32(len(b)-start))
	return b
}

// A grid is the part of a mesh that has soil in it, numbered for a VTU file.
type grid struct {
	active    []bool
	nodes     []int // of the mesh, by point of the file
	triangles []int // of the mesh, by cell of the file

	points, zones *array
	cells         []*array
}

func newGrid(mesh *meshes.Mesh, active []bool) *grid {
	g := &grid{
		active: slices.Clone(active), zones: newArray(quantity.ZoneKey, "Int32", 1),
		points: newArray("points_m", "Float64", 3), // survey coordinates need every digit
	}
	used := make([]bool, len(mesh.Nodes))
	for t, triangle := range mesh.Triangles {
		if active[t] {
			g.triangles = append(g.triangles, t)
			g.zones.addInt32(triangle.Zone)
			for _, node := range triangle.Nodes {
				used[node] = true
			}
		}
	}
	index := make([]int, len(mesh.Nodes))
	g.points.reset(2 * len(mesh.Nodes))
	for node, at := range mesh.Nodes {
		if used[node] {
			index[node] = len(g.nodes)
			g.nodes = append(g.nodes, node)
			g.points.addFloat64(at.X, at.Y, 0)
		}
	}
	connectivity, offsets, types := newArray("connectivity", "Int32", 1), newArray("offsets", "Int32", 1), newArray("types", "UInt8", 1)
	connectivity.reset(6 * len(g.triangles))
	for cell, t := range g.triangles {
		for _, node := range mesh.Triangles[t].Nodes {
			connectivity.addInt32(index[node])
		}
		offsets.addInt32(6 * (cell + 1))
		types.addUInt8(quadraticTriangle)
	}
	g.cells = []*array{connectivity, offsets, types}
	for _, a := range []*array{g.points, connectivity, offsets} {
		a.freeze()
	}
	return g
}

// arrayGroup is an element of a VTU file that holds arrays.
type arrayGroup struct {
	tag    string
	arrays []*array
}

// vtu returns a whole file, for the given time in seconds, in the memory of spare if that is large enough.
func (g *grid) vtu(spare []byte, stage int, time float64, pointData, cellData []*array) []byte {
	const ending = "\n</AppendedData>\n</VTKFile>\n"
	groups := []arrayGroup{{"Points", []*array{g.points}}, {"Cells", g.cells}, {"PointData", pointData}, {"CellData", append([]*array{g.zones}, cellData...)}}
	var arrays []*array
	offsets := map[*array]int{}
	for _, group := range groups {
		arrays = append(arrays, group.arrays...)
	}
	room := 0
	for _, a := range arrays {
		room += a.largestBlock()
	}
	b := slices.Grow(spare[:0], room)
	// The blocks go in the reverse order of their tags. meshio renumbers each offset as it reads the
	// block, and would otherwise take a new offset that happens to equal a later one for that block's.
	for _, a := range slices.Backward(arrays) {
		offsets[a] = len(b)
		b = a.appendBlock(b)
	}
	return slices.Insert(append(b, ending...), 0, g.heading(stage, time, groups, offsets)...)
}

// heading returns the XML of a file, up to the first byte of its blocks.
func (g *grid) heading(stage int, time float64, groups []arrayGroup, offsets map[*array]int) []byte {
	const value = `<DataArray type="%s" Name="%s" NumberOfTuples="1" format="ascii">%v</DataArray>` + "\n"
	b := []byte(`<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<FieldData>
`)
	b = fmt.Appendf(b, value, "Int32", "talus_format", Format)
	b = fmt.Appendf(b, value, "Int32", "stage", stage)
	b = fmt.Appendf(b, value, "Float64", "time_d", time/words.Day)
	b = fmt.Appendf(b, "</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n", len(g.nodes), len(g.triangles))
	for _, group := range groups {
		b = fmt.Appendf(b, "<%s>\n", group.tag)
		for _, a := range group.arrays {
			b = fmt.Appendf(b, `<DataArray type="%s" Name="%s"`, a.kind, html.EscapeString(a.name)) // a law names its own variables
			if a.components > 1 {
				b = fmt.Appendf(b, ` NumberOfComponents="%d"`, a.components)
			}
			b = fmt.Appendf(b, ` format="appended" offset="%d"/>`+"\n", offsets[a])
		}
		b = fmt.Appendf(b, "</%s>\n", group.tag)
	}
	return append(b, "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_"...)
}
