package casereader

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"sync"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/meshes"
	"github.com/talus-fem/talus/meshes/refine"
)

const (
	// calibratedDigits are kept of a trial's values, so that calibrated.toml holds those that were solved.
	calibratedDigits = 8
	// logRatio is the ratio of the bounds from which a key is fitted on a log scale.
	logRatio = 10
)

// Calibration is a scenario with the keys that are to be fitted to its readings.
type Calibration struct {
	Scenario  *Scenario // at the starting values
	Keys      []CalibratedKey
	HoldOut   float64 // s; later readings are not fitted. It is +Inf if all are
	MaxTrials int     // 0 where the case sets no limit
	Identity  string  // a digest of all that the trials' numbers depend on

	table   *calibrateTable
	source  string
	variant variant

	mu     sync.Mutex // the loader remembers files and sections
	loader loader
	meshed *meshed // the first mesh that was made
}

// CalibratedKey is a key to be fitted. Its numbers are in SI units, and angles are in degrees.
type CalibratedKey struct {
	Key             string
	Start, Min, Max float64
	Log             bool
	Unit            string  // the SI unit; "" for a bare number or an angle
	TypedUnit       string  // the unit that the case writes it in
	TypedSize       float64 // of that unit, in SI

	at      origin
	bare    bool // the case writes it without its unit
	targets []target
}

// target is a key of the case that takes a multiple of a calibrated value.
type target struct {
	key        path
	multiplier float64
}

// Sets returns each key of the case that takes the value, with its multiplier.
func (k *CalibratedKey) Sets() map[string]float64 {
	sets := map[string]float64{}
	for _, t := range k.targets {
		sets[t.key.String()] = t.multiplier
	}
	return sets
}

// Rounded returns a value as a trial takes it.
func (k *CalibratedKey) Rounded(x float64) float64 {
	return min(max(k.node(x).number*k.TypedSize, k.Min), k.Max)
}

func (k *CalibratedKey) node(x float64) *node {
	n := &node{origin: k.at, kind: numberNode, text: rounded(x/k.TypedSize, calibratedDigits)}
	n.number, _ = strconv.ParseFloat(n.text, 64)
	if !k.bare {
		n.kind, n.text = textNode, n.text+" "+k.TypedUnit
	}
	return n
}

// Calibrates reports whether the case has [calibrate].
func (c *Case) Calibrates() bool { return c.calibrate != nil }

// Calibration checks [calibrate] against the case, which was read with no StudyFrom. The error is InputErrors.
func (c *Case) Calibration() (*Calibration, error) {
	t := c.calibrate
	switch {
	case t == nil:
		return nil, InputErrors{{File: c.File, Problem: "has no [calibrate]",
			Remedy: `add that table, with a line for each key as in soil.core.permeability = { min = "1e-9 m/s", max = "1e-6 m/s" }`}}
	case len(t.keys) == 0 || len(t.keys) > maxCalibrated:
		return nil, t.refusal(fmt.Sprintf("has %d keys to fit", len(t.keys)), fmt.Sprintf("give 1 to %d keys their min and max", maxCalibrated))
	case len(c.Scenarios) > 1:
		var names []string
		for _, s := range c.Scenarios {
			names = append(names, s.Name)
		}
		return nil, t.refusal(fmt.Sprintf("fits one scenario, and the case has %d", len(names)), "pick the one that was measured with --scenario NAME; "+suggest("", names))
	}
	cal := &Calibration{Scenario: c.Scenarios[0], MaxTrials: t.maxTrials, table: t, source: c.Source, variant: c.runs.variants[0], loader: *c.runs.loader}
	start, _ := cal.read(nil)
	var errs InputErrors
	for _, b := range t.keys {
		if slices.ContainsFunc(c.runs.drawn, func(d *drawn) bool { return d.key.overlaps(b.key) }) {
			errs = append(errs, b.refusal("is also drawn by [sample], which would replace the fitted value", "take it out of [sample], or give --unset sample")...)
			continue
		}
		key, wrong := cal.resolve(b, start)
		cal.Keys, errs = append(cal.Keys, key), append(errs, wrong...)
	}
	errs = append(errs, cal.readHoldOut()...)
	if len(errs) > 0 {
		return nil, errs.sorted()
	}
	cal.Identity = identityOf(start)
	return cal, nil
}

