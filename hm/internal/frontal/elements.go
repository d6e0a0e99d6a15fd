package frontal

import (
	"unsafe"

	"github.com/talus-fem/talus/hm/internal/frontal/dense"
)

// member is an element in the front that eliminates the first of its unknowns,
// and so has a row for all of them.
type member struct {
	element, next int32
	pivots, count uint8        // of its unknowns, which are in the order of the front
	repeats       bool         // it names an unknown twice
	local         [Width]uint8 // where each is in the Block
	at            [Width]int32 // and in the front, whose border follows its pivots
}

// assign gives each element to its front.
func (l *layout) assign(elements []Element) lists {
	frontAt := make([]int32, len(l.position))
	for i := range l.fronts {
		for p := range l.fronts[i].pivots {
			frontAt[l.fronts[i].first+p] = int32(i)
		}
	}
	owners := lists{make([]int32, 1, len(elements)+1), make([]int32, 0, len(elements))}
	for e := range elements {
		first := int32(len(frontAt))
		for _, u := range &elements[e] {
			if u >= 0 {
				first = min(first, l.position[u])
			}
		}
		if int(first) < len(frontAt) {
			owners.items = append(owners.items, frontAt[first])
		}
		owners.start = append(owners.start, int32(len(owners.items)))
	}
	return owners.inverse(len(l.fronts))
}

// newMember places an element in f, the current front.
func (l *layout) newMember(f *front, index, next int32, unknowns *Element) member {
	m := member{element: index, next: next}
	for local, u := range unknowns {
		if u < 0 {
			continue
		}
		at, i := l.index[l.position[u]], m.count
		for ; i > 0 && m.at[i-1] > at; i-- {
			m.local[i], m.at[i] = m.local[i-1], m.at[i-1]
		}
		m.local[i], m.at[i], m.repeats = uint8(local), at, m.repeats || i > 0 && m.at[i-1] == at
		m.count++
		if int(at) < f.pivots {
			m.pivots++
		}
	}
	return m
}

// addElements starts the update of f from zero, and adds its members to all three parts.
func (w *worker) addElements(f *front) {
	clear(f.update.Data[:f.border*f.update.Stride])
	scale := w.local[:f.pivots+f.border]
	copy(scale, w.scale[f.first:][:f.pivots])
	for i, p := range f.borderPositions {
		scale[f.pivots+i] = w.scale[p]
	}
	for i := range f.members {
		m := &f.members[i]
		w.fill(int(m.element), int(m.next), &w.block)
		if f.symmetric && !m.symmetric(&w.block) {
			if i == 0 {
				f.symmetric = false
				clear(f.upper.Data[:f.pivots*f.upper.Stride])
			} else {
				w.kernel.Mirror(f.lower, f.pivots)
				w.leaveSymmetry(f)
			}
		}
		if m.count <= smallElement {
			addEntries(f, m, &w.block, scale)
			continue
		}
		var byRow, byColumn [Width]line
		for j, at := range m.at[:m.count] {
			byRow[j], byColumn[j] = line{at, int32(m.local[j]) * Width, scale[at]}, line{at, int32(m.local[j]), scale[at]}
		}
		k := flat(&w.block)
		addLines(f.lower, k, byRow[:m.count], byColumn[:m.pivots], f.symmetric)
		for j := m.pivots; j < m.count; j++ {
			byRow[j].at -= int32(f.pivots)
			byColumn[j].at -= int32(f.pivots)
		}
		if !f.symmetric {
			addLines(f.upper, k, byColumn[m.pivots:m.count], byRow[:m.pivots], false)
		}
		addLines(f.update, k, byRow[m.pivots:m.count], byColumn[m.pivots:m.count], f.symmetric)
	}
}

// smallElement is the most unknowns for which addEntries is faster than addLines: those of a triangle of flow alone.
const smallElement = 3

// addEntries adds an element to the three parts of f, entry by entry.
func addEntries(f *front, m *member, k *Block, scale []float64) {
	for r, row := range m.at[:m.count] {
		values, i := &k[m.local[r]], int(row)
		for c, column := range m.at[:m.count] {
			j, value := int(column), values[m.local[c]]*scale[row]*scale[column]
			switch {
			case j < f.pivots:
				f.lower.Data[j*f.lower.Stride+i] += value
			case i < f.pivots && f.symmetric:
			case i < f.pivots:
				f.upper.Data[i*f.upper.Stride+j-f.pivots] += value
			default:
				f.update.Data[(j-f.pivots)*f.update.Stride+i-f.pivots] += value
			}
		}
	}
}

// line is a row or a column of an element: its place in a part of the front, and its offset in the Block.
type line struct {
	at, from int32
	scale    float64
}

func flat(k *Block) *[Width * Width]float64 { return (*[Width * Width]float64)(unsafe.Pointer(k)) }

// addLines takes three columns at a time, since finding a row costs more than adding to it.
// If triangle is set, the rows start with the columns, and most of those above the diagonal are left out.
func addLines(to dense.Matrix, k *[Width * Width]float64, rows, columns []line, triangle bool) {
	for ; len(columns) >= 3; columns = columns[3:] {
		a, b, c := columns[0], columns[1], columns[2]
		x := to.Data[int(a.at)*to.Stride:][:to.Stride]
		y := to.Data[int(b.at)*to.Stride:][:len(x)]
		z := to.Data[int(c.at)*to.Stride:][:len(x)]
		for _, r := range rows {
			x[r.at] += k[r.from+a.from] * r.scale * a.scale
			y[r.at] += k[r.from+b.from] * r.scale * b.scale
			z[r.at] += k[r.from+c.from] * r.scale * c.scale
		}
		if triangle {
			rows = rows[3:]
		}
	}
	for _, c := range columns {
		x := to.Data[int(c.at)*to.Stride:]
		for _, r := range rows {
			x[r.at] += k[r.from+c.from] * r.scale * c.scale
		}
	}
}
