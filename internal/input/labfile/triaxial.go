package labfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/talus-fem/talus/internal/input/units"
)

func (r *reader) triaxial() error {
	if err := r.requireAny(axial, displacement); err != nil {
		return err
	}
	if !r.has(sigma1) || !r.has(sigma3) {
		if err := r.requireAny(deviator, load, sigma1, sigma1Eff); err != nil {
			return err
		}
	}
	if err := r.triaxialSigns(); err != nil {
		return err
	}
	for _, x := range []role{axial, radial, volumetric} {
		if err := r.checkRange(x, -maxStrain, maxStrain, "check its unit, which "+unitFlag(x)+" sets"); err != nil {
			return err
		}
	}
	// A test starts where the strain falls from near its largest value to near zero in one step.
	shortening := r.values[r.first(axial, displacement)]
	largest := slices.Max(shortening)
	parts := r.parts(func(i int) bool {
		return shortening[i-1] > restartFromShare*largest && shortening[i] < restartToShare*shortening[i-1]
	})
	if len(parts) > 1 && !r.has(mean, sigma3, sigma3Eff, sigma1Eff) {
		return fmt.Errorf("row %d starts another test, but no column gives the cell pressures; add one, or save each test in its own file", r.rows[parts[1].from].Number)
	}
	for _, p := range parts {
		if p.to-p.from < minReadings {
			return fmt.Errorf("the test from row %d has fewer than 3 readings; if each row is a test, give --kind summary", r.rows[p.from].Number)
		}
		curve, err := r.curve(p)
		if err != nil {
			return err
		}
		r.Triaxial = append(r.Triaxial, curve)
	}
	r.Kind = Undrained
	if r.Triaxial[0].Drained {
		r.Kind = Drained
	}
	return nil
}

func (r *reader) triaxialSigns() error {
	negative := func(x role) bool { return r.has(x) && !r.signed(x) && extreme(r.values[x]) < 0 }
	confining := r.first(mean, sigma3Eff, sigma3)
	if negative(deviator) && negative(axial) && r.has(confining) && !negative(confining) {
		return errors.New("q and the axial strain are negative under a positive pressure, as in an extension test, which is not read; " +
			"if it is a compression test, give the unit of q with a minus sign, such as --unit q=-kPa")
	}
	if negative(axial) && r.has(radial) && !r.signed(radial) {
		r.negate(radial, "it follows the axial strain")
	}
	r.makePositive(axial, displacement, deviator, load, mean, sigma1, sigma3, sigma1Eff, sigma3Eff)
	return nil
}

func (r *reader) curve(p part) (TriaxialCurve, error) {
	c := TriaxialCurve{Name: p.name, Axial: r.valuesIn(axial, p), Q: r.valuesIn(deviator, p)}
	if e := r.valuesIn(voidRatio, p); e != nil {
		c.VoidRatio = e[0]
	}
	if c.Q == nil && !r.has(load) {
		major, minor := r.valuesIn(sigma1Eff, p), r.valuesIn(sigma3Eff, p)
		if major == nil || minor == nil {
			major, minor = r.valuesIn(sigma1, p), r.valuesIn(sigma3, p)
		}
		if major == nil || minor == nil {
			return c, r.unknownColumns("q needs σ1 and σ3 both total or both effective, and they are not")
		}
		c.Q = floats.SubTo(major, major, minor)
	}
	loading := c.Q
	if loading == nil {
		loading = r.valuesIn(load, p)
	}
	if c.Axial == nil {
		c.Axial = r.valuesIn(displacement, p)
		if err := r.zeroGauge(c.Axial, loading); err != nil {
			return c, err
		}
		floats.Scale(1/r.options.Height, c.Axial)
		if math.Abs(extreme(c.Axial)) > maxStrain {
			return c, errors.New("the displacement reaches the specimen's height; check --height and --unit displacement=UNIT")
		}
	}
	if extreme(loading) <= 0 || extreme(c.Axial) <= 0 {
		return c, errors.New("the deviator or the axial strain does not rise above zero; only compression tests are read")
	}
	var err error
	if c.Volumetric, err = r.volumeChange(p, c.Axial, loading); err != nil {
		return c, err
	}
	if c.Q == nil {
		c.Q = r.deviatorFromLoad(loading, c)
	}
	return c, r.effectivePath(&c, p)
}

func (o Options) area() float64 { return math.Pi / 4 * o.Diameter * o.Diameter }

// deviatorFromLoad divides the ram's load by the section of a specimen that stays a right cylinder.
func (r *reader) deviatorFromLoad(force []float64, c TriaxialCurve) []float64 {
	r.note("q is the load over the corrected area A0 (1 − εv)/(1 − εa), with nothing taken off for the membrane or the ram.")
	return tabulate(len(force), func(i int) float64 {
		area := r.options.area() / (1 - c.Axial[i])
		if c.Volumetric != nil {
			area *= 1 - c.Volumetric[i]
		}
		return force[i] / area
	})
}

