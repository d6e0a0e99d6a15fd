package casereader

import (
	"fmt"
	"slices"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/seepage"
)

var (
	stageKinds  = map[string]hm.StageKind{"initial": hm.Initial, "coupled": hm.Coupled, "seepage": hm.Seepage, "drained": hm.Drained}
	stressKinds = map[string]hm.StressKind{"gravity": hm.GravityStress, "k0": hm.AtRestStress, "uniform": hm.UniformStress, "none": hm.NoStress}
	waterKinds  = map[string]hm.WaterKind{"steady": hm.SteadyWater, "dry": hm.DryWater}
)

// pick returns the option that a value names.
func pick[T any](v value, options map[string]T) (T, bool) {
	option, ok := options[v.chosen()]
	return option, ok
}

// stageReader adds the stages of a scenario to a model that has its boundaries, loads and supports.
type stageReader struct {
	tree    *node
	model   *hm.Model
	soils   map[string]hm.Soil
	drivers map[string]driver
	replay  *replay
	sources *sources
}

func (sr *stageReader) readStages(root *table) {
	if stages := root.get("stage"); !stages.given() || stages.is(listNode) && len(stages.node.items) == 0 {
		root.lacks("stage", `add a [[stage]] with kind = "initial"`)
		return
	}
	for i, t := range root.namedList("stage") {
		sr.model.Stages = append(sr.model.Stages, sr.readStage(t, i == 0))
	}
}

func (sr *stageReader) readStage(t *table, first bool) hm.Stage {
	s := hm.Stage{Name: t.name()}
	kind := t.need("kind", `"coupled"`)
	s.Kind, _ = pick(kind, stageKinds)
	if s.Kind != 0 && first != (s.Kind == hm.Initial) {
		kind.refuse(`the first stage is of kind "initial", and no other`, "put one such stage first")
		s.Kind = 0
	}
	switch s.Kind {
	case hm.Initial:
		s.Water = sr.readWaterState(t.need("water", `"steady"`))
		s.Stress = readStress(t)
	case hm.Coupled, hm.Seepage:
		s.Duration = sr.replay.readDuration(t)
		readTimeStep(t, &s)
	case hm.Drained:
		s.Water = sr.readWaterState(t.get("water"))
		s.Increments = t.get("increments").integer()
	default:
		t.abandoned = true
		return s
	}
	sr.readSoilChanges(t.get("soil"), &s)
	s.Add, s.Remove = readReferences(t.get("add"), "zone", "fill"), readReferences(t.get("remove"), "zone", "fill")
	s.Install = readReferences(t.get("install"), "lining", "ring")
	if level := t.get("up_to"); level.given() {
		s.UpTo = new(level.numeric())
	}
	if s.Kind == hm.Coupled || s.Kind == hm.Drained {
		s.Deconfinement = t.get("deconfinement").numeric()
		s.Face = readFace(t)
	}
	if s.Kind != hm.Initial {
		s.ResetDisplacement = t.get("reset_displacement").flag()
	}
	for _, key := range driverKeys {
		sr.readChanges(t.get(key), &s)
	}
	if s.Kind == hm.Coupled || s.Kind == hm.Seepage {
		sr.readThinning(t, &s)
	}
	t.exclude(kind, "water", "stress", "vertical_stress", "k0", "duration", "time_step", "strict_time_step", "record_tolerance", "increments", "deconfinement", "face_distance", "face_profile", "reset_displacement")
	return s
}

func readTimeStep(t *table, s *hm.Stage) {
	step := t.get("time_step")
	s.TimeStep = step.numeric()
	switch steps := s.Duration / s.TimeStep; {
	case !step.given():
		t.r.assume(step.key, "adaptive")
	case steps > maxSteps+0.5:
		step.refuse(fmt.Sprintf("gives %.0f steps, and the limit is %d", steps, maxSteps), "lengthen it, or leave it out for steps that adapt")
	case steps < 1:
		step.warn("is longer than the stage", "there will be one step")
	}
}

func (sr *stageReader) readWaterState(v value) (w hm.WaterState) {
	if !v.is(tableNode) {
		if v.given() && (!v.is(textNode) || nearest(v.node.text, []string{"steady", "dry"}) == "") {
			v.reject(v.node.brief()+" is not a way to set the water", `write "steady", "dry", { line = [[x, y], ...] } or { ru = 0.25 }`)
			return w
		}
		w.Kind, _ = pick(v, waterKinds)
		return w
	}
	t := v.table()
	line, ru := t.either("line", "ru")
	if ru.given() {
		return hm.WaterState{Kind: hm.PressureRatio, Ru: ru.numeric()}
	}
	if !line.given() {
		t.lacks("line", "give line = [[x, y], ...] or ru = 0.25")
		return w
	}
	points := sr.sources.readPolyline(line, v.key)
	if len(points) > 0 && points[0].X > points[len(points)-1].X {
		slices.Reverse(points)
	}
	for i := 1; i < len(points); i++ {
		if points[i].X <= points[i-1].X {
			line.reject("turns back or is vertical at x = "+v.r.show(points[i].X), "give one level for each x, in order")
			break
		}
	}
	return hm.WaterState{Kind: hm.PiezometricLine, Line: points}
}

