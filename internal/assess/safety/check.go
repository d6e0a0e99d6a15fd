package safety

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/hm"
)

// Check returns every reason why the settings cannot be used on a model that
// passes its own Check. An error's Part is "safety" or "soil", and its Field a key of that table.
func Check(model *hm.Model, settings Settings) []hm.Fault {
	c := checker{Settings: settings, part: "safety", drawdowns: drawdownStages(model)}
	return c.check(model, changingStages(model)...)
}

// CheckAll is Check for the settings, which may be nil, and for each load case.
// The Part of a load case's own error is "load_case". An error in a soil is told once.
func CheckAll(model *hm.Model, settings *Settings, cases []LoadCase) (faults []hm.Fault) {
	if settings != nil {
		faults = Check(model, *settings)
	}
	for _, l := range cases {
		c := checker{Settings: l.Settings, part: "load_case", name: l.Name}
		if slices.Contains(drawdownStages(model), l.Stage) {
			c.drawdowns = []int{l.Stage}
		}
		if l.Stage >= len(model.Stages) {
			c.refuseIf(true, "stage", "its stage is no longer in the model", "keep the stages that load cases name")
			return append(faults, c.faults...)
		}
		for _, fault := range c.check(model, l.Stage) {
			if !slices.Contains(faults, fault) {
				faults = append(faults, fault)
			}
		}
	}
	return faults
}

func (c *checker) check(model *hm.Model, stages ...int) []hm.Fault {
	c.Face = SidesOf(model).Resolve(c.Face)
	c.model = model
	for _, stage := range stages {
		c.states = append(c.states, judgedState{c.modelAt(stage), model.Active(stage)})
	}
	c.checkNumbers()
	c.checkMethods()
	c.checkKeys()
	if len(c.faults) == 0 {
		c.checkGeometry()
	}
	return c.faults
}

// The range of Settings.Precision.
const minPrecision, maxPrecision = 1e-4, 0.5

// judgedState is the ground in a stage whose factors are found.
type judgedState struct {
	model  *hm.Model // of withStrengths, with that stage's soils
	active []bool
}

func (c *checker) modelAt(stage int) *hm.Model {
	return withStrengths(c.model.AtStage(stage), &c.Settings)
}

type checker struct {
	Settings
	model  *hm.Model // as given
	faults []hm.Fault

	part, name string // of the table that holds the settings
	states     []judgedState
	drawdowns  []int // the stages that are judged and lower a pool
}

func (c *checker) refuseIf(wrong bool, field, problem, remedy string) {
	if wrong {
		c.faults = append(c.faults, hm.Fault{Part: c.part, Name: c.name, Field: field, Problem: problem, Remedy: remedy})
	}
}

func (c *checker) checkNumbers() {
	lower, upper := c.model.Mesh.Bounds()
	height := upper.Y - lower.Y
	problem := fmt.Sprintf("there is no face %q", c.Face)
	if c.Face == Upstream || c.Face == Downstream {
		problem = fmt.Sprintf("nothing tells which face is %s: that takes a pool on one side of the crest, higher than all water on the other", c.Face)
	}
	c.refuseIf(c.Face.slipFaces() == nil, "face", problem, `write "left" or "right", or leave it out for both`)
	c.refuseIf(!(c.MinDepth >= 0 && c.MinDepth < height), "min_depth",
		fmt.Sprintf("no slide can be %g m deep in a section %g m high", c.MinDepth, height), "give a depth from 0 to less than that height")
	c.refuseIf(!(c.Required >= 0) || math.IsInf(c.Required, 1), "required",
		fmt.Sprintf("%g is no factor of safety", c.Required), "give one above 0, such as 1.3")
	c.refuseIf(c.Precision != 0 && !(c.Precision >= minPrecision && c.Precision <= maxPrecision), "precision",
		fmt.Sprintf("strength reduction cannot work to ±%g", c.Precision), fmt.Sprintf("give %g to %g", minPrecision, maxPrecision))
}

