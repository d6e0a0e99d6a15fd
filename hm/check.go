package hm

import (
	"fmt"
	"math"
	"slices"
)

// ValidationError is a reason why a Model cannot be run.
type ValidationError = Fault

// Fault is the first name of ValidationError, and the same type. It is no geological fault.
type Fault struct {
	Part    string // "soil", "zone", "stage", "boundary", "load", "lining", "probe", "support", "water", "solver" or "mesh"
	Name    string // of the part, where it has one
	Field   string // the property, in the words of the manual; may be empty
	Problem string
	Remedy  string
}

func (f Fault) Error() string {
	where := f.Part
	for _, word := range []string{f.Name, f.Field} {
		if word != "" {
			where += "." + word
		}
	}
	return fmt.Sprintf("%s: %s; %s", where, f.Problem, f.Remedy)
}

type checker struct {
	*Model
	errors []ValidationError
}

func (c *checker) refuse(part, name, field, problem, remedy string) {
	same := func(f ValidationError) bool {
		return f.Part == part && f.Name == name && f.Field == field && f.Remedy == remedy
	}
	if !slices.ContainsFunc(c.errors, same) {
		c.errors = append(c.errors, ValidationError{part, name, field, problem, remedy})
	}
}

// Check returns every reason why the model cannot be run. It solves nothing.
func (m *Model) Check() []ValidationError {
	c := checker{Model: m}
	c.checkBasics()
	if len(c.errors) > 0 {
		return c.errors
	}
	c.checkSoils()
	c.checkFluids()
	c.checkBoundaries()
	c.checkStages()
	c.checkLinings()
	c.checkDomains()
	c.checkSoftening()
	c.checkSoilChanges()
	c.checkFaces()
	return c.errors
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// checkBasics looks at what all the other checks rely on.
func (c *checker) checkBasics() {
	if c.Mesh == nil || len(c.Mesh.Triangles) == 0 {
		c.refuse("mesh", "", "", "there is no mesh", "generate one from the section")
		return
	}
	if len(c.Soils) != len(c.Mesh.Zones) {
		c.refuse("soil", "", "", fmt.Sprintf("there are %d soils for %d zones", len(c.Soils), len(c.Mesh.Zones)), "give one for each zone")
	}
	if len(c.Stages) == 0 {
		c.refuse("stage", "", "", "there is no stage", `add one of kind "initial"`)
	}
	if !finite(c.Water.UnitWeight, c.Water.Compressibility) || c.Water.UnitWeight <= 0 || c.Water.Compressibility < 0 {
		c.refuse("water", "", "", "the water's properties are impossible", "give a unit weight above 0 and a compressibility of 0 or more")
	}
	if s := c.Solver; !finite(s.Tolerance, s.StepTolerance) || s.Tolerance < 0 || s.StepTolerance < 0 || s.MaxIterations < 0 || s.Threads < 0 {
		c.refuse("solver", "", "", "a setting is negative or not a number", "leave it out for its default")
	}
	if scale := c.Solver.StepScale; !(scale >= 0 && scale <= 1) {
		c.refuse("solver", "", "", "the scale of the steps is out of range", "give one above 0 and up to 1")
	}
	switch skin := c.Solver.HoldSkin; {
	case !(skin >= 0) || !finite(skin):
		c.refuse("solver", "", "hold_skin", "it is negative or not a number", "give a depth, or leave it out")
	case skin > 0 && c.Weightless:
		c.refuse("solver", "", "hold_skin", "the skin is held by its own weight, but gravity is off", "leave it out")
	}
	c.checkMesh()
}

// HasStress reports whether the model computes stresses, rather than water alone.
func (m *Model) HasStress() bool { return m.Stages[0].Stress.Kind != NoStress }

func (s *Stage) inTime() bool { return s.Kind == Coupled || s.Kind == Seepage }

// flows reports whether any stage computes the flow of water.
func (m *Model) flows() bool {
	return slices.ContainsFunc(m.Stages, func(s Stage) bool { return s.inTime() || s.Water.Kind == SteadyWater })
}

func (c *checker) checkSoils() {
	stores := slices.ContainsFunc(c.Stages, func(s Stage) bool { return s.inTime() })
	flows := c.flows()
	weighs := c.HasStress() || slices.ContainsFunc(c.Stages, func(s Stage) bool { return s.Water.Kind == PressureRatio })
	for _, soil := range c.Soils {
		if c.HasStress() && soil.Law == nil {
			c.refuse("soil", soil.Name, "model", "stresses are computed but the soil has no law", `give it a model with its stiffness, or set stress = "none"`)
		}
		if weighs && !c.Weightless && !(soil.DryUnitWeight > 0 && soil.SaturatedUnitWeight >= soil.DryUnitWeight) {
			c.refuse("soil", soil.Name, "unit_weight", "the soil has no weight", "give unit_weight, or grain_unit_weight with porosity, or set gravity = false")
		}
		if k := soil.Permeability; flows && !(k.Horizontal > 0 && k.Vertical > 0 && finite(k.Horizontal, k.Vertical, k.Tilt)) {
			c.refuse("soil", soil.Name, "permeability", "flow is computed but the soil has no permeability", `give one above 0, such as "1e-7 m/s"`)
		}
		if stores && !(soil.Porosity > 0 && soil.Porosity < 1) {
			c.refuse("soil", soil.Name, "porosity", "flow in time needs the volume of the pores", "give porosity between 0 and 1, or void_ratio")
		}
		if !(soil.K0 >= 0) || !finite(soil.K0) {
			c.refuse("soil", soil.Name, "k0", "K0 is negative or not a number", "give a value above 0")
		}
	}
}

func (c *checker) checkBoundaries() {
	seen := map[string]bool{}
	unique := func(part, name string, value float64) {
		if seen[name] {
			c.refuse(part, name, "", "another boundary or load has this name", "rename one, since stages change them by name")
		}
		if !finite(value) {
			c.refuse(part, name, "", "its value is not a number", "give a finite one")
		}
		seen[name] = true
	}
	for _, b := range c.Boundaries {
		unique("boundary", b.Name, b.Value)
		if b.Kind < Pool || b.Kind > Rain {
			c.refuse("boundary", b.Name, "kind", "it has no kind", "give it one")
		}
		if c.Weightless && (b.Kind == Pool || b.Kind == Head) {
			c.refuse("boundary", b.Name, "kind", "a water level means nothing without gravity", `use kind = "pressure"`)
		}
		if !(b.Leakage >= 0) || !finite(b.Leakage) {
			c.refuse("boundary", b.Name, "leakage", "it is negative or not a number", "leave it out for an exact head")
		}
	}
	for _, load := range c.Loads {
		unique("load", load.Name, load.Pressure)
	}
}
