package calibration

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/talus-fem/talus/internal/assess/calibration/leastsq"
	"github.com/talus-fem/talus/internal/output/words"
)

// The marks of a poor fit. docs/reference/constants.md states each.
const (
	poorErrors        = 3    // a misfit of this many errors, stated or seen in the scatter, is more than noise
	poorSpread        = 0.5  // a misfit of this share of the readings' deviation leaves a quarter of their variance unexplained
	poorSize          = 0.01 // a misfit under this share of the largest readings of their kind does not matter
	poorDiscounted    = 0.1  // a larger share of discounted readings is no run of typing slips
	poorPrediction    = 3    // times the misfit of the fitted readings
	strongCorrelation = 0.95
)

// medianToDeviation turns the median size of normal errors into their standard deviation.
const medianToDeviation = 1.4826

// judge sets the status, the headline and the warnings. The problem is that of the run with the fitted values.
func (r *Result) judge(stop leastsq.Stop, problem string) {
	var poor []string
	for i := range r.Instruments {
		in := &r.Instruments[i]
		if reason := r.whyPoor(in); reason != "" {
			in.Poor, poor = true, append(poor, in.Name)
			r.warn("%s is fitted poorly: %s.", in.Name, reason)
		}
	}
	determined := 0
	for _, p := range r.Parameters {
		if p.Determined {
			determined++
		}
	}
	switch {
	case stop != leastsq.Converged:
		r.Status = NotConverged
		r.Headline = "The calibration DID NOT CONVERGE. " + stop.Sentence() + " The values are only the best that were tried, and their intervals do not hold."
	case poor != nil:
		r.Status = PoorFit
		r.Headline = fmt.Sprintf("POOR FIT: the best values that were found do not reproduce %s. Check the model and the readings before you use the values or their intervals.", words.Listed(poor))
	default:
		r.Status = Fitted
		r.Headline = fmt.Sprintf("The calibration converged in %s, and the readings determine %d of %s. "+
			"The intervals allow for the noise of the readings, and not for errors of the model, its mesh or its time steps.",
			words.Counted(len(r.Trials), "trial"), determined, words.Counted(len(r.Parameters), "parameter"))
	}
	if problem != "" {
		r.warn("With the fitted values the run ends before its last reading: %s.", problem)
	}
	r.warnOfParameters()
	r.warnOfReadings()
	if failed := r.Failed(); failed != nil {
		r.warn("%d of %d trials gave no answer, and the search kept away from their values. In the first, %s.", len(failed), len(r.Trials), failed[0].Problem)
	}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Failed returns the trials that gave no answer.
func (r *Result) Failed() (failed []Trial) {
	for _, t := range r.Trials {
		if t.Problem != "" {
			failed = append(failed, t)
		}
	}
	return failed
}

// whyPoor returns "" for an instrument that is reproduced. An error that was estimated from
// the misfit cannot judge that misfit, so without a stated one the readings themselves do.
func (r *Result) whyPoor(in *Instrument) string {
	used, discounted := in.used(), in.Count(Discounted)
	rms := in.Misfit(in.After, Used).RMS
	switch {
	case discounted > 1 && float64(discounted) > poorDiscounted*float64(discounted+len(used)), discounted > 0 && used == nil:
		return fmt.Sprintf("%d of its %d readings lie too far from the run to count", discounted, discounted+len(used))
	case used == nil:
	case in.ErrorStated && rms > poorErrors*in.Error:
		return fmt.Sprintf("its RMS misfit of %s is %s times its stated error", in.Show(rms), words.Significant(rms/in.Error, 2))
	case !in.ErrorStated && rms > max(poorErrors*scatter(used), poorSpread*stat.PopStdDev(used, nil), r.negligible(in)):
		return fmt.Sprintf("its RMS misfit is %s, while the readings have a standard deviation of only %s", in.Show(rms), in.Show(stat.PopStdDev(used, nil)))
	}
	return ""
}

func (in *Instrument) used() (measured []float64) {
	for k, use := range in.Uses {
		if use == Used {
			measured = append(measured, in.Measured[k])
		}
	}
	return measured
}

// negligible returns a misfit that is small beside the readings of all instruments of that kind.
func (r *Result) negligible(like *Instrument) (misfit float64) {
	for _, in := range r.Instruments {
		if in.Kind == like.Kind && in.Unit == like.Unit {
			for _, x := range in.used() {
				misfit = max(misfit, poorSize*math.Abs(x-in.zero))
			}
		}
	}
	return misfit
}

// scatter estimates the noise of a smooth series from its second differences, whose variance is six times that of the noise.
func scatter(values []float64) float64 {
	var sizes []float64
	for k := 2; k < len(values); k++ {
		sizes = append(sizes, math.Abs(values[k]-2*values[k-1]+values[k-2]))
	}
	if sizes == nil {
		return 0
	}
	return medianToDeviation * median(sizes) / math.Sqrt(6)
}

func (r *Result) warnOfParameters() {
	for i, p := range r.Parameters {
		if !p.Determined {
			r.warn("The readings do not determine %s, so do not rely on its value. %s", p.Key, p.Reason)
		}
		if p.Bound != "" {
			r.warn("%s ended on its %s bound, %s. The best fit may lie beyond it, or the key may be making up for something that the model lacks.", p.Key, p.Bound, p.Show(p.Value))
		}
		for j, other := range r.Parameters[:i] {
			if c := r.Correlation[i][j]; math.Abs(c) >= strongCorrelation && p.Determined && other.Determined {
				r.warn("%s and %s have a correlation of %.2f, so change or sample them only together.", other.Key, p.Key, c)
			}
		}
	}
}

func (r *Result) warnOfReadings() {
	for i := range r.Instruments {
		in := &r.Instruments[i]
		if n := in.Count(Discounted); n > 0 {
			k := slices.Index(in.Uses, Discounted)
			r.warn("%s has %s that the fit discounted, for lying far from the run. Check the record at %s.", in.Name, words.Counted(n, "reading"), r.When(in.Times[k]))
		}
		if n := in.Count(NotComputed); n > 0 {
			r.warn("%s has %s that the fit left out, since the run then had no soil at the instrument or did not solve the flow.", in.Name, words.Counted(n, "reading"))
		}
		if in.Count(Used)+in.Count(Discounted) == 0 {
			r.warn("%s has no reading that was fitted.", in.Name)
		}
		fitted, predicted := in.Misfit(in.After, Used), in.Misfit(in.After, HeldOut)
		if predicted.RMS > max(poorPrediction*fitted.RMS, poorPrediction*in.Error, r.negligible(in)) {
			r.warn("%s is predicted poorly: the readings that were held out have an RMS misfit of %s (median %s), against %s for those that were fitted.",
				in.Name, in.Show(predicted.RMS), in.Show(predicted.Median), in.Show(fitted.RMS))
		}
	}
}