func (c *calibrateTable) refusal(problem, remedy string) InputErrors {
	return InputErrors{c.at.inputError(path{"calibrate"}, problem, remedy)}
}

// Refusal places an error at [calibrate].
func (c *Calibration) Refusal(problem, remedy string) error { return c.table.refusal(problem, remedy) }

// read reads the scenario with overrides that come after the flags, since those give the start.
func (c *Calibration) read(overrides []override) (*reader, *plan) {
	l := c.loader
	l.flags = slices.Concat(l.flags, overrides)
	return l.read(c.variant)
}

// resolve finds the start of a key, and reads its bounds as the key itself is read.
func (c *Calibration) resolve(b boundedKey, r *reader) (CalibratedKey, InputErrors) {
	k := CalibratedKey{Key: b.key.String(), at: b.origin}
	start, found := k.findStart(b.key, r.numbers)
	switch {
	case !found:
		return k, b.notANumber(r)
	case start.whole:
		return k, b.refusal("is a count, which cannot be fitted", "compare its values with [vary]")
	}
	lower, errs := c.readBound(b, "min", k.targets[0].key, b.min)
	upper, more := c.readBound(b, "max", k.targets[0].key, b.max)
	errs = append(errs, more...)
	if len(errs) > 0 {
		return k, errs
	}
	typed := start
	if start.siOf == "" { // a zero needs no unit
		typed = cmp.Or(withUnit(upper), withUnit(lower), start)
	}
	k.Unit, k.TypedUnit, k.TypedSize, k.bare = typed.siOf, typed.unit, typed.size, typed.unit == ""
	if k.bare && k.Unit != "" {
		k.TypedUnit = r.unit
	}
	k.Min, k.Max = lower.si, upper.si
	k.Start = min(max(start.si, k.Min), k.Max)
	k.Log = b.scale == "log" || b.scale == "" && k.suitsLog()
	const rounding = 1e-7 // of a fitted value that was written back at its bound
	switch {
	case k.Min >= k.Max:
		return k, b.refusal("has a min that is not below its max", "swap or widen them")
	case math.Abs(k.Start-start.si) > rounding*math.Abs(start.si):
		return k, b.refusal(fmt.Sprintf("the bounds %s and %s exclude the start, which is the case's own %s", b.min.brief(), b.max.brief(), start.node.brief()),
			"widen them, or change the value in the case")
	case k.Log && k.Min < 0:
		return k, b.refusal("has a negative min, so it has no log scale", `raise min, or give scale = "linear"`)
	}
	return k, nil
}

func withUnit(n numberRead) numberRead {
	if n.siOf == "" {
		return numberRead{}
	}
	return n
}

// suitsLog is true for bounds far apart, and for a rate or compressibility that may be zero. A level has no natural zero.
func (k *CalibratedKey) suitsLog() bool {
	if k.Min == 0 {
		return k.Unit == "1/Pa" || k.Unit == "1/s"
	}
	const slack = 1 + 1e-9
	return k.Min > 0 && k.Max*slack >= logRatio*k.Min && k.Unit != "m"
}

// findStart also sets the targets. The whole of an anisotropic permeability goes
// by its horizontal value, and one component of an isotropic one starts from that one.
func (k *CalibratedKey) findStart(key path, numbers map[string]numberRead) (start numberRead, found bool) {
	k.targets = []target{{key, 1}}
	start, found = numbers[key.String()]
	switch {
	case found || len(key) < 3 || key[0] != "soil" || key[2] != "permeability":
	case len(key) == 3:
		horizontal, vertical := key.with("horizontal"), key.with("vertical")
		start, found = numbers[horizontal.String()]
		k.targets = []target{{horizontal, 1}, {vertical, numbers[vertical.String()].si / start.si}}
	case len(key) == 4 && (key[3] == "horizontal" || key[3] == "vertical"):
		start, found = numbers[key[:3].String()]
	}
	return start, found
}

