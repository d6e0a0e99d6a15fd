package labfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// agsReader holds the groups of an AGS4 file while its tests are read.
type agsReader struct {
	*File
	groups        map[string][]*record
	abbreviations map[[2]string]string // descriptions by heading and code
	strata        map[string][]stratum // by location
	wanted        []string             // from --specimens
}

type stratum struct {
	top, base float64
	unit      string
}

func newAGSReader(f *File, groups map[string][]*record, wanted []string) *agsReader {
	a := &agsReader{File: f, groups: groups, wanted: wanted, abbreviations: map[[2]string]string{}, strata: map[string][]stratum{}}
	for _, r := range groups["ABBR"] {
		a.abbreviations[[2]string{r.text("ABBR_HDNG"), r.text("ABBR_CODE")}] = r.text("ABBR_DESC")
	}
	for _, r := range groups["GEOL"] {
		if unit := cmp.Or(r.text("GEOL_GEOL"), r.text("GEOL_FORM")); unit != "" {
			a.strata[r.text("LOCA_ID")] = append(a.strata[r.text("LOCA_ID")], stratum{r.number("GEOL_TOP"), r.number("GEOL_BASE"), unit})
		}
	}
	return a
}

// withParents returns the records of a group, each linked to the general record of its specimen.
// One that has none takes that of its sample, unless the sample's specimens differ in type or condition.
func (a *agsReader) withParents(name, general string) (linked []*record) {
	index, mixed := map[string]*record{}, map[string]bool{}
	for _, g := range a.groups[general] {
		if other := index[g.sample()]; other != nil && (other.text(general+"_TYPE") != g.text(general+"_TYPE") || other.text(general+"_COND") != g.text(general+"_COND")) {
			mixed[g.sample()] = true
		}
		index[g.specimen()], index[g.sample()] = g, g
	}
	for _, r := range a.groups[name] {
		if index[r.specimen()] == nil && mixed[r.sample()] {
			a.note("Row %d (%s, %s) was left out: no row of %s has its SPEC_REF and SPEC_DPTH, so its type and condition are not known.", r.row.Number, name, r.name(), general)
			continue
		}
		r.parent = cmp.Or(index[r.specimen()], index[r.sample()], &record{})
		linked = append(linked, r)
	}
	return linked
}

func (a *agsReader) origin(r *record, general string) Origin {
	code := r.parent.text(general + "_COND")
	o := Origin{Location: r.text("LOCA_ID"), Condition: condition(code, a.abbreviations[[2]string{general + "_COND", code}])}
	depth := math.NaN()
	for _, heading := range []string{"SAMP_TOP", "SPEC_DPTH"} { // the second is the more exact
		if v, err := r.row.Cell(r.column(heading)).Decimal(); err == nil {
			depth = v
		}
	}
	for _, s := range a.strata[o.Location] {
		if depth >= s.top && depth < s.base {
			o.Geology = s.unit
		}
	}
	return o
}

// condition gives one spelling to the two standard conditions, whatever code a laboratory uses for them.
func condition(code, description string) string {
	for _, text := range []string{strings.ToLower(code), strings.ToLower(description)} {
		switch {
		case strings.HasPrefix(text, Undisturbed):
			return Undisturbed
		case strings.HasPrefix(text, Remoulded), strings.HasPrefix(text, "remolded"):
			return Remoulded
		}
	}
	return strings.ToLower(code)
}

// selected tells whether a specimen has, for each --specimens, one of the labels that it lists.
func (a *agsReader) selected(o Origin, labels ...string) bool {
	labels = append(labels, o.Location, o.Condition, o.Geology)
	for _, wanted := range a.wanted {
		choices := append(strings.Split(wanted, "+"), wanted)
		if !slices.ContainsFunc(choices, func(choice string) bool {
			return slices.ContainsFunc(labels, func(l string) bool { return l != "" && strings.EqualFold(l, strings.TrimSpace(choice)) })
		}) {
			return false
		}
	}
	return true
}
