package converge

import (
	"math"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/assess/seepage"
	"github.com/talus-fem/talus/internal/assess/verdict"
)

// Kind is a sort of quantity. It is spelt as a result key, which ends in its unit.
type Kind string

// The kinds.
const (
	Factor       Kind = "minimum_factor"
	Displacement Kind = "max_displacement_m"
	Inflow       Kind = "inflow_m2_s"
	Area         Kind = "failing_area_m2"
	Pressure     Kind = "pore_pressure_kpa"
	Horizontal   Kind = "ux_m"
	Vertical     Kind = "uy_m"
	Yield        Kind = "yield_acceleration"
	ExitGradient Kind = "exit_gradient"
	ExitFactor   Kind = "exit_factor"
	UpliftFactor Kind = "uplift_factor"
	Flow         Kind = "flow_m2_s"
	Thrust       Kind = "thrust_max_kn_m"
	Moment       Kind = "moment_max_knm_m"
)

// Style is how people read a Kind.
type Style struct {
	Title, Unit string
	PerUnit     float64 // how many of Unit make the unit of the key

	roundOff float64 // the size, in the unit of the key, below which a value is 0
}

// Style returns the kind's title and unit.
func (k Kind) Style() Style {
	return map[Kind]Style{
		Factor:       {"Lowest factor of safety", "", 1, 0},
		Displacement: {"Largest displacement", "mm", 1000, 1e-12},
		Inflow:       {"Inflow", "m²/s", 1, 1e-18},
		Area:         {"Failing area", "m²", 1, 0},
		Pressure:     {"Pore pressure", "kPa", 1, 1e-9},
		Horizontal:   {"Horizontal displacement", "mm", 1000, 1e-12},
		Vertical:     {"Vertical displacement", "mm", 1000, 1e-12},
		Yield:        {"Yield acceleration", "g", 1, 0},
		ExitGradient: {"Exit gradient", "", 1, 0},
		ExitFactor:   {"Factor against heave", "", 1, 0},
		UpliftFactor: {"Factor against uplift", "", 1, 0},
		Flow:         {"Flow through profile", "m²/s", 1, 1e-18},
		Thrust:       {"Greatest thrust", "kN/m", 1, 1e-6},
		Moment:       {"Greatest bending moment", "kN·m/m", 1, 1e-6},
	}[k]
}

// isCheck tells the kinds that are shown even if they are 0 or have no value, since that is itself a finding.
func (k Kind) isCheck() bool {
	return k == Factor || k == Yield || k == ExitFactor || k == UpliftFactor
}

// Quantity names one number of a run. A factor is the lowest of its stage, the exit gradient
// is that of the lowest factor against heave, and the others are at the stage's end.
type Quantity struct {
	Stage     string
	Kind      Kind
	Of        string // the method, boundary, profile, region or probe; "" for the whole section
	Criterion string // of an Area, as in the result files
}

type reading struct {
	Quantity
	value float64
}

// readings gathers the quantities of one stage.
type readings struct {
	stage string
	all   []reading
}

func (r *readings) add(q Quantity, value float64) {
	if math.Abs(value) < q.Kind.Style().roundOff {
		value = 0
	}
	q.Stage = r.stage
	r.all = append(r.all, reading{q, value})
}