// volumeChange returns the volumetric strain with contraction positive, or nil.
func (r *reader) volumeChange(p part, strain, loading []float64) ([]float64, error) {
	var derived []float64
	if e := r.valuesIn(voidRatio, p); valueRange(e) > 0 {
		derived = tabulate(len(e), func(i int) float64 { return (e[0] - e[i]) / (1 + e[0]) })
	} else if lateral := r.valuesIn(radial, p); lateral != nil {
		if extreme(lateral) > 0 && !r.signed(radial) { // a specimen under compression bulges
			floats.Scale(-1, lateral)
			r.note("The radial strain was taken as positive outwards.")
		}
		derived = floats.AddScaledTo(lateral, strain, 2, slices.Clone(lateral))
	}
	x := r.first(volumetric, volume)
	v := r.valuesIn(x, p)
	if v == nil {
		if derived != nil {
			r.note("The volumetric strain was worked out from the void ratio or the radial strain.")
		}
		return derived, nil
	}
	if x == volume {
		floats.AddConst(-v[0], v)
		floats.Scale(1/(r.options.area()*r.options.Height), v)
		if math.Abs(extreme(v)) > maxVolumeChange {
			return nil, errors.New("the volume changes by more than half the specimen's; check --height, --diameter and --unit volume=UNIT; " +
				"if the column is a pore pressure, say so with --column")
		}
	}
	if r.signed(x) || valueRange(v) < negligibleVolumeStrain {
		return v, nil
	}
	agreement, reason := earlyTrend(v, loading), "soil contracts when shearing starts"
	if valueRange(derived) > negligibleVolumeStrain {
		agreement, reason = floats.Dot(v, derived), "the void ratio or the radial strain shows it"
	}
	if agreement == 0 {
		unit, _ := r.unit(x)
		if unit == "" {
			unit = "UNIT"
		}
		return nil, fmt.Errorf("the first readings of %s do not show which sign is contraction; give --unit %s=+%s if it is positive, or --unit %[2]s=-%[3]s",
			r.table.Label(r.columns[x]), x, unit)
	}
	if agreement < 0 {
		v = tabulate(len(v), func(i int) float64 { return 0 - v[i] })
		r.note("The sign of %s was reversed to make contraction positive: %s.", r.table.Label(r.columns[x]), reason)
	}
	return v, nil
}

// negligibleVolumeStrain is the volumetric strain below which a specimen is taken to have kept its volume.
const negligibleVolumeStrain = 2e-4

// earlyTrend sums v until the load reaches 60 % of its peak, and is 0 if the signs are mixed.
func earlyTrend(v, loading []float64) float64 {
	limit := earlyLoadShare * slices.Max(loading)
	early := v[:slices.IndexFunc(loading, func(q float64) bool { return q > limit })]
	if sum := floats.Sum(early); math.Abs(sum) > oneSignShare*floats.Norm(early, 1) {
		return sum
	}
	return 0
}

// effectivePath fills in the drainage, the cell pressure, p' and the excess pore pressure.
func (r *reader) effectivePath(c *TriaxialCurve, p part) error {
	n, peak := len(c.Q), slices.Max(c.Q)
	u, minor := r.valuesIn(pore, p), r.effectiveMinor(c.Q, p)
	steady := func(v []float64) bool { return valueRange(v) < steadyPeakShare*peak+steadyStartShare*math.Abs(v[0]) }
	changesVolume, buildsPressure := valueRange(c.Volumetric) > negligibleVolumeStrain, valueRange(u) > porePressureShare*peak
	switch kind := r.options.Kind; {
	case kind != "":
		c.Drained = kind == Drained
	case changesVolume != buildsPressure:
		c.Drained = changesVolume
	case !changesVolume && c.Volumetric != nil:
	case !changesVolume && r.has(mean) && steady(minor):
		c.Drained = true
		r.note("The test was taken as drained, since p' − q/3 stays constant.")
	default:
		return errors.New("the columns do not show whether the specimen could drain; give --kind drained or --kind undrained")
	}
	if !c.Drained && u == nil && !r.has(mean, sigma1Eff, sigma3Eff) {
		return r.requireAny(pore, mean)
	}
	before, known := 0.0, true // the pore pressure before shearing
	if !c.Drained && u != nil {
		before, known = r.initialPorePressure(c, u)
	}
	if minor == nil && !known {
		return errors.New("the first reading is already loaded, so the pore pressure before shearing is not known; " +
			"add the reading taken before loading, or head the column Δu if it is the excess pressure")
	}
	if minor == nil {
		start, err := r.cellPressure()
		if err != nil {
			return err
		}
		minor = tabulate(n, func(i int) float64 {
			if c.Drained {
				return start
			}
			return start - (u[i] - before)
		})
	} else if given := r.options.CellPressure; given != 0 && math.Abs(given-minor[0]) > cellPressureTolerance*given {
		r.note("The file's own effective cell pressure, %.4g kPa, was used and not --cell-pressure.", minor[0]/1e3)
	}
	c.CellPressure, c.P = minor[0], tabulate(n, func(i int) float64 { return minor[i] + c.Q[i]/3 })
	if !c.Drained && u != nil {
		c.CellPressure += u[0] - before
	}
	switch {
	case c.CellPressure <= 0 || slices.Min(c.P) < -tensionTolerance*c.CellPressure:
		return errors.New("the effective stress is not positive; check --cell-pressure and the units and columns of the pressures")
	case c.Drained && !steady(minor):
		return fmt.Errorf("the effective cell pressure varies by %.3g kPa, but a drained test must keep it constant; "+
			"check --kind, and that q is σ1 − σ3 and p is (σ1 + 2σ3)/3", valueRange(minor)/1e3)
	case !c.Drained && u != nil:
		c.PorePressure = tabulate(n, func(i int) float64 { return u[i] - before })
	case !c.Drained:
		c.PorePressure = tabulate(n, func(i int) float64 { return minor[0] - minor[i] })
		r.note("The excess pore pressure was worked out from the effective stresses, for a constant cell pressure.")
	}
	return nil
}