func readStress(t *table) (s hm.StressState) {
	choice := t.need("stress", `"gravity"`)
	kind, known := pick(choice, stressKinds)
	if !known {
		t.leftOver([]string{"vertical_stress", "k0"})
		return s
	}
	s.Kind = kind
	if kind == hm.UniformStress {
		s.Vertical = t.need("vertical_stress", `"100 kPa"`).numeric()
	}
	if kind == hm.NoStress {
		t.r.allowMissingStiffness()
	} else {
		s.K0 = t.get("k0").numeric()
	}
	t.exclude(choice, "vertical_stress", "k0")
	return s
}

// readReferences reads the name of a table of some kind, or a list of them.
func readReferences(v value, kind, example string) (names []string) {
	items := []value{v}
	if !v.is(textNode) {
		items = v.list(0, maxKeys, fmt.Sprintf("a list of %ss, as [%q]", kind, example))
	}
	for _, item := range items {
		if name, ok := item.word(); ok && item.refer(name, kind) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names != nil {
		v.record("")
	}
	return names
}

// readChanges reads one of level.NAME, pressure.NAME, flux.NAME, rain.NAME and displacement.NAME.
func (sr *stageReader) readChanges(group value, s *hm.Stage) {
	key := group.name()
	if group.given() && !group.is(tableNode) {
		group.reject("does not say what it changes", fmt.Sprintf("write %s.NAME, with the name of a boundary, load or support", key))
		return
	}
	for _, v := range group.table().entries() {
		if !sr.canChange(v, key) {
			continue
		}
		change := hm.Change{Name: v.name()}
		switch {
		case v.is(listNode):
			change.History = readHistory(v, key, s)
		case v.namesRecord():
			change.History = sr.replay.recordedHistory(v, s)
		default:
			change.Target = v.numeric()
		}
		s.Changes = append(s.Changes, change)
	}
}

func (sr *stageReader) canChange(v value, key string) bool {
	name := v.name()
	if key == "displacement" {
		return sr.canMove(v)
	}
	d, known := sr.drivers[name]
	switch {
	case !known:
		kind := "boundary"
		if key == "pressure" && (sr.tree.child("boundary") == nil || nearest(name, sr.tree.child("boundary").names()) == "") {
			kind = "load"
		}
		v.refer(name, kind)
	case d.invalid:
	case d.key == "":
		v.refuse(fmt.Sprintf("%q is a drain, which has no value to change", name), "remove this key")
	case d.key != key:
		v.refuse(fmt.Sprintf("%q has no %s", name, key), "write "+path{d.key, name}.String())
	default:
		return true
	}
	return false
}

func (sr *stageReader) canMove(v value) bool {
	name := v.name()
	i := slices.IndexFunc(sr.model.Supports, func(s hm.Support) bool { return s.Name == name })
	_, taken := sr.drivers[name]
	switch {
	case i < 0:
		v.refer(name, "support")
	case taken:
		v.refuse("a boundary or load has this name too", "rename one, since stages change them by name")
	case sr.model.Supports[i].FixX && sr.model.Supports[i].FixY:
		v.refuse(fmt.Sprintf("support %q fixes both axes, so the direction is unknown", name), `give it fix = "x" or "y", and the other axis a support of its own`)
	default:
		return true
	}
	return false
}

func readHistory(v value, key string, s *hm.Stage) (history seepage.History) {
	if s.Kind != hm.Coupled && s.Kind != hm.Seepage {
		v.refuse("is a table in time, but this stage takes no time", "give a single value")
		return nil
	}
	sound := v.rows(1, 2, `a single value, or rows of [time, value] as [["3 d", ...], ["9 d", ...]]`, func(row []value) {
		sample := seepage.Sample{Time: row[0].quantity(units.Time, notNegative), Value: row[1].numeric()}
		if n := len(history); n > 0 && sample.Time <= history[n-1].Time {
			row[0].reject(row[0].node.brief()+" is not later than the row before", "list the rows by rising time, and give a sudden change a short time")
		}
		history = append(history, sample)
	})
	if !sound {
		return nil
	}
	if key == "level" || key == "displacement" {
		v.record(" " + v.r.unit)
	} else {
		v.record("")
	}
	if history[len(history)-1].Time > s.Duration*(1+1e-9) {
		v.warn("goes on past the end of the stage", "its times count from the stage's start, and the rest is not used")
	}
	return history
}
