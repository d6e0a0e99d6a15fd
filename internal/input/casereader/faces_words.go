package casereader

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/input/arrangement"
	"github.com/talus-fem/talus/meshes"
)

// point writes a point as a case file has it, with just enough decimals to stay within so many metres.
func (f *Faces) point(p meshes.Point, within float64) string {
	const mostDecimals = 9
	power := math.Pow(10, max(0, min(math.Ceil(-math.Log10(within/f.Scale)), mostDecimals)))
	text := func(x float64) string { return strconv.FormatFloat(math.Round(x/f.Scale*power)/power+0, 'f', -1, 64) }
	return "[" + text(p.X) + ", " + text(p.Y) + "]"
}

// Place writes a point in the case's unit.
func (f *Faces) Place(p meshes.Point) string { return f.point(p, f.Tolerance/10) }

// PointInside writes a value for `at` that names a face.
func (f *Faces) PointInside(face int) string {
	return f.point(f.Faces[face].Inside, f.Faces[face].Clearance/2)
}

// Area writes the area of a face in the case's unit.
func (f *Faces) Area(face int) string {
	return rounded(f.Faces[face].Area/f.Scale/f.Scale, 6) + " " + f.Unit + "2"
}

// Length writes a length in the case's unit.
func (f *Faces) Length(metres float64) string { return rounded(metres/f.Scale, 3) + " " + f.Unit }

// Layer returns the layer of a line.
func (f *Faces) Layer(line int) string { return f.layerOf[line] }

func (f *Faces) describe(face int) string {
	return fmt.Sprintf("face %d (%s around %s)", face+1, f.Area(face), f.PointInside(face))
}

// DescribeEnd says where a line ends without meeting another.
func (f *Faces) DescribeEnd(end arrangement.LooseEnd) string {
	if end.StopsShort() {
		return fmt.Sprintf("a line of layer %q stops at %s, %s short of the nearest line", f.Layer(end.Line), f.Place(end.At), f.Length(end.Gap))
	}
	return fmt.Sprintf("a line of layer %q runs on for %s to a loose end at %s", f.Layer(end.Line), f.Length(end.Length), f.Place(end.At))
}

// likelyGap words the loose end that most probably explains a missing face, as the end of a sentence.
func (f *Faces) likelyGap() string {
	if len(f.LooseEnds) == 0 || !f.LooseEnds[0].StopsShort() {
		return ""
	}
	return ", and " + f.DescribeEnd(f.LooseEnds[0])
}

// tellRepairs gives the notices of what was changed in the lines, and of what was left open.
func (f *Faces) tellRepairs(tolerance value) {
	if !tolerance.given() {
		tolerance.r.assume(tolerance.key, f.Length(f.Tolerance))
	}
	var ends, merges, short, tails []string
	for _, r := range slices.SortedStableFunc(slices.Values(f.Repairs), func(a, b arrangement.Repair) int { return cmp.Compare(b.Distance, a.Distance) }) {
		if place := f.Length(r.Distance) + " at " + f.Place(r.At); r.Kind == arrangement.Merge {
			merges = append(merges, place)
		} else {
			ends = append(ends, string(r.Kind)+" by "+place)
		}
	}
	for _, end := range f.LooseEnds {
		if end.StopsShort() {
			short = append(short, f.DescribeEnd(end))
		} else {
			tails = append(tails, f.DescribeEnd(end))
		}
	}
	tell := func(items []string, lead, reason string) {
		if len(items) > 0 {
			tolerance.warn("in "+f.File+" "+lead+listSome(items), reason)
		}
	}
	within := f.Length(f.Tolerance)
	tell(short, "", "such a line closes no face, so the soils on its two sides become one: extend it, or give a tolerance above its gap")
	tell(tails, "", "such a length bounds no face, and is left out of the zones")
	tell(merges, "lines within "+within+" of each other were merged, across ", "if a layer is really that thin, give a smaller tolerance")
	tell(ends, "the ends within "+within+" of a line were joined to it: ", "")
}
