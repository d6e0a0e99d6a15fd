package results

import (
	"encoding/binary"
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
)

// packedFrame is a frame in a checkpoint. Its numbers are packed by hand, since frames are most
// of a checkpoint and gob takes them one at a time. The names are part of the format.
type packedFrame struct {
	Row, Stage     int
	Time, Fraction float64
	Active         []bool
	Linings        [][]hm.LiningPoint
	Nodes, Points  int
	Keys           []string // of Frame.Named, rising
	Lengths        []int    // by Keys
	Size           int      // of numbers

	numbers []byte // by appendDifferences; they follow the gob, which would copy them
}

// The columns of a frame are those of its nodes, those of its Gauss points, and then the named arrays.
// Their order is frozen.
const (
	nodeColumns  = 3
	pointColumns = 11 + int(criteria.Count)
	coreColumns  = nodeColumns + pointColumns
	yieldedFlag  = 1 << 7
)

// columnBlock holds the bits of the same few numbers of each column.
type columnBlock [pointColumns][blockLength]uint32

// A columnGroup is columns of one length, which are packed by turns, a block of each.
type columnGroup struct {
	columns, length int
	read            func(block *columnBlock, i, from int) // copies the numbers at index from to place i
}

func columnGroups(f *Frame) []columnGroup {
	groups := []columnGroup{
		{nodeColumns, len(f.Displacement), func(block *columnBlock, i, node int) {
			u := f.Displacement[node]
			block[0][i], block[1][i], block[2][i] = math.Float32bits(u[0]), math.Float32bits(u[1]), math.Float32bits(f.PorePressure[node])
		}},
		{pointColumns, len(f.Points), func(block *columnBlock, i, point int) { packPoint(block, i, &f.Points[point]) }},
	}
	for _, key := range slices.Sorted(maps.Keys(f.Named)) {
		values := f.Named[key]
		groups = append(groups, columnGroup{1, len(values), func(block *columnBlock, i, k int) { block[0][i] = math.Float32bits(values[k]) }})
	}
	return groups
}

// framePacker packs the frames of a scenario in order, each as its difference from the one before.
// A column that is new, or whose length has changed, is its difference from zeros.
type framePacker struct {
	before  []columnGroup
	numbers []byte
}

// pack returns numbers that the next call overwrites.
func (c *framePacker) pack(f *Frame) *packedFrame {
	groups, out := columnGroups(f), slices.Grow(c.numbers[:0], wordBytes*len(f.Points)*pointColumns/2)
	p := &packedFrame{
		Row: f.Row, Stage: f.Stage, Time: f.Time, Fraction: f.Fraction, Active: f.Active, Linings: f.Linings,
		Nodes: len(f.Displacement), Points: len(f.Points), Keys: slices.Sorted(maps.Keys(f.Named)),
	}
	for _, key := range p.Keys {
		p.Lengths = append(p.Lengths, len(f.Named[key]))
	}
	for g, group := range groups {
		var now, before columnBlock
		related := g < len(c.before) && c.before[g].length == group.length
		for from := 0; from < group.length; from += blockLength {
			count := min(blockLength, group.length-from)
			for i := range count {
				group.read(&now, i, from+i)
				if related {
					c.before[g].read(&before, i, from+i)
				}
			}
			for k := range group.columns {
				out = appendDifferences(out, now[k][:count], before[k][:count])
			}
		}
	}
	c.before, c.numbers = groups, out
	p.Size, p.numbers = len(out), out
	return p
}

// frameUnpacker undoes framePacker.
type frameUnpacker struct {
	columns [][]uint32 // the bits of the last frame's numbers
}

func (c *frameUnpacker) resize(p *packedFrame) {
	lengths := slices.Concat(slices.Repeat([]int{p.Nodes}, nodeColumns), slices.Repeat([]int{p.Points}, pointColumns), p.Lengths)
	columns := make([][]uint32, len(lengths))
	copy(columns, c.columns)
	for k, length := range lengths {
		if len(columns[k]) != length {
			columns[k] = make([]uint32, length)
		}
	}
	c.columns = columns
}

func packPoint(block *columnBlock, i int, p *Point) {
	raw := math.Float32bits
	block[0][i], block[1][i], block[2][i], block[3][i] = raw(p.Stress[0]), raw(p.Stress[1]), raw(p.Stress[2]), raw(p.Stress[3])
	block[4][i], block[5][i], block[6][i], block[7][i] = raw(p.PorePressure), raw(p.Saturation), raw(p.LocalFS), raw(p.TotalFS)
	block[8][i], block[9][i] = raw(p.DeviatoricStrain), raw(p.SecondOrderWork)
	var flags uint32
	for by := range p.Failing {
		block[10+by][i] = raw(p.FirstFailed[by])
		if p.Failing[by] {
			flags |= 1 << by
		}
	}
	if p.Yielded {
		flags |= yieldedFlag
	}
	block[pointColumns-1][i] = flags
}

