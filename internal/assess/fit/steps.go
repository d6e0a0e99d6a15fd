package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/talus-fem/talus/internal/input/labfile"
	"github.com/talus-fem/talus/materials/camclay"
)

const (
	kPa        = 1e3
	megapascal = 1e6
	degree     = math.Pi / 180
)

// Construction is a plot from which parameters are read, in the units of its labels.
type Construction struct {
	Title, Caption string
	XLabel, YLabel string
	LogX, LogY     bool
	Points         [][2]float64
	Lines          [][][2]float64
}

func abscissa(point [2]float64) float64 { return point[0] }

// spread tells whether some pressures differ enough to give a slope.
func spread(pressures []float64) bool {
	return len(pressures) > 1 && floats.Max(pressures) > 1.1*floats.Min(pressures)
}

func (r *Result) meanStep(key, basis string, values []float64) {
	if len(values) == 0 {
		return
	}
	r.Parameters.Find(key).start(stat.Mean(values, nil))
	regress(r.Parameters, basis, func(ps Parameters) []float64 {
		return each(values, func(value float64) float64 { return value - ps.Value(key) })
	}, key)
}

// readHyperbolas adds a row to Hyperbolas for each drained curve.
func (r *Result) readHyperbolas() {
	plot := Construction{
		Title: "Hyperbolas", XLabel: "Axial strain ε (%)", YLabel: "ε/q (% per MPa)",
		Caption: "Up to 95 % of the peak. A hyperbola is a straight line here, of intercept 1/Ei and slope 1/q ultimate.",
	}
	for _, t := range r.fitted(labfile.Drained) {
		row := labfile.SummaryTest{Name: t.Name, CellPressure: t.CellPressure, Failure: t.strength()}
		if end := t.reaching(0.95); end < 3 {
			r.note("%s: too few readings before the peak to give a hyperbola.", t.Name)
		} else {
			h := t.hyperbola(t.Measured[1:end], false)
			row.InitialModulus, row.Ultimate = h.Value("modulus"), row.Failure/max(h.Value("ratio"), 0.01)
			for _, at := range t.resample(end - 1) {
				if at.Q > 0.1*row.Failure {
					plot.Points = append(plot.Points, [2]float64{100 * at.Axial, 1e8 * at.Axial / at.Q})
				}
			}
			last := t.Measured[end-1].Axial
			plot.Lines = append(plot.Lines, [][2]float64{{0, 1e8 / row.InitialModulus}, {100 * last, 1e8 * (1/row.InitialModulus + last/row.Ultimate)}})
		}
		if compliance := slope(t.Measured[:t.contracting()+1], deviator, volume); compliance > 0 {
			row.BulkModulus = 1 / (3 * compliance)
		}
		r.Hyperbolas = append(r.Hyperbolas, row)
	}
	r.Hyperbolas = append(r.Hyperbolas, r.summary...)
	if plot.Points != nil {
		r.Constructions = append(r.Constructions, plot)
	}
}

func deviator(r Reading) float64 { return r.Q }
func axial(r Reading) float64    { return r.Axial }

// slope is that of the best line through the origin, and NaN if x is all 0.
func slope(readings []Reading, x, y func(Reading) float64) float64 {
	xs := each(readings, x)
	return floats.Dot(xs, each(readings, y)) / floats.Dot(xs, xs)
}

// powerStep fits modulus = number·pa·(σ3/pa)^exponent on logarithmic axes.
func (r *Result) powerStep(number, exponent, title, symbol string, modulus func(labfile.SummaryTest) float64) {
	pa := r.Parameters.Value("reference_pressure")
	plot := Construction{
		Title: title, XLabel: "σ3/pa", YLabel: symbol + "/pa", LogX: true, LogY: true,
		Caption: "The number is the ordinate at σ3 = pa, and the exponent is the slope.",
	}
	for _, row := range r.Hyperbolas {
		if modulus(row) > 0 && row.CellPressure > 0 {
			plot.Points = append(plot.Points, [2]float64{row.CellPressure / pa, modulus(row) / pa})
		}
	}
	if plot.Points == nil {
		return
	}
	keys, pressures := []string{number}, each(plot.Points, abscissa)
	if spread(pressures) {
		keys = append(keys, exponent)
	} else {
		r.Parameters.Find(exponent).assume(0.5, "it takes two cell pressures")
	}
	power := func(ps Parameters, x float64) float64 { return ps.Value(number) * math.Pow(x, ps.Value(exponent)) }
	regress(r.Parameters, symbol+" against cell pressure", func(ps Parameters) []float64 {
		return each(plot.Points, func(at [2]float64) float64 { return math.Log(at[1] / power(ps, at[0])) })
	}, keys...)
	low, high := floats.Min(pressures), floats.Max(pressures)
	plot.Lines = [][][2]float64{{{low, power(r.Parameters, low)}, {high, power(r.Parameters, high)}}}
	r.Constructions = append(r.Constructions, plot)
}

func (r *Result) duncanSteps() {
	ps := r.Parameters
	r.readHyperbolas()
	r.powerStep("modulus_number", "modulus_exponent", "Kh and n", "Ei", func(row labfile.SummaryTest) float64 { return row.InitialModulus })
	ps.Find("bulk_modulus_number").assume(ps.Value("modulus_number")/1.2, "no volume change is given; an initial Poisson's ratio of 0.3")
	ps.Find("bulk_modulus_exponent").assume(ps.Value("modulus_exponent"), "no volume change is given; equal to modulus_exponent")
	r.powerStep("bulk_modulus_number", "bulk_modulus_exponent", "Kb and m", "Kt", func(row labfile.SummaryTest) float64 { return row.BulkModulus })
	r.envelopeStep()
	r.failureRatioStep()
	var numbers []float64
	pa := ps.Value("reference_pressure")
	for _, t := range r.fitted(labfile.Drained) {
		if t.unloading > 0 {
			numbers = append(numbers, t.unloading/pa/math.Pow(t.CellPressure/pa, ps.Value("modulus_exponent")))
		}
	}
	r.meanStep("unloading_modulus_number", "secant of the unloading loops", numbers)
}

