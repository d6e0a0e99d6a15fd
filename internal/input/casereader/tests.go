package casereader

import (
	"fmt"
	"slices"
	"strings"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/labtest"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/materials/lab"
	"github.com/talus-fem/talus/seepage"
)

// maxTestRows bounds the rows of all the tests of a case. docs/reference/case-file.md states it.
const maxTestRows = 500_000

// HasSection reports whether there is anything to Build, and not only element tests.
func (s *Scenario) HasSection() bool { return !s.plan.labOnly }

// Tests returns the element tests of every scenario.
func (c *Case) Tests() (all []labtest.Test) {
	taken := folders{}
	for _, s := range c.Scenarios {
		for _, test := range s.plan.tests {
			name := test.Name
			if len(c.Scenarios) > 1 {
				test.Scenario, name = s.Name, name+"-"+s.Folder
			}
			test.File = taken.claim(name) + ".csv"
			all = append(all, test)
		}
	}
	return all
}

// CheckTests refuses a case that has no element tests, or more rows than the limit. The error is InputErrors.
func (c *Case) CheckTests() error {
	rows, p := 0, c.Scenarios[0].plan
	for _, test := range c.Tests() {
		rows += test.Cycles * len(test.Targets) * test.Points
	}
	switch {
	case rows == 0:
		return InputErrors{p.doc.errorAt(path{"test"}, "the case has no element tests",
			"solve it with talus run, or add a [test.NAME] as in `talus example hostun-lab`")}
	case rows > maxTestRows:
		return InputErrors{p.doc.errorAt(path{"test"}, fmt.Sprintf("the tests give %d rows together, and the limit is %d", rows, maxTestRows),
			"ask for fewer points, cycles or scenarios")}
	}
	return nil
}

// holdsOnlyTests reports whether a case has tests, and no part of a section.
func holdsOnlyTests(root *table) bool {
	parts := []string{"zone", "region", "mesh", "line", "support", "boundary", "load", "probe", "stage", "criteria", "solver"}
	return root.peek("test").given() && !slices.ContainsFunc(parts, func(key string) bool { return root.peek(key).given() })
}

// apparatus is a kind of test, with the two keys of which one gives its targets.
type apparatus struct {
	control              func(lab.Measure) lab.Control
	strainKey, stressKey string
	strain, stress       lab.Measure
}

func apparatusOf(kind labtest.Kind) apparatus {
	axial := lab.Strain(materials.YY)
	switch kind {
	case labtest.Isotropic:
		return apparatus{lab.Isotropic, "volumetric_strain", "mean_stress", lab.VolumetricStrain(), lab.MeanStress()}
	case labtest.Oedometer:
		return apparatus{lab.Oedometer, "axial_strain", "axial_stress", axial, lab.TotalStress(materials.YY)}
	case labtest.SimpleShear:
		return apparatus{lab.SimpleShear, "shear_strain", "shear_stress", lab.Strain(materials.XY), lab.TotalStress(materials.XY)}
	case labtest.PlaneStrain:
		return apparatus{lab.PlaneStrain, "axial_strain", "deviator_stress", axial, lab.Deviator()}
	case labtest.DrainedTriaxial, labtest.UndrainedTriaxial, labtest.Path: // a path names its own measures
	}
	return apparatus{lab.Triaxial, "axial_strain", "deviator_stress", axial, lab.Deviator()}
}

// testReader reads the element tests of a scenario.
type testReader struct {
	tree  *node
	soils map[string]hm.Soil
	water seepage.Water
}

func (tr *testReader) readTests(root *table) (tests []labtest.Test) {
	for _, t := range root.sections("test") {
		var test labtest.Test
		if root.r.cleanly(func() { test = tr.readTest(t) }) && test.Sample.Law != nil {
			tryTest(t, test)
		}
		tests = append(tests, test)
	}
	return tests
}

