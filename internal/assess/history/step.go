package history

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/criteria"
	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/safety"
	"github.com/talus-fem/talus/materials"
	"github.com/talus-fem/talus/meshes"
)

// Row holds the few numbers that are kept of every step. Fields mean what
// they do in hm.Step. Checkpoints store them by name: add, but never rename.
type Row struct {
	Step           int // how many came before it
	Stage          int
	Time, Fraction float64

	Values, Inflows []float64 // by Model.Boundaries
	Flows           []float64 // by Model.Profiles
	Pressures       []float64 // by Model.Loads
	Deconfinement   float64
	Probes          []hm.Reading     // by Model.Probes
	Areas           []criteria.Areas // by Mesh.Zones, then by Model.Regions
	Walls           []WallReading    // by Walls(Model)
	YieldedArea     float64          // m², in the whole section
	Uplift          Uplift
	Seepage         *Seepage        // nil without [heave]
	Factors         []safety.Factor // those that were due at this step

	LoadCases []safety.CaseFactors // those that judge this step, which ends its stage

	Linings []LiningReading // by Model.Linings
	Opening *OpeningReading // nil while nothing has been dug underground

	MaxDisplacement       float64
	MaxDisplacementAt     meshes.Point
	MaxDeviatoricStrain   float64
	MaxDeviatoricStrainAt meshes.Point

	Iterations             int
	EarlierIterations      int // of all steps before it
	Residual, BalanceError float64

	// Named holds the further output quantities, by the Names.Columns of their quantity.Set.
	Named []float64
}

// Frame is a compact copy of the fields of one step.
type Frame struct {
	Row      int // index into Scenario.History
	Stage    int
	Time     float64
	Fraction float64

	Active       []bool       // by triangle
	Displacement [][2]float32 // by node, m
	PorePressure []float32    // by node, Pa
	Points       []Point      // three to a triangle, placed as in hm.Step

	Linings [][]hm.LiningPoint // by Model.Linings; empty for one that is not yet installed

	// Named holds the further fields that the report draws, by their keys in
	// the files, each by node or by Gauss point and in the library's units.
	Named map[string][]float32
}

// Point is a compact copy of one Gauss point. Fields mean what they do
// in hm.PointState and criteria.Point.
type Point struct {
	Stress       [4]float32 // effective, Pa: XX, YY, ZZ, XY
	PorePressure float32
	Saturation   float32

	LocalFS, TotalFS                  float32
	DeviatoricStrain, SecondOrderWork float32

	FirstFailed [criteria.Count]float32
	Failing     [criteria.Count]bool
	Yielded     bool
}

// Factor returns what a method found at this step, or nil if it was not due.
func (r *Row) Factor(method safety.Method) *safety.Factor { return FactorBy(r.Factors, method) }

// FactorBy returns the factor of a method among several, or nil.
func FactorBy(factors []safety.Factor, method safety.Method) *safety.Factor {
	if i := slices.IndexFunc(factors, func(f safety.Factor) bool { return f.Method == method }); i >= 0 {
		return &factors[i]
	}
	return nil
}

// Value returns a method's factor at this step, of one face or of the less
// safe. It is NaN where there is none.
func (r *Row) Value(method safety.Method, face safety.Face) float64 {
	f := r.Factor(method)
	if f == nil || f.Problem != "" {
		return math.NaN()
	}
	if face == safety.Both {
		return f.Value
	}
	if i := slices.IndexFunc(f.Faces, func(v safety.FaceValue) bool { return v.Face == face }); i >= 0 {
		return f.Faces[i].Value
	}
	return math.NaN()
}

// MeanStress returns the mean effective stress p′, in Pa.
func (p *Point) MeanStress() float64 {
	return float64(p.Stress[materials.XX]+p.Stress[materials.YY]+p.Stress[materials.ZZ]) / 3
}