func (c *checker) checkMethods() {
	for i, method := range c.Methods {
		c.refuseIf(!slices.Contains(Methods(), method), "methods", fmt.Sprintf("there is no method %q", method), fmt.Sprintf("choose from %q", Methods()))
		c.refuseIf(slices.Contains(c.Methods[:i], method), "methods", fmt.Sprintf("%q is listed twice", method), "list it once")
	}
	if len(c.Methods) > 0 {
		c.checkStrengths()
	}
	for _, method := range Methods() {
		if c.uses(method) {
			c.checkNeeds(method)
		}
	}
}

// checkStrengths refuses a strength that no method can use, and a section that nothing can slide in.
func (c *checker) checkStrengths() {
	var refused []string
	var soils []hm.Soil
	for _, state := range c.states {
		soils = append(soils, state.model.Soils...)
	}
	for _, soil := range soils {
		if _, err := soil.SlidingStrength(); err != nil && !CanSlide(&soil) && !slices.Contains(refused, soil.Name) {
			refused = append(refused, soil.Name)
			key := "total_strength"
			if soil.TotalStrength == nil {
				key = "r_envelope"
			}
			c.faults = append(c.faults, hm.Fault{
				Part: "soil", Name: soil.Name, Field: key, Problem: err.Error(),
				Remedy: "add its effective cohesion and friction, or give an undrained_strength",
			})
		}
	}
	c.refuseIf(refused == nil && namesWhere(soils, CanSlide) == "", "methods",
		"no soil has a strength that a slide can use", "give cohesion and friction to the soils that may slide, and do not make them impenetrable")
}

// checkNeeds checks that the model has what the method's row asks for.
func (c *checker) checkNeeds(method Method) {
	c.refuseIf(method.NeedsStresses() && !c.model.HasStress(), "methods",
		fmt.Sprintf("%q needs stresses, and this case computes none", method), `set stress = "gravity" in the initial stage, or take the method out`)
	if method.followsDrawdown() {
		c.refuseIf(len(c.drawdowns) == 0, "methods",
			fmt.Sprintf("%q needs a stage that ends with a pool lower than it began", method), "lower a pool with level.NAME in a stage, or take the method out")
		if len(c.drawdowns) == 0 {
			c.checkREnvelopes(method, c.states[0].model.Soils)
		}
		for _, stage := range c.drawdowns {
			c.checkREnvelopes(method, c.modelAt(stage).Soils)
		}
	}
}

// checkREnvelopes refuses a drawdown procedure that has no R envelope to use.
func (c *checker) checkREnvelopes(method Method, soils []hm.Soil) {
	hasEnvelope := func(s *hm.Soil) bool { return CanSlide(s) && s.REnvelope != nil }
	if slices.ContainsFunc(soils, func(s hm.Soil) bool { return hasEnvelope(&s) && !isUndrained(s) }) {
		return
	}
	problem, remedy := "none has an r_envelope", `give r_envelope = { cohesion, friction } to those soils, or use "spencer"`
	if displaced := namesWhere(soils, hasEnvelope); displaced != "" {
		problem = "the undrained_strength displaces the r_envelope of " + displaced
		remedy = `write strength = "effective", with cohesion and friction for those soils, or use "spencer"`
	}
	problem = fmt.Sprintf("%q needs a soil that drains slowly, and %s", method, problem)
	c.refuseIf(!slices.ContainsFunc(c.faults, func(f hm.Fault) bool { return f.Problem == problem }), "methods", problem, remedy)
}

// drawdownStages returns the stages that end with a reservoir lower than it began.
func drawdownStages(m *hm.Model) (stages []int) {
	for _, b := range m.Boundaries {
		level := b.Value
		for i, stage := range m.Stages {
			for _, change := range stage.Changes {
				if b.Kind != hm.Pool || change.Name != b.Name {
					continue
				}
				next := change.Target
				if len(change.History) > 0 {
					next = change.History.At(stage.Duration)
				}
				if i > 0 && next < level {
					stages = append(stages, i)
				}
				level = next
			}
		}
	}
	return stages
}

// changingStages returns the first stage, and each that changes the active triangles or their soils.
func changingStages(m *hm.Model) (all []int) {
	for i, stage := range m.Stages {
		if i == 0 || len(stage.Add)+len(stage.Remove)+len(stage.Soils) > 0 {
			all = append(all, i)
		}
	}
	return all
}
