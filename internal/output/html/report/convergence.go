package report

import (
	"math"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
)

// leastReference is the share of the elastic ground's largest displacement below
// which a convergence is too near zero to divide by.
const leastReference = 0.01

// choosesLaw tells whether a setting picks a zone's soil or a soil's law.
func choosesLaw(setting results.Setting) bool {
	key := setting.Key
	return strings.HasPrefix(key, "zone.") && strings.HasSuffix(key, ".soil") ||
		strings.HasPrefix(key, "soil.") && strings.HasSuffix(key, ".model") && !strings.HasSuffix(key, ".retention.model")
}

func otherSettings(s *results.Scenario) []results.Setting {
	return slices.DeleteFunc(slices.Clone(s.Settings), choosesLaw)
}

// sameButForLaw tells whether two scenarios differ only in their choice of law.
func sameButForLaw(a, b *results.Scenario) bool {
	ours, theirs := otherSettings(a), otherSettings(b)
	return len(ours) == len(theirs) && !slices.ContainsFunc(ours, func(s results.Setting) bool { return !slices.Contains(theirs, s) })
}

// elasticTwin returns the scenario that gives ur∞: this one if it is all
// elastic, or else the first all-elastic one with the same other settings. It
// must have completed. There may be none.
func (r *report) elasticTwin(s *results.Scenario) *results.Scenario {
	for _, other := range slices.Concat([]*results.Scenario{s}, r.run.Scenarios) {
		if other.Status() == hm.Completed && hasStress(other) && !staysInelastic(other) && sameButForLaw(s, other) {
			return other
		}
	}
	return nil
}

// staysInelastic tells whether a soil that is not elastic is left once the digging is done.
func staysInelastic(s *results.Scenario) bool {
	soils := s.Model.AtStage(lastFrame(s).Stage).Soils
	for t, there := range lastFrame(s).Active {
		if there && !materials.NeverYields(soils[s.Model.Mesh.Triangles[t].Zone].Law) {
			return true
		}
	}
	return false
}

// excavation is a scenario's curves, with what they are compared with.
type excavation struct {
	*results.Scenario
	curves    []history.WallCurve
	twin      *results.Scenario
	reference map[string]float64 // ur∞ by probe, m
}

func (r *report) excavations() (excavations []excavation) {
	for _, s := range where(r.run.Scenarios, opened) {
		d := excavation{Scenario: s, curves: s.Recorded().WallCurves(), twin: r.elasticTwin(s), reference: map[string]float64{}}
		if d.twin != nil {
			for _, c := range d.twin.Recorded().WallCurves() {
				if u := c.End().Convergence; math.Abs(u) > leastReference*lastRow(d.twin).MaxDisplacement {
					d.reference[c.Probe] = u
				}
			}
		}
		excavations = append(excavations, d)
	}
	return excavations
}

// lawName names a curve among those of its panel.
func lawName(s *results.Scenario) string {
	var values []string
	for _, setting := range s.Settings {
		if choosesLaw(setting) {
			values = append(values, setting.Value)
		}
	}
	return strings.Join(values, ", ")
}

// othersName spells out the settings, besides the law, that set a scenario apart from some other.
func othersName(s *results.Scenario, all []excavation) string {
	var parts []string
	for _, setting := range otherSettings(s) {
		if slices.ContainsFunc(all, func(other excavation) bool { return !slices.Contains(other.Settings, setting) }) {
			key := setting.Key
			if leaf := key[strings.LastIndex(key, ".")+1:]; strings.Contains(" "+s.Name, " "+leaf+"=") {
				key = leaf
			}
			parts = append(parts, key+" = "+setting.Value)
		}
	}
	return words.Listed(parts)
}
