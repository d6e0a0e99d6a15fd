package hujeux

import (
	"cmp"
	"errors"
	"math"

	"github.com/talus-fem/talus/materials"
)

// Law is the Hujeux law for one set of parameters.
type Law struct {
	given Parameters

	sinFriction, sinCharacteristic float64
	apex                           float64 // c·cot φ
	cutoff                         float64 // the least plane pressure
	softest                        float64 // mean stress below which the moduli fall no further
	hardening                      *hardening
	logs                           *logTable
}

var _ materials.Law = (*Law)(nil)

// Fractions of the reference pressure.
const (
	defaultCutoff        = 2e-6
	leastModulusPressure = 1e-7
)

// New returns the law, or a materials.ParameterError for each impossible parameter.
func New(p Parameters) (*Law, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	const radian = math.Pi / 180
	l := &Law{
		given:             p,
		sinFriction:       math.Sin(p.Friction * radian),
		sinCharacteristic: math.Sin(p.CharacteristicAngle * radian),
		apex:              p.Cohesion / math.Tan(p.Friction*radian),
		cutoff:            cmp.Or(p.MinimumPressure, defaultCutoff*p.ReferencePressure),
		softest:           leastModulusPressure * p.ReferencePressure,
		hardening:         newHardening(p.Deviatoric),
		logs:              newLogTable(),
	}
	return l, nil
}

// Parameters returns what the law was made from.
func (l *Law) Parameters() Parameters { return l.given }

// The layout of State.Internal.
const (
	plasticVolume = iota
	firstCritical // the critical pressure at no plastic volume, which Start may raise
	firstPlane
	isotropic = firstPlane + 3*planeSize
	variables = isotropic + intervalSize
)

// Variables names the plastic volume strain eps_vp, and the monotonic and cyclic
// radius of each mechanism, as r_m_xy or r_c_iso. The rest, which begin with an
// underscore, are the memory of reversals.
func (*Law) Variables() []string {
	names := []string{"eps_vp", "_pc0"}
	for _, plane := range []string{"xy", "yz", "zx"} {
		for _, name := range []string{"r_m", "r_c", "_x1", "_x2", "_n1", "_n2", "_parent_x1", "_parent_x2", "_parent_n1", "_parent_n2", "_parent_r"} {
			names = append(names, name+"_"+plane)
		}
	}
	return append(names, "r_m_iso", "r_c_iso", "_x_iso", "_n_iso", "_parent_x_iso", "_parent_r_iso")
}

func planeOf(internal []float64, k int) *plane {
	return (*plane)(internal[firstPlane+k*planeSize:])
}

func intervalOf(internal []float64) *interval { return (*interval)(internal[isotropic:]) }

// Elastic returns the stiffness at the state's mean stress.
func (l *Law) Elastic(state materials.State) materials.Tangent {
	compliance := l.compliance(state.Stress.Mean())
	return materials.Isotropic(l.given.BulkModulus/compliance, l.given.ShearModulus/compliance)
}

// compliance is the elastic compliance at a mean stress, over that at the reference pressure.
func (l *Law) compliance(mean float64) float64 {
	if l.given.ModulusExponent == 0 {
		return 1
	}
	return exp(l.given.ModulusExponent * l.logs.log(l.given.ReferencePressure/max(mean, l.softest)))
}

// meanCompliance averages the compliance over a straight path of mean stress, given that at its start, and
// returns the derivative by the path's end.
func (l *Law) meanCompliance(from, atStart, to float64) (value, slope float64) {
	n := l.given.ModulusExponent
	if n == 0 || max(from, to) <= l.softest {
		return atStart, 0
	}
	if middle := (from + to) / 2; math.Abs(to-from) < 1e-5*middle {
		value = l.compliance(middle)
		return value, -n * value / (2 * middle)
	}
	integral := func(mean, compliance float64) float64 {
		if mean < l.softest {
			return compliance * (mean + l.softest*n/(1-n))
		}
		return compliance * mean / (1 - n)
	}
	atEnd := l.compliance(to)
	value = (integral(to, atEnd) - integral(from, atStart)) / (to - from)
	return value, (atEnd - value) / (to - from)
}

// The most that Start lets a mechanism be mobilised. A stress at a radius of 1
// would take infinite strain, so one that near is brought back to a radius that
// can still harden. Loading from nothing by the soil's own weight would have
// left the isotropic radius at about 0.9. These values are particular to talus.
const (
	mostRadius, startRadius = 0.999, 0.95
	mostIsotropic           = 0.9
)

// Start takes the stress as the highest that the soil has known. Where the mean
// stress is more than 0.9 of the isotropic limit, it raises the critical pressure.
// A stress in tension is raised to the cut-off, and one beyond the limit
// surface has its deviator reduced.
func (l *Law) Start(state *materials.State) error {
	if norm := state.Stress.Norm(); math.IsNaN(norm) || math.IsInf(norm, 0) {
		return errors.New("the stress is not a number")
	}
	u := l.unknownsOf(state.Stress, 0)
	given := u
	mean := max(u.pressure(), l.cutoff)
	critical := max(l.given.CriticalPressure, (mean-l.apex)/(mostIsotropic*l.given.D))
	if l.given.B > 0 { // the surfaces close at p = pc·e^(1/b)
		critical = max(critical, mean/(mostIsotropic*math.Exp(1/l.given.B)))
	}
	holds := func(radius float64) bool {
		for k := range 3 {
			if size, _ := l.strength(u[k], critical); !(u[k] >= l.cutoff && size > 0 && u.shear(k).norm() <= radius*size) {
				return false
			}
		}
		return true
	}
	if !holds(mostRadius) {
		shrink := func(share float64) {
			for k := range 3 {
				u[k] = mean + share*(given[k]-given.pressure())
			}
			u[shearXY] = share * given[shearXY]
		}
		low, high := 0.0, 1.0
		for range 40 {
			middle := (low + high) / 2
			shrink(middle)
			if holds(startRadius) {
				low = middle
			} else {
				high = middle
			}
		}
		shrink(low)
		state.Stress = l.stressOf(&u)
	}
	clear(state.Internal)
	state.Internal[firstCritical] = critical
	for k := range 3 {
		size, _ := l.strength(u[k], critical)
		planeOf(state.Internal, k).start(u.shear(k).times(1/size), &l.given.Deviatoric)
	}
	intervalOf(state.Internal).start((mean-l.apex)/(l.given.D*critical), &l.given.Isotropic)
	return nil
}

// strength returns the size F of a plane's limit surface, and F over the plane's pressure.
func (l *Law) strength(pressure, critical float64) (size, ratio float64) {
	ratio = l.sinFriction * (1 - l.given.B*l.logs.log(pressure/critical))
	return ratio * pressure, ratio
}
