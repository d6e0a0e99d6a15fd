package casereader

import (
	"fmt"

	"github.com/talus-fem/talus/hm"
)

// readSoilChanges reads each soil.ZONE of a stage.
func (sr *stageReader) readSoilChanges(group value, s *hm.Stage) {
	if group.given() && !group.is(tableNode) {
		group.reject("does not say which zone changes", `write soil.ZONE = "SOIL", as soil.berm = "rockfill"`)
		return
	}
	for _, v := range group.table().entries() {
		zone, soil := v.name(), v.reference("soil")
		switch {
		case !v.refer(zone, "zone") || soil == "":
		case s.Kind == hm.Initial:
			v.refuse("the initial stage has no earlier soil to change", fmt.Sprintf("set %s, or change it in a later stage", path{"zone", zone, "soil"}))
		case soil == sr.presentSoil(zone):
			v.warn(fmt.Sprintf("zone %q already has that soil", zone), "nothing changes")
		default:
			s.Soils = append(s.Soils, hm.SoilChange{Zone: zone, Soil: sr.soils[soil]})
		}
	}
}

// presentSoil names the soil that a zone has after the stages read so far.
func (sr *stageReader) presentSoil(zone string) (soil string) {
	if first := sr.tree.child("zone").child(zone).child("soil"); first != nil {
		soil = first.text
	}
	for i := range sr.model.Stages {
		soil = soilAfter(&sr.model.Stages[i], zone, soil)
	}
	return soil
}

// soilAfter names a zone's soil in a stage, given its soil before.
func soilAfter(stage *hm.Stage, zone, before string) string {
	for _, change := range stage.Soils {
		if change.Zone == zone {
			return change.Soil.Name
		}
	}
	return before
}