// measure reads the stages that completed. Any other ends at a different time on each level, so its values cannot be compared.
func measure(run *history.Run) []reading {
	var r readings
	loadCases := verdict.LoadCases(run)
	for i, stage := range run.Model.Stages {
		end := run.End(i)
		if end == nil || run.Outcomes[i].Status != hm.Completed {
			continue
		}
		r.stage = stage.Name
		r.addFactors(verdict.Margins(run, i), "")
		for _, c := range loadCases {
			if c.Row != nil && c.Row.Stage == i {
				r.addFactors(c.Margins, " in load case "+c.Name)
			}
		}
		r.addHeave(seepage.HeaveIn(run, i))
		if run.Model.HasStress() {
			r.add(Quantity{Kind: Displacement}, end.MaxDisplacement)
		}
		for b, boundary := range run.Model.Boundaries {
			r.add(Quantity{Kind: Inflow, Of: boundary.Name}, end.Inflows[b])
		}
		for k, lining := range run.Model.Linings {
			if lining.Draining && end.Linings[k].Installed {
				r.add(Quantity{Kind: Inflow, Of: "lining " + lining.Name}, end.Linings[k].Inflow)
			}
		}
		for p, profile := range run.Model.Profiles {
			r.add(Quantity{Kind: Flow, Of: profile.Name}, end.Flows[p])
		}
		for k, at := range end.Linings {
			const kilo = 1000
			if at.Installed {
				r.add(Quantity{Kind: Thrust, Of: run.Model.Linings[k].Name}, at.MaxThrust/kilo)
				r.add(Quantity{Kind: Moment, Of: run.Model.Linings[k].Name}, at.MaxMoment/kilo)
			}
		}
		r.addAreas(run.Model, end)
		r.addProbes(run.Model, end)
	}
	return r.all
}

func (r *readings) addFactors(margins []verdict.Margin, suffix string) {
	for _, margin := range margins {
		lowest := math.NaN()
		if margin.Lowest != nil && margin.Gap == nil {
			lowest = margin.Lowest.Value
		}
		r.add(Quantity{Kind: Factor, Of: string(margin.End.Method) + suffix}, lowest)
		if y := margin.End.Yield; y != nil {
			acceleration := y.Acceleration
			if y.Problem != "" {
				acceleration = math.NaN()
			}
			r.add(Quantity{Kind: Yield, Of: string(margin.End.Method) + suffix}, acceleration)
		}
	}
}

// addHeave leaves out a factor that is infinite because nothing lifts the ground.
func (r *readings) addHeave(h *seepage.Heave) {
	if h == nil {
		return
	}
	addCheck := func(kind Kind, c seepage.Check) {
		if c.Verdict == seepage.NotAssessed {
			r.add(Quantity{Kind: kind}, math.NaN())
		} else if c.Found() {
			r.add(Quantity{Kind: kind}, c.Factor)
		}
	}
	if h.Exit.Found() {
		r.add(Quantity{Kind: ExitGradient}, h.ExitGradient)
	}
	addCheck(ExitFactor, h.Exit)
	addCheck(UpliftFactor, h.Uplift)
}

// criterionTitles has the criteria whose failing areas are compared.
func criterionTitles() map[string]string {
	return map[string]string{
		criteria.ByLocalFS.String(): "local FS", criteria.ByDeviatoricStrain.String(): "εd", criteria.BySecondOrderWork.String(): "d²W",
	}
}

func (r *readings) addAreas(m *hm.Model, row *history.Row) {
	zones := len(m.Mesh.Zones)
	for c := range criteria.Count {
		if criterionTitles()[c.String()] == "" || !history.HasCriterion(m, c) {
			continue
		}
		whole := 0.0
		for _, zone := range row.Areas[:zones] {
			whole += zone.Failing[c]
		}
		r.add(Quantity{Kind: Area, Criterion: c.String()}, whole)
		for i, region := range m.Regions {
			r.add(Quantity{Kind: Area, Of: region.Name, Criterion: c.String()}, row.Areas[zones+i].Failing[c])
		}
	}
}

func (r *readings) addProbes(m *hm.Model, row *history.Row) {
	const pascalsPerKilopascal = 1000
	for i, probe := range m.Probes {
		at := row.Probes[i]
		if !at.Present {
			continue
		}
		r.add(Quantity{Kind: Pressure, Of: probe.Name}, at.PorePressure/pascalsPerKilopascal)
		if m.HasStress() {
			r.add(Quantity{Kind: Horizontal, Of: probe.Name}, at.Displacement[0])
			r.add(Quantity{Kind: Vertical, Of: probe.Name}, at.Displacement[1])
		}
	}
}
