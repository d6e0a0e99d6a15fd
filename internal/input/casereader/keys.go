package casereader

import (
	"fmt"
	"maps"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/labtest"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/internal/input/units"
)

// caseKeys describes every key of a case, but for those of the soil laws, which their Specs describe.
// What each key means stands in docs/reference/case-file.md.
func caseKeys() *keySpec {
	return tableKey("", slices.Concat(
		[]*keySpec{
			numberKey("format", fromTo(format, format).integers()),
			keyOf("title", asText),
			keyOf("length_unit", asText).byDefault("m"),
			keyOf("start_date", asDate),
			keyOf("gravity", asFlag).byDefault("true"),
			waterKeys(),
			soilKeys(),
		},
		sectionKeys(), conditionKeys(), instrumentKeys(),
		[]*keySpec{stageKeys()},
		assessmentKeys(),
		[]*keySpec{solverKeys(), outputKeys(), testKeys(), reportKeys()},
		variantKeys(),
	)...)
}

func circleKey() *keySpec {
	return tableKey("circle", keyOf("centre", asPoint), lengthKey("radius", positive))
}

// alongKey describes a polyline, or the names of curves or layers in a file.
func alongKey() *keySpec { return keyOf("along", asPoints|asText|asNumber|asList) }

func meshSizeKey() *keySpec { return lengthKey("mesh_size", positive) }

func sectionKeys() []*keySpec {
	return []*keySpec{
		sectionsKey("zone",
			keyOf("soil", asText), keyOf("outline", asPoints), circleKey(), keyOf("drawing", asText),
			keyOf("layer", asText|asNumber|asList), keyOf("at", asPoint|asPoints),
			keyOf("group", asText|asNumber|asList), keyOf("inside", asText), meshSizeKey()),
		sectionsKey("region", keyOf("outline", asPoints)),
		tableKey("mesh",
			keyOf("file", asText), keyOf("file_unit", asText), lengthKey("gap_tolerance", positive), lengthKey("size", positive),
			numberKey("growth", aboveTo(0, 1)).byDefault(fmt.Sprint(usualGrowth)),
			countKey("grid", maxTriangles).or(asList),
			numberKey("scale", fromTo(leastScale, greatestScale).or("0.5 to halve every mesh size"))),
		sectionsKey("line", alongKey(), meshSizeKey()),
	}
}

// drivenKeys describes the values of boundaries and loads, which a stage may change.
func drivenKeys() []*keySpec {
	return []*keySpec{
		lengthKey("level", anyNumber),
		stressKey("pressure", anyNumber),
		quantityKey("flux", units.Velocity, anyNumber),
		quantityKey("rain", units.Velocity, notNegative.or("use flux to take water out")),
	}
}

func conditionKeys() []*keySpec {
	return []*keySpec{
		sectionsKey("support", alongKey(), choiceKey("fix", "x", "y", "xy")),
		sectionsKey("boundary", append(drivenKeys(),
			choiceKey("kind", "pool", "drain", "head", "pressure", "flux"), alongKey(), keyOf("around", asText), meshSizeKey(),
			// To the engine 0 means no resistance, the opposite of what it would mean here.
			quantityKey("leakage", units.PerTime, positive.or("leave it out for an exact head")))...),
		liningKeys(),
		sectionsKey("load", alongKey(), keyOf("around", asText), stressKey("pressure", anyNumber), meshSizeKey()),
	}
}

func instrumentKeys() []*keySpec {
	return []*keySpec{
		namesKey("probe", keyOf("", asPoint)),
		sectionsKey("profile", alongKey()),
		sectionsKey("piezometer", keyOf("at", asPoint), keyOf("readings", 0).orRecord(), keyOf("error", asText|asNumber), keyOf("stage", asText)),
		sectionsKey("weir", keyOf("through", asText|asList), lengthKey("length", positive), keyOf("readings", 0).orRecord(), keyOf("error", asText), keyOf("stage", asText)),
		sectionsKey("survey", keyOf("at", asPoint), choiceKey("measures", "settlement", "ux", "uy"), keyOf("readings", 0).orRecord(),
			keyOf("zero", asDate|asNumber), quantityKey("error", units.Length, positive)),
	}
}

