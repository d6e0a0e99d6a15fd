package viewer

import (
	"math"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/history"
	"github.com/talus-fem/talus/internal/output/quantity"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// sampling tells how a value between nodes or Gauss points is found.
type sampling string

const (
	atNodes      sampling = "node"    // by the shape functions
	extrapolated sampling = "linear"  // linearly from the three Gauss points
	limited      sampling = "limited" // likewise, but within their range
	nearest      sampling = "nearest" // that of the nearest Gauss point
)

// field is an array that is stored for every frame. The viewer derives head, the size of the
// displacement and the invariants of stress from these.
type field struct {
	Key      string   `json:"key"`
	Name     string   `json:"name"` // empty for an array that is not in the menu
	Unit     string   `json:"unit"`
	Group    string   `json:"group"`
	Sampling sampling `json:"sampling"`

	Breaks     []float64 `json:"breaks,omitempty"` // the edges of the colour bands, where they are fixed
	Threshold  float64   `json:"threshold,omitempty"`
	FailsAbove bool      `json:"failsAbove,omitempty"`
	Flag       int       `json:"flag,omitempty"`  // the bit of the flags that marks failure
	Cap        float64   `json:"cap,omitempty"`   // stands for that value or more
	Blank      string    `json:"blank,omitempty"` // what it means that a point has no value

	size    float64                                   // of the unit, in the library's units
	finest  float64                                   // the least step of rounding, in the unit
	read    func(f *results.Frame, i int) float32     // in the library's units
	atProbe func(row *results.Row, probe int) float64 // likewise; nil if history.csv lacks the field
}

// The least number of levels between 0 and the largest value of an array. There are up to ten times as many.
const (
	nodeLevels  = 10_000
	pointLevels = 1_000
)

const (
	// largestFS is the greatest local FS that is told apart from larger ones.
	largestFS = 10
	// ratioStep is the rounding of local FS and of the normalised second-order work.
	ratioStep = 0.01
	// yieldedFlag follows the flags of the criteria.
	yieldedFlag = 1 << criteria.Count
	// stillWater is the pore pressure, in Pa, under which its sign is round-off.
	stillWater = 1
)

func none() float32 { return float32(math.NaN()) }

// fieldsOf returns the arrays that a scenario has.
func fieldsOf(s *results.Scenario, u words.Units, clock Clock) (fields []field) {
	run := s.Recorded()
	if run.HasWater() {
		fields = append(fields, waterFields(u)...)
	}
	if run.HasDeformed() {
		fields = append(fields, displacementField(u, 0, "ux", "Horizontal displacement"), displacementField(u, 1, "uy", "Vertical displacement"))
	}
	if run.HasStress() {
		fields = append(fields, stressFields(u)...)
		fields = append(fields, criterionFields(run, clock)...)
	}
	for _, q := range s.Quantities().Kept() {
		fields = append(fields, keptField(s, q, u))
	}
	return fields
}

func waterFields(u words.Units) []field {
	unit := u.Unit(words.OfStress)
	return []field{{
		Key: "pressure", Name: "Pore pressure", Unit: unit.Symbol, Group: "Water", Sampling: atNodes, size: unit.Size, finest: stepFor(unit.From(stillWater), 0.999, 0),
		read:    func(f *results.Frame, node int) float32 { return f.PorePressure[node] },
		atProbe: probeReading(func(r *hm.Reading) float64 { return r.PorePressure }),
	}, {
		Key: "saturation", Name: "Degree of saturation", Group: "Water", Sampling: limited, size: 1, finest: 1e-3,
		read: func(f *results.Frame, i int) float32 { return f.Points[i].Saturation },
	}}
}

func probeReading(read func(*hm.Reading) float64) func(*results.Row, int) float64 {
	return func(row *results.Row, probe int) float64 {
		if !row.Probes[probe].Present {
			return math.NaN()
		}
		return read(&row.Probes[probe])
	}
}

func displacementField(u words.Units, axis int, key, name string) field {
	unit := u.Unit(words.OfDisplacement)
	return field{
		Key: key, Name: name, Unit: unit.Symbol, Group: "Displacement", Sampling: atNodes, size: unit.Size, finest: 1e-4,
		read:    func(f *results.Frame, node int) float32 { return f.Displacement[node][axis] },
		atProbe: probeReading(func(r *hm.Reading) float64 { return r.Displacement[axis] }),
	}
}

func stressFields(u words.Units) (fields []field) {
	unit := u.Unit(words.OfStress)
	names := []string{"Horizontal stress σ′xx", "Vertical stress σ′yy", "Out-of-plane stress σ′zz", "Shear stress σxy"}
	for k, component := range quantity.Tensor.Components() {
		fields = append(fields, field{
			Key: "s" + component, Name: names[k], Unit: unit.Symbol, Group: "Effective stress", Sampling: extrapolated, size: unit.Size, finest: 1e-2,
			read:    func(f *results.Frame, i int) float32 { return f.Points[i].Stress[k] },
			atProbe: probeReading(func(r *hm.Reading) float64 { return r.Stress[k] }),
		})
	}
	return fields
}

func criterionFields(run *history.Run, clock Clock) []field {
	var fields, firsts []field
	add := func(by criteria.Criterion, applies bool, f field) {
		if !applies {
			return
		}
		f.Group, f.Sampling, f.Flag = "Failure criteria", nearest, 1<<by
		fields = append(fields, f)
		if clock.Unit.Seconds > 0 {
			firsts = append(firsts, firstFailure(f, by, clock.Unit))
		}
	}
	add(criteria.ByLocalFS, history.HasCriterion(run.Model, criteria.ByLocalFS),
		factorField("fs", "Local FS", func(p *results.Point) float32 { return p.LocalFS }))
	add(criteria.ByTotalFS, history.HasCriterion(run.Model, criteria.ByTotalFS),
		factorField("total-fs", "Local FS in total stress", func(p *results.Point) float32 { return p.TotalFS }))
	add(criteria.ByDeviatoricStrain, run.HasDeformed(), strainField(100*run.StrainLimit()))
	add(criteria.BySecondOrderWork, run.HasDeformed(), field{
		Key: "work", Name: "Second-order work d²W, normalised", Breaks: []float64{-0.3, -0.1, 0, 0.1, 0.25, 0.5, 0.75}, Blank: "negligible change",
		size: 1, finest: ratioStep, read: secondOrderWork,
	})
	return append(append(fields, firsts...), field{Key: "flags", Sampling: nearest, size: 1, finest: 1, read: flags})
}

func factorField(key, name string, read func(*results.Point) float32) field {
	return field{
		Key: key, Name: name, Breaks: []float64{0.5, 0.8, 1, 1.1, 1.25, 1.5, 2, 3}, Threshold: 1, Cap: largestFS, Blank: "no strength given",
		size: 1, finest: ratioStep,
		read: func(f *results.Frame, i int) float32 {
			if value := read(&f.Points[i]); value >= 0 {
				return min(value, largestFS)
			}
			return none()
		},
	}
}

// strainField takes the limit in per cent.
func strainField(limit float64) field {
	breaks := []float64{0.04, 0.1, 0.2, 0.4, 0.6, 1, 2, 4, 8}
	for i := range breaks {
		breaks[i] *= limit
	}
	return field{
		Key: "strain", Name: "Deviatoric strain εd", Unit: "%", Breaks: breaks, Threshold: limit, FailsAbove: true, size: 0.01, finest: 1e-4,
		read: func(f *results.Frame, i int) float32 { return f.Points[i].DeviatoricStrain },
	}
}

// secondOrderWork keeps the sign of a small negative value, since the sign is the criterion.
func secondOrderWork(f *results.Frame, i int) float32 {
	switch work := f.Points[i].SecondOrderWork; {
	case work == 0:
		return none()
	case work < 0:
		return min(work, -ratioStep)
	default:
		return work
	}
}

func flags(f *results.Frame, i int) float32 {
	p, bits := &f.Points[i], 0
	for by, failing := range &p.Failing {
		if failing {
			bits |= 1 << by
		}
	}
	if p.Yielded {
		bits |= yieldedFlag
	}
	return float32(bits)
}

func firstFailure(of field, by criteria.Criterion, unit words.TimeUnit) field {
	return field{
		Key: "first-" + of.Key, Name: "First failure: " + of.Name, Unit: unit.Symbol, Group: of.Group, Sampling: nearest, Blank: "not failed so far",
		size: unit.Seconds, finest: 1e-4,
		read: func(f *results.Frame, i int) float32 {
			if time := f.Points[i].FirstFailed[by]; time >= 0 {
				return time
			}
			return none()
		},
	}
}

// keptField is a quantity of the registry, such as an internal variable of a soil law.
func keptField(s *results.Scenario, q quantity.Quantity, u words.Units) field {
	key, fileSize := q.FileKey(), 1/q.Unit.Convert(1)
	f := field{Key: "kept-" + key, Name: q.Title, Unit: q.Unit.Symbol, Group: "Internal variables and other fields", Sampling: limited, size: fileSize, finest: 1e-12}
	if q.Location == quantity.Node {
		f.Sampling = atNodes
	}
	if q.Unit.Symbol == "kPa" {
		f.Unit, f.size = u.Unit(words.OfStress).Symbol, u.Unit(words.OfStress).Size
	}
	var frame *results.Frame
	var values []float32
	f.read = func(at *results.Frame, i int) float32 {
		if at != frame {
			frame, values = at, at.Named[key]
		}
		if values == nil { // the frame is from a checkpoint that did not keep it
			return none()
		}
		return values[i]
	}
	if q.AtProbe == nil || q.Shape != quantity.Scalar {
		return f
	}
	columns := map[string]quantity.Series{}
	for _, column := range s.Quantities().Columns() {
		columns[column.Column] = column
	}
	f.atProbe = func(row *results.Row, probe int) float64 {
		if column, ok := columns["probe."+s.Model.Probes[probe].Name+"."+key]; ok {
			return column.Value(row) * fileSize
		}
		return math.NaN()
	}
	return f
}

// appendValues appends the field in one frame, in its unit. Soil that is absent reads 0.
func (f *field) appendValues(values []float32, frame *results.Frame) []float32 {
	scale := float32(1 / f.size)
	if f.Sampling == atNodes {
		for node := range frame.PorePressure {
			values = append(values, scale*f.read(frame, node))
		}
		return values
	}
	for t, active := range frame.Active {
		if active {
			values = append(values, scale*f.read(frame, 3*t), scale*f.read(frame, 3*t+1), scale*f.read(frame, 3*t+2))
		} else {
			values = append(values, 0, 0, 0)
		}
	}
	return values
}

// step returns the rounding of the field's values in all frames.
func (f *field) step(values []float32) float64 {
	if f.Sampling == atNodes {
		return stepFor(float64(largestOf(values)), nodeLevels, f.finest)
	}
	return stepFor(float64(largestOf(values)), pointLevels, f.finest)
}
