package safety

import (
	"errors"
	"fmt"
	"slices"

	"github.com/talus-fem/talus/criteria/slip"
	"github.com/talus-fem/talus/criteria/slip/fromstep"
	"github.com/talus-fem/talus/hm"
)

// limitEquilibrium applies the methods of package slip to snapshots. It knows
// nothing of a run, so it can judge a stored state under any settings.
type limitEquilibrium struct {
	model    *hm.Model
	settings *Settings
	starts   warmStarts

	// The faces are prepared again only when the active triangles change.
	active []bool
	slopes [2]*slip.Slope // by slip.Face
}

// warmStart is a method's last critical surface on a face, from which its next search starts.
// Checkpoints store its fields by name.
type warmStart struct {
	Method  Method
	Face    slip.Face
	Surface slip.Surface
}

type warmStarts []warmStart

func (w warmStarts) index(method Method, face slip.Face) int {
	return slices.IndexFunc(w, func(s warmStart) bool { return s.Method == method && s.Face == face })
}

func (w *warmStarts) set(start warmStart) {
	if i := w.index(start.Method, start.Face); i >= 0 {
		(*w)[i] = start
	} else {
		*w = append(*w, start)
	}
}

// faceResult is what a method found on one face.
type faceResult struct {
	slip.Result
	face        slip.Face
	err         error
	aboveBishop bool // see compareWithBishop
	table       *slip.SliceTable
	yield       faceYield
}

// factors returns the factors of the methods that are due. The earlier snapshot is the
// end of the stage before, and is read only by the drawdown methods.
func (e *limitEquilibrium) factors(before, now *snapshot, stageEnds bool) map[Method]Factor {
	factors := map[Method]Factor{}
	var due []slip.MethodInfo
	for _, info := range slip.Methods() {
		switch {
		case !e.settings.uses(Method(info.Name)) || !e.isDue(info.Cadence, before, now, stageEnds):
		case info.Cadence == slip.DrawdownEnd && !slices.Equal(before.Active, now.Active):
			factors[Method(info.Name)] = Factor{Problem: "zones were added or removed while the pool fell"}
		case info.Cadence == slip.DrawdownEnd && len(e.model.Stages[now.Stage].Soils) > 0:
			factors[Method(info.Name)] = Factor{Problem: "a zone changed its soil while the pool fell"}
		default:
			due = append(due, info)
		}
	}
	if len(due) == 0 {
		return factors
	}
	results := make([][]faceResult, len(due))
	for _, face := range e.settings.Face.slipFaces() {
		for i, result := range e.onFace(face, due, before, now, stageEnds) {
			results[i] = append(results[i], result)
		}
	}
	for i, info := range due {
		f := governing(info, results[i], e.settings)
		if stageEnds && e.settings.YieldAcceleration {
			var yields []faceYield
			for _, r := range results[i] {
				// A given surface has no factor in the direction in which it does not slide.
				if !e.settings.GivenSurface() || r.err == nil || r.yield.err == nil || f.Problem != "" {
					yields = append(yields, r.yield)
				}
			}
			f.addYield(Method(info.Name), yields)
		}
		factors[Method(info.Name)] = f
	}
	return factors
}

func (e *limitEquilibrium) isDue(cadence slip.Cadence, before, now *snapshot, stageEnds bool) bool {
	switch cadence {
	case slip.EveryStep:
		return true
	case slip.StageEnd:
		return stageEnds
	case slip.DrawdownEnd:
		return stageEnds && e.reservoirFell(before, now)
	}
	return false
}

func (e *limitEquilibrium) reservoirFell(before, now *snapshot) bool {
	if before.State.Pushes == nil {
		return false
	}
	for i, b := range e.model.Boundaries {
		if b.Kind == hm.Pool && now.State.Pushes[i] < before.State.Pushes[i] {
			return true
		}
	}
	return false
}

// faceState is one face at one step.
type faceState struct {
	face        slip.Face
	before, now *snapshot
	stageEnds   bool
}

// onFace returns the result of each method on one face.
func (e *limitEquilibrium) onFace(face slip.Face, methods []slip.MethodInfo, before, now *snapshot, stageEnds bool) []faceResult {
	at := faceState{face, before, now, stageEnds}
	e.slope(face, now.Active).Set(now.State)
	bishop := faceResult{err: slip.ErrNoSurface}
	if e.settings.Surface == nil && slices.ContainsFunc(methods, func(m slip.MethodInfo) bool { return m.Method == slip.Bishop || m.StartsFromBishop }) {
		bishop = e.solve(at, Bishop.describe())
	}
	results := make([]faceResult, len(methods))
	for i, method := range methods {
		switch {
		case method.Method == slip.Bishop:
			results[i] = bishop
		case method.StartsFromBishop:
			results[i] = e.solve(at, method, bishop.Surface)
			results[i].compareWithBishop(&bishop)
		default:
			results[i] = e.solve(at, method)
		}
		if stageEnds && e.settings.YieldAcceleration {
			results[i].yield = e.yieldOn(at, method, &results[i])
		}
	}
	return results
}

// slope returns a face of the active triangles.
func (e *limitEquilibrium) slope(face slip.Face, active []bool) *slip.Slope {
	if !slices.Equal(active, e.active) {
		e.active, e.slopes = active, [2]*slip.Slope{}
	}
	if e.slopes[face] == nil {
		e.slopes[face] = slip.NewSlope(e.section(active), face)
	}
	return e.slopes[face]
}