// orRecord lets a key name a file of readings, alone or in a table that says how to read it.
func (k *keySpec) orRecord() *keySpec {
	return k.or(asText).orTable(
		keyOf("file", asText), keyOf("column", asText|asNumber), keyOf("time", asText|asNumber|asList), keyOf("sheet", asText|asNumber),
		keyOf("series", asText|asNumber|asList), keyOf("unit", asText), keyOf("time_unit", asText), keyOf("time_zone", asText), keyOf("encoding", asText),
		choiceKey("decimal", "point", "comma"), choiceKey("date_order", "dmy", "mdy", "ymd"),
		keyOf("from", asDate|asNumber), keyOf("to", asDate|asNumber),
		choiceKey("conflicts", "first", "last", "mean"), keyOf("skip_rows", asList),
		keyOf("offset", asText|asNumber), keyOf("downward", asFlag), keyOf("check_range", asFlag),
		quantityKey("period", units.Time, positive), choiceKey("dated_at", "start", "end"),
	)
}

func stageKeys() *keySpec {
	keys := []*keySpec{
		choiceKey("kind", slices.Sorted(maps.Keys(stageKinds))...),
		choiceKey("water", slices.Sorted(maps.Keys(waterKinds))...).orTable(keyOf("line", asPoints|asText|asNumber|asList), numberKey("ru", fromTo(0, 1))),
		choiceKey("stress", slices.Sorted(maps.Keys(stressKinds))...),
		stressKey("vertical_stress", notNegative),
		numberKey("k0", positive),
		quantityKey("duration", units.Time, positive),
		quantityKey("time_step", units.Time, positive.or("leave it out for steps that adapt")),
		keyOf("strict_time_step", asFlag).byDefault("false"),
		lengthKey("record_tolerance", notNegative.or("0 to follow every reading")),
		countKey("increments", maxSteps),
		keyOf("add", asText|asList), keyOf("remove", asText|asList),
		namesKey("soil", keyOf("", asText)),
		lengthKey("up_to", anyNumber),
		numberKey("deconfinement", aboveTo(0, 1)),
		keyOf("reset_displacement", asFlag),
	}
	for _, change := range append(drivenKeys(), lengthKey("displacement", anyNumber)) {
		keys = append(keys, namesKey(change.name, change.or(asRows).orRecord()))
	}
	return tableListKey("stage", append(keys, installationKeys()...)...)
}

func assessmentKeys() []*keySpec {
	overDepth := positive.noting("such as 1 m, since the gradient at a corner grows without limit as the mesh is refined")
	return []*keySpec{
		tableKey("criteria", numberKey("deviatoric_strain", fraction.or("0.025 for 2.5 %")).
			byDefault(fmt.Sprint(criteria.Limits{}.WithDefaults().DeviatoricStrain))),
		tableKey("safety", safetyKeys()...),
		tableListKey("load_case", append(safetyKeys(), keyOf("stage", asText))...),
		tableKey("heave", lengthKey("depth", overDepth), numberKey("required", positive).byDefault("1.5"), numberKey("required_uplift", positive)),
	}
}

func safetyKeys() []*keySpec {
	divisor := fromTo(1, 10).or("1.25 to divide the strength by 1.25")
	return []*keySpec{
		choiceKey("methods", safety.Methods()...).or(asList),
		choiceKey("interslice", "half-sine", "constant"),
		choiceKey("face", safety.Left, safety.Right, safety.Upstream, safety.Downstream),
		lengthKey("min_depth", notNegative).byDefault("0"),
		choiceKey("shapes", "any", "circles"),
		choiceKey("flow_rule", "associated", "davis"),
		circleKey(), keyOf("surface", asPoints), keyOf("entry", asPoint), keyOf("exit", asPoint),
		tableKey("tension_crack", lengthKey("depth", notNegative.or(`"auto"`)).orWord("auto"), numberKey("water", fromTo(0, 1))),
		tableKey("seismic",
			numberKey("horizontal", fromTo(0, 2).or("0.15 for 15 % of gravity; it acts out of each face in turn")),
			numberKey("vertical", signedFraction)),
		keyOf("yield_acceleration", asFlag),
		choiceKey("strength", "effective", "undrained", "residual"),
		tableKey("partial_factors", numberKey("friction", divisor), numberKey("cohesion", divisor), numberKey("undrained", divisor)),
		numberKey("required", positive),
		keyOf("suction", asFlag).byDefault("false"),
		numberKey("precision", fromTo(0.001, 0.1)).byDefault("0.005"),
	}
}