// effectiveMinor returns σ'3 at each reading, or nil if the columns do not give it.
func (r *reader) effectiveMinor(q []float64, p part) []float64 {
	u := r.valuesIn(pore, p)
	if minor := r.valuesIn(sigma3Eff, p); minor != nil {
		return minor
	}
	if major := r.valuesIn(sigma1Eff, p); major != nil {
		return floats.SubTo(major, major, q)
	}
	minor := r.valuesIn(sigma3, p)
	if v := r.valuesIn(mean, p); v != nil {
		floats.AddScaled(v, -1.0/3, q)
		// A total p − q/3 is the cell pressure, which does not follow the pore pressure.
		if _, primed := plain(r.table.Columns[r.columns[mean]].Name); primed || valueRange(u) < porePressureShare*slices.Max(q) || valueRange(v) > effectiveVariation*valueRange(u) {
			if primed || u == nil || minor == nil || math.Abs(v[0]-minor[0]) > backPressureShare*math.Abs(u[0]) {
				if !primed {
					r.note("p was taken as the mean effective stress.")
				}
				return v
			}
		}
		r.note("p was taken as a total stress, since p − q/3 is the cell pressure.")
		minor = v
	}
	switch {
	case minor == nil, r.options.CellPressure != 0 && p.to-p.from == len(r.rows):
		return nil
	case u == nil:
		r.note("The cell pressure was taken as effective; if there was a back pressure, give --cell-pressure.")
		return minor
	}
	r.note("The effective cell pressure is the cell pressure less the pore pressure; if that leaves out a back pressure, give --cell-pressure.")
	return floats.SubTo(minor, minor, u)
}

var (
	inTitle          = regexp.MustCompile(`(?i)^(.+?)[\s:=]+(\d+(?:[.,]\d{1,2})?) ?(kPa|MPa|bar|psi)$`)
	inName           = regexp.MustCompile(`(?i)(?:^|[^\d.,])(\d+(?:\.\d+)?)[ _-]?(kPa|MPa)`)
	backPressureName = regexp.MustCompile(`(?i)back.?pressure|contre.?pression|gegendruck|ttigungsdruck`)
)

// cellPressure looks in the flag, the titles and the file's name, in that order.
func (r *reader) cellPressure() (float64, error) {
	if r.options.CellPressure != 0 {
		return r.options.CellPressure, nil
	}
	back := slices.ContainsFunc(r.table.Titles, backPressureName.MatchString)
	for _, title := range r.table.Titles {
		m := inTitle.FindStringSubmatch(title)
		if m == nil || roleOf(m[1]) != sigma3Eff && (back || roleOf(m[1]) != sigma3) {
			continue
		}
		if v, err := units.Parse(strings.Replace(m[2], ",", ".", 1)+" "+m[3], units.Stress); err == nil {
			r.note("The effective cell pressure was taken from the title %q; --cell-pressure gives another.", title)
			return v, nil
		}
	}
	if all := inName.FindAllStringSubmatch(r.name, 2); len(all) == 1 && !back {
		if v, err := units.Parse(all[0][1]+" "+strings.Replace(all[0][2], "m", "M", 1), units.Stress); err == nil {
			r.note("The effective cell pressure, %.4g kPa, was taken from the file's name; --cell-pressure gives another.", v/1e3)
			return v, nil
		}
	}
	return 0, errors.New(`the effective cell pressure is not in the file; give it, as in --cell-pressure "100 kPa"`)
}
