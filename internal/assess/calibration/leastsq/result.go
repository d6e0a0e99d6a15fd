package leastsq

// Result is the best trial and what the readings say about it. It holds no NaN or infinity.
type Result struct {
	Estimates []Estimate  `json:"estimates"`
	Series    []SeriesFit `json:"series"`
	// Covariance is in the scales of Parameter.Scale. An undetermined parameter has zeros.
	Covariance  [][]float64 `json:"covariance"`
	Correlation [][]float64 `json:"correlation"`
	Best        int         `json:"best_trial"`
	Computed    [][]float64 `json:"computed"`
	Trials      int         `json:"trials"`
	Failed      int         `json:"failed_trials"`
	Iterations  int         `json:"iterations"`
	// Misfit is the root mean square of residual over error, without the discounted readings.
	Misfit float64 `json:"misfit"`
	Stop   Stop    `json:"stop"`
}

// Estimate is the fitted value of a parameter, with its 95 % interval cut off at the bounds.
type Estimate struct {
	Name          string   `json:"name"`
	Value         float64  `json:"value"`
	Low           float64  `json:"low"`
	High          float64  `json:"high"`
	StandardError float64  `json:"standard_error"`     // in the scale of Parameter.Scale; 0 if there is none
	Freedom       float64  `json:"degrees_of_freedom"` // of the Student's t that gives the interval
	Undetermined  Reason   `json:"undetermined,omitempty"`
	With          []string `json:"collinear_with,omitempty"`
	Bound         Bound    `json:"bound,omitempty"`

	// Of a collinear group, the weakest parameters lead and the others follow. A leader's Slopes say, by
	// parameter, how far each follower must move with it to leave the readings alone, in the scales of
	// Parameter.Scale. A follower's HeldLow and HeldHigh are its interval while its leaders keep their values.
	Slopes   []float64 `json:"slopes,omitempty"`
	HeldLow  float64   `json:"held_low,omitempty"`
	HeldHigh float64   `json:"held_high,omitempty"`
}

// SeriesFit describes the residuals of one series, computed less observed, without the discounted readings.
type SeriesFit struct {
	Name            string  `json:"name"`
	Error           float64 `json:"error"` // stated or estimated
	RMS             float64 `json:"rms"`
	Bias            float64 `json:"bias"`
	Autocorrelation float64 `json:"autocorrelation"`    // at the median spacing of the readings
	Effective       float64 `json:"effective_readings"` // independent readings that would give as good a mean
	Discounted      []int   `json:"discounted,omitempty"`
}

// Bound names the bound on which a parameter ended, if any.
type Bound string

// The bounds of a parameter.
const (
	LowerBound Bound = "lower"
	UpperBound Bound = "upper"
)

// Stop is the reason why the search ended. Only Converged means that it found a minimum.
type Stop string

// The reasons for stopping.
const (
	Converged      Stop = "converged"
	NoProgress     Stop = "no-progress"
	TrialLimit     Stop = "trial-limit"
	JacobianFailed Stop = "jacobian-failed"
)

// Sentence explains the reason to a user.
func (s Stop) Sentence() string {
	switch s {
	case Converged:
		return "The fit converged: a further step would be small beside the uncertainty of the parameters."
	case NoProgress:
		return "The fit did not converge: the trials that should have lowered the misfit failed or did not lower it."
	case TrialLimit:
		return "The fit did not converge within the number of trials allowed."
	case JacobianFailed:
		return "The fit did not converge: the trials failed whenever a parameter was changed."
	}
	return ""
}

// Reason says why a parameter is undetermined. It is empty for one that is determined.
type Reason string

// The reasons for which a parameter is undetermined.
const (
	NoInfluence  Reason = "no-influence"
	Collinear    Reason = "collinear"
	WideInterval Reason = "wide-interval"
	TrialsFailed Reason = "trials-failed"
)

// Sentence explains the reason to a user.
func (r Reason) Sentence() string {
	switch r {
	case NoInfluence:
		return "It has no influence on the readings beyond their errors and the numerical noise."
	case Collinear:
		return "Other parameters have the same effect on the readings, so only their combination is known."
	case WideInterval:
		return "The readings allow values over most of its range, or over more than two orders of magnitude."
	case TrialsFailed:
		return "The trials that would have measured its influence failed or were not run."
	}
	return ""
}