// readBound lets pass a bound that only conflicts with other keys, since those may be fitted too.
func (c *Calibration) readBound(b boundedKey, name string, key path, bound *node) (numberRead, InputErrors) {
	place := path{"calibrate"}.with(b.key...).with(name)
	r, _ := c.read([]override{{bound.origin, key, bound, fromFlag}})
	n, accepted := r.numbers[key.String()]
	for _, f := range r.findings {
		if f.Key == key.String() && (!accepted || f.inValue || f.Problem == bound.brief()+" is out of range") {
			return n, InputErrors{bound.inputError(place, f.Problem, f.Remedy)}
		}
	}
	if !accepted {
		return n, InputErrors{bound.inputError(place, bound.brief()+" is not a number", "write it as the key itself is written")}
	}
	return n, nil
}

func (c *Calibration) readHoldOut() (errs InputErrors) {
	v, calendar := c.table.holdOut, c.Scenario.plan.replay.calendar
	c.HoldOut = math.Inf(1)
	if !v.given() {
		return nil
	}
	if meters := c.Scenario.Instruments; len(meters) > 0 && meters[0].Steady {
		return InputErrors{v.inputError("has no meaning in a run that takes no time", "remove it, and choose the readings with each record's from and to")}
	}
	v.r = newReader(c.loader.tree, "")
	dated := !v.is(numberNode) && !v.measures(units.Time)
	if dated && !calendar.known {
		return InputErrors{v.inputError("is not a time, and the run has no dates", `give a time from the start of the run, as "400 d", or give the case a start_date`)}
	}
	c.HoldOut = calendar.readMoment(v, dated, "")
	if dated {
		c.HoldOut -= calendar.start
	}
	c.HoldOut += instant
	for _, f := range v.r.findings {
		errs = append(errs, f.InputError)
	}
	return errs
}

// HoldOutRefusal places an error at calibrate.hold_out_after.
func (c *Calibration) HoldOutRefusal(problem, remedy string) error {
	return InputErrors{c.table.holdOut.inputError(problem, remedy)}
}

// identityOf leaves out what may change before a calibration is resumed.
func identityOf(r *reader) string {
	tree := r.root.node.clone()
	tree.remove("title")
	tree.remove("report")
	tree.child("calibrate").remove("max_trials")
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendln(nil, tree, r.files)))
}

func (c *Calibration) overrides(values []float64) (all []override) {
	for i, k := range c.Keys {
		for _, t := range k.targets {
			all = append(all, override{k.at, t.key, k.node(values[i] * t.multiplier), fromFlag})
		}
	}
	return all
}

// meshed is a mesh with the geometry that it was made from.
type meshed struct {
	from        *geometry
	mesh        *meshes.Mesh
	refinements []*refine.Refinement
}

func (g *geometry) meshesLike(other *geometry) bool {
	return g.imported == other.imported && g.grid == other.grid && g.scale == other.scale && reflect.DeepEqual(g.section, other.section)
}

// At reads and builds the scenario with a value for each of the Keys. Trials share
// a mesh unless their values move it. Several goroutines may call it. The error is InputErrors.
func (c *Calibration) At(values []float64) (*Scenario, *hm.Model, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	r, p := c.read(c.overrides(values))
	var errs InputErrors
	for _, f := range r.findings {
		errs = append(errs, f.InputError)
	}
	if len(errs) > 0 {
		return nil, nil, errs.sorted()
	}
	made := c.meshed
	if made == nil || !p.geometry.meshesLike(made.from) {
		mesh, refinements, err := p.geometry.mesh()
		if err != nil {
			return nil, nil, p.geometry.meshErrors(err).sorted()
		}
		made = &meshed{&p.geometry, mesh, refinements}
		c.meshed = cmp.Or(c.meshed, made)
	}
	s := c.loader.scenario(c.variant, c.Scenario.Name, c.Scenario.Folder, r, p)
	s.Safety, s.LoadCases = nil, nil
	model, err := s.buildOn(made.mesh, made.refinements)
	return s, model, err
}