func (r *Result) failureRatioStep() {
	var ratios []float64
	for _, row := range r.Hyperbolas {
		if row.Ultimate > 0 {
			ratios = append(ratios, row.Failure/row.Ultimate)
		}
	}
	r.meanStep("failure_ratio", "mean of q at failure over q ultimate", ratios)
}

// elasticSteps takes E and ν from the drained curves below half their peak.
func (r *Result) elasticSteps() {
	var moduli, ratios []float64
	for _, t := range r.fitted(labfile.Drained) {
		early := t.Measured[:max(t.reaching(0.5), 2)]
		moduli = append(moduli, slope(early, axial, deviator))
		if t.HasVolume {
			ratios = append(ratios, (1-slope(early, axial, volume))/2)
		}
	}
	if len(moduli) > 1 && floats.Max(moduli) > 1.5*floats.Min(moduli) {
		r.warn("Young's modulus runs from %.3g to %.3g MPa among the tests, and this law has one value; --model duncan lets it grow with pressure.",
			floats.Min(moduli)/1e6, floats.Max(moduli)/1e6)
	}
	r.meanStep("young", "mean secant below half the peak", moduli)
	r.meanStep("poisson", "mean secant below half the peak", ratios)
}

func (r *Result) mohrCoulombSteps() {
	r.elasticSteps()
	r.envelopeStep()
	r.dilationStep()
}

func (r *Result) dilationStep() {
	var angles []float64
	for _, t := range r.fitted(labfile.Drained) {
		around := t.Measured[t.reaching(0.98):min(len(t.Measured), t.peak+len(t.Measured)/10+2)]
		if t.HasVolume && len(around) > 1 {
			_, rate := stat.LinearRegression(each(around, axial), each(around, volume), nil, false)
			rate = min(rate, 0)
			angles = append(angles, min(math.Asin(rate/(rate-2))/degree, r.Parameters.Value("friction")))
		}
	}
	r.meanStep("dilation", "mean rate of dilation at the peak", angles)
}

// criticalStep fits q = M·p' to the ends of the triaxial tests.
func (r *Result) criticalStep(ps Parameters) {
	plot := Construction{Title: "M", XLabel: "p' (kPa)", YLabel: "q (kPa)", Caption: "The last readings of each test, taken as the critical state."}
	for _, t := range r.fitted(labfile.Drained, labfile.Undrained) {
		plot.Points = append(plot.Points, [2]float64{t.last().P / kPa, t.last().Q / kPa})
	}
	basis := "q/p' at the ends of the tests"
	if plot.Points == nil {
		basis, plot.Caption = "q/p' at failure", "The points of failure, taken as the critical state."
		for _, stage := range r.failures() {
			// For an extension test, this is the point that the same friction angle gives in compression.
			plot.Points = append(plot.Points, [2]float64{(stage.Sigma3 + stage.Deviator/3) / kPa, stage.Deviator / kPa})
		}
	}
	if plot.Points == nil {
		return
	}
	regress(ps, basis, func(ps Parameters) []float64 {
		return each(plot.Points, func(at [2]float64) float64 { return at[1] - ps.Value("critical_slope")*at[0] })
	}, "critical_slope")
	high := floats.Max(each(plot.Points, abscissa))
	plot.Lines = [][][2]float64{{{0, 0}, {high, high * ps.Value("critical_slope")}}}
	r.Constructions = append(r.Constructions, plot)
}

func (r *Result) camClaySteps() {
	ps := r.Parameters
	var voids []float64
	for _, t := range r.fitted() {
		if t.VoidRatio > 0 {
			voids = append(voids, t.VoidRatio)
		}
	}
	r.meanStep("void_ratio", "mean at the start of the tests", voids)
	r.criticalStep(ps)
	if tests := r.fitted(labfile.Oedometer, labfile.Isotropic); tests != nil {
		r.compressionSteps(tests)
	}
	lambda, kappa := ps.Find("lambda"), ps.Find("kappa")
	switch {
	case kappa.Status == Assumed:
		kappa.assume(lambda.Value/5, "a fifth of lambda")
	case lambda.Status == Assumed:
		lambda.assume(5*kappa.Value, "five times kappa")
	case kappa.Value >= lambda.Value && kappa.Status != Fixed:
		kappa.assume(lambda.Value/5, "a fifth of lambda, since the measured slope is not below it")
	}
}

// hujeuxSteps only finds a place for least squares to start from.
func (r *Result) hujeuxSteps() {
	ps, critical := r.Parameters, slices.Clone(camClayModel(camclay.Spec()).parameters)
	r.criticalStep(critical)
	angle := math.Asin(1-atRest(critical)) / degree
	ps.Find("friction").start(angle)
	ps.Find("characteristic_angle").start(angle)
	var moduli []float64
	for _, t := range r.fitted(labfile.Drained, labfile.Undrained) {
		secant := slope(t.Measured[:max(t.reaching(0.3), 2)], axial, func(r Reading) float64 { return r.Q - t.startDeviator })
		moduli = append(moduli, 2*secant*math.Pow(ps.Value("reference_pressure")/t.CellPressure, ps.Value("modulus_exponent")))
	}
	if moduli != nil {
		ps.Find("bulk_modulus").start(median(moduli) / 1.2) // as for ν = 0.3
		ps.Find("shear_modulus").start(median(moduli) / 2.6)
	}
}