func unpackPoint(columns [][]uint32, i int) Point {
	at := func(k int) float32 { return math.Float32frombits(columns[k][i]) }
	p := Point{
		Stress: [4]float32{at(0), at(1), at(2), at(3)}, PorePressure: at(4), Saturation: at(5), LocalFS: at(6), TotalFS: at(7),
		DeviatoricStrain: at(8), SecondOrderWork: at(9),
	}
	for by := range p.FirstFailed {
		p.FirstFailed[by] = at(10 + by)
	}
	setFlags(&p, byte(columns[pointColumns-1][i]))
	return p
}

func setFlags(p *Point, flags byte) {
	for by := range p.Failing {
		p.Failing[by] = flags&(1<<by) != 0
	}
	p.Yielded = flags&yieldedFlag != 0
}

func (c *frameUnpacker) unpack(p *packedFrame) (*Frame, error) {
	most := blockLength * len(p.numbers) // a block takes at least a byte
	if len(p.Keys) != len(p.Lengths) || slices.ContainsFunc(append([]int{p.Nodes, p.Points}, p.Lengths...), func(n int) bool { return n < 0 || n > most }) {
		return nil, errDamaged
	}
	c.resize(p)
	groups, data := [][][]uint32{c.columns[:nodeColumns], c.columns[nodeColumns:coreColumns]}, p.numbers
	for k := range p.Keys {
		groups = append(groups, c.columns[coreColumns+k:][:1])
	}
	for _, columns := range groups {
		for from := 0; from < len(columns[0]); from += blockLength {
			for _, column := range columns {
				var err error
				data, err = addDifferences(data, column[from:min(from+blockLength, len(column))])
				if err != nil {
					return nil, err
				}
			}
		}
	}
	f := &Frame{
		Row: p.Row, Stage: p.Stage, Time: p.Time, Fraction: p.Fraction, Active: p.Active, Linings: p.Linings, Named: map[string][]float32{},
		Displacement: make([][2]float32, p.Nodes), PorePressure: floats(c.columns[2]), Points: make([]Point, p.Points),
	}
	for i := range f.Displacement {
		f.Displacement[i] = [2]float32{math.Float32frombits(c.columns[0][i]), math.Float32frombits(c.columns[1][i])}
	}
	for i := range f.Points {
		f.Points[i] = unpackPoint(c.columns[nodeColumns:], i)
	}
	for k, key := range p.Keys {
		f.Named[key] = floats(c.columns[coreColumns+k])
	}
	return f, nil
}

func floats(column []uint32) []float32 {
	values := make([]float32, len(column))
	for i, x := range column {
		values[i] = math.Float32frombits(x)
	}
	return values
}

// blockLength is how many numbers share one width.
const blockLength = 16

// appendDifferences appends a block of numbers. It takes their differences
// from before as integers, which are small where a float has changed little, and packs them with the
// fewest bits that hold them all (delta coding with bit packing). A block is that width in one byte. Unless
// the width is 0, there follow the number of low zero bits that were left out, and the differences in zigzag form.
func appendDifferences(out []byte, now, before []uint32) []byte {
	var differences [blockLength]int32
	var used, sizes int32
	before = before[:len(now)]
	for i, x := range now {
		d := int32(x - before[i])
		differences[i%blockLength] = d
		used, sizes = used|d, sizes|(d^d>>31)
	}
	if used == 0 {
		return append(out, 0)
	}
	shift := bits.TrailingZeros32(uint32(used))
	width := bits.Len32(uint32(sizes>>shift)) + 1
	out = append(slices.Grow(out, 2+wordBytes*blockLength+8), byte(width), byte(shift))
	s, room := bitStream{end: len(out)}, out[:cap(out)]
	for _, d := range differences[:len(now)] {
		d >>= shift & 31
		s = s.add(code{uint32(d<<1 ^ d>>31), uint32(width)}).flush(room)
	}
	return room[:s.add(code{0, 7}).flush(room).end]
}

// addDifferences reads a block of appendDifferences into the numbers before it, and returns the rest of the data.
func addDifferences(data []byte, numbers []uint32) ([]byte, error) {
	if len(data) > 0 && data[0] == 0 {
		return data[1:], nil
	}
	if len(data) < 2 {
		return nil, errDamaged
	}
	width, shift := int(data[0]), data[1]
	size := (width*len(numbers) + 7) / 8
	if width > 32 || len(data) < 2+size {
		return nil, errDamaged
	}
	var block [wordBytes*blockLength + 8]byte
	copy(block[:], data[2:2+size])
	for i := range numbers {
		zigzag := uint32(binary.LittleEndian.Uint64(block[i*width/8:]) >> (i * width % 8) & (1<<width - 1))
		numbers[i] += (zigzag>>1 ^ -(zigzag & 1)) << shift
	}
	return data[2+size:], nil
}