func (e *limitEquilibrium) section(active []bool) slip.Section {
	section := fromstep.Section(e.model, active)
	section.Suction, section.ConstantInterslice = e.settings.Suction, e.settings.ConstantInterslice
	section.Seismic, section.Crack = e.settings.Seismic, e.settings.Crack
	section.Undrained = slices.ContainsFunc(e.model.Soils, isUndrained)
	return section
}

// davisSlope returns a face in its state, with Davis's strengths at a factor of safety.
func (e *limitEquilibrium) davisSlope(at faceState, factor float64) *slip.Slope {
	section := e.section(at.now.Active)
	for zone := range section.Soils {
		section.Soils[zone].Strength = e.model.Soils[zone].DavisStrength(factor)
	}
	slope := slip.NewSlope(section, at.face)
	slope.Set(at.now.State)
	return slope
}

// solve returns a method's result on a face whose slope has been Set.
func (e *limitEquilibrium) solve(at faceState, method slip.MethodInfo, starts ...slip.Surface) faceResult {
	r, name := faceResult{face: at.face}, Method(method.Name)
	if i := e.starts.index(name, at.face); i >= 0 {
		starts = append(starts, e.starts[i].Surface)
	}
	slope := e.slopes[at.face]
	r.Result, r.err = e.solveOn(slope, at, method, starts)
	if r.err == nil && e.settings.Davis {
		r.Result, r.err = withDavisStrength(r.Result, func(factor float64, last slip.Surface) (slip.Result, error) {
			slope = e.davisSlope(at, factor)
			return e.solveOn(slope, at, method, append(slices.Clip(starts), last))
		})
	}
	if r.err == nil && r.Factor > 0 {
		if table, err := slope.Slices(method.Method, r.Result); err == nil {
			r.table = &table
		}
	}
	if method.Cadence == slip.EveryStep && !e.settings.GivenSurface() {
		e.starts.set(warmStart{name, at.face, r.Surface})
	}
	return r
}

// solveOn evaluates the given circle or surface, or else searches: in full at the end of a stage, and quickly within one.
func (e *limitEquilibrium) solveOn(slope *slip.Slope, at faceState, method slip.MethodInfo, starts []slip.Surface) (slip.Result, error) {
	if method.Cadence == slip.DrawdownEnd {
		slope.SetBefore(at.before.State)
	}
	if e.settings.Circle != nil {
		return slope.OnCircle(method.Method, *e.settings.Circle)
	}
	if e.settings.Surface != nil {
		return slope.OnPolyline(method.Method, e.settings.Surface)
	}
	search := e.settings.search(method.Method, starts...)
	search.Quick = !at.stageEnds //nolint:staticcheck // deprecated for other modules only
	return slope.Search(search)
}

// A factor is well above Bishop's if it exceeds this multiple of it by this margin.
const aboveBishopRatio, aboveBishopMargin = 1.15, 0.02

// compareWithBishop checks a method that agrees with Bishop's on a circle. A wide
// gap means that its equations had no solution on the critical circles.
func (r *faceResult) compareWithBishop(bishop *faceResult) {
	if r.err != nil && errors.Is(bishop.err, slip.ErrNoSlide) {
		r.err = bishop.err
	}
	r.aboveBishop = r.err == nil && bishop.err == nil && r.Factor > aboveBishopRatio*bishop.Factor+aboveBishopMargin
}

// faceTie is the relative difference within which the left face governs, so that round-off does not choose.
const faceTie = 1e-6

// governing returns the factor of the less safe face.
func governing(method slip.MethodInfo, faces []faceResult, settings *Settings) Factor {
	searched := !settings.GivenSurface()
	var f Factor
	var lowest *faceResult
	problem, unsolved := faces[0].err, false
	for i, r := range faces {
		if r.err != nil {
			if !errors.Is(r.err, slip.ErrNoSlide) && !errors.Is(problem, slip.ErrNoConvergence) {
				problem = r.err
			}
			// An earthquake can drive a given surface both ways.
			unsolved = unsolved || (searched || settings.HasEarthquake()) && errors.Is(r.err, slip.ErrNoConvergence)
			continue
		}
		if searched && method.NonCircular && !settings.CirclesOnly && (lowest == nil || r.Circular < f.Circular) {
			f.Circular = r.Circular
		}
		f.Faces = append(f.Faces, FaceValue{faceOf(r.face), r.Factor})
		if lowest == nil || r.Factor < lowest.Factor*(1-faceTie) {
			lowest = &faces[i]
		}
	}
	if lowest == nil {
		f = Factor{Problem: problem.Error(), Undriven: errors.Is(problem, slip.ErrNoSlide)}
		if !searched && settings.Face != Both {
			f.Warnings = []string{warnGivenFace}
		}
		return f
	}
	f.Value, f.Face, f.Warnings = lowest.Factor, faceOf(lowest.face), surfaceWarnings(method, lowest, settings)
	f.depth, f.onImpenetrable = lowest.Depth, lowest.OnImpenetrable
	f.Corrected, f.Slices = lowest.Corrected, lowest.table
	if f.Slices == nil && f.Value > 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf(warnNoTable, method.ShortName))
	}
	f.Surface = slices.Clone(lowest.Points) // the next search starts from the original
	if lowest.Circle != nil {
		f.Circle = new(*lowest.Circle)
	}
	if unsolved {
		f.Warnings = append(f.Warnings, warnOneFace)
	}
	return f
}
