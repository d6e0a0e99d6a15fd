package report

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/words"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/camclay"
)

func isCamClay(soil *hm.Soil) bool {
	_, is := soil.Law.(*camclay.Law)
	return is
}

// beyondEnvelope explains each soil whose local FS is clearly below 1 because its law does not stop at c′ and φ′.
func (r *report) beyondEnvelope() (notes []document.Block) {
	var soils []*hm.Soil
	lowest := map[string]float64{}
	for _, s := range where(r.drawn, hasStrength) {
		frame := lastFrame(s)
		model := s.Model.AtStage(frame.Stage)
		for i := range frame.Points {
			soil, fs := &model.Soils[s.Model.Mesh.Triangles[i/3].Zone], float64(frame.Points[i].LocalFS)
			if !frame.Active[i/3] || fs < 0 || fs >= verdict.OverstressedFS || !isCamClay(soil) && !materials.NeverYields(soil.Law) {
				continue
			}
			if !slices.ContainsFunc(soils, func(other *hm.Soil) bool { return other.Name == soil.Name }) {
				soils, lowest[soil.Name] = append(soils, soil), fs
			}
			lowest[soil.Name] = min(lowest[soil.Name], fs)
		}
	}
	for _, soil := range soils {
		reason := "The soil is elastic, so nothing limits its stress; c′ and φ′ serve only to measure it."
		if isCamClay(soil) {
			reason = "Local FS measures the stress against the Mohr-Coulomb c′ and φ′, but Cam-Clay yields on its own surface. Overconsolidated clay stays elastic " +
				"above its critical state line until it reaches that surface, and the law is stronger than Mohr-Coulomb outside triaxial compression. " +
				"A value below 1 therefore need not mean that the soil has yielded. It means that the result relies on more strength than c′ and φ′ give."
		}
		notes = append(notes, document.Note(fmt.Sprintf("Local FS falls to %s in soil %s. %s", words.Fixed(lowest[soil.Name], 2), words.Quoted(soil.Name), reason)))
	}
	return notes
}