func (tr *testReader) readTest(t *table) labtest.Test {
	test := labtest.Test{Name: t.name()}
	soilKey := t.need("soil", `"sand"`)
	test.Soil = soilKey.reference("soil")
	soil := tr.soils[test.Soil]
	if test.Soil != "" && tr.tree.child("soil").child(test.Soil).child("model") == nil {
		soilKey.refuse(fmt.Sprintf("soil %q has no law to test", test.Soil), "give it a model")
	}
	kind := t.need("kind", `"drained-triaxial"`)
	test.Kind = labtest.Kind(kind.chosen())
	test.Sample = lab.Sample{Law: soil.Law, Stress: readStartStress(t), Cavitation: soil.Cavitation}
	tr.fillPores(t, &test.Sample, soil)
	test.VoidRatio = soil.Porosity / (1 - soil.Porosity)
	switch test.Kind {
	case "":
		t.abandoned = true
		return test
	case labtest.Path:
		readPath(t, &test)
	case labtest.DrainedTriaxial, labtest.UndrainedTriaxial, labtest.Isotropic, labtest.Oedometer, labtest.PlaneStrain, labtest.SimpleShear:
		readTargets(t, &test)
	}
	tr.readDrainage(t, &test, soil)
	test.Cycles = t.orDefault("cycles").integer()
	legs := max(1, test.Cycles*len(test.Targets))
	test.Points = t.or("points", fmt.Sprint(min(200, max(1, 20_000/legs)))).integer()
	test.Sample.Tolerance = t.orDefault("tolerance").numeric()
	if test.Cycles > 1 && len(test.Targets) == 1 {
		t.get("cycles").refuse("repeats a single target, which moves nothing", "give a list of targets, as [0.01, -0.01]")
	}
	t.exclude(kind, "axial_strain", "volumetric_strain", "shear_strain", "deviator_stress", "mean_stress", "axial_stress", "shear_stress",
		"columns", "rows", "drainage")
	return test
}

// fluidOf returns a soil's pore fluid, which is the zero Water if it is incompressible.
func (tr *testReader) fluidOf(soil hm.Soil) seepage.Fluid {
	fluid := (&hm.Model{Soils: []hm.Soil{soil}, Water: tr.water}).Fluid(0)
	if water, constant := fluid.(seepage.Water); constant {
		return seepage.Water{Compressibility: water.Compressibility}
	}
	return fluid
}

func (tr *testReader) fillPores(t *table, sample *lab.Sample, soil hm.Soil) {
	sample.PorePressure = t.get("pore_pressure").numeric()
	switch fluid := tr.fluidOf(soil).(type) {
	case seepage.Water:
		sample.Storage = soil.Porosity * fluid.Compressibility
	case seepage.OccludedAir:
		if soil.Porosity > 0 {
			sample.Fluid, sample.Porosity = fluid.From(sample.PorePressure), soil.Porosity
		}
	}
}

func readStartStress(t *table) materials.Stress {
	cell, vertical := t.either("cell_pressure", "vertical_stress")
	k0 := t.orDefault("k0").numeric()
	if vertical.given() {
		axial := vertical.numeric()
		return materials.Stress{k0 * axial, axial, k0 * axial, 0}
	}
	if !cell.given() {
		t.lacks("cell_pressure", `give the effective stress at the start, as cell_pressure = "100 kPa" or vertical_stress = "100 kPa"`)
	}
	lateral := cell.numeric()
	return materials.Stress{lateral, lateral / k0, lateral, 0}
}

func (tr *testReader) readDrainage(t *table, test *labtest.Test, soil hm.Soil) {
	test.Control.Undrained = test.Kind == labtest.UndrainedTriaxial
	if test.Kind != labtest.DrainedTriaxial && test.Kind != labtest.UndrainedTriaxial {
		test.Control.Undrained = t.orDefault("drainage").chosen() == "undrained"
	}
	if test.Control.Undrained && test.Soil != "" && tr.fluidOf(soil) != seepage.Fluid(seepage.Water{}) && soil.Porosity == 0 {
		t.get("soil").refuse("an undrained test with compressible water needs the soil's porosity", "give the soil a porosity or a void_ratio")
	}
}

