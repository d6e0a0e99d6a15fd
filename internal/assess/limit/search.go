// Package limit finds the shortest drawdown that keeps a margin of safety.
//
// A trial runs the case with one duration of the falling stage and tells how far
// the margin held. That judges every depth of drawdown at once, so the depths
// share their trials. Each answer is a bracket, and its safe side is reported.
package limit

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// Day is a day in seconds.
const Day = 86400.0

// A place in a trial is the fraction of the falling stage that is done, or one of these.
const (
	wholeRun = 2 // the end of the last stage
	never    = 3
)

// Range says which durations of the stage are searched, and how finely.
type Range struct {
	Shortest, Longest float64 // s
	Precision         float64 // a bracket is closed when safe/unsafe − 1 is no more than this
}

// FinestPrecision is what durations of three digits can resolve.
const FinestPrecision = 0.02

// Order asks for one trial.
type Order struct {
	Duration float64 // s
	Until    float64 // the place past which nothing is wanted
}

// Trial is what one run showed.
type Trial struct {
	Order
	Kept float64 // the margin held up to this place
	Lost float64 // it had failed by this place

	Failure string // how the margin was lost
	AtStart bool   // it was lost before the pool began to fall
	Problem string // why part of the run could not be judged

	Worst     Reading // up to where the run stopped
	Worsening bool    // the run's last step was its worst
	Warnings  []string
	SafeDraws int // of a sample, those that kept the margin as far as was asked
}

// Verdict is what a trial says of one depth.
type Verdict string

// The verdicts.
const (
	Safe       Verdict = "safe"
	Unsafe     Verdict = "unsafe"
	Unknown    Verdict = "unknown" // the solver failed, or a factor was not found
	NotReached Verdict = "not-run" // the trial was for shallower depths
)

// At judges the drawdown to a depth.
func (t *Trial) At(depth Depth) Verdict {
	switch {
	case depth.place <= t.Kept:
		return Safe
	case depth.place >= t.Lost:
		return Unsafe
	case t.Problem != "":
		return Unknown
	}
	return NotReached
}

// Status is the kind of an Answer.
type Status string

// The kinds of answer.
const (
	Found        Status = "found"
	EveryRate    Status = "every-rate-safe"
	NoRate       Status = "no-rate-safe"
	FailsAtStart Status = "fails-before-drawdown"
	FailsIfSlow  Status = "unsafe-when-slow" // the slowest trial fails, though a faster one does not
	Undecided    Status = "undecided"        // trials without a verdict stand in the way
	Interrupted  Status = "interrupted"
)

// Answer is the limit for one depth.
type Answer struct {
	Depth  Depth
	Status Status

	// Unsafe is the slowest trial that failed, and Safe the fastest safe one
	// that is slower still. Either may be nil.
	Safe, Unsafe *Trial

	// Island is a safe trial faster than Unsafe: safety is then not monotonic.
	Island *Trial
}

// Search brackets the limit at each depth. It calls try with rounds of orders
// that do not depend on each other; try returns fewer trials if it is interrupted.
// The trials come back by rising duration.
func Search(r Range, depths []Depth, try func([]Order) []*Trial) (answers []Answer, trials []*Trial) {
	interrupted := false
	orders := r.scan()
	for round := 0; len(orders) > 0 && !interrupted; round++ {
		done := try(orders)
		interrupted = len(done) < len(orders)
		trials = append(trials, done...)
		slices.SortStableFunc(trials, func(a, b *Trial) int { return cmp.Compare(a.Duration, b.Duration) })
		answers, orders = nil, nil
		for _, depth := range slices.Backward(depths) { // the deepest first: its trial serves the rest
			answer, next := r.judge(depth, trials)
			if interrupted && (next > 0 || round == 0) {
				answer = Answer{Depth: depth, Status: Interrupted}
			}
			answers = append(answers, answer)
			if next > 0 && !slices.ContainsFunc(orders, func(o Order) bool { return o.Duration == next }) {
				orders = append(orders, Order{next, depth.place})
			}
		}
	}
	slices.Reverse(answers)
	return answers, trials
}

// scan covers the range with trials at most about a factor of 10 apart. Bisection
// alone would never notice that safety is not monotonic.
func (r Range) scan() []Order {
	ratio := r.Longest / r.Shortest
	intervals := max(2, math.Ceil(math.Log10(ratio)-1e-9))
	orders := []Order{{r.Longest, wholeRun}}
	for i := intervals - 1; i > 0; i-- {
		if d := rounded(r.Shortest * math.Pow(ratio, i/intervals)); d > r.Shortest && d < r.Longest {
			orders = append(orders, Order{d, wholeRun})
		}
	}
	return append(orders, Order{r.Shortest, wholeRun})
}

// rounded keeps three digits in days, so that the duration printed is the one that was run.
func rounded(duration float64) float64 {
	days, _ := strconv.ParseFloat(strconv.FormatFloat(duration/Day, 'e', 2, 64), 64) // it reads what it wrote
	return days * Day
}

// judge returns the answer so far, and the next duration to try, or 0 for none.
func (r Range) judge(depth Depth, trials []*Trial) (a Answer, next float64) {
	a, unknown := bracket(depth, trials)
	switch {
	case a.Unsafe != nil && a.Unsafe.AtStart:
		a.Status = FailsAtStart
	case a.Safe == nil && (a.Unsafe == nil || len(unknown) > 0):
		a.Status = Undecided
	case a.Safe == nil && a.Island != nil:
		a.Status = FailsIfSlow
	case a.Safe == nil:
		a.Status = NoRate
	case a.Unsafe == nil && len(unknown) == 0:
		a.Status = EveryRate
	case a.Unsafe != nil && r.closed(a.Unsafe.Duration, a.Safe.Duration):
		a.Status = Found
	default:
		if a.Unsafe != nil {
			unknown = slices.Insert(unknown, 0, a.Unsafe.Duration)
		}
		a.Status, next = Undecided, r.split(append(unknown, a.Safe.Duration))
	}
	return a, next
}

// bracket also returns the durations inside the bracket that gave no verdict.
func bracket(depth Depth, trials []*Trial) (a Answer, unknown []float64) {
	a.Depth = depth
	for _, t := range trials {
		switch verdict := t.At(depth); {
		case verdict == Unsafe:
			a.Island, a.Safe, a.Unsafe, unknown = cmp.Or(a.Safe, a.Island), nil, t, nil
		case verdict == Safe && a.Safe == nil:
			a.Safe = t
		case verdict == Unknown && a.Safe == nil:
			unknown = append(unknown, t.Duration)
		}
	}
	return a, unknown
}

func (r Range) closed(short, long float64) bool { return long <= short*(1+r.Precision)*(1+1e-12) }

// split halves the widest gap between some rising durations, of which the last is
// safe. Where the solver keeps failing, it only brings the safe side closer.
func (r Range) split(durations []float64) float64 {
	const patience = 4
	i := len(durations) - 1
	if len(durations) <= patience {
		for j := i - 1; j > 0; j-- {
			if durations[j]/durations[j-1] > durations[i]/durations[i-1] {
				i = j
			}
		}
	}
	short, long := durations[i-1], durations[i]
	middle := rounded(math.Sqrt(short * long))
	if middle <= short || middle >= long || len(durations) > patience && r.closed(short, long) {
		return 0
	}
	return middle
}
