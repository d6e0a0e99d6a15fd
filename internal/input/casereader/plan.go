package casereader

import (
	"errors"
	"fmt"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/assess/labtest"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/seepage"
)

// format is the only version of the case file so far.
const format = 1

// plan is a scenario as read: a model that lacks only its mesh and what lies on it.
type plan struct {
	doc      document
	geometry geometry
	replay   replay

	instruments []instrument.Instrument

	model   hm.Model // without Mesh, and without the Edges of anything
	soils   map[string]hm.Soil
	drivers map[string]driver // by the name of the boundary or load
	safety  *safety.Settings
	cases   []safety.LoadCase
	tests   []labtest.Test
	report  Report
	fields  FieldOutput
	labOnly bool // there are tests and no section
}

// readPlan reads each part of a scenario, in the order in which they depend on one another.
func readPlan(root *table, checked *sectionCheck) *plan {
	for _, key := range []string{"format", "title", "scenario", "vary", "sample", "study", "calibrate"} {
		root.get(key) // read once for all scenarios
	}
	readLengthUnit(root.orDefault("length_unit"))
	p := &plan{doc: document{root.node, root.r.scale}, soils: map[string]hm.Soil{}, drivers: map[string]driver{}}
	p.report = readReport(root.get("report").table())
	p.fields = readFieldOutput(root.get("output").table())
	p.model.Weightless = !root.orDefault("gravity").flag()
	p.model.Water = readWater(root.get("water").table())
	for _, t := range root.sections("soil") {
		p.soils[t.name()] = readSoil(t, p.model.Water)
	}
	p.tests = (&testReader{p.doc.tree, p.soils, p.model.Water}).readTests(root)
	p.labOnly = holdsOnlyTests(root)
	if p.labOnly {
		p.refuseStraySoils(root)
		return p
	}
	whole := p.readSection(root, checked)
	p.readSchedule(root, whole)
	p.model.Criteria = readCriteria(root.get("criteria").table())
	p.safety, p.cases = readFactorsOfSafety(root, &p.model)
	p.readSeepageChecks(root)
	p.model.Solver = readSolver(root.get("solver").table())
	p.refuseStraySoils(root)
	if whole {
		p.warnOfPlaces(root)
		p.assumeForSoils(root.r)
	}
	return p
}

// readSection reads the zones and all that lies on them, and reports whether their shape is known in full.
func (p *plan) readSection(root *table, checked *sectionCheck) (whole bool) {
	p.geometry = geometry{doc: p.doc, sources: readSources(root), lines: map[string]polyline{}}
	g := &p.geometry
	whole = g.readZones(root)
	for _, name := range g.soils {
		p.model.Soils = append(p.model.Soils, p.soils[name])
	}
	p.readRegions(root)
	g.readMesh(root)
	p.readSupports(root)
	p.readBoundaries(root)
	p.readLoads(root)
	p.readLinings(root)
	g.readRefinements(root)
	if whole && g.imported == nil {
		whole = g.checkSection(root, checked)
	}
	p.readProbes(root, whole)
	return whole
}

// readSchedule reads the stages and the time series that go with them.
func (p *plan) readSchedule(root *table, whole bool) {
	p.replay = replay{model: &p.model, recorded: map[string]seepage.History{}}
	if whole {
		p.replay.geometry, p.replay.drivers = &p.geometry, p.drivers
	}
	p.replay.calendar.readStartDate(root.get("start_date"))
	stages := stageReader{tree: p.doc.tree, model: &p.model, soils: p.soils, drivers: p.drivers, replay: &p.replay, sources: &p.geometry.sources}
	stages.readStages(root)
	p.readInstruments(root, whole)
	if p.geometry.imported != nil {
		p.geometry.checkLifts(root.r, p.model.Stages)
	} else if whole {
		p.geometry.followLifts(p.model.Stages)
	}
}