func solverKeys() *keySpec {
	usual := hm.Settings{}.WithDefaults()
	return tableKey("solver",
		numberKey("tolerance", fromTo(1e-14, 0.1)).byDefault(fmt.Sprint(usual.Tolerance)),
		numberKey("step_tolerance", fromTo(1e-9, 1)).byDefault(fmt.Sprint(usual.StepTolerance)),
		countKey("max_iterations", 10_000).byDefault(fmt.Sprint(usual.MaxIterations)),
		lengthKey("hold_skin", notNegative),
	)
}

func outputKeys() *keySpec {
	return tableKey("output", choiceKey("fields", slices.Sorted(maps.Keys(fieldOutputs))...).byDefault("all"))
}

func testKeys() *keySpec {
	strain := func(name string) *keySpec { return numberKey(name, strainTarget).or(asList) }
	stress := func(name string) *keySpec { return stressKey(name, anyNumber).or(asList) }
	return sectionsKey("test",
		keyOf("soil", asText),
		choiceKey("kind", labtest.DrainedTriaxial, labtest.UndrainedTriaxial, labtest.Isotropic, labtest.Oedometer,
			labtest.PlaneStrain, labtest.SimpleShear, labtest.Path),
		stressKey("cell_pressure", notNegative), stressKey("vertical_stress", notNegative),
		numberKey("k0", positive).byDefault("1"),
		choiceKey("drainage", "drained", "undrained").byDefault("drained"),
		stressKey("pore_pressure", notNegative),
		strain("axial_strain"), strain("volumetric_strain"), strain("shear_strain"),
		stress("deviator_stress"), stress("axial_stress"), stress("mean_stress"), stress("shear_stress"),
		choiceKey("columns", "strain_xx", "strain_yy", "strain_zz", "strain_xy", "stress_xx", "stress_yy", "stress_zz", "stress_xy").or(asList),
		keyOf("rows", asRows),
		countKey("cycles", maxTestRows).byDefault("1"), countKey("points", maxTestRows),
		numberKey("tolerance", fromTo(1e-8, 1e-2)).byDefault("1e-5"),
	)
}

func reportKeys() *keySpec {
	return tableKey("report", choiceKey("units", "case", "si", "us").byDefault("case"),
		keyOf("project", asText), keyOf("author", asText), keyOf("checker", asText), keyOf("date", asDate), keyOf("revision", asText|asNumber))
}

// variantKeys describes the tables that make several runs of one case. Their other keys are paths to keys of the case.
func variantKeys() []*keySpec {
	return []*keySpec{
		tableListKey("scenario", keyOf("unset", asList)),
		namesKey("vary", keyOf("", asAnything)),
		tableKey("sample", countKey("count", maxRuns), numberKey("seed", zeroToBelow(1e15).integers()).byDefault("1"),
			keyOf("correlation", asRows), keyOf("calibration", asText)).orAnyKey(keyOf("", asAnything)),
		tableKey("study", keyOf("fields", asFlag).byDefault("false"), namesKey("limits", keyOf("", asAnything))),
		calibrateKeys(),
	}
}

func distributionKeys() *keySpec {
	parameter := func(name string) *keySpec { return keyOf(name, asNumber|asText) }
	return tableKey("",
		choiceKey("distribution", "uniform", "normal", "lognormal", "log-uniform"),
		parameter("min"), parameter("max"), parameter("mean"), parameter("sd"), numberKey("cov", aboveTo(0, 5).or("0.2 for 20 %")))
}
