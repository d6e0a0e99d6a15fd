package fit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/labfile"
)

// conditionRank puts first the specimens that best stand for the ground as it lies.
func conditionRank(o labfile.Origin) int {
	switch o.Condition {
	case labfile.Undisturbed:
		return 0
	case "":
		return 1
	}
	return 2
}

// rank orders the strength tests: peak before residual, then remoulded specimens last, then
// triaxial compression, triaxial extension and the shear box.
func rank(s labfile.Specimen) []int {
	ranks := []int{0, 0, 0, conditionRank(s.Origin)}
	if s.Condition != "" && s.Condition != labfile.Undisturbed {
		ranks[1] = 1
	}
	if s.Residual {
		ranks[0] = 1
	}
	if s.Apparatus == labfile.ShearBox {
		ranks[2] = 2
	} else if s.Extension {
		ranks[2] = 1
	}
	return ranks
}

// chooseSpecimens marks the one class of effective-stress tests from which the soil takes its strength.
func (r *Result) chooseSpecimens() {
	stages := map[string]int{}
	var candidates []labfile.Specimen
	for _, e := range r.Envelopes {
		if e.Apparatus != labfile.TotalTriaxial {
			stages[e.Class()] += len(e.Stages)
			candidates = append(candidates, e.Specimen)
		}
	}
	if candidates == nil {
		return
	}
	best := slices.MinFunc(candidates, func(a, b labfile.Specimen) int {
		return cmp.Or(slices.Compare(rank(a), rank(b)), stages[b.Class()]-stages[a.Class()])
	})
	if (best.Apparatus == labfile.ShearBox || best.Extension) && r.failures() != nil {
		r.note("The strength comes from the triaxial tests of the other files, and not from the AGS4 specimens.")
		return
	}
	for i, e := range r.Envelopes {
		r.Envelopes[i].Used = e.Class() == best.Class()
	}
	if len(stages) > 1 {
		r.warn("the strength comes from the specimens of one class (%s), and leaves out %s; --specimens chooses others.", best.Class(), otherClasses(stages, best.Class()))
	} else if best.Residual || best.Extension {
		r.warn("the strength is that of the specimens' class (%s), and not the peak strength in triaxial compression.", best.Class())
	}
}

// chooseCurves keeps the compression tests of one class, which is the best by condition and then the commonest.
func (r *Result) chooseCurves(curves []labfile.CompressionCurve) []labfile.CompressionCurve {
	count := map[string]int{}
	for _, c := range curves {
		count[c.Class()]++
	}
	if len(count) < 2 {
		return curves
	}
	best := slices.MinFunc(curves, func(a, b labfile.CompressionCurve) int {
		return cmp.Or(conditionRank(a.Origin)-conditionRank(b.Origin), count[b.Class()]-count[a.Class()])
	}).Class()
	r.warn("the compression tests of one class (%s) are read, and %s left out; --specimens chooses others.", cmp.Or(best, "not described"), otherClasses(count, best))
	return slices.DeleteFunc(slices.Clone(curves), func(c labfile.CompressionCurve) bool { return c.Class() != best })
}

func otherClasses(all map[string]int, chosen string) string {
	var others []string
	for _, class := range slices.Sorted(maps.Keys(all)) {
		if class != chosen {
			others = append(others, "("+cmp.Or(class, "not described")+")")
		}
	}
	return strings.Join(others, ", ")
}