func readFormat(root *table) {
	switch v := root.get("format"); {
	case !v.given(), v.is(numberNode) && v.node.number == format:
	case v.node.isFinite() && v.node.number > format:
		v.reject(fmt.Sprintf("the file is in format %s, but this talus reads format %d", v.node.text, format), "install a newer talus")
	default:
		v.reject(v.node.brief()+" is not a format", fmt.Sprintf("write format = %d", format))
	}
}

func readLengthUnit(v value) {
	unit, ok := v.text()
	if !ok {
		return
	}
	scale, err := units.Factor(unit, units.Length)
	if wrong, ok := errors.AsType[*units.Error](err); ok {
		v.reject(wrong.Problem, wrong.Remedy)
		return
	}
	v.r.unit, v.r.scale = unit, scale
}

func readCriteria(t *table) criteria.Limits {
	strain := t.orDefault("deviatoric_strain")
	return criteria.Limits{DeviatoricStrain: strain.numeric()}
}

func readSolver(t *table) (s hm.Settings) {
	tolerance := t.orDefault("tolerance")
	s.Tolerance = tolerance.numeric()
	tolerance.warnIfUnusual(s.Tolerance, 0, 1e-3, "so loose a balance may pass a collapse as an answer")
	s.StepTolerance = t.orDefault("step_tolerance").numeric()
	s.MaxIterations = t.orDefault("max_iterations").integer()
	if skin := t.get("hold_skin"); skin.given() {
		s.HoldSkin = skin.numeric()
	}
	return s
}

// refuseStraySoils catches an override whose soil is misspelt, which would
// otherwise make a new soil and change nothing.
func (p *plan) refuseStraySoils(root *table) {
	var inFile []string
	for _, t := range root.r.tables {
		if len(t.key) != 2 || t.key[0] != "soil" || !t.given() {
			continue
		}
		used := slices.ContainsFunc(p.model.AllSoils(), func(s hm.Soil) bool { return s.Name == t.name() }) ||
			slices.ContainsFunc(p.tests, func(test labtest.Test) bool { return test.Soil == t.name() })
		switch {
		case !t.node.added:
			inFile = append(inFile, t.name())
		case !used:
			t.dropFindings()
			t.refuse("is not in the file, and no zone uses it", suggest(t.name(), inFile))
		}
	}
}

// assumeForSoils lists what the engine takes for the keys that a soil leaves out.
func (p *plan) assumeForSoils(r *reader) {
	if len(p.model.Stages) == 0 {
		return
	}
	wet := slices.ContainsFunc(p.model.Stages, func(s hm.Stage) bool { return s.Water.Kind != hm.KeptWater && s.Water.Kind != hm.DryWater })
	stress := p.model.Stages[0].Stress
	done := map[string]bool{}
	for i, soil := range p.model.AllSoils() {
		if done[soil.Name] {
			continue
		}
		done[soil.Name] = true
		key := path{"soil", soil.Name}
		if wet && soil.Retention == nil {
			r.assumeWithin(key, "retention", p.defaultRetention())
		}
		if wet && soil.PlacementSuction == 0 && p.isPlaced(soil.Name) {
			r.assumeWithin(key, "placement_suction", "0: placed saturated")
		}
		if i < len(p.model.Soils) && soil.K0 == 0 && stress.K0 == 0 && stress.Kind != hm.NoStress {
			r.assumeWithin(key, "k0", defaultK0(soil, stress.Kind))
		}
	}
}

func (p *plan) defaultRetention() string {
	if p.model.Weightless {
		return `{ model = "saturated" }`
	}
	lower, upper := p.geometry.bounds()
	curve := seepage.DefaultRetention(upper.Y - lower.Y)
	return fmt.Sprintf(`{ model = "van-genuchten", alpha = "%s 1/m", n = %g, residual = %g }`, rounded(curve.Alpha, 4), curve.N, curve.Residual)
}

func defaultK0(soil hm.Soil, kind hm.StressKind) string {
	switch {
	case kind == hm.UniformStress:
		return "1"
	case kind == hm.AtRestStress && soil.Strength != nil:
		return "1 − sin φ'"
	}
	return "ν/(1 − ν)"
}