var strainTarget = signedFraction.or("0.2 for 20 %")

func readTarget(v value, isStress bool) float64 {
	if isStress {
		return v.quantity(units.Stress, anyNumber)
	}
	return v.number(strainTarget)
}

func readTargets(t *table, test *labtest.Test) {
	a := apparatusOf(test.Kind)
	targets, stress := t.either(a.strainKey, a.stressKey)
	test.Control, test.Driven = a.control(a.strain), 1
	switch {
	case stress.given():
		targets, test.Control = stress, a.control(a.stress)
	case !targets.given():
		t.lacks(a.strainKey, fmt.Sprintf(`say how far the test goes, as %s = 0.1 or %s = "200 kPa"`, a.strainKey, a.stressKey))
		return
	}
	items := []value{targets}
	if targets.is(listNode) {
		items = targets.list(1, maxPoints, fmt.Sprintf("one target, or a list of up to %d", maxPoints))
		targets.record("")
	}
	for _, item := range items {
		test.Targets = append(test.Targets, [4]float64{item.numeric()})
	}
}

// readPath drives the components that have a column, and holds the total stress on the others.
func readPath(t *table, test *labtest.Test) {
	columns, rows := t.need("columns", `["strain_yy", "stress_xx"]`), t.need("rows", `[[0.01, "100 kPa"], [0.02, "80 kPa"]]`)
	names := columns.spec.choices // the four strains, then the four stresses
	var measures []lab.Measure
	var isStress []bool
	var taken [4]bool
	for _, item := range columns.list(1, 4, `one to four names, as ["strain_yy", "stress_xx"]`) {
		i := slices.Index(names, item.chosen())
		if i < 0 {
			return
		}
		if taken[i%4] {
			_, component, _ := strings.Cut(names[i], "_")
			item.reject("names "+component+" twice", "give each component its stress or its strain, once")
			return
		}
		measure := lab.Strain(i % 4)
		if i >= 4 {
			measure = lab.TotalStress(i % 4)
		}
		taken[i%4], measures, isStress = true, append(measures, measure), append(isStress, i >= 4)
	}
	test.Driven = len(measures)
	if test.Driven == 0 {
		return
	}
	columns.record("")
	for component, driven := range taken {
		if !driven {
			measures = append(measures, lab.TotalStress(component))
		}
	}
	test.Control.Measures = [4]lab.Measure(measures)
	if rows.rows(1, test.Driven, "a list of rows, each with a value for every column", func(row []value) {
		var target [4]float64
		for i, cell := range row {
			target[i] = readTarget(cell, isStress[i])
		}
		test.Targets = append(test.Targets, target)
	}) {
		rows.record("")
	}
}

// tryTest refuses a start that the soil cannot hold, and conditions that determine nothing.
func tryTest(t *table, test labtest.Test) {
	start := t.peek("vertical_stress")
	if !start.given() {
		start = t.peek("cell_pressure")
	}
	driver, err := lab.New(test.Sample)
	if err != nil {
		start.refuse("the soil cannot start there: "+err.Error(), "change it or k0")
		return
	}
	asked, held := test.Sample.Stress, driver.Point().Stress
	if held.Sub(asked).Norm() > 1e-9*asked.Norm() {
		start.refuse(fmt.Sprintf("the soil cannot hold this stress; the nearest is %s kPa vertically and %s kPa across",
			rounded(held[materials.YY]/1e3, 5), rounded(held[materials.XX]/1e3, 5)), "raise it, or bring k0 nearer to 1")
	}
	if driver.Move(test.Control, driver.Values(test.Control)) != nil {
		t.peek("drainage").refuse("imposes a volume on a sample that cannot change it", "drive a normal stress instead, or give the water a compressibility")
	}
}
